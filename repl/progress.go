package repl

import (
	"fmt"
	"strings"
	"time"

	"bdds/internal/cells"
	"bdds/internal/front"
	"bdds/lang"
)

// progressDelay is how long a command runs before it gets a progress line.
const progressDelay = 300 * time.Millisecond

// progressLine is the live line on standard error.
type progressLine struct {
	shown bool
	turn  int
}

// Progress shows a long command's figures on one line that is drawn anew each
// time, if standard error is a terminal. It suits [lang.Options.Progress].
func (c *Console) Progress(p lang.Progress) {
	if c.err.terminal == nil || p.Elapsed < progressDelay || dumbTerminal() {
		return
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.pending.Len() > 0 {
		c.flush()
	}
	c.progress.draw(c.err, p)
}

func (l *progressLine) draw(to stream, p lang.Progress) {
	spinner := []rune("⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏")
	l.turn = (l.turn + 1) % len(spinner)
	width := to.width()
	if width == 0 {
		width = 80
	}
	line := cells.Clip(string(spinner[l.turn])+" "+front.ProgressLine(p), width-1)
	fmt.Fprint(to, "\r"+to.palette.Paint(lang.StyleName, strings.ReplaceAll(line, "\t", " "))+"\x1b[K")
	l.shown = true
}

func (l *progressLine) erase(from stream) {
	if l.shown {
		fmt.Fprint(from, "\r\x1b[K")
		l.shown = false
	}
}
