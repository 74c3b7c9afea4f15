package repl

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"bdds/internal/front"
	"bdds/internal/layout"
	"bdds/lang"
)

// ConsoleOptions set up a [Console].
type ConsoleOptions struct {
	Out, Err io.Writer
	Color    ColorMode
	Comments bool        // results go on `c` lines, as SAT solvers have them
	Failed   func(error) // if set, is told at once when Out cannot be written
}

// A Console shows results on standard output, and errors, warnings and progress
// on standard error. It may be used by several goroutines.
//
// Results are buffered for a moment, so that a script can print a million lines
// fast. They are always flushed before anything goes to standard error.
type Console struct {
	out, err stream
	prefix   string
	failed   func(error)

	mutex     sync.Mutex
	pending   bytes.Buffer
	flusher   *time.Timer
	failure   error
	progress  progressLine
	prompting bool         // the user has just typed the command, so a status line need not name it
	announced lang.Verdict // the last one shown
}

const (
	flushDelay = 20 * time.Millisecond
	flushSize  = 64 << 10
)

// A ColorMode says when a [Console] uses colour.
type ColorMode uint8

// The colour modes.
const (
	ColorAuto ColorMode = iota // on a terminal, unless NO_COLOR is set
	ColorAlways
	ColorNever
)

func (m ColorMode) enabled(terminal bool) bool {
	if m == ColorAuto {
		return terminal && os.Getenv("NO_COLOR") == "" && !dumbTerminal()
	}
	return m == ColorAlways
}

// dumbTerminal reports whether the terminal takes no escape codes, as in Emacs, which edits the line itself.
func dumbTerminal() bool { return os.Getenv("TERM") == "dumb" }

// A stream is one of the two outputs. Each has its own colours and width.
type stream struct {
	io.Writer
	terminal *os.File // nil if it is none
	palette  layout.Palette
}

func newStream(w io.Writer, mode ColorMode) stream {
	s := stream{Writer: w}
	if file, ok := w.(*os.File); ok && isTerminal(file) {
		s.terminal = file
	}
	if mode.enabled(s.terminal != nil) {
		s.palette = layout.NewPalette()
	}
	return s
}

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

// width returns the terminal's columns, or 0 if lines may have any length.
func (s stream) width() int {
	if s.terminal == nil {
		return 0
	}
	columns, _, _ := term.GetSize(int(s.terminal.Fd()))
	return max(0, columns)
}

func (s stream) page() layout.Page { return layout.Page{Palette: s.palette, Width: s.width()} }

// NewConsole returns a console. The caller must call Flush in the end.
func NewConsole(opts ConsoleOptions) *Console {
	c := &Console{out: newStream(opts.Out, opts.Color), err: newStream(opts.Err, opts.Color), failed: opts.Failed}
	if opts.Comments {
		c.prefix = "c "
	}
	return c
}

// Width returns the columns that a picture may take. It suits [lang.Options.Width].
func (c *Console) Width() int {
	if width := c.out.width(); width > 0 {
		return width - len(c.prefix)
	}
	return 80
}

// Show shows a result. It suits [lang.Options.Output].
func (c *Console) Show(result lang.Result) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if _, ok := result.(lang.Warning); ok {
		c.printError(c.err.page().Result(result)...)
		return
	}
	page, prefix := c.out.page(), c.prefix
	page.Named = !c.prompting
	if _, verdict, ok := front.VerdictLine(result); ok {
		c.announced, prefix = verdict, ""
	} else if _, ok := result.(lang.Improvement); ok {
		prefix = ""
	}
	c.print(prefix, page.Result(result)...)
}

// Announced returns the last verdict that was shown.
func (c *Console) Announced() lang.Verdict {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.announced
}

// Println writes a line to standard output with nothing before it.
func (c *Console) Println(style lang.Style, text string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.print("", c.out.palette.Paint(style, text))
}

// Report shows an error, with its source line and its hint where it has them.
func (c *Console) Report(err error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.printError(c.err.page().Failure(front.FailureOf(err))...)
}

// Flush writes what is pending, removes the progress line, and returns the first failure to write.
func (c *Console) Flush() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.flush()
	return c.failure
}

func (c *Console) print(prefix string, lines ...string) {
	if c.flusher == nil {
		c.flusher = time.AfterFunc(flushDelay, func() { _ = c.Flush() }) // the failure is kept
	}
	for _, line := range lines {
		if prefix != "" {
			line = prefix + strings.ReplaceAll(line, "\n", "\n"+prefix)
		}
		c.pending.WriteString(line)
		c.pending.WriteByte('\n')
	}
	if c.pending.Len() >= flushSize {
		c.flush()
	}
}

func (c *Console) printError(lines ...string) {
	c.flush()
	fmt.Fprintln(c.err, strings.Join(lines, "\n"))
}

func (c *Console) flush() {
	c.progress.erase(c.err)
	if c.flusher != nil {
		c.flusher.Stop()
		c.flusher = nil
	}
	defer c.pending.Reset()
	if c.failure != nil || c.pending.Len() == 0 {
		return
	}
	_, err := c.out.Write(c.pending.Bytes())
	if err == nil {
		return
	}
	if pathError, ok := errors.AsType[*os.PathError](err); ok {
		err = pathError.Err
	}
	c.failure = fmt.Errorf("cannot write to standard output: %w", err)
	if c.failed != nil {
		c.failed(c.failure)
	}
}
