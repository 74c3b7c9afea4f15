package bddcore

import (
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/strategy"
	"bdds/proofout"
)

// Search decides what is left by conflict-driven clause learning. A proved BDD
// takes part as its unit clause and its nodes' defining clauses. Only the
// learned clauses that the refutation needs become steps, but each counts
// against the limits, as a step and as a node.
func (p *Prover) Search() (Outcome, error) { return p.solveBy(strategy.Search) }

// hintBytes is the memory in which a search keeps its hints. It holds about half a million conflicts.
const hintBytes = 128 << 20

// An encoding states some items as clauses: the formula's first, then the
// others. Its variables are the Prover's, and after them those of the nodes.
type encoding struct {
	p       *Prover
	formula proofout.Formula
	inputs  []ClauseID
	others  proofout.Formula
	ids     []ClauseID       // of the others, in the proof
	states  map[ClauseID]BDD // the item that such a clause asserts; a defining clause has none
	numbers []Lit            // by variable: its number in the proof

	needed []bool // by clause: the refutation rests on it
	lits   []Lit
}

func (e *engine) Encode(items []strategy.BDD) strategy.CNF {
	p := e.p
	c := &encoding{p: p, formula: p.Formula(), states: map[ClauseID]BDD{}, numbers: make([]Lit, p.numLevels()+1)}
	for v := range Var(p.numLevels()) {
		c.numbers[v+1] = p.Number(v + 1).Lit()
	}
	refute := func(s *cdcl.Solver, poll cdcl.Poll) strategy.BDD { return e.name(c.refute(s, poll)) }
	if i := slices.IndexFunc(items, e.IsFalse); i >= 0 || p.proof.Refuted {
		c.others.Add(nil) // nothing is left to search for, or to write
		refute = func(*cdcl.Solver, cdcl.Poll) strategy.BDD {
			if i >= 0 {
				return items[i]
			}
			return e.name(p.wrap(kernel.False, p.refutation))
		}
	} else {
		c.add(items, e)
	}
	limits, steps := p.limits, p.steps()
	cnf := strategy.CNF{
		Problem: cdcl.Problem{Vars: len(c.numbers) - 1, Clauses: c.clauses},
		Hints:   hintBytes,
		Refute:  refute,
		Admit: func(conflicts int64) error {
			switch {
			case limits.Steps > 0 && conflicts > int64(limits.Steps-steps):
				return &LimitError{Steps, int64(limits.Steps)}
			case limits.Nodes > 0 && conflicts > int64(limits.Nodes):
				return &LimitError{Nodes, int64(limits.Nodes)}
			}
			return nil
		},
	}
	if limits.Memory > 0 {
		cnf.Hints = int(min(hintBytes, limits.Memory/4))
	}
	return cnf
}

func (c *encoding) add(items []strategy.BDD, e *engine) {
	p := c.p
	var roots []kernel.Node
	for _, item := range items {
		b := e.bdd(item)
		if b.kind == input {
			c.inputs = append(c.inputs, ClauseID(b.n))
		} else if lits, isClause := p.clauseLits(b); isClause {
			c.others.Add(lits)
			c.ids, c.states[p.clauseID(b)] = append(c.ids, p.clauseID(b)), b
		} else {
			roots, c.states[p.proof.UnitClause(p.node(b))] = append(roots, p.node(b)), b
		}
	}
	nodes := map[Var]Var{} // by number in the proof
	p.proof.Clauses(roots, func(id ClauseID, numbered []Lit) {
		c.lits = c.lits[:0]
		for _, lit := range numbered {
			v, named := p.VarNumbered(lit.Var())
			if !named {
				if v = nodes[lit.Var()]; v == 0 {
					v = Var(len(c.numbers))
					nodes[lit.Var()], c.numbers = v, append(c.numbers, lit.Var().Lit())
				}
			}
			c.lits = append(c.lits, signed(v, lit > 0))
		}
		c.others.Add(c.lits)
		c.ids = append(c.ids, id)
	})
}

// clauses reads nothing of the Prover, so another goroutine may call it.
func (c *encoding) clauses(yield func([]Lit) bool) {
	for _, id := range c.inputs {
		if !yield(c.formula.Clause(id)) {
			return
		}
	}
	for id := range ClauseID(c.others.Len()) {
		if !yield(c.others.Clause(id + 1)) {
			return
		}
	}
}

// refute writes the solver's refutation, and returns False, derived from the items that it needs.
func (c *encoding) refute(s *cdcl.Solver, poll cdcl.Poll) BDD {
	p := c.p
	c.needed = make([]bool, len(c.inputs)+len(c.ids))
	if !p.skipsProof() {
		s.Prove(c, poll)
	}
	var core []BDD
	for i, needed := range c.needed {
		if !needed {
			continue
		}
		if i < len(c.inputs) {
			core = append(core, Input(c.inputs[i]))
		} else if b, ok := c.states[c.ids[i-len(c.inputs)]]; ok {
			core = append(core, b)
		}
	}
	return p.wrap(kernel.False, p.derivation(OpSearch, core...))
}

// Given, Add and Delete make an encoding a [cdcl.Proof].
func (c *encoding) Given(i int) ClauseID {
	if c.needed[i] = true; i < len(c.inputs) {
		return c.inputs[i]
	}
	return c.ids[i-len(c.inputs)]
}

func (c *encoding) Add(lits []Lit, hints []ClauseID) ClauseID {
	if c.p.steps()%256 == 0 {
		c.p.poll()
		c.p.observe(kernel.True)
	}
	c.lits = c.lits[:0]
	for _, lit := range lits {
		c.lits = append(c.lits, signed(c.numbers[lit.Var()].Var(), lit > 0))
	}
	return c.p.proof.Step(justify.Learn, c.lits, hints)
}

func (c *encoding) Delete(id ClauseID) { c.p.log.Delete(id, 1) }
