//go:build !(linux || darwin || dragonfly || freebsd || netbsd || openbsd)

package editor

import (
	"errors"
	"os"
)

// terminal cannot be opened here, so the prompt reads plain lines.
type terminal struct{}

func openTerminal(_, _ *os.File) (*terminal, error) { return nil, errors.ErrUnsupported }

func (*terminal) run() error  { return nil }
func (*terminal) edit() error { return nil }
func (*terminal) close()      {}
func (*terminal) suspend()    {}
