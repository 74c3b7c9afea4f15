package lang

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"bdds/bddcore"
	"bdds/lang/internal/builtin"
	"bdds/lang/internal/replay"
	"bdds/lang/internal/show"
	"bdds/lang/internal/tutor"
	"bdds/proofout/cnf"
	"bdds/scripts"
)

// A student types at a prompt.
type student struct {
	*Session
	t     *testing.T
	shown []Result
	width int
}

func newStudent(t *testing.T, lines ...string) *student {
	t.Helper()
	st := &student{t: t}
	var err error
	st.Session, err = NewSession(Options{Interactive: true, Check: true,
		Width: func() int { return st.width }, Output: func(r Result) { st.shown = append(st.shown, r) }})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(st.Close)
	st.enters(strings.Join(lines, "\n"))
	return st
}

func (st *student) proof() *replay.Proof { return builtin.Proof(st.in) }

func (st *student) tries(text string) error {
	st.shown = nil
	return st.Eval(st.t.Context(), Input{File: "typed", Text: text})
}

// enters returns what the text shows, without status lines, and with single spaces.
func (st *student) enters(text string) string {
	st.t.Helper()
	if err := st.tries(text); err != nil {
		st.t.Fatalf("%s\n%v", text, err)
	}
	return squeezed(show.Transcribe(st.shown))
}

func squeezed(text string) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for i, line := range lines {
		lines[i] = strings.Join(strings.Fields(line), " ")
	}
	return strings.Join(lines, "\n")
}

func (st *student) sees(text string, wants ...string) {
	st.t.Helper()
	got := st.enters(text)
	for _, want := range wants {
		if !strings.Contains(got, squeezed(want)) {
			st.t.Errorf("%s shows\n%s\nwithout\n%s", text, got, squeezed(want))
		}
	}
}

// isRefused returns the details of the error.
func (st *student) isRefused(text, want string) string {
	st.t.Helper()
	failure, ok := errors.AsType[*Error](st.tries(text))
	if !ok || !strings.Contains(failure.Message, want) {
		st.t.Fatalf("%s: got %v, want an error with %q", text, failure, want)
	}
	return squeezed(show.Transcribe(failure.Detail))
}

func (st *student) checks() { st.t.Helper(); st.sees("check", "verified") }

// ua, ub and uc of the paper's figure are N6, N5 and N4.
func TestExplainGivesThePapersClauseTable(t *testing.T) {
	st := newStudent(t, "var a b c\nclause a -b c\npush input(1)")
	st.sees("explain 10", `
		Target      N6              -N6
		HU(N6)   8  N6 | -a         -a
		LU(N6)   9  N6 | a | -N5    -N5
		LU(N5)   6  N5 | b          b
		HU(N5)   5  N5 | -b | -N4   -N4
		HU(N4)   3  N4 | -c         -c
		input    1  a | -b | c      conflict`)
	st.sees("explain 1", "clause 1: a | -b | c", "needs no proof")
	st.sees("explain 4", "N5 = ite(b, N4, true)", "blocked on -N5")
	st.sees("explain 9", "LD(N6) 7 -N6 | a | N5 a | -N5 | N5 (tautology on N5)", "blocked on N6")
	st.sees("steps", "4 -N5 | -b | N4 HD(N5)", "10 N6 unit N6 of clause 1 8 9 6 5 3 1")
	st.isRefused("explain 11", "there is no clause `11`")
	st.isRefused("steps 0", "there is no clause `0`")
	st.isRefused("explain top & a", "the number of a clause")
	st.checks()
}

const twoChoices = `var x a b c d
clause -x a; clause x b; clause -x c; clause x d
conjoin input(1..2); conjoin input(3..4)`

// u, v and w are N10, N15 and N18. The lemmas have been deleted by the time they are explained.
func TestExplainGivesThePapersConjunctionTables(t *testing.T) {
	st := newStudent(t, twoChoices, "conjoin")
	st.sees("explain 55", `
		Target                     -x | -N10 | -N15 | N18  x, N10, N15, -N18
		UHD   HD(N10)          17  -N10 | -x | N6          N6
		VHD   HD(N15)          36  -N15 | -x | N11         N11
		WHU   HU(N18)          51  N18 | -x | -N16         -N16
		ANDH  N6 & N11 -> N16  53  -N6 | -N11 | N16        conflict`)
	st.sees("explain 56", `
		Target                                 -N10 | -N15 | N18       N10, N15, -N18
		Previous  x -> (N10 & N15 -> N18)  55  -x | -N10 | -N15 | N18  -x
		ULD       LD(N10)                  18  -N10 | x | N8           N8
		VLD       LD(N15)                  37  -N15 | x | N13          N13
		WLU       LU(N18)                  52  N18 | x | -N17          -N17
		ANDL      N8 & N13 -> N17          54  -N8 | -N13 | N17        conflict`)
	st.checks()
}

