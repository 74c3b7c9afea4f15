package replay

import (
	"cmp"
	"fmt"

	"bdds/bddcore"
	"bdds/proofout/cnf"
)

// defining gives the paper's name of a node's defining clause, and "" for any other.
func (c clause) defining() string { return definingNames[c.rule] }

var definingNames = map[bddcore.Rule]string{bddcore.RuleHD: "HD", bddcore.RuleLD: "LD", bddcore.RuleHU: "HU", bddcore.RuleLU: "LU"}

// isHalf tells whether c is the first of a lemma's two steps.
func (c clause) isHalf() bool {
	return c.rule == bddcore.RuleHalf || c.rule == bddcore.RuleReorderHalf
}

// reorders tells whether c is a step that carries a node over to a new order.
func (c clause) reorders() bool {
	return c.rule == bddcore.RuleReorder || c.rule == bddcore.RuleReorderHalf
}

func (c clause) isLemma() bool {
	return c.isHalf() || c.rule == bddcore.RuleLemma || c.rule == bddcore.RuleCut || c.rule == bddcore.RuleReorder
}

// A lemma says u ∧ v → w. In an implication v is 0, and where w is 0 it stands for false.
type lemma struct{ u, v, w cnf.Lit }

// lemma reads the claim of a step for which isLemma holds.
func (c clause) lemma() (l lemma) {
	lits := c.lits
	if c.isHalf() {
		lits = lits[1:]
	}
	for _, lit := range lits {
		switch {
		case lit > 0:
			l.w = lit
		case l.u == 0:
			l.u = -lit
		default:
			l.v = -lit
		}
	}
	return l
}

func (l lemma) String() string {
	premise, conclusion := NodeName(l.u.Var()), "false"
	if l.v != 0 {
		premise += " & " + NodeName(l.v.Var())
	}
	if l.w != 0 {
		conclusion = NodeName(l.w.Var())
	}
	return premise + " -> " + conclusion
}

// label says in a few words what a clause is.
func (p *Proof) label(c clause) string {
	c, guarded := p.unguarded(c)
	switch {
	case len(c.lits) == 0 && guarded:
		return "false, in this case"
	case c.rule == ruleInput:
		return "input"
	case len(c.lits) == 0:
		return "the empty clause"
	case c.rule == bddcore.RuleGuard && len(c.lits) == 1: // as the working formula has it
		return "supposed"
	case c.defining() != "":
		return fmt.Sprintf("%s(%s)", c.defining(), NodeName(c.lits[0].Var()))
	case c.isHalf():
		return fmt.Sprintf("%s -> (%s)", p.literal(-c.lits[0]), c.lemma())
	case c.isLemma():
		return c.lemma().String()
	}
	switch c.rule {
	case bddcore.RuleCopy:
		return fmt.Sprintf("copy of clause %d", c.hints[0])
	case bddcore.RuleClause:
		return fmt.Sprintf("unit %s of clause %d", p.literal(c.lits[0]), c.hints[len(c.hints)-1])
	case bddcore.RuleUnit, bddcore.RuleCases:
		return "unit " + p.literal(c.lits[0])
	case bddcore.RuleCase:
		return "a case of " + p.literal(c.lits[len(c.lits)-1])
	case bddcore.RuleConclude:
		return "the case is refuted"
	case bddcore.RuleMapped:
		return "holds after the map"
	case bddcore.RuleCarry:
		return fmt.Sprintf("clause %d, over the copies", c.hints[len(c.hints)-1])
	case bddcore.RuleAssume:
		return "without loss of generality"
	case bddcore.RuleDefine, bddcore.RuleGuard, bddcore.RuleOn, bddcore.RuleMove:
		return "defines " + p.literal(c.lits[0].Var().Lit())
	case bddcore.RuleDerive:
		return "derived"
	case bddcore.RuleSimplify:
		return "simplified"
	case bddcore.RuleLearn:
		return "learned"
	case bddcore.RuleCofactor:
		return fmt.Sprintf("%s -> %s", p.literal(-c.lits[0]), cmp.Or(p.join(c.lits[1:], ""), "false"))
	case bddcore.RuleReduce:
		return fmt.Sprintf("unit %s, by reduction", p.literal(c.lits[0]))
	case bddcore.RuleAssert:
		return "asserted"
	case bddcore.RuleRestate:
		return "implied, and so deleted"
	}
	return "lemma"
}

// role gives the paper's label for a hint of a lemma's step. high tells
// which value the variable that the lemma splits on has when the hint is reached.
func role(step, hint clause, high bool) string {
	if step.rule != bddcore.RuleHalf && step.rule != bddcore.RuleLemma {
		return ""
	}
	l, side := step.lemma(), "L"
	if high {
		side = "H"
	}
	switch kind := hint.defining(); {
	case hint.isHalf():
		return "Previous"
	case kind == "" && l.v == 0:
		return "IM" + side
	case kind == "":
		return "AND" + side
	case hint.lits[0] == -l.u:
		return "U" + kind
	case hint.lits[0] == -l.v || l.v == 0: // the paper calls an implication's conclusion v
		return "V" + kind
	default:
		return "W" + kind
	}
}

