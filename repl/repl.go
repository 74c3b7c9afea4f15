// Package repl is the user interface of bdds: the prompt, and the console on which every
// command's results, errors and progress are shown.
//
// It only reads, calls and shows. What a command does, and how a failed one is
// taken back, is up to package lang.
package repl

import (
	"context"
	"errors"
	"io"
	"os"
	"strings"

	"bdds/internal/front"
	"bdds/internal/layout"
	"bdds/lang"
	"bdds/repl/internal/editor"
)

// ErrInputFailed says that a command in piped input failed. It has been reported.
var ErrInputFailed = errors.New("a command failed")

// A Prompt reads commands and runs them. On a terminal it offers editing,
// history and completion. Other input is read the same way, with no prompt shown.
type Prompt struct {
	Session *lang.Session // made with [lang.Options.Interactive], showing its results on Console
	Console *Console
	In      *os.File

	Greeting    string // shown first on a terminal
	HistoryFile string // where commands are kept between runs; nowhere if empty

	// Command, if set, gives each command a context of its own, which an interrupt can end.
	Command func(context.Context) (context.Context, context.CancelFunc)
}

// A reader gives whole statements.
type reader interface {
	Read() (string, error)
	DropTypeahead()
	Close()
}

type piped struct{ *front.Reader }

// DropTypeahead does nothing: piped input goes on after an interrupt as after an error.
func (piped) DropTypeahead() {}

// language answers the editor's questions in the terminal's colours.
type language struct {
	front.Typing
	palette layout.Palette
}

func (l language) Paint(text string) string {
	if l.palette == nil {
		return l.palette.Paint(lang.StylePlain, text)
	}
	return l.palette.Line(l.Highlight(text))
}

// Run returns at the end of the input, after `quit`, or when ctx ends.
func (p *Prompt) Run(ctx context.Context) error {
	p.Console.beginPrompting()
	typed := isTerminal(p.In)
	if typed && p.Greeting != "" {
		p.Console.Show(lang.Text{Lines: []lang.Line{{{Text: p.Greeting, Style: lang.StyleFaint}}}})
	}
	input := p.open(ctx, typed)
	defer input.Close()
	defer context.AfterFunc(ctx, input.Close)() // the program may end before a command returns

	var outcome error
	for line := 1; ; {
		if err := p.Console.Flush(); err != nil {
			return err
		}
		if p.Session.Done() {
			return outcome
		}
		text, err := read(ctx, input)
		switch {
		case errors.Is(err, editor.ErrCancelled):
			continue
		case errors.Is(err, io.EOF):
			return outcome
		case err != nil:
			return err
		}
		err = p.eval(ctx, lang.Input{File: "<stdin>", Line: line, Text: text})
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err != nil {
			if interrupted := p.report(err); interrupted {
				input.DropTypeahead()
			}
			if !typed {
				outcome = ErrInputFailed
			}
		}
		line += 1 + strings.Count(text, "\n")
	}
}

// open picks the editor if there is a terminal to draw on.
func (p *Prompt) open(ctx context.Context, typed bool) reader {
	screen := p.Console.out
	if screen.terminal == nil {
		screen = p.Console.err
	}
	if !typed || screen.terminal == nil {
		return piped{front.NewReader(ctx, p.In, p.Session, io.Discard)}
	}
	if !dumbTerminal() {
		e, err := editor.Open(editor.Config{
			In:          p.In,
			Out:         screen.terminal,
			Prompt:      screen.palette.Paint(lang.StyleHeading, front.FirstPrompt),
			More:        screen.palette.Paint(lang.StyleFaint, front.FurtherPrompt),
			Language:    language{front.Typing{Session: p.Session}, screen.palette},
			HistoryFile: p.HistoryFile,
		})
		if err == nil {
			return e
		}
	}
	return piped{front.NewReader(ctx, p.In, p.Session, screen)}
}

// read gives up when ctx ends. A read cannot be cancelled, so its goroutine is abandoned.
func read(ctx context.Context, input reader) (string, error) {
	var text string
	done := make(chan error, 1)
	go func() {
		var err error
		text, err = input.Read()
		done <- err
	}()
	select {
	case err := <-done:
		return text, err
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
}

func (p *Prompt) eval(ctx context.Context, in lang.Input) error {
	if strings.TrimSpace(in.Text) == "" {
		return nil
	}
	if p.Command != nil {
		var release context.CancelFunc
		ctx, release = p.Command(ctx)
		defer release()
	}
	return p.Session.Eval(ctx, in)
}

func (p *Prompt) report(err error) (interrupted bool) {
	p.Console.Report(err)
	failure := front.FailureOf(err)
	if failure.TakenBack {
		p.Console.printNote(front.TakenBackNote)
	}
	return failure.Interrupted
}

func (c *Console) printNote(note string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.printError(c.err.page().Note(note)...)
}

func (c *Console) beginPrompting() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.prompting = true
}