// u and v are N18 and N19.
func TestExplainGivesThePapersImplicationTables(t *testing.T) {
	st := newStudent(t, twoChoices, "conjoin", "quantify a d")
	st.sees("explain 64", `
		Target                -x | -N18 | N19  x, N18, -N19
		UHD   HD(N18)     49  -N18 | -x | N16  N16
		VHU   HU(N19)     60  N19 | -x | -N11  -N11
		IMH   N16 -> N11  62  -N16 | N11       conflict`)
	st.sees("explain 65", `
		Target                           -N18 | N19       N18, -N19
		Previous  x -> (N18 -> N19)  64  -x | -N18 | N19  -x
		ULD       LD(N18)            50  -N18 | x | N17   N17
		VLU       LU(N19)            61  N19 | x | -N8    -N8
		IML       N17 -> N8          63  -N17 | N8        conflict`)
	st.checks()
}

// Between them these proofs use every rule. The first must be large to have cuts, so it is sampled.
func TestEveryKindOfStepReplays(t *testing.T) {
	pigeon, _ := scripts.Source("pigeon")
	formula := "var x[1..6]\nrequire xor(x[1..3]); require xor(x[3..5]); require xor([x[5], x[6], x[1]]); require -xor([x[2], x[4], x[6]])\n"
	used := map[bddcore.Rule]int{}
	for _, script := range []string{
		strings.Replace(pigeon, "n = 6", "n = 24", 1),
		formula + "gauss",
		formula + "conjoin input(1..9); search",
		formula + "conjoin input(1..9); order reverse; bucket",
		"var a b\nclause a b a; clause -a; clause -b -b\ndefine e = a ^ b\nderive b\nconjoin input(1) derived\nlinear",
		"var a\nclause false\nlinear",
	} {
		st := newStudent(t, script)
		st.sees("check", "empty clause")
		p := st.proof()
		for step, err := range st.in.Log.Steps(p.Inputs()+1, p.Last()) {
			rule := bddcore.Rule(step.Tag)
			if used[rule]++; p.Last() > 10_000 && used[rule] > 50 && step.ID%50 != 0 {
				continue
			}
			r, explainErr := p.Explain(step.ID)
			if err != nil || explainErr != nil {
				t.Fatal(err, explainErr)
			}
			var replayed, roles []string
			for _, row := range r.Rows[min(1, len(r.Rows)):] {
				replayed, roles = append(replayed, fmt.Sprint(row.ID)), append(roles, row.Role)
			}
			if got, want := strings.Join(replayed, " "), strings.ReplaceAll(strings.Trim(fmt.Sprint(step.Hints), "[]"), "-", ""); got != want {
				t.Fatalf("step %d replays the hints %s, and has %s", step.ID, got, want)
			}
			if (rule == bddcore.RuleHalf || rule == bddcore.RuleLemma) && !paperRoles.MatchString(strings.Join(roles, " ")+" ") {
				t.Fatalf("step %d (%s) has the roles %s", step.ID, r.Label, roles)
			}
		}
	}
	for rule := bddcore.RuleHD; rule <= bddcore.RuleLearn; rule++ {
		if used[rule] == 0 {
			t.Errorf("no step has rule %d", rule)
		}
	}
}

// A lemma's step may first rule one side out, and then follows the other side.
var paperRoles = regexp.MustCompile(`^(Previous |[UVW][HL][DU] )?((UHD )?(VHD )?(WHU )?(ANDH )?|(ULD )?(VLD )?(WLU )?(ANDL )?|(UHD )?(VHU )?(IMH )?|(ULD )?(VLU )?(IML )?)$`)

func TestRefusedStepLeavesTheProofAsItWas(t *testing.T) {
	st := newStudent(t, "var x a b c d\nclause -c d; clause -x -b c; clause -a b\nderive -x -a d")
	before := st.enters("steps")
	got := st.isRefused("derive -a d", "stops at a, -d, ")
	for _, want := range []string{"Target -a | d a, -d", "input 3 -a | b b", "input 1 -c | d -c"} {
		if !strings.Contains(got, want) {
			t.Errorf("the error shows\n%s\nwithout %s", got, want)
		}
	}
	st.isRefused("derive -x -a d from input(1..2)", "does not follow")
	st.isRefused("derive -x -a d from []", "does not follow")
	st.isRefused("derive -a b from conjoin(inputs)", "only clauses")
	st.isRefused("derive false", "stops at once")
	st.isRefused("derive a -a", "nothing to derive")
	st.isRefused("derive true", "nothing to derive")
	st.isRefused("derive []", "stops at once")
	st.isRefused("define a = b", "declared already")
	st.isRefused("define e = 3", "a BDD is needed")
	st.isRefused("define e = e | a", "`e`")
	if after := st.enters("steps"); after != before {
		t.Errorf("the proof was\n%s\nand is\n%s", before, after)
	}
	st.checks()
}

