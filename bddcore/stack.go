package bddcore

import (
	"errors"
	"slices"

	"bdds/bddcore/internal/halt"
)

// entry is a cell of the stack, which is a list so that checkpoints share it.
type entry struct {
	bdd   BDD
	below *entry
	depth int
	owner *Checkpoint
	used  *ClauseSet // a cache: see usedUpTo
	nodes BDD        // set by ProveTop: keeps the nodes of a clause, which has none of its own
}

// The errors of the stack and of operations that want proved operands.
var (
	ErrNotProved  = errors.New("this BDD is not proved")
	ErrEmptyStack = errors.New("the stack has too few entries")
)

func (e *entry) size() int {
	if e == nil {
		return 0
	}
	return e.depth
}

// list returns the BDDs from the bottom up to e.
func (e *entry) list() []BDD {
	bs := make([]BDD, 0, e.size())
	for ; e != nil; e = e.below {
		bs = append(bs, e.bdd)
	}
	slices.Reverse(bs)
	return bs
}

// Depth counts the stack's entries.
func (p *Prover) Depth() int { return p.stack.size() }

// Stack lists the entries, the top last.
func (p *Prover) Stack() []BDD { return p.stack.list() }

// Top returns the top of the stack, if there is one.
func (p *Prover) Top() (BDD, bool) {
	if p.stack == nil {
		return False, false
	}
	return p.stack.bdd, true
}

// Push puts proved BDDs on the stack, the last on top. It closes the formula.
func (p *Prover) Push(bs ...BDD) (err error) {
	defer halt.Catch(&err)
	p.checkProved(bs)
	p.close()
	p.push(bs...)
	return nil
}

func (p *Prover) checkProved(bs []BDD) {
	for _, b := range bs {
		if p.check(b); !p.Proved(b) {
			halt.On(ErrNotProved)
		}
	}
}

func (p *Prover) push(bs ...BDD) {
	for _, b := range bs {
		p.stack = &entry{bdd: b, below: p.stack, depth: p.stack.size() + 1, owner: p.now}
	}
}

// ProveTop builds and proves the BDDs of the clauses among the top n entries,
// which otherwise waits until an operation needs them.
func (p *Prover) ProveTop(n int) (err error) {
	defer halt.Catch(&err)
	var clauses []*entry
	for e := p.stack; e != nil && e.depth > p.Depth()-n; e = e.below {
		if _, isClause := p.clauseLits(e.bdd); isClause {
			clauses = append(clauses, e)
		}
	}
	for _, e := range slices.Backward(clauses) {
		e.nodes = p.plain(p.provedNode(e.bdd))
	}
	return nil
}

// Pop takes n entries off the stack and returns them, the former top last.
func (p *Prover) Pop(n int) ([]BDD, error) {
	if n < 0 || n > p.Depth() {
		return nil, ErrEmptyStack
	}
	bs := make([]BDD, n)
	for i := n - 1; i >= 0; i-- {
		bs[i], p.stack = p.stack.bdd, p.stack.below
	}
	return bs, nil
}

// retire keeps the clauses that d carries from counting as left, although no stack entry carries them.
func (p *Prover) retire(d *Derivation) {
	p.retired = &entry{bdd: BDD{h: &handle{origin: d}, kind: computed}, below: p.retired, depth: p.retired.size() + 1}
}
