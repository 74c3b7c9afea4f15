package front

import (
	"strings"
	"testing"
	"unicode/utf8"

	"bdds/lang"
)

func typingAfter(t testing.TB, text string) Typing {
	session, err := lang.NewSession(lang.Options{Interactive: true})
	if err == nil {
		t.Cleanup(session.Close)
		err = session.Eval(t.Context(), lang.Input{Text: text})
	}
	if err != nil {
		t.Fatal(err)
	}
	return Typing{session}
}

// FuzzTyping asks the editor's questions after every key of a text.
func FuzzTyping(f *testing.F) {
	for _, seed := range []string{
		"for i in 1..n { # one }\n\tconjoin p[i,*]; print \"a\"\"b\n} else",
		"=2 (b) 1.(k+1) -1.7; i some text\norder by index 2",
		"f = ¬a ∧ 変数[1, → “b” ]]) $ \x01",
		`write proof "no/such/`,
	} {
		f.Add(seed)
	}
	language := typingAfter(f, "var a p[1..3, 1..2]")
	f.Fuzz(func(t *testing.T, all string) {
		if !utf8.ValidString(all) || len(all) > 200 {
			t.Skip("not what a keyboard gives")
		}
		for end := range all + " " {
			text := all[:end]
			if got := language.Highlight(text).String(); got != text {
				t.Fatalf("%q is painted as %q", text, got)
			}
			word, choices := language.Complete(text)
			for _, choice := range choices {
				if !strings.HasPrefix(choice, word) {
					t.Fatalf("%q completes to %q", text, choice)
				}
			}
			language.Incomplete(text)
			language.Depth(text)
		}
	})
}

func TestDepthSkipsStringsAndComments(t *testing.T) {
	language := typingAfter(t, "")
	for text, want := range map[string]int{"if f(x) {": 1, `print "(" # {`: 0, "} else { L = [": 1, "])": -2} {
		if got := language.Depth(text); got != want {
			t.Errorf("%s: got %d, want %d", text, got, want)
		}
	}
}

func TestContinues(t *testing.T) {
	for following, want := range map[string]bool{"else {": true, "\n # why\n  else": true, "{ b }": true, "elsewhere = 1": false, "": false} {
		if got := (Typing{}).Continues("if a { }", following); got != want {
			t.Errorf("%q: got %v", following, got)
		}
	}
}
