package cdcl_test

import (
	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/simplify"
)

func init() {
	cdcl.Simplifiers = [2]cdcl.Simplifier{simplify.BetweenTurns(0), simplify.BetweenTurns(simplify.All)}
}
