package lang_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"bdds/lang"
	"bdds/proofout"
	"bdds/proofout/cnf"
	"bdds/proofout/families"
	"bdds/proofout/fileio"
	"bdds/proofout/formats"
)

// solve gives a small formula to any strategy.
func (s soak) solve() { s.solveSmall(s.formula(), lang.Problem{}) }

func (s soak) solveSmall(f cnf.Formula, problem lang.Problem) {
	problem.Mode, problem.Models = s.pick(lang.Modes()...), s.between(1, 4)
	s.solveFile(f, problem, countModels(f, nil, problem.Models))
}

// solveFile expects so many models from a file, and runs the script that this writes.
func (s soak) solveFile(f cnf.Formula, problem lang.Problem, models int) {
	proof := s.proofName()
	problem.CNF, problem.WriteScript = "f.cnf"+s.compression(), "found.bdds"
	if problem.Order == "" && s.random.IntN(3) == 0 {
		problem.Seed = new(s.random.Int64())
	}
	s.save(problem.CNF, f)
	b := newBench(s, lang.Options{Proof: proof})
	s.must(b.Solve(s.Context(), problem))
	s.judge(f, b.finish(), proof, models)

	_, summary, err := runFile(s, "found.bdds", lang.Options{Proof: proof})
	s.must(err)
	s.judge(f, summary, proof, min(models, 1))
}

// order writes a classic order file.
func (s soak) order(vars []int) string {
	var text strings.Builder
	for _, v := range vars {
		fmt.Fprintln(&text, v+1)
	}
	putFile(s, "f.order", text.String())
	return "f.order"
}

// scheduled begins with a random classic schedule. It quantifies a variable once all its clauses are in the top.
func (s soak) scheduled() {
	f := s.formula()
	left := s.random.Perm(f.Len())
	var schedule families.Schedule
	for len(left) > 0 && s.random.IntN(12) > 0 {
		var ids, finished []int32
		for n := s.between(1, 6); n > 0 && len(left) > 0; n-- {
			ids, left = append(ids, int32(left[0]+1)), left[1:]
		}
		for v := range cnf.Var(f.NumVars()) {
			if s.random.IntN(2) == 0 && !slices.ContainsFunc(left, func(i int) bool {
				return slices.ContainsFunc(f.Clause(cnf.ClauseID(i+1)), func(l cnf.Lit) bool { return l.Var() == v+1 })
			}) {
				finished = append(finished, int32(v+1))
			}
		}
		conjunctions := len(ids) - 1 + min(len(schedule), 1)
		schedule = append(schedule, families.Line{Command: 'c', Args: ids}, families.Line{Command: 'a', Args: []int32{int32(conjunctions)}})
		if len(finished) > 0 {
			schedule = append(schedule, families.Line{Command: 'q', Args: finished})
		}
	}
	putFile(s, "f.schedule", schedule.String())
	s.solveSmall(f, lang.Problem{Schedule: "f.schedule", Order: s.order(s.random.Perm(f.NumVars()))})
}

// larger takes a formula that is beyond an exhaustive search, and whose answer is known from its making.
func (s soak) larger() {
	n, unsatisfiable, seed := s.between(4, 7), s.random.IntN(3) > 0, s.random.Uint64()
	models := 1
	if unsatisfiable {
		models = 0
	}
	var f cnf.Formula
	problem := lang.Problem{Mode: s.pick("auto", "bucket", "gauss")}
	switch s.random.IntN(5) {
	case 0:
		f = families.Parity(s.between(8, 80), unsatisfiable, seed)
	case 1:
		f = families.TseitinCubic(2*s.between(8, 50), unsatisfiable, seed)
	case 2:
		f = families.Urquhart(s.between(2, 3), unsatisfiable, seed)
	case 3:
		f, problem.Mode = families.PigeonSinz(n, n+1-models), s.pick("auto", "scan", "search")
	default:
		f, problem.Mode = families.Board{Rows: n | 1, Columns: 2*s.between(2, 4) - 1 + models}.Formula(), s.pick("auto", "scan", "gauss")
	}
	if problem.Mode == "scan" { // which a random order would undo
		problem.Order = s.order(slices.Sorted(slices.Values(s.random.Perm(f.NumVars()))))
	} else if s.random.IntN(2) == 0 {
		f = families.Shuffle(f, seed)
	}
	s.solveFile(f, problem, models)
}

// quantified decides a formula with a random prefix, and checks the proof and the winning move.
func (s soak) quantified() {
	n := s.between(3, 11)
	f := families.RandomSAT(n, s.between(1, 3*n), s.random.Uint64())
	var prefix []cnf.Block
	for _, v := range s.random.Perm(n) {
		if len(prefix) == 0 || s.random.IntN(2) == 0 {
			prefix = append(prefix, cnf.Block{Universal: s.random.IntN(3) == 0})
		}
		last := &prefix[len(prefix)-1]
		last.Vars = append(last.Vars, cnf.Var(v+1))
	}
	f.SetPrefix(prefix)
	problem, proof := lang.Problem{CNF: "f.qdimacs" + s.compression(), Mode: s.pick("auto", "bucket")}, "p"+s.pick(".qproof", ".qproof", ".qrat")+s.compression()
	s.save(problem.CNF, f)
	b := newBench(s, lang.Options{Proof: proof})
	s.must(b.Solve(s.Context(), problem))
	summary, want := b.finish(), isTrue(f, make([]int32, n))
	if summary.Verdict != map[bool]lang.Verdict{true: lang.Satisfiable, false: lang.Unsatisfiable}[want] {
		s.Fatalf("got %v for a formula that is %v", summary.Verdict, want)
	}
	move := make([]int32, n)
	for _, lit := range summary.Move {
		move[max(lit, -lit)-1] = lit
	}
	if isTrue(f, move) != want {
		s.Fatalf("the move %v does not win", summary.Move)
	}
	if strings.Contains(proof, ".qproof") {
		if result, err := proofout.CheckQPROOF(f, s.open(proof, fileio.RoleProof)); err != nil || result.Refuted == want {
			s.Fatalf("the file gives %+v and %v for a formula that is %v", result, err, want)
		}
	}
}

