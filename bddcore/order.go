package bddcore

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
)

// order maps variables to the kernel's levels. A new order gets a new range of
// levels below all earlier ones, so that BDDs of both can coexist in one table:
// that is what lets a proof relate them, and undo return to the old ones.
type order struct {
	vars   []Var          // by level, the ranges of earlier orders included
	first  kernel.Level   // where the present range begins
	levels []kernel.Level // by variable, less one
}

func (o *order) level(v Var) kernel.Level {
	if v < 1 || int(v) > len(o.levels) {
		halt.On(ErrGone)
	}
	return o.levels[v-1]
}

func (p *Prover) levelsOf(vars []Var) []kernel.Level {
	return mapSlice(vars, func(v Var) kernel.Level {
		p.checkVar(v)
		return p.order.level(v)
	})
}

func (p *Prover) varsAt(levels []kernel.Level) []Var {
	return mapSlice(levels, func(level kernel.Level) Var { return p.order.vars[level] })
}

// appendVar puts a new variable, with its number in the proof, at the bottom.
func (p *Prover) appendVar(number Lit) {
	o := &p.order
	o.levels = append(o.levels, kernel.Level(len(o.vars)))
	o.vars = append(o.vars, Var(len(o.levels)))
	p.proof.Numbers = append(p.proof.Numbers, number)
}

// numLevels counts the variables that have a level. The others are in no clause,
// and follow by number: a header that declares millions takes no memory for them.
func (p *Prover) numLevels() int { return len(p.order.levels) }

// reserveLevels makes room for n levels, if the limit on memory allows.
func (p *Prover) reserveLevels(n int) (err error) {
	defer halt.Catch(&err)
	if o, more := &p.order, n-p.numLevels(); n > cap(o.levels) {
		const levelBytes = 25 // in the three slices, with their room to grow
		p.checkMemory(min(n, math.MaxInt/levelBytes) * levelBytes)
		o.levels, o.vars, p.proof.Numbers = slices.Grow(o.levels, more), slices.Grow(o.vars, more), slices.Grow(p.proof.Numbers, more)
	}
	return nil
}

// ensureLevels gives levels to the first n variables.
func (p *Prover) ensureLevels(n int) {
	for p.numLevels() < n {
		p.appendVar(Lit(p.numLevels() + 1))
	}
}

func (p *Prover) levelOrder() []Var { return slices.Clone(p.order.vars[p.order.first:]) }

// Order lists all variables, the root first.
func (p *Prover) Order() []Var {
	vars := p.levelOrder()
	for len(vars) < p.NumVars() {
		vars = append(vars, Var(len(vars)+1))
	}
	return vars
}

// Level returns the place of a declared variable in the order, from 0 at the root.
func (p *Prover) Level(v Var) int {
	if int(v) > p.numLevels() {
		return int(v) - 1
	}
	return int(p.order.levels[v-1] - p.order.first)
}

// Reorder puts these variables at the root in this order; the others follow as
// they were. The stack and the BDDs in living are rebuilt now, and stay proved.
// Any other BDD is rebuilt when it is next used.
func (p *Prover) Reorder(root []Var, living []BDD) (err error) {
	defer halt.Catch(&err)
	p.reorder(root, living)
	return nil
}

func (p *Prover) reorder(root []Var, living []BDD) {
	vars := p.completeOrder(root)
	if slices.Equal(vars, p.order.vars[p.order.first:]) {
		return
	}
	if len(p.order.vars)+len(vars) > kernel.MaxNodes {
		halt.On(errors.New("the order has been changed too often"))
	}
	// A lazy conjunction may be small in the old order only.
	living = append(p.Stack(), living...)
	p.settleFor(living)
	var handles []*handle
	for _, b := range living {
		if p.check(b); b.kind == computed && b.h.parts == nil {
			handles = append(handles, b.h)
		}
	}
	p.install(vars)
	p.rebuild(slices.DeleteFunc(handles, func(h *handle) bool { return !p.stale(h) }))
}

// completeOrder checks a list of variables, and appends the others in their present order.
func (p *Prover) completeOrder(root []Var) []Var {
	for _, v := range root {
		p.checkVar(v)
	}
	listed := make([]bool, p.numLevels()+1)
	vars := make([]Var, 0, p.numLevels())
	for _, v := range root {
		if listed[v] {
			halt.On(fmt.Errorf("variable %d is listed twice", v))
		}
		listed[v] = true
		vars = append(vars, v)
	}
	for _, v := range p.order.vars[p.order.first:] {
		if !listed[v] {
			vars = append(vars, v)
		}
	}
	return vars
}

// install makes a list of all variables the order. Existing BDDs become stale.
func (p *Prover) install(vars []Var) {
	o := &p.order
	if p.tableNodes() == 0 {
		o.vars, p.proof.Numbers = nil, nil
	}
	o.first = kernel.Level(len(o.vars))
	o.vars = append(o.vars, vars...)
	o.levels = make([]kernel.Level, len(vars))
	for i, v := range vars {
		o.levels[v-1] = o.first + kernel.Level(i)
		p.proof.Numbers = append(p.proof.Numbers, Lit(p.Number(v)))
	}
}

// stale tells whether h's nodes are those of an earlier order.
func (p *Prover) stale(h *handle) bool { return h.hasNode && p.table.Level(h.node) < p.order.first }

// rebuild brings stale handles into the present order: each old node becomes
// ITE(x, w1, w0) of what its children became.
func (p *Prover) rebuild(handles []*handle) {
	k := p.table
	var all, proved []kernel.Node
	for _, h := range handles {
		all = append(all, h.node)
		if !p.skipsProof() && p.Proved(BDD{h: h, kind: computed}) {
			proved = append(proved, h.node)
		}
	}
	rebuilt := map[kernel.Node]kernel.Node{kernel.False: kernel.False, kernel.True: kernel.True}
	levelNow := func(u kernel.Node) kernel.Level { return p.order.level(p.order.vars[k.Level(u)]) }
	for _, u := range k.BottomUp(all...) {
		high, low := k.Children(u)
		rebuilt[u] = k.Ite(k.Literal(levelNow(u), true), rebuilt[high], rebuilt[low])
	}
	if len(proved) > 0 {
		var pairs []justify.Rebuilt
		for _, u := range k.BottomUp(proved...) {
			pairs = append(pairs, justify.Rebuilt{Old: u, New: rebuilt[u], Level: levelNow(u)})
		}
		p.proof.Reorder(pairs, proved)
	}
	for i, h := range handles {
		p.edit(h).node = rebuilt[all[i]]
	}
	p.maybeCollect()
}
