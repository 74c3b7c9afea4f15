package layout

import (
	"slices"
	"strings"
	"testing"
	"time"

	"bdds/internal/cells"
	"bdds/lang"
)

func plain(text string) lang.Line { return lang.Line{{Text: text}} }

func TestStatusLine(t *testing.T) {
	for want, status := range map[string]lang.Status{
		"  #2  35 nodes, 18 vars   +412 steps (1,077 in all, 268 live)   clauses 52/109   0.3 ms": {
			Depth: 2, Nodes: 35, Vars: 18, Added: 412, Steps: 1077, Live: 268, Used: 52, Clauses: 109, Proving: true, Elapsed: 300 * time.Microsecond,
		},
		"  1 node, 1 var   +0 steps   3 variables, 1 clause   2.5 s": {Nodes: 1, Vars: 1, Variables: 3, Clauses: 1, Elapsed: 2500 * time.Millisecond},
		"  0 nodes   +0 steps (12 taken back, 5 left)   20 ms":       {Added: -12, Steps: 5, Elapsed: 20 * time.Millisecond},
	} {
		if got := (Page{}).Result(status); !slices.Equal(got, []string{want}) {
			t.Errorf("got  %q\nwant %q", got, want)
		}
	}
}

func TestLongSourceLineIsCutAroundTheCaret(t *testing.T) {
	line, column := excerpt(strings.Repeat("a", 50)+"X"+strings.Repeat("b", 50), 50, 20)
	if cells.Width(line) >= 20 || []rune(line)[column] != 'X' {
		t.Errorf("got %q with the caret at %d", line, column)
	}
}

func TestTableIsAligned(t *testing.T) {
	got := Page{}.Result(lang.Table{
		Columns: []lang.Column{{Title: "name"}, {Title: "nodes", Right: true}},
		Rows:    [][]lang.Line{{plain("変数変"), plain("7")}, {plain("a"), plain("1,234,567")}},
	})
	want := []string{"  name        nodes", "  変数変          7", "  a       1,234,567"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWrapKeepsEveryCharacterWithinTheWidth(t *testing.T) {
	line := lang.Line{{Text: "replaces the top "}, {Text: "by_its_existential_quantification", Style: lang.StyleName}, {Text: " 変数 at once"}}
	for width := 2; width < 40; width++ {
		var all string
		for _, part := range wrap(line, width) {
			if all += part.String(); cells.Width(part.String()) > width {
				t.Errorf("width %d: %q is too wide", width, part)
			}
		}
		if strings.ReplaceAll(all, " ", "") != strings.ReplaceAll(line.String(), " ", "") {
			t.Errorf("width %d: got %q", width, all)
		}
	}
}

func TestOnlyStyledLinesAreFolded(t *testing.T) {
	const text = "conjoin clauses 1, 2, and quantify a"
	styled := lang.Line{{Text: "  (1) ", Style: lang.StyleNumber}, {Text: text}}
	want := []string{"  (1) conjoin clauses 1,", "    2, and quantify a"}
	if got := (Page{Width: 28}).fold(styled); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := (Page{Width: 0}).fold(styled); len(got) != 1 {
		t.Errorf("with no bound on the width: %q", got)
	}
	if got := (Page{Width: 28}).fold(plain(text)); !slices.Equal(got, []string{text}) {
		t.Errorf("a user's text became %q", got)
	}
}