// isTrue plays out a quantified formula. values has a literal for each variable, or 0 if it is open.
func isTrue(f cnf.Formula, values []int32) bool {
	for _, block := range f.Prefix() {
		for _, v := range block.Vars {
			if values[v-1] != 0 {
				continue
			}
			return block.Universal != slices.ContainsFunc([]int32{int32(v), -int32(v)}, func(lit int32) bool {
				next := slices.Clone(values)
				next[v-1] = lit
				return isTrue(f, next) != block.Universal
			})
		}
	}
	return !falsifies(values, f)
}

// count counts a formula's models, and checks the certificate from its file.
func (s soak) count() {
	f, problem, proof := s.formula(), lang.Problem{CNF: "f.cnf" + s.compression()}, "p.scpog"+s.compression()
	if s.random.IntN(3) == 0 {
		problem.Order = s.order(s.random.Perm(f.NumVars()))
	}
	s.save(problem.CNF, f)
	b := newBench(s, lang.Options{Proof: proof})
	s.must(b.Count(s.Context(), problem))
	summary, err := b.Finish(s.Context())
	s.must(err)
	certificate, err := proofout.CheckCertificate(f, s.open(proof, fileio.RoleProof))
	s.must(err)
	if want := int64(countModels(f, nil, 1<<30)); !summary.Verified || summary.Count.Int64() != want || certificate.Count.Int64() != want {
		s.Fatalf("got %+v and the certificate %+v, want %d models", summary, certificate, want)
	}
}

// noModelNote is the only line that a written script may print: a strategy says it after an early quantification.
var noModelNote = regexp.MustCompile(`(?m)^no model: .*\n`)

// history types random commands, takes some back, replays the written script, and lets a strategy finish.
func (s soak) history() {
	proof := s.proofName()
	w := walker{bench: newBench(s, lang.Options{Interactive: true, Proof: proof}), random: s.random, marks: map[string][]string{}}
	s.save("f.cnf", families.RandomSAT(walkVariables, s.between(20, 50), s.random.Uint64()))
	w.must(`load "f.cnf"; k = 0; t[0] = 0; f = x[1]`)
	for range s.between(5, 40) {
		w.step()
	}
	w.must(`limit off; k = steps(); write script "saved.bdds"; write cnf "saved.cnf"`)
	state, script := w.must(stateProbe), fileText(s, "saved.bdds")
	if got, _, err := runText(s, script+stateProbe, lang.Options{}); err != nil || noModelNote.ReplaceAllString(got, "") != state {
		s.Fatalf("the written script\n%sgives %v and\n%swant\n%s", script, err, got, state)
	}
	f, _, err := formats.ReadDIMACS(s.open("saved.cnf", fileio.RoleFormula))
	s.must(err)
	w.must("push inputs; " + strings.Replace(s.pick(lang.Modes()...), "auto", "solve", 1))
	s.judge(f, w.finish(), proof, countModels(f, nil, 1))
}

// cases types suppositions, right and wrong maps, simplifications and BDD steps, and takes some back.
func (s soak) cases() {
	f, proof := s.formula(), s.proofName()
	b := newBench(s, lang.Options{Interactive: true, Proof: proof})
	s.save("f.cnf", f)
	b.must(`load "f.cnf"; kept = true`)
	lit := func() string { return fmt.Sprintf("%sx[%d]", s.pick("", "-"), s.between(1, f.NumVars())) }
	var command func(depth int) string
	command = func(depth int) string {
		u, v := lit(), lit()
		if depth < 3 && s.random.IntN(4) == 0 {
			return fmt.Sprintf("suppose %s { %s; %s; %s }", s.pick(u, u+" "+v), command(depth+1), command(depth+1), s.pick("", "solve", "bucket", "search", "scan"))
		}
		return s.pick("wlog "+u, "wlog "+u+" "+v, "wlog sorted "+u+" "+v, "symmetry", "wlog "+u+" by ["+u+", true]",
			fmt.Sprintf("wlog %s -(%s) by exchange(%[1]s, %[2]s)", u, v), "simplify", "simplify by units", "order reverse", "undo", "try { symmetry; linear }",
			"kept = kept & remaining[1]", "push kept", "drop", "eliminate support("+u+")", "derive "+u+" "+v, "why", "explain")
	}
	for range s.between(3, 16) {
		if typed := command(0); typed != "undo" || b.must("print steps() > 0") == "true\n" {
			_ = b.eval(typed) // many are refused
			b.take()
		}
	}
	if want := countModels(f, nil, 1) > 0; b.must("print satisfiable()") != fmt.Sprintln(want) {
		s.Fatalf("satisfiable() is not %v", want)
	}
	b.must("push remaining; " + strings.Replace(s.pick(lang.Modes()...), "auto", "solve", 1))
	s.judge(f, b.finish(), proof, countModels(f, nil, 1))
}
