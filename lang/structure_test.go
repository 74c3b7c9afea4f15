package lang_test

import (
	"strings"
	"testing"

	"bdds/lang"
)

func TestFoundStructureIsExplainedSavedAndUndone(t *testing.T) {
	inFolder(t)
	const majority = "var a b c; one = gate(gate(a & b) | gate(c & gate(a ^ b))); other = gate(ite(a, gate(b | c), gate(b & c)))\n"
	const pigeons = "var p[1..8, 1..9]; for i in 1..8 { require at_most(1, p[i,*]) }\n"
	for _, c := range []struct {
		formula, strategy, finding, why string
		verdict                         lang.Verdict
	}{
		{majority + "clause gate(one ^ other)", "gates", "a circuit of 8 gates over 3 inputs", "and quantify", lang.Unsatisfiable},
		{majority + "clause one; clause -a", "gates", "a circuit of", "and quantify", lang.Satisfiable},
		{pigeons + "for j in 1..9 { clause p[*,j] }", "scan", "prefix variables for 8", "defines $", lang.Unsatisfiable},
	} {
		b := newBench(t, lang.Options{Interactive: true})
		b.must(c.formula)
		order := b.must("order")
		if shown := b.must(c.strategy); !strings.Contains(shown, c.finding) {
			t.Errorf("%s shows\n%s", c.strategy, shown)
		}
		if shown := b.must("why; explain"); !strings.Contains(shown, c.why) {
			t.Errorf("after %s, why shows\n%s", c.strategy, shown)
		}
		b.must(`write script "saved.bdds"; undo`)
		if shown := b.must("order"); shown != order {
			t.Errorf("undo leaves the order %s", shown)
		}
		b.must("redo")
		again := newBench(t, lang.Options{Interactive: true})
		if again.must(`include "saved.bdds"`); again.finish().Verdict != c.verdict || b.finish().Verdict != c.verdict {
			t.Errorf("%s or its saved script gives another verdict", c.strategy)
		}
	}
}
