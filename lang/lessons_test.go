package lang

import (
	"fmt"
	"strings"
	"testing"

	"bdds/lang/internal/tutor"
)

func TestEveryReplyIsGiven(t *testing.T) {
	lessons, err := tutor.Lessons()
	if err != nil {
		t.Fatal(err)
	}
	for i, l := range lessons {
		st, wrong := newStudent(t, fmt.Sprint("tutorial ", i+1)), 0
		for _, stage := range l.Stages[:len(l.Stages)-1] {
			st.enters("mark task")
			for _, reply := range stage.Replies {
				want := "Good so far. "
				if !reply.Good {
					want, wrong = "Not yet. ", wrong+1
				}
				shown := strings.Join(strings.Fields(st.enters(reply.Example)), " ")
				if !strings.HasSuffix(shown, want+reply.Text) {
					t.Errorf("%s: `%s` gets\n%s\nand not\n%s", l.Title, reply.Example, shown, reply.Text)
				}
				if shown := st.enters("stack; print 1; back task"); strings.Contains(shown, "Not yet") || strings.Contains(shown, "Good so far") {
					t.Errorf("%s: after `%s`, a look around and the way back get\n%s", l.Title, reply.Example, shown)
				}
			}
			if shown := st.enters(strings.Join(stage.Answer, "\n")); strings.Contains(shown, "Not yet") || !strings.Contains(shown, "Solved.") {
				t.Fatalf("%s: the answer gets\n%s", l.Title, shown)
			}
		}
		if wrong == 0 {
			t.Errorf("%s knows no mistake", l.Title)
		}
		st.checks()
	}
}

func TestExplainNamesRecentSteps(t *testing.T) {
	st := newStudent(t, "var a b c\nclause a -b c\npush input(1)")
	st.sees("explain -1", "step 10:")
	st.sees("explain -3", "step 8:")
	st.sees(`explain "HU"`, "step 8:")
	st.sees(`explain "HU(N5)"`, "step 5:")
	st.isRefused("explain -11", "there is no clause")
	st.isRefused(`explain "unit N"`, "no recent step")
	if got := st.enters("steps -2..-1"); !strings.Contains(got, "LU(N6)") || strings.Contains(got, "HU(N6)") {
		t.Errorf("the last two steps are\n%s", got)
	}
	if got := st.enters("steps -2..2"); strings.Contains(got, "N6") {
		t.Errorf("a range that begins below 1 lists\n%s", got)
	}
}

func TestOnlyProvedNodesHaveNames(t *testing.T) {
	st := newStudent(t, "var a b c\nclause a -b c\npush input(1)")
	st.sees("draw top", "(N6)", "[0]")
	for _, typed := range []string{"draw -b | c", "pictures bare; draw top"} {
		if got := st.enters(typed); strings.Contains(got, "(N") || !strings.Contains(got, "(b)") || strings.Contains(got, "[0]") != (typed[0] == 'd') {
			t.Errorf("%s shows\n%s", typed, got)
		}
	}
	st.sees("pictures full; draw top", "(N6)", "[0]")
}
