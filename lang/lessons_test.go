package lang

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"bdds/lang/internal/tutor"
	"bdds/scripts"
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

func TestUndoSparesWhatALessonSetsUp(t *testing.T) {
	st := newStudent(t, "tutorial 1")
	st.isRefused("undo", "the lesson has set up")
	st.isRefused("derive a; undo 2", "the lesson has set up")
	st.sees("undo; derive b", "Solved.")
	st.sees("tutorial stop; undo 2", "took back")
}

func TestAnEarlyQuantificationIsNotPraised(t *testing.T) {
	const first, second = "tutorial 8; conjoin pigeon[1]; quantify", "; conjoin pigeon[2]; conjoin; quantify"
	for before, last := range map[string]string{
		first + "; conjoin pigeon[2]":                   "quantify s[*,1] s[*,2]",
		first + "; quantify s[*,1]":                     "conjoin pigeon[2]",
		first + second + "; quantify s[1,2]":            "conjoin pigeon[3]",
		first + second + "; quantify s[*,2]; push true": "conjoin pigeon[4]",
	} {
		if got := newStudent(t, before).enters(last); !strings.Contains(got, "too early") || strings.Contains(got, "Good so far") {
			t.Errorf("after %s, %s gets\n%s", before, last, got)
		}
	}
}

// A browser has no shell, so a lesson can only point to what the prompt runs.
func TestLessonsPointToCommandsOfThePrompt(t *testing.T) {
	all := strings.Join(scripts.Lessons(), "")
	if shell := regexp.MustCompile("`bdds .*").FindString(all); shell != "" {
		t.Errorf("a lesson names %s", shell)
	}
	for _, match := range regexp.MustCompile("`(reset; include .*?)`").FindAllStringSubmatch(all, -1) {
		newStudent(t, "tutorial 7; answer = \"bucket\"; bucket").sees(match[1], "UNSATISFIABLE")
	}
}

func TestTakenBackTellsWhichClausesStay(t *testing.T) {
	const begin = "var a b; clause a b; clause -a b; clause a -b; clause -a -b; derive b; mark one; derive a; mark two; "
	for _, test := range []struct {
		before, text string
		want         int64
	}{
		{"", "undo; derive -b", 5},
		{"", "try { derive -b }", 6},
		{"", "for i in 1..1 { restart; bucket }", 4},
		{"", "reset", 0},
		{"back one; derive -a; derive -b", "back two", 5},
		{"if true { restart; bucket }", "undo", 4},
		{"undo", "redo", 5},
	} {
		var kept int64
		s, _ := NewSession(Options{Interactive: true, TakenBack: func(n int64) { kept = min(kept, n) }})
		for _, text := range []string{begin + test.before, test.text} {
			kept = math.MaxInt64
			if err := s.Eval(t.Context(), Input{Text: text}); err != nil {
				t.Fatal(err)
			}
		}
		if s.Close(); kept != test.want {
			t.Errorf("%s; %s keeps %d clauses, want %d", test.before, test.text, kept, test.want)
		}
	}
}
