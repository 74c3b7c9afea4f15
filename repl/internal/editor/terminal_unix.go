//go:build linux || darwin || dragonfly || freebsd || netbsd || openbsd

package editor

import (
	"os"
	"os/signal"
	"sync"
	"time"

	"golang.org/x/sys/unix"
)

const (
	markPastes   = "\x1b[?2004h"
	unmarkPastes = "\x1b[?2004l"
)

// terminal switches the terminal between editing and running. In neither mode
// does it echo or gather lines, so what is typed or pasted ahead arrives intact.
type terminal struct {
	in       int
	out      *os.File
	original unix.Termios

	mutex  sync.Mutex
	closed bool
}

func openTerminal(in, out *os.File) (*terminal, error) {
	original, err := unix.IoctlGetTermios(int(in.Fd()), getMode)
	if err != nil {
		return nil, err
	}
	t := &terminal{in: int(in.Fd()), out: out, original: *original}
	return t, t.run()
}

// running is the mode in which Ctrl-C and Ctrl-Z are signals.
func (t *terminal) running() unix.Termios {
	mode := t.original
	mode.Lflag &^= unix.ICANON | unix.ECHO | unix.IEXTEN
	mode.Iflag &^= unix.ICRNL | unix.INLCR
	mode.Cc[unix.VMIN], mode.Cc[unix.VTIME] = 1, 0
	return mode
}

func (t *terminal) run() error { return t.set(t.running(), "") }

// edit makes every key reach the editor.
func (t *terminal) edit() error {
	mode := t.running()
	mode.Lflag &^= unix.ISIG
	mode.Iflag &^= unix.IXON
	return t.set(mode, markPastes)
}

func (t *terminal) set(mode unix.Termios, sequence string) error {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.closed {
		return nil
	}
	if err := unix.IoctlSetTermios(t.in, setMode, &mode); err != nil {
		return err
	}
	_, err := t.out.WriteString(sequence)
	return err
}

func (t *terminal) close() {
	_ = t.set(t.original, unmarkPastes) // fails only if the terminal is gone
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.closed = true
}

// suspend stops the job, and returns when the shell brings it back.
func (t *terminal) suspend() {
	continued := make(chan os.Signal, 1)
	signal.Notify(continued, unix.SIGCONT)
	defer signal.Stop(continued)
	if t.set(t.original, unmarkPastes) == nil && unix.Kill(0, unix.SIGTSTP) == nil {
		select {
		case <-continued:
		case <-time.After(200 * time.Millisecond): // with no shell above, the signal is ignored
		}
	}
	_ = t.edit()
}
