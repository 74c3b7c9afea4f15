package repl

import (
	"errors"
	"strings"
	"testing"

	"bdds/lang"
)

func plain(text string) lang.Line { return lang.Line{{Text: text}} }

func shown(opts ConsoleOptions, show func(*Console)) string {
	var both strings.Builder
	opts.Out, opts.Err = &both, &both
	console := NewConsole(opts)
	show(console)
	_ = console.Flush()
	return both.String()
}

func TestErrorShowsItsPlaceAfterEarlierOutput(t *testing.T) {
	got := shown(ConsoleOptions{}, func(c *Console) {
		c.Show(lang.Text{Lines: []lang.Line{plain("before")}})
		c.Report(&lang.Error{File: "f.bdds", Line: 2, Col: 7, Message: "no b", Source: "\t変 = a b", Caret: 7, Hint: "did you mean a?"})
	})
	if want := "before\nf.bdds:2:7: no b\n   変 = a b\n          ^\n  did you mean a?\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestUsersTextCannotSteerTheTerminalOrForgeAVerdict(t *testing.T) {
	got := shown(ConsoleOptions{Comments: true}, func(c *Console) {
		c.Show(lang.Text{Lines: []lang.Line{plain("\x1b[2J\ns SATISFIABLE")}})
	})
	if want := "c \ufffd[2J\nc s SATISFIABLE\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestColorModes(t *testing.T) {
	t.Setenv("TERM", "xterm")
	for _, c := range []struct {
		mode           ColorMode
		noColor        string
		terminal, want bool
	}{
		{ColorAuto, "", true, true},
		{ColorAuto, "", false, false},
		{ColorAuto, "1", true, false},
		{ColorAlways, "1", false, true},
		{ColorNever, "", true, false},
	} {
		t.Setenv("NO_COLOR", c.noColor)
		if got := c.mode.enabled(c.terminal); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

type brokenWriter struct{ err error }

func (w brokenWriter) Write([]byte) (int, error) { return 0, w.err }

func TestFailureToWriteIsToldOnceAndKept(t *testing.T) {
	full := errors.New("disk full")
	told := 0
	console := NewConsole(ConsoleOptions{Out: brokenWriter{full}, Failed: func(error) { told++ }})
	for range 2 {
		console.Println(lang.StylePlain, "text")
		if err := console.Flush(); !errors.Is(err, full) || told != 1 {
			t.Errorf("got %v, told %d times", err, told)
		}
	}
}