// about says in a sentence or two what a step is for.
func (p *Proof) about(c clause) (string, error) {
	c, guarded := p.unguarded(c)
	switch text := p.aboutCases(c); {
	case text != "":
		return text, nil
	case len(c.lits) == 0 && guarded:
		return "This is false under a supposition, so the supposition does not hold.", nil
	case c.rule == ruleInput:
		return "A clause of the formula. It is given, and needs no proof.", nil
	case c.defining() != "":
		node, err := p.node(c)
		edge := map[byte]string{'H': "high", 'L': "low"}[c.defining()[0]]
		way := map[byte]string{'D': "down to", 'U': "up from"}[c.defining()[1]]
		return fmt.Sprintf("A defining clause of %s: it leads %s the %s child.", node, way, edge), err
	case c.rule == bddcore.RuleReduce:
		return "Universal reduction: a universal literal is dropped from a clause that has no existential variable inside it.", nil
	case len(c.lits) == 0:
		return "Nothing satisfies this clause, so nothing satisfies the formula.", nil
	}
	kind := "a conjunction"
	if c.isLemma() && c.lemma().v == 0 {
		kind = "an implication"
	}
	switch c.rule {
	case bddcore.RuleCopy:
		return "A clause of the formula without its repeated literals, which checkers do not take as a hint.", nil
	case bddcore.RuleClause:
		return "The root of a clause's BDD is true: were it false, each literal of the clause would be false in turn.", nil
	case bddcore.RuleHalf:
		return fmt.Sprintf("The first of two steps for %s: the case that %s is true.", kind, p.literal(-c.lits[0])), nil
	case bddcore.RuleLemma:
		return fmt.Sprintf("The lemma for one call in the recursion of %s.", kind), nil
	case bddcore.RuleCut:
		return "A lemma below a quantified variable: the operands imply a result of their own, which implies this one.", nil
	case bddcore.RuleUnit:
		return "The result of an operation is true, since its operands are and imply it.", nil
	case bddcore.RuleCase:
		return "A constraint's BDD is true in one case: for these values of some of its variables.", nil
	case bddcore.RuleCases:
		return "A constraint's BDD is true: the formula's clauses, and the cases before this step, leave no other way.", nil
	case bddcore.RuleReorderHalf:
		return fmt.Sprintf("The first of two steps that carry a node over to a new order: the case that %s is true.", p.literal(-c.lits[0])), nil
	case bddcore.RuleReorder:
		return "A node of the old order implies the same function in the new one.", nil
	case bddcore.RuleDefine:
		return fmt.Sprintf("A defining clause of the extension variable %s.", p.literal(c.lits[0].Var().Lit())), nil
	case bddcore.RuleDerive:
		return "A clause that was derived by hand.", nil
	case bddcore.RuleSimplify:
		return "A clause that simplifying derived: with its literals false, unit propagation over the hints meets a conflict.", nil
	case bddcore.RuleLearn:
		return "A clause that the search learned: with its literals false, unit propagation meets a conflict.", nil
	case bddcore.RuleCofactor:
		return fmt.Sprintf("What a BDD that holds comes to in the case that %s is true.", p.literal(-c.lits[0])), nil
	case bddcore.RuleAssert:
		return "A proof of truth may add any clause, as that only makes the formula harder to satisfy. Its deletion will need a reason.", nil
	case bddcore.RuleRestate:
		return "An earlier clause follows from the others, so a proof of truth may delete it.", nil
	}
	return "A clause that follows by unit propagation.", nil
}

// node writes the node that c helps to define as "N12 = ite(x, N7, N9)".
// Its defining clauses stand together, and the upward ones name all children but false.
func (p *Proof) node(c clause) (string, error) {
	const mostDefining = 4
	u, high, low := c.lits[0].Var(), "false", "false"
	for id := max(c.id-mostDefining+1, p.Inputs()+1); id <= min(c.id+mostDefining-1, p.Last()); id++ {
		sibling, err := p.read(id)
		if err != nil {
			return "", err
		}
		if sibling.defining() == "" || sibling.lits[0] != u.Lit() {
			continue
		}
		child := "true"
		if len(sibling.lits) == 3 {
			child = p.literal(-sibling.lits[2])
		}
		if sibling.rule == bddcore.RuleHU {
			high = child
		} else {
			low = child
		}
	}
	return fmt.Sprintf("%s = ite(%s, %s, %s)", NodeName(u), p.literal(c.lits[1].Var().Lit()), high, low), nil
}
