package proofout_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"bdds/proofout"
)

func input(name, text string, role proofout.Role) *proofout.Input {
	in, err := proofout.NewInput(context.Background(), name, strings.NewReader(text), role)
	if err != nil {
		log.Fatal(err)
	}
	return in
}

// A prover adds steps to a log, whose sinks write and check them as they come.
func Example() {
	formula, _, err := proofout.ReadDIMACS(input("f.cnf", "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n", proofout.RoleFormula))
	if err != nil {
		log.Fatal(err)
	}
	checker := proofout.NewChecker()
	proof := proofout.NewStream(checker, proofout.NewWriter(os.Stdout, proofout.TextLRAT))
	proof.Start(formula)
	unit := proof.Add(0, []proofout.Lit{2}, []proofout.ClauseID{1, 2})
	proof.Delete(1, 2)
	proof.Add(0, nil, []proofout.ClauseID{unit, 3, 4})
	if err := proof.Close(); err != nil {
		log.Fatal(err)
	}
	fmt.Println("refuted:", checker.Result().Refuted)
	// Output:
	// 5 2 0 1 2 0
	// 5 d 1 2 0
	// 6 0 5 3 4 0
	// refuted: true
}

func ExampleCheckProof() {
	var formula proofout.Formula
	formula.Add([]proofout.Lit{1, 2})
	formula.Add([]proofout.Lit{-1})
	_, err := proofout.CheckProof(formula, input("f.lrat", "3 0 1 2 0\n", proofout.RoleProof))
	if failure, ok := errors.AsType[*proofout.Failure](err); ok {
		fmt.Println(failure)
	}
	// Output: f.lrat:1: step 3 does not hold: hint 1 is not unit
}
