package report_test

import (
	"html"
	"os"
	"regexp"
	"strings"
	"testing"

	"bdds/lang"
	"bdds/lang/internal/report"
)

const sheet = `#!/usr/bin/env -S bdds run
# A <b>sheet</b> on
# clauses. It begins here.

# One paragraph
# with ` + "`code`" + `.
var a b c
clause a b; clause -a c   # beside
f = conjoin(inputs)
push f
draw f
draw f "f.svg"
print "said" "once"
print size(f)
for i in 1..2 {
    # inside
    note "<i>round" i
    print i * 100
}
# Taken back.
g = a & c
undo
# ---------
pictures bare
h = a ^ b
report "sheet.html"
# The end.
`

func TestAHandoutReadsLikeItsScript(t *testing.T) {
	t.Chdir(t.TempDir())
	s, err := lang.NewSession(lang.Options{Check: true})
	if err == nil {
		defer s.Close()
		err = os.WriteFile("sheet.bdds", []byte(sheet), 0o600)
	}
	if err == nil {
		err = s.RunScript(t.Context(), "sheet.bdds")
	}
	if err == nil {
		_, err = s.Finish(t.Context())
	}
	page, _ := os.ReadFile("sheet.html")
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, m := range regexp.MustCompile(`(?s)<(h1)>(.*?)</h1>|<p class="(prose)">(.*?)</p>|<pre class="(\w+)">(.*?)</pre>|<(figure)>`).FindAllStringSubmatch(string(page), -1) {
		if strings.Contains(m[0], "<b>") || strings.Contains(m[0], "<i>") {
			t.Errorf("text has become markup: %s", m[0])
		}
		got = append(got, strings.Join(strings.Fields(html.UnescapeString(strings.Join(m[1:], " "))), " "))
	}
	want := `h1 A <b>sheet</b> on clauses
prose It begins here.
prose One paragraph with <code>code</code>.
source var a b c
source clause a b; clause -a c # beside
source f = conjoin(inputs)
source push f
figure
output said once
source print size(f)
output 3
source for i in 1..2 { # inside note "<i>round" i print i * 100 }
prose <i>round 1
output 100
prose <i>round 2
output 200
prose Taken back.
source h = a ^ b
figure
prose The end.`
	if strings.Join(got, "\n") != want {
		t.Errorf("the page has\n%s\nand not\n%s", strings.Join(got, "\n"), want)
	}
}

func TestCutTitle(t *testing.T) {
	for paragraph, want := range map[string][2]string{
		"One line. Two sentences.": {"One line. Two sentences", ""},
		"A title\nA second line":   {"A title", "A second line"},
		"It goes\non with no end":  {"It goes on with no end", ""},
		"Does it go\non? Yes.":     {"Does it go on?", "Yes."},
	} {
		if title, rest := report.CutTitle(paragraph); [2]string{title, rest} != want {
			t.Errorf("%q: got %q and %q, want %q", paragraph, title, rest, want)
		}
	}
}
