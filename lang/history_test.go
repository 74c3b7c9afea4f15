package lang_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"bdds/lang"
)

// stateProbe shows all that commands can change, and changes nothing.
const stateProbe = "stack; order; print len(inputs) k t size(f) count(f) proved(f)"

// A walker types random commands, and keeps its own list of those that should stand.
type walker struct {
	*bench
	random *rand.Rand
	stand  []string
	redo   [][]string
	marks  map[string][]string
}

const walkVariables = 7

func (w *walker) variable() int { return 1 + w.random.IntN(walkVariables) }

func (w *walker) clause() string {
	return fmt.Sprintf("clause %d %d %d", w.variable(), -w.variable(), w.variable()*(1-2*w.random.IntN(2)))
}

// change returns a command that changes something, unless it fails.
func (w *walker) change() string {
	clause := func() int { return 1 + w.random.IntN(20) }
	commands := []string{
		fmt.Sprintf("conjoin input(%d) input(%d)", clause(), clause()),
		fmt.Sprintf("for j in %d..%d { c j; a 1; t[j] = size(top) }", clause(), clause()+20),
		fmt.Sprintf("for j in 1..3 { c j; a 1; k = k + 1; if j == %d { undo 3 } }", 1+w.random.IntN(3)),
		"conjoin", "conjoin", "quantify", "swap", "dup", "drop", "push true", "push f", "f = top",
		fmt.Sprintf("quantify %d", w.variable()),
		fmt.Sprintf("prove top | x[%d]", w.variable()),
		fmt.Sprintf("f = f ^ x[%d]", w.variable()),
		fmt.Sprintf("t[%d] = k", clause()), "k = k + 1",
		fmt.Sprintf("order random %d", clause()), "order reverse", "order sift",
		fmt.Sprintf("order %d", w.variable()), w.clause(),
		[]string{"restart", "bucket", "linear"}[w.random.IntN(3)],
	}
	return commands[w.random.IntN(len(commands))]
}

func (w *walker) step() {
	mark := fmt.Sprint("m", w.random.IntN(3))
	switch w.random.IntN(14) {
	case 0, 1:
		if len(w.stand) > 0 {
			w.must("undo")
			w.redo, w.stand = append(w.redo, w.stand), w.stand[:len(w.stand)-1]
		}
	case 2:
		if last := len(w.redo) - 1; last >= 0 {
			w.must("redo")
			w.stand, w.redo = w.redo[last], w.redo[:last]
		}
	case 3:
		w.must("mark " + mark)
		w.marks[mark] = w.stand
	case 4:
		if to, ok := w.marks[mark]; ok {
			w.must("back " + mark)
			w.redo, w.stand = append(w.redo, w.stand), to
		}
	case 5:
		w.must([]string{"limit off", "limit off", "limit steps 25", "limit nodes 30"}[w.random.IntN(4)])
	case 6:
		_ = w.eval(fmt.Sprintf("compare { %s } { %s }", w.change(), w.change())) // failed or not, it leaves no trace
	default:
		if command := "if true { k = k; " + w.change() + " }"; w.eval(command) == nil {
			w.stand, w.redo = append(slices.Clip(w.stand), command), nil
		}
	}
}

func TestRandomCommandsAgreeWithAFreshReplay(t *testing.T) {
	inFolder(t)
	for seed := range uint64(12) {
		w := walker{bench: newBench(t, lang.Options{Interactive: true}), random: rand.New(rand.NewPCG(seed, 0)), marks: map[string][]string{}}
		prelude := fmt.Sprintf("var x[1..%d]; k = 0; t[0] = 0; f = x[1]\n", walkVariables)
		for range 40 + 10*(seed%3) {
			prelude += w.clause() + "\n"
		}
		w.must(prelude)
		for range 50 {
			w.step()
			w.take()
			if w.eval(stateProbe) != nil {
				w.must("limit off") // even a look may take too many nodes
			}
			w.take()
			replay := prelude + strings.Join(w.stand, "\n") + "\n" + stateProbe
			want, _, err := runText(t, replay, lang.Options{})
			if got := w.must(stateProbe); err != nil || got != want {
				t.Fatalf("seed %d: got\n%swant %v and\n%sfrom\n%s", seed, got, err, want, replay)
			}
		}
		w.must(`limit off; write script "saved.bdds"`)
		state := w.must(stateProbe)
		if got, _, err := runText(t, fileText(t, "saved.bdds")+stateProbe, lang.Options{}); err != nil || got != state {
			t.Fatalf("seed %d: the written script gives %v and\n%swant\n%s", seed, err, got, state)
		}
		unsatisfiable := w.must("print count(any(-inputs) -> false)") == "0\n"
		w.must("check; conjoin inputs; linear")
		if verdict := w.finish().Verdict; (verdict == lang.Unsatisfiable) != unsatisfiable {
			t.Errorf("seed %d: the verdict is %v", seed, verdict)
		}
	}
}

func TestTheProofHoldsNothingOfWhatWasTakenBack(t *testing.T) {
	inFolder(t)
	const scan = "push true; for j in 1..7 { conjoin pigeon[j]; conjoin; quantify }"
	var proofs []string
	for _, detour := range []string{"", "conjoin pigeon[2..3]; order reverse; undo 2; try { bucket }; mark m; linear; back m"} {
		b := newBench(t, lang.Options{Interactive: true, Proof: "p.lrat"})
		b.must(sinz + detour + "\n" + scan)
		b.finish()
		proofs = append(proofs, fileText(t, "p.lrat"))
	}
	if proofs[0] != proofs[1] {
		t.Errorf("the detour changes the proof from %d bytes to %d", len(proofs[0]), len(proofs[1]))
	}
}

