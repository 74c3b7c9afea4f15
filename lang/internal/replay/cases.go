package replay

import (
	"fmt"
	"slices"
	"strings"

	"bdds/bddcore"
	"bdds/proofout/cnf"
)

// The steps of `suppose` and `wlog`, in words.

// helperName writes a copy as x', and names the others after their numbers.
func (p *Proof) helperName(h bddcore.Helper) string {
	const mostPrimes = 3
	switch {
	case h.Guard:
		return fmt.Sprintf("case%d", h.Number)
	case h.Of == 0:
		return fmt.Sprintf("on%d", h.Number)
	case h.Primes > mostPrimes:
		return fmt.Sprintf("%s'%d", p.name(h.Of), h.Primes)
	}
	return p.name(h.Of) + strings.Repeat("'", h.Primes)
}

// unguarded returns what a step claims under the suppositions that were open, and whether there were any.
func (p *Proof) unguarded(c clause) (_ clause, guarded bool) {
	all := len(c.lits)
	if c.rule != bddcore.RuleGuard {
		c.lits = slices.DeleteFunc(slices.Clone(c.lits), func(lit cnf.Lit) bool {
			h, _ := p.prover.HelperNumbered(lit.Var())
			return h.Guard
		})
	}
	return c, len(c.lits) < all
}

// extends tells whether c defines a variable that is no node's.
func (c clause) extends() bool {
	return c.rule == bddcore.RuleDefine || c.rule == bddcore.RuleGuard || c.rule == bddcore.RuleOn || c.rule == bddcore.RuleMove
}

// aboutCases is about for the rules of `suppose` and `wlog`. It is "" for any other.
func (p *Proof) aboutCases(c clause) string {
	variable := func(i int) string { return p.literal(c.lits[i].Var().Lit()) }
	switch c.rule {
	case bddcore.RuleGuard:
		return fmt.Sprintf("A defining clause of %s, which says that the supposed literals hold. Each step that rests on them has -%[1]s.", variable(0))
	case bddcore.RuleConclude:
		return "The supposed literals have led to a contradiction, so one of them is false."
	case bddcore.RuleOn:
		return fmt.Sprintf("A defining clause of %s, which says that the clause of a `wlog` is false. Only then is its map applied.", variable(0))
	case bddcore.RuleMove:
		return fmt.Sprintf("A defining clause of the copy %s. It has the value that the map gives if %s is true, and otherwise the old one.", variable(0), variable(1))
	case bddcore.RuleMapped:
		return fmt.Sprintf("The first of two steps for a clause over the copies: with %s the map is applied, and the clause's image holds.", variable(len(c.lits)-1))
	case bddcore.RuleCarry:
		return "An earlier clause holds of the copies too: by the step before if the map is applied, and otherwise since they have the old values."
	case bddcore.RuleAssume:
		return "Without loss of generality. Where this clause was false the map has made it true, and elsewhere the copies have the old values. They satisfy all earlier clauses, and stand for their variables from here on."
	}
	return ""
}
