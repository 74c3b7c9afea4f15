package engine

import (
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/simplify"
	"bdds/bddcore/internal/strategy"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// hintBytes is the memory in which a search keeps its hints. It holds about half a million conflicts.
const hintBytes = 128 << 20

// An encoding states some items as clauses: those of the working formula first,
// and then those of the nodes. Its variables are the manager's, and after them the nodes'.
type encoding struct {
	m       *manager.Manager
	formula working.Formula
	refs    []working.Ref
	nodes   cnf.Formula
	ids     []cnf.ClauseID               // of the nodes' clauses, in the proof
	states  map[cnf.ClauseID]manager.BDD // the item that such a clause asserts; a defining clause has none
	numbers []literal                    // by variable: its number in the proof

	sorters sorters

	needed []bool // by clause: the refutation rests on it
	lits   []literal
}

func (e *Engine) Encode(items []strategy.BDD) strategy.CNF {
	m := e.m
	c := &encoding{m: m, formula: m.Formula.Snapshot(), states: map[cnf.ClauseID]manager.BDD{}, numbers: make([]literal, m.Order.Len()+1)}
	for v := range variable(m.Order.Len()) {
		c.numbers[v+1] = m.Formula.Numbered((v + 1).Lit())
	}
	refute := func(s *cdcl.Solver, poll cdcl.Poll) strategy.BDD { return e.Name(c.refute(s, poll)) }
	if i := slices.IndexFunc(items, e.IsFalse); i >= 0 || m.Proof.Refuted {
		c.nodes.Add(nil) // nothing is left to search for, or to write
		refute = func(*cdcl.Solver, cdcl.Poll) strategy.BDD {
			if i >= 0 {
				return items[i]
			}
			return e.Name(m.Wrap(kernel.False, m.Refutation))
		}
	} else {
		c.add(items, e)
		c.findSorters(m.Meter())
	}
	limits, steps := m.Limits, m.Steps()
	problem := strategy.CNF{
		Problem: working.Problem{Vars: len(c.numbers) - 1, Clauses: c.clauses},
		Hints:   hintBytes,
		Memory:  limits.Memory,
		Refute:  refute,
		Admit: func(conflicts int64) error {
			switch {
			case limits.Steps > 0 && conflicts > int64(limits.Steps-steps):
				return &manager.LimitError{Resource: manager.Steps, Limit: int64(limits.Steps)}
			case limits.Nodes > 0 && conflicts > int64(limits.Nodes):
				return &manager.LimitError{Resource: manager.Nodes, Limit: int64(limits.Nodes)}
			}
			return nil
		},
	}
	if c.sorters.sums != nil {
		problem.Sums, problem.BesideSums = c.sorters.sums, working.Problem{Vars: problem.Vars, Clauses: c.withoutSorters}
	}
	if e.May(strategy.Simplifying) {
		problem.Passes = simplify.All
	}
	if limits.Memory > 0 {
		problem.Hints = int(min(hintBytes, limits.Memory/4))
	}
	return problem
}

func (c *encoding) add(items []strategy.BDD, e *Engine) {
	m := c.m
	var roots []kernel.Node
	for _, item := range items {
		if item > 0 {
			c.refs = append(c.refs, working.Ref(item))
		} else {
			b := e.BDD(item)
			roots, c.states[m.Proof.UnitClause(m.Node(b))] = append(roots, m.Node(b)), b
		}
	}
	nodes := map[variable]variable{} // by number in the proof
	m.Proof.Clauses(roots, func(id cnf.ClauseID, numbered []literal) {
		c.lits = c.lits[:0]
		for _, lit := range numbered {
			v, named := m.Formula.VarNumbered(lit.Var())
			if !named {
				if v = nodes[lit.Var()]; v == 0 {
					v = variable(len(c.numbers))
					nodes[lit.Var()], c.numbers = v, append(c.numbers, lit.Var().Lit())
				}
			}
			c.lits = append(c.lits, v.Signed(lit > 0))
		}
		c.nodes.Add(c.lits)
		c.ids = append(c.ids, id)
	})
}

// clauses reads nothing of the manager, so another goroutine may call it.
func (c *encoding) clauses(yield func([]literal) bool) {
	for _, ref := range c.refs {
		if !yield(c.formula.Lits(ref)) {
			return
		}
	}
	for id := range cnf.ClauseID(c.nodes.Len()) {
		if !yield(c.nodes.Clause(id + 1)) {
			return
		}
	}
}

// refute writes the solver's refutation, and returns False, derived from the items that it needs.
func (c *encoding) refute(s *cdcl.Solver, poll cdcl.Poll) manager.BDD {
	m := c.m
	c.needed = make([]bool, len(c.refs)+len(c.ids))
	if !m.SkipsProof() {
		s.Prove(c, poll)
	}
	var core []manager.BDD
	for i, needed := range c.needed {
		if !needed {
			continue
		}
		if i < len(c.refs) {
			core = append(core, m.Clause(c.refs[i]))
		} else if b, ok := c.states[c.ids[i-len(c.refs)]]; ok {
			core = append(core, b)
		}
	}
	return m.Wrap(kernel.False, m.Record(derivation.Search, core...))
}

// Given, Add and Delete make an encoding a [working.Proof].
func (c *encoding) Given(i int) cnf.ClauseID {
	if c.needed[i] = true; i < len(c.refs) {
		return c.m.Formula.ID(c.refs[i])
	}
	return c.ids[i-len(c.refs)]
}

func (c *encoding) Add(lits []literal, hints []cnf.ClauseID) cnf.ClauseID {
	if c.m.Steps()%256 == 0 {
		c.m.Poll()
		c.m.Observe(kernel.True)
	}
	if len(hints) == 0 {
		hints = c.hintsFromSorters(lits)
	}
	c.lits = c.lits[:0]
	for _, lit := range lits {
		c.lits = append(c.lits, c.numbers[lit.Var()].Var().Signed(lit > 0))
	}
	return c.m.Proof.Step(justify.Learn, c.lits, hints)
}

func (c *encoding) Delete(id cnf.ClauseID) { c.m.Log.Delete(id, 1) }
