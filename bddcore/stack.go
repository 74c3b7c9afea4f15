package bddcore

import (
	"errors"
	"slices"

	"bdds/bddcore/internal/derivation"
	"bdds/bddcore/internal/engine"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/strategy"
)

// ErrEmptyStack is the error of an operation on more entries than there are.
var ErrEmptyStack = errors.New("the stack has too few entries")

// Depth counts the stack's entries.
func (p *Prover) Depth() int { return p.bdds.Stack.Depth() }

// Stack lists the entries, the top last.
func (p *Prover) Stack() []BDD { return p.bdds.Stack.List() }

// Top returns the top of the stack, if there is one.
func (p *Prover) Top() (BDD, bool) {
	if p.Depth() == 0 {
		return False, false
	}
	return p.bdds.Stack.Top(1)[0], true
}

// Push puts proved BDDs on the stack, the last on top. It closes the formula.
func (p *Prover) Push(bs ...BDD) (err error) {
	defer halt.Catch(&err)
	p.bdds.CheckProved(bs)
	p.close()
	p.bdds.Push(bs...)
	return nil
}

// Pop takes n entries off the stack and returns them, the former top last.
func (p *Prover) Pop(n int) ([]BDD, error) {
	if n < 0 || n > p.Depth() {
		return nil, ErrEmptyStack
	}
	defer p.bdds.Stack.Drop(n)
	return p.bdds.Stack.Top(n), nil
}

// ProveTop builds and proves the BDDs of the clauses among the top n entries,
// which otherwise waits until an operation needs them.
func (p *Prover) ProveTop(n int) (err error) {
	defer halt.Catch(&err)
	p.bdds.ProveTop(n)
	return nil
}

// Eliminate runs Gauss-Jordan elimination modulo 2 on the top n entries of the
// stack. The equations that then define one of vars are dropped, and the others
// take the entries' place; a contradiction does so alone.
func (p *Prover) Eliminate(n int, vars []Var) (err error) {
	defer halt.Catch(&err)
	if n < 0 || n > p.Depth() {
		return ErrEmptyStack
	}
	p.bdds.Levels(vars)
	p.close()
	engine.Eliminate(p.bdds, n, vars)
	return nil
}

// EliminateVars runs one bucket for each variable in turn. It conjoins the stack's entries and the
// unused clauses that mention the variable, quantifies it, and pushes the result in their place.
func (p *Prover) EliminateVars(vars []Var) (err error) {
	defer halt.Catch(&err)
	m := p.bdds
	m.Levels(vars)
	p.close()
	stack, e := p.Stack(), engine.New(m)
	results := e.All(strategy.Eliminate(e, e.Items(stack, m.Remaining(m.Formula.Mentioning(vars))), vars))
	// The entries at the bottom stay, with what they have cached.
	kept := 0
	for kept < min(len(stack), len(results)) && stack[kept] == results[kept] {
		kept++
	}
	m.Stack.Drop(len(stack) - kept)
	m.Push(results[kept:]...)
	return nil
}

// Carried returns the clauses that have gone into these BDDs. For one BDD it
// costs what has been added since the question was last asked of an operand.
func (p *Prover) Carried(bs ...BDD) *ClauseSet { return p.bdds.Carried(bs...) }

// Used returns the clauses that have gone into the stack's entries. The others are left.
func (p *Prover) Used() *ClauseSet { return p.bdds.Used() }

// Finished lists, from the root down, b's variables all of whose clauses have
// gone into b. For a defined variable those are the clauses of its definition.
// Under a prefix they must also be existential, with no universal variable of b inside them.
func (p *Prover) Finished(b BDD) (vars []Var, err error) {
	defer halt.Catch(&err)
	p.bdds.Check(b)
	if !p.Proved(b) {
		return nil, nil
	}
	// A lazy conjunction stays lazy: its operands' variables will do.
	operands := slice.Map(manager.Conjuncts(b), p.bdds.View)
	var roots []kernel.Node
	var levels []kernel.Level
	for _, operand := range operands {
		if lits, ok := p.bdds.Lits(operand); ok {
			for _, lit := range lits {
				levels = append(levels, p.bdds.Order.Level(lit.Var()))
			}
		} else {
			roots = append(roots, p.bdds.Node(operand))
		}
	}
	levels = append(levels, p.bdds.Table.Support(roots...)...)
	slices.Sort(levels)
	set := p.Carried(b)
	return slices.DeleteFunc(p.prefix.innermost(p.bdds.Order.Vars(slices.Compact(levels)), false), func(v Var) bool { return !derivation.Finished(set, &p.bdds.Formula, v) }), nil
}