func TestHandAndBDDStepsMakeOneProof(t *testing.T) {
	st := newStudent(t, builtin.SmallFormula, "conjoin input(1..2)")
	st.sees("group g { define q[1,2] = a & b }", "-q[1,2] | a", "q[1,2] | -a | -b")
	st.sees("derive -q[1,2] from g input(4)", "-q[1,2]   hints")
	st.sees("c len(inputs) + steps(); print top; drop", "-q[1,2]")
	st.sees("why derived[4]", "derives -q[1,2] from (1), (2) and clause 4", "It rests on clause 4 of")
	st.sees("conjoin derived input(3); conjoin; why top", "It rests on clauses 1..4 of")
	st.sees("check", "empty clause")
	st.isRefused("why a", "plain")
}

func TestCookGrowsLikeTheFourthPower(t *testing.T) {
	steps := map[string]int64{}
	for _, n := range []string{"1", "2", "8", "16"} {
		s, err := NewSession(Options{Check: true, Params: map[string]string{"n": n}})
		if err != nil {
			t.Fatal(err)
		}
		defer s.Close()
		runErr := s.RunScript(t.Context(), "cook")
		summary, err := s.Finish(t.Context())
		if runErr != nil || err != nil || !summary.Verified {
			t.Fatalf("n = %s: %v, %v, %+v", n, runErr, err, summary)
		}
		steps[n] = summary.ProofClauses
	}
	if steps["16"] > 16*steps["8"] {
		t.Errorf("doubling n takes the proof from %d to %d clauses", steps["8"], steps["16"])
	}
}

func TestTraceShowsEveryStepOnce(t *testing.T) {
	st := newStudent(t, twoChoices, "trace on")
	for range 2 {
		st.sees("conjoin", "N18 = ite(x, N16, N17) 49 -N18 | -x | N16", `
			N10 & N15 -> N18, split on x   55  -x | -N10 | -N15 | N18
			                               56  -N10 | -N15 | N18
			  N6 & N11 -> N16, split on a  53  -N6 | -N11 | N16`)
		if lines := strings.Count(show.Transcribe(st.shown), "\n") + 1; lines != 15 {
			t.Errorf("%d lines for 15 steps", lines)
		}
		st.enters("undo")
	}
	if got := st.enters("trace off; conjoin"); got != "" {
		t.Errorf("after `trace off`:\n%s", got)
	}
	st.checks()
}

func TestTraceShowsTheStepsOfEveryKindOfOperation(t *testing.T) {
	for _, operation := range []string{"order reverse", "quantify x[1]", "gauss", "bucket", "define e = x[1] & x[2]"} {
		st := newStudent(t, "var x[1..4]", "require xor(x[1..3]); require xor(x[2..4]); require x[1] ^ x[4]", "conjoin input(1..6)", "trace on")
		first := st.proof().Last() + 1
		shown := st.enters(operation)
		for id := first; id <= st.proof().Last(); id++ {
			if step, err := st.proof().Step(id); err != nil || !strings.Contains(shown, fmt.Sprint(id, " ", step.Clause)) {
				t.Fatalf("%s: the trace lacks step %d (%v):\n%s", operation, id, err, shown)
			}
		}
		st.checks()
	}
}

func TestNarrowTracePutsStepsUnderTheirCall(t *testing.T) {
	st := newStudent(t, twoChoices, "trace on")
	st.width = 50
	st.sees("conjoin", "N10 & N15 -> N18, split on x\n55 -x | -N10 | -N15 | N18\n56 -N10 | -N15 | N18")
	st.checks()
}

func TestDrawProfileAndPlot(t *testing.T) {
	t.Chdir(t.TempDir())
	st := newStudent(t, "var x[1..80]")
	st.sees("plot", "nothing to plot")
	st.isRefused("draw", "the stack is empty")
	st.sees("draw (x[1] | x[2]) & x[3], x[3]", "(x[1] | x[2]) & x[3]", "[0]", "[1]")
	st.sees("f = xor(x); draw", "f: 159 nodes on 80 levels", "draw anyway")
	st.sees("draw anyway f", "x[80] (x[80]) (x[80])")
	st.sees("profile at_most(1, x[1..3])", "x[1] 1 ██\nx[2] 2 ████\nx[3] 1 ██")
	st.sees("plot", "159 ┤")
	st.isRefused(`draw f "f.png"`, "must end in")
	st.isRefused(`plot "f.dot"`, "must end in")
	st.isRefused(`draw 3`, "a BDD is needed")
	st.isRefused(`draw f "missing/f.svg"`, "missing")
	st.enters(`draw f "f.svg"; draw f "f.dot"; draw f "f.tex"; plot "plot.svg"`)
	for file, want := range map[string]string{"f.svg": ">80</tspan>", "f.dot": ">80</font></sub>", "f.tex": `{x\textsubscript{80}}`, "plot.svg": "f = xor(x) (1, 159)"} {
		if content, err := os.ReadFile(file); err != nil || !strings.Contains(string(content), want) {
			t.Errorf("%s lacks %s (%v)", file, want, err)
		}
	}
}

