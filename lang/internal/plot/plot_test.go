package plot

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"

	"bdds/lang/internal/typeset"
)

func TestTicksEncloseTheValues(t *testing.T) {
	for _, c := range []struct {
		values []float64
		log    bool
		want   string
	}{
		{[]float64{3, 47}, false, "0 10 20 30 40 50"},
		{[]float64{1, 2}, false, "0 1 2"},
		{[]float64{0}, false, "0 1"},
		{nil, false, "0 1"},
		{[]float64{4, 64}, true, "2 5 10 20 50 100"},
		{[]float64{0.02, 900}, true, "0.01 0.1 1 10 100 1,000"},
		{[]float64{1000, 1e6}, true, "1,000 10,000 100,000 1,000,000"},
		{[]float64{10}, true, "5 10 20"},
		{[]float64{1, 1e25}, true, "1 1,000 1,000,000 1,000,000,000 1e+12 1e+15 1e+18 1e+21 1e+24 1e+27"},
	} {
		var labels []string
		for _, tick := range fit(c.values, c.log).ticks {
			labels = append(labels, number(tick))
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%v (log: %v): ticks %s, want %s", c.values, c.log, got, c.want)
		}
	}
}

func TestSVGKeepsTextAndSkipsWhatItCannotShow(t *testing.T) {
	const name = `<script>"a" & b</script>`
	image := SVG(Chart{Title: name, LogX: true, LogY: true, Series: []Series{
		{Name: name, X: []float64{1, 2, 4, 8, 16}, Y: []float64{0, 5, math.NaN(), math.Inf(1), 50}},
		{Name: "empty"},
	}})
	var parsed struct {
		Texts []string `xml:"g>text"`
		Notes []string `xml:"g>path>title"`
	}
	if err := xml.Unmarshal([]byte(image), &parsed); err != nil {
		t.Fatal(err)
	}
	if !slices.Contains(parsed.Texts, name) {
		t.Errorf("%q is not among %q", name, parsed.Texts)
	}
	if want := []string{"(2, 5)", "(16, 50)"}; !slices.Equal(parsed.Notes, want) {
		t.Errorf("points %q, want %q", parsed.Notes, want)
	}
}

func TestColumnsKeepThePeakWithinTheWidth(t *testing.T) {
	var s Series
	for i := range 5000 {
		s.X, s.Y = append(s.X, float64(i+1)), append(s.Y, 1)
	}
	s.Y[1234] = 9999
	lines := Columns(Chart{Title: "nodes", XLabel: "command", Series: []Series{s}}, 60)
	if !strings.Contains(lines[1], "9,999") || strings.Count(lines[1], "█") != 1 {
		t.Errorf("the top line is %q", lines[1])
	}
	for _, line := range lines {
		if typeset.Columns(line) > 60 {
			t.Errorf("too wide: %q", line)
		}
	}
}

func TestProfile(t *testing.T) {
	levels := []Level{{"a", 1}, {"b", 2}, {"鳩", 4}, {"d", 3}}
	for lines, want := range map[int][]string{
		4: {"  a   1 ██", "  b   2 ████", "  鳩  4 ████████", "  d   3 ██████"},
		2: {"  a .. b   2 ████", "  鳩 .. d  4 ████████", "  (each bar is the widest of 2 levels)"},
	} {
		if got := Profile(levels, 80, lines); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTikZKeepsTextAndMarksStoppedRuns(t *testing.T) {
	s := Series{Name: `kind=\a_% ~ n^2.00`, X: []float64{1, 2}, Y: []float64{1, 4}}
	s.Stopped.X, s.Stopped.Y = []float64{5, 10}, []float64{10, 0}
	image := TikZ(Chart{Title: "$x", LogX: true, LogY: true, Series: []Series{s}})
	for _, want := range []string{`kind=\texttt{\char92}a\_\% $\sim$ n\textsuperscript{2.00}`, `\texttt{\char36}x`, `mark=x, mark size=3pt] coordinates {(391.4,250.0) (560.0,0.0) }`} {
		if !strings.Contains(image, want) {
			t.Errorf("%s is not in\n%s", want, image)
		}
	}
}
