package lang_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bdds/lang"
)

// A desk is a session as the playground has it.
type desk struct {
	*testing.T
	session *lang.Session
	shown   []lang.Result
}

func newDesk(t *testing.T) *desk {
	d := &desk{T: t}
	d.session, _ = lang.NewSession(lang.Options{Interactive: true, Images: true, Output: func(r lang.Result) { d.shown = append(d.shown, r) }})
	t.Cleanup(d.session.Close)
	return d
}

func (d *desk) eval(text string) {
	d.Helper()
	if err := d.session.Eval(d.Context(), lang.Input{Text: text}); err != nil {
		d.Fatal(err)
	}
}

func (d *desk) look(step int64) lang.View {
	d.Helper()
	view, err := lang.Look(d.Context(), d.session, step)
	if err != nil {
		d.Fatalf("step %d: %v", step, err)
	}
	return view
}

var nodeNames = regexp.MustCompile(`\bN\d+`)

func namesIn(text string) []string {
	return slices.Compact(slices.Sorted(slices.Values(nodeNames.FindAllString(text, -1))))
}

var lookedAt = []string{
	"var a b c d", "require (a ^ b ^ c) & (c ^ d)", "require a ^ b <-> -d", "conjoin input(1..4)", "group g { define e = a & b }",
	"order d b a c", "conjoin input(5..6)", "conjoin", "quantify c", "conjoin top input(7..10)", "check",
}

func TestEveryStepHasItsNodesMarked(t *testing.T) {
	d := newDesk(t)
	d.eval(strings.Join(lookedAt, "\n"))
	for step := d.look(0).Clauses - 1; step > 0; step-- {
		view := d.look(step)
		named := namesIn(view.Proof[0].(lang.Text).Lines[0][0].Text)
		svg := view.Picture[0].(lang.Image).SVG
		drawn := namesIn(svg)
		if strings.Count(svg, `class="marked"`) != len(named) || slices.ContainsFunc(named, func(name string) bool { return !slices.Contains(drawn, name) }) {
			t.Fatalf("step %d names %v, and its picture is\n%s", step, named, svg)
		}
	}
}

func TestAStepIsDrawnAfterItsBDDIsGone(t *testing.T) {
	d := newDesk(t)
	d.eval("var a b c d; require exactly(2, [a b c d]); conjoin inputs")
	unit := d.look(0).Clauses
	live := d.look(unit)
	d.eval("push true; check")
	gone := d.look(unit)
	// The two may order a row differently, but have as many of each element and the same texts.
	elements := func(view lang.View) []string {
		return slices.Sorted(slices.Values(regexp.MustCompile(`<\w+( class="\w+")?|>\w+<`).FindAllString(view.Picture[0].(lang.Image).SVG, -1)))
	}
	if live.Caption != "top" || gone.Caption != fmt.Sprint("the nodes of step ", unit) || !slices.Equal(elements(live), elements(gone)) {
		t.Errorf("%s: %v\n%s: %v", live.Caption, elements(live), gone.Caption, elements(gone))
	}
}

func TestLookLeavesNoTrace(t *testing.T) {
	written := func(looking bool) (all string) {
		d, folder := newDesk(t), t.TempDir()
		for _, command := range lookedAt {
			if d.eval(command); looking {
				d.look(d.look(0).Clauses / 2)
			}
		}
		for _, kind := range []string{"proof", "script"} {
			path := filepath.Join(folder, kind)
			d.eval(fmt.Sprintf(`write %s "%s"`, kind, path))
			content, _ := os.ReadFile(path)
			all += string(content)
		}
		return fmt.Sprint(all, len(d.shown))
	}
	if with, without := written(true), written(false); with != without {
		t.Errorf("with looking:\n%s\nwithout:\n%s", with, without)
	}
}

func TestLookAtBigAndMissingThings(t *testing.T) {
	d := newDesk(t)
	d.eval("var x[1..120]; clause x; push input(1); limit nodes 1")
	for step, want := range map[int64]string{0: "120 nodes on 120 levels", d.look(0).Clauses: "more than 100 nodes"} {
		if got := d.look(step).Picture[0].(lang.Text).Lines[0].String(); !strings.Contains(got, want) {
			t.Errorf("step %d: got %q, want %q", step, got, want)
		}
	}
	if _, err := lang.Look(t.Context(), d.session, 1e6); err == nil || !strings.Contains(err.Error(), "there is no clause") {
		t.Errorf("got %v", err)
	}
}

func TestEvalBeginsNoStatementOnceStopped(t *testing.T) {
	d := newDesk(t)
	d.eval("k = 1")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, stopped := errors.AsType[*lang.Stopped](d.session.Eval(ctx, lang.Input{Text: "k = 2"})); !stopped {
		t.Error("it was not stopped")
	}
	d.eval("assert k == 1")
}