func TestAPictureThatIsNotWrittenIsWarnedOf(t *testing.T) {
	t.Chdir(t.TempDir())
	st := newStudent(t, "var x[1..1100]", `draw xor(x) "f.svg"`)
	warned := slices.ContainsFunc(st.shown, func(r Result) bool {
		w, ok := r.(Warning)
		return ok && strings.Contains(w.Text, "f.svg was not written")
	})
	if _, err := os.Stat("f.svg"); err == nil || !warned {
		t.Errorf("warned: %v; the file: %v", warned, err)
	}
}

// The README's picture. To renew it, run this script in docs/img.
const readmePicture = `var a b c d
require at_least(2, [a, b, c, d]) & at_most(3, [a, b, c, d])
state = conjoin(inputs)
draw state "bdd.svg"`

func TestTheReadmesPictureIsWhatTheProgramDraws(t *testing.T) {
	kept, err := os.ReadFile(filepath.Join("..", "docs", "img", "bdd.svg"))
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	newStudent(t, readmePicture).checks()
	if drawn, err := os.ReadFile("bdd.svg"); err != nil || !slices.Equal(drawn, kept) {
		t.Errorf("docs/img/bdd.svg is not what this draws (%v):\n%s", err, readmePicture)
	}
}

func TestEveryLessonPlaysThrough(t *testing.T) {
	lessons, err := tutor.Lessons()
	if err != nil || len(lessons) != 10 {
		t.Fatalf("%d lessons, %v", len(lessons), err)
	}
	st := newStudent(t, "mine = 42")
	for i, l := range lessons {
		shown := st.enters(fmt.Sprint("tutorial ", i+1))
		for _, stage := range l.Stages[:len(l.Stages)-1] {
			if strings.Count(shown, "Task:") != 1 {
				t.Fatalf("%s: expected one task in\n%s", l.Title, shown)
			}
			if got := st.enters("unrelated = 1\nundo\nhint"); strings.Contains(got, "Solved") || !strings.Contains(got, "Hint:") {
				t.Fatalf("%s: before the answer to %q:\n%s", l.Title, stage.Task, got)
			}
			answer := strings.Join(stage.Answer, "\n")
			st.sees("hint", answer)
			if shown = st.enters(answer); strings.Count(shown, "Solved.") != 1 {
				t.Fatalf("%s: %s does not solve one task:\n%s", l.Title, answer, shown)
			}
		}
		if !strings.Contains(shown, fmt.Sprintf("Lesson %d is complete", i+1)) {
			t.Errorf("%s ends with\n%s", l.Title, shown)
		}
		st.checks()
	}
	st.sees("back work; print mine", "42")
}

func TestAWrongAttemptIsNoticed(t *testing.T) {
	st := newStudent(t, "tutorial 1")
	if failure, ok := errors.AsType[*Error](st.tries("derive a | b")); !ok || !strings.Contains(failure.Hint, "`derive a -b`") {
		t.Errorf("a clause written with | gives %+v", failure)
	}
	st.sees("derive a", "Not yet", "`undo`")
	if got := st.enters("steps"); strings.Contains(got, "Not yet") {
		t.Errorf("a look around was taken for an attempt:\n%s", got)
	}
	st.sees("undo; derive b", "Solved.")
	st.enters("tutorial 4")
	st.sees("define e = b & c", "Not yet")
	st.sees("undo; define e = b -> c", "Solved.")
	st.checks()
}

// Two lessons ask for what `explain` shows, and one for what `compare` does.
func TestTheLessonsAnswersAreTrue(t *testing.T) {
	st := newStudent(t, "tutorial 4", "define e = -b | c", "push inputs")
	st.sees("explain", "input 1 a | -b | c conflict")
	st.sees("answer = 2", "Not yet")

	st.sees("tutorial 5; conjoin", "ANDH")
	p := st.proof()
	if step, err := p.Step(p.Last() - 1); err != nil || len(step.Hints) != 5 {
		t.Errorf("the lemma is %+v, %v", step, err)
	}

	last := map[string]cnf.ClauseID{}
	for _, strategy := range []string{"linear", "bucket"} {
		st.enters("tutorial 7; tutorial stop; " + strategy)
		last[strategy] = st.proof().Last()
		st.checks()
	}
	if last["bucket"] >= last["linear"] {
		t.Errorf("the proofs end at %v", last)
	}
}
