package bddcore_test

import (
	"fmt"
	"log"

	"bdds/bddcore"
	"bdds/proofout"
	"bdds/proofout/families"
)

// A strategy refutes a formula, while a checker reads the proof as it is written.
func Example() {
	checker := proofout.NewChecker()
	proof := proofout.NewStream(checker)
	p := bddcore.New(bddcore.Options{Log: proof})
	if _, err := p.AddFormula(families.Parity(20, true, 1)); err != nil {
		log.Fatal(err)
	}
	outcome, err := p.Solve(nil)
	if err != nil {
		log.Fatal(err)
	}
	if err := proof.Close(); err != nil {
		log.Fatal(err)
	}
	fmt.Println("unsatisfiable:", outcome.Verdict == bddcore.Unsatisfiable)
	fmt.Println("proof accepted:", checker.Result().Refuted)
	// Output:
	// unsatisfiable: true
	// proof accepted: true
}

// A schedule by hand: resolution on variable 1 is a conjunction and a quantification.
// A Prover with no limits and no files has no errors to give here.
func ExampleProver_Exists() {
	p := bddcore.New(bddcore.Options{})
	_, _ = p.AddVars(3)
	first, _ := p.AddClause([]bddcore.Lit{1, 2})
	second, _ := p.AddClause([]bddcore.Lit{-1, 3})

	both, _ := p.And(bddcore.Input(first), bddcore.Input(second))
	resolvent, _ := p.Exists([]bddcore.Var{1}, both)

	either, _ := p.Or(bddcore.Literal(2), bddcore.Literal(3))
	equal, _ := p.Equal(resolvent, either)
	fmt.Println("equal:", equal)
	fmt.Println("proved:", p.Proved(resolvent), p.Proved(either))
	// Output:
	// equal: true
	// proved: true false
}

// Require states a function as clauses, and a satisfiable formula gives models.
func ExampleProver_Models() {
	p := bddcore.New(bddcore.Options{})
	_, _ = p.AddVars(3)
	two, _ := p.Between(2, 2, []bddcore.BDD{bddcore.Literal(1), bddcore.Literal(2), bddcore.Literal(3)})
	_, _ = p.Require(two, 100)
	_, _ = p.AddClause([]bddcore.Lit{-2})
	_, _ = p.Bucket(nil)
	models, _ := p.Models(10)
	fmt.Println(models)
	// Output: [[1 -2 3]]
}

// With a spooled log, Restore takes steps back out of the proof.
func ExampleProver_Checkpoint() {
	proof := proofout.NewSpool()
	defer proof.Close()
	p := bddcore.New(bddcore.Options{Log: proof})
	_, _ = p.AddFormula(families.PigeonDirect(2, 3))
	start := p.Checkpoint()
	_, _ = p.Linear()
	fmt.Println("refuted:", p.Verdict() == bddcore.Unsatisfiable)
	p.Restore(start)
	fmt.Println("refuted:", p.Verdict() == bddcore.Unsatisfiable, "steps:", p.Stats().Steps)
	// Output:
	// refuted: true
	// refuted: false steps: 0
}