// tangle makes statements that nest loops, functions, groups and moves through the history in any way.
func tangle(random *rand.Rand, depth int) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	bdd := func() string {
		return pick("f", "h", "top", "x[2]", "input(3)", "(f & input(5))", "(exists x[1]: f & h)", "(h | -x[3])", "conjoin(L)", "L[1]", "call(f)")
	}
	block := func() string { return "{ " + tangle(random, depth-1) + "; " + tangle(random, depth-1) + " }" }
	if depth > 0 && random.IntN(2) == 0 {
		head := pick("for h in [f, f & input(7), top | x[1]]", "for j in 1..2", "try", "group rules", "if size(f) < 9", "compare "+block(), "def call(f)")
		if head == "def call(f)" {
			return head + " { if true " + strings.ReplaceAll(block(), "call(f)", "f") + "; return f & input(2) }"
		}
		return head + " " + block()
	}
	return pick("undo", "undo", "redo", "mark m", "back m", "restart", "f = "+bdd(), "h = "+bdd(), "L = [L, "+bdd()+"]", "t[size(f)] = "+bdd(),
		"push "+bdd(), "conjoin "+bdd()+" input(9)", "conjoin", "quantify", "quantify x[4]", "drop", "dup", "c 1..6", "a 2", "print "+bdd(), bdd(),
		"order reverse", "order sift", "order x[5]", "prove "+bdd()+" | x[1]", "define e[steps()] = "+bdd(), "derive x[1] x[2] x[3] x[4]",
		"clause x[1] -x[5]", "var y[len(inputs)]", "bucket", "gauss", "solve", "limit steps 40", "limit nodes 25", "limit off", "stack", "names", "suggest", "check")
}

func TestNoTangleOfCommandsGivesAWrongVerdict(t *testing.T) {
	inFolder(t)
	for seed := range uint64(40) {
		w := walker{bench: newBench(t, lang.Options{Interactive: true}), random: rand.New(rand.NewPCG(seed, 1))}
		text := fmt.Sprintf("var x[1..%d]\n", walkVariables)
		for range 30 + 15*(seed%3) {
			text += w.clause() + "\n"
		}
		text += "def call(f) { return f }; f = input(1); h = true; L = [f]; mark m; push true\n"
		w.must(text)
		for range 25 {
			if statement := tangle(w.random, 3); w.eval(statement) == nil {
				text += statement + "\n"
			}
		}
		w.must("limit off")
		w.take()
		unsatisfiable := w.must("print any(-inputs) == true") == "true\n"
		if verdict := w.finish().Verdict; verdict == lang.Satisfiable && unsatisfiable || verdict == lang.Unsatisfiable && !unsatisfiable {
			t.Errorf("seed %d: the verdict is %v after\n%s", seed, verdict, text)
		}
		// A script may stop earlier, at a limit or a name; runText checks whatever proof it makes.
		if _, _, err := runText(t, text, lang.Options{}); err != nil && !strings.HasPrefix(err.Error(), "main.bdds:") {
			t.Errorf("seed %d: an error without a place: %v", seed, err)
		}
	}
}

// A defined variable's number depends on the steps before it, which differ between the prompt and a run.
func TestSavedScriptDoesNotNumberDefinedVariables(t *testing.T) {
	t.Chdir(t.TempDir())
	b := newBench(t, lang.Options{Interactive: true})
	b.must("var a b; clause a b; clause -a b; clause a -b; clause -a -b; push input(1)")
	b.must(`define e = a & b; scan; write script "saved.bdds"`)
	again := newBench(t, lang.Options{Interactive: true})
	if again.must(`include "saved.bdds"`); again.finish().Verdict != lang.Unsatisfiable {
		t.Error("the saved script does not refute the formula")
	}
}

func TestSavedScriptKeepsNoBDDOfItsOwn(t *testing.T) {
	t.Chdir(t.TempDir())
	b := newBench(t, lang.Options{Interactive: true})
	b.must("var a b c; clause a b; clause -a c; clause -b; clause -c; conjoin input(1..2)")
	b.must(`scan; write script "saved.bdds"`)
	again := newBench(t, lang.Options{Interactive: true})
	again.must(`include "saved.bdds"`)
	if got, want := again.must("order sift"), b.must("order sift"); got != want {
		t.Errorf("the saved script gives %q, and the session %q", got, want)
	}
}

func TestALimitOnNodesHoldsAfterTheStateIsRestored(t *testing.T) {
	for _, before := range []string{"print 1", "try { dup }", "compare { dup } { drop }", "check", "dup; undo"} {
		b := newBench(t, lang.Options{Interactive: true})
		b.must("var x[1..20]; clause x[1]; push input(1); f = any(x); limit nodes 35; " + before)
		if err := b.eval("order reverse"); err == nil || !strings.Contains(err.Error(), "the limit of 35 nodes") {
			t.Errorf("after `%s`, 20 nodes in each of two orders give %v", before, err)
		}
	}
}
