package lang_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"bdds/lang"
	"bdds/scripts"
)

func TestIncomplete(t *testing.T) {
	for text, want := range map[string]bool{
		"": false, "print 1": false, "print 1 +": true, "print 1, # more": true, "k = [1\n2": true, "k =": true,
		"for k in L {": true, "if a {\n} else {\n": true, "if a { }": false, "print \"{\"": false, "# {": false,
		"i a smile :(": false, "help &": false, "print (1))": false, "print (\"open": false,
	} {
		if got := lang.Incomplete(text); got != want {
			t.Errorf("%q: got %v", text, got)
		}
	}
}

func TestComplete(t *testing.T) {
	inFolder(t, "data/one.cnf", "", "data/two.cnf", "")
	b := newBench(t, lang.Options{Interactive: true})
	b.must("var pig[1..2, 9..10]; def pick(k) { }; mark here")
	for text, want := range map[string]string{
		"quan":            "quantify",
		"dup; conjoin pi": "pick( pig",
		"print si":        "size(",
		"order by i":      "index",
		"limit s":         "seconds steps",
		"back ":           "here",
		"help shuf":       "shuffle",
		"clause -pig[":    "pig[1, pig[2,",
		"clause pig[2,":   "pig[2,9] pig[2,10]",
		`load "da`:        "data/",
		`load "data/t`:    `data/two.cnf"`,
		"print 1 # si":    "",
	} {
		start, got := b.Complete(text)
		if strings.Join(got, " ") != want || len(got) > 0 && !strings.HasPrefix(got[0], text[start:]) {
			t.Errorf("%q: got %q from %d", text, got, start)
		}
	}
}

func TestTokens(t *testing.T) {
	const text = `if size(top) > 9 { order by index; c = "a } # b`
	var got []string
	for _, token := range newBench(t, lang.Options{}).Tokens(text) {
		got = append(got, fmt.Sprint(text[token.Start:token.End], ":", token.Style))
	}
	want := fmt.Sprintf(`if:%d size:%[2]d top:%[2]d 9:%d order:%[4]d by:%[4]d index:%[4]d "a } # b:%d`,
		lang.StyleKeyword, lang.StyleName, lang.StyleNumber, lang.StyleCommand, lang.StyleString)
	if strings.Join(got, " ") != want {
		t.Errorf("got %v", got)
	}
}

// FuzzScript wants no panic, no hang, a place for every error, and a checked proof for every refutation.
func FuzzScript(f *testing.F) {
	for _, topic := range lang.Topics() {
		f.Add(topic.Example)
	}
	for _, name := range scripts.Names() {
		text, _ := scripts.Source(name)
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		limits := lang.Limits{Time: 200 * time.Millisecond, Nodes: 20_000, Steps: 100_000}
		b := newBench(t, lang.Options{Interactive: true, Limits: limits})
		b.Tokens(text)
		lang.Incomplete(text)
		for _, touchesFiles := range []string{"write", "load", "include", "numbers", "edges", "circuit", "report", "draw", "plot", "schedule", "order from", "ﬁ"} {
			if strings.Contains(strings.Join(strings.Fields(text), " "), touchesFiles) {
				return
			}
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		err := b.Eval(ctx, lang.Input{File: "in", Line: 1, Text: text})
		_, stopped := errors.AsType[*lang.Stopped](err)
		if wrong, placed := errors.AsType[*lang.Error](err); err != nil && !stopped && (!placed || wrong.Line < 1 || wrong.Message == "") {
			t.Errorf("an error without a place: %v", err)
		}
		b.finish()
	})
}
