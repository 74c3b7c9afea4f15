package lang_test

import (
	"fmt"
	"strings"
	"testing"

	"bdds/lang"
)

func TestExponentialGrowthIsNotedHoweverTheStateIsKept(t *testing.T) {
	for _, round := range []string{"push input(%d); conjoin", "conjoin top input(%d)", "f = f & input(%d)", "f = f & (u[%[1]d] | v[%[1]d])"} {
		for order, grows := range map[string]bool{"order u v": true, "order by index": false} {
			b := newBench(t, lang.Options{Interactive: true})
			b.must("var u[1..9] v[1..9]; for i in 1..9 { clause u[i] v[i] }; f = true; push true; " + order)
			for k := 1; k <= 9; k++ {
				b.must(fmt.Sprintf(round, k))
			}
			if notes := strings.Join(b.last.Notes, "; "); strings.Contains(notes, "exponential") != grows {
				t.Errorf("%s; %s: the notes are %q", order, round, notes)
			}
			b.must("check")
		}
	}
}
