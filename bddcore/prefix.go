package bddcore

import (
	"errors"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"

	"bdds/bddcore/internal/encode"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/qbf"
	"bdds/proofout/cnf"
)

// prefix is the quantifier prefix of a formula. A copy is a snapshot.
type prefix struct {
	blocks []cnf.Block // as they were stated
	fresh  []Var       // the variables of AddFresh
	places []qbf.Place // by variable, once a formula with blocks is closed
}

func (x *prefix) clip() { x.fresh, x.places = slices.Clip(x.fresh), slices.Clip(x.places) }

// ErrQuantified is the error of a strategy or a count that cannot take a formula with a prefix.
var ErrQuantified = errors.New("the formula has a quantifier prefix, which only bucket elimination can take")

// Quantified tells whether the formula has a prefix. Satisfiable then means
// that it is true, and Unsatisfiable that it is false.
func (p *Prover) Quantified() bool { return len(p.prefix.blocks) > 0 }

// AddBlock appends a block to the prefix, inside the others. Variables in no
// block are existential and outermost, but for those of Gate and AddFresh. A gate,
// or a variable that is in a block already, is a *PrefixError.
func (p *Prover) AddBlock(block cnf.Block) (err error) {
	defer halt.Catch(&err)
	if p.Closed() {
		return ErrClosed
	}
	listed := make(map[Var]bool, len(block.Vars))
	for _, v := range block.Vars {
		switch p.bdds.CheckVar(v); {
		case listed[v]:
			return &PrefixError{Fault: QuantifiedTwice, Var: v}
		case p.encoder.Gates.Has(v):
			return &PrefixError{Fault: QuantifiedGate, Var: v}
		}
		listed[v] = true
	}
	for _, outer := range p.prefix.blocks {
		if i := slices.IndexFunc(outer.Vars, func(v Var) bool { return listed[v] }); i >= 0 {
			return &PrefixError{Fault: QuantifiedTwice, Var: outer.Vars[i]}
		}
	}
	block.Vars = slices.Clone(block.Vars)
	p.prefix.blocks = append(slices.Clip(p.prefix.blocks), block)
	return nil
}

// AddFresh is AddVars for helper variables. Under a prefix they are existential
// and innermost, unless a block lists them.
func (p *Prover) AddFresh(n int) (Var, error) {
	first, err := p.AddVars(n)
	for i := 0; i < n && err == nil; i++ {
		p.prefix.fresh = append(p.prefix.fresh, first+Var(i))
	}
	return first, err
}

// PrefixError is the error of a variable whose place in the prefix forbids an operation.
type PrefixError struct {
	Fault PrefixFault
	Var   Var
	Inner Var // for NotInnermost: a variable of a later block that the BDD depends on
}

// PrefixFault is the cause of a PrefixError.
type PrefixFault uint8

// The faults.
const (
	QuantifiedTwice PrefixFault = iota
	QuantifiedGate
	NotUniversal
	NotInnermost
)

func (e *PrefixError) Error() string {
	switch e.Fault {
	case QuantifiedTwice:
		return fmt.Sprintf("variable %d is in the prefix already", e.Var)
	case QuantifiedGate:
		return fmt.Sprintf("variable %d is a gate, which has its place in the prefix", e.Var)
	case NotUniversal:
		return fmt.Sprintf("variable %d is not universal", e.Var)
	}
	return fmt.Sprintf("variable %d cannot be reduced while the BDD depends on variable %d, which is inside it", e.Var, e.Inner)
}

// complete returns the stated blocks with the helper variables: the fresh ones
// innermost, and each gate just inside the innermost variable that it depends on.
func (x *prefix) complete(vars int, made *encode.Gates) []cnf.Block {
	if len(x.blocks) == 0 || made.Len()+len(x.fresh) == 0 {
		return x.blocks
	}
	stated := make([]bool, vars+1)
	for _, block := range x.blocks {
		for _, v := range block.Vars {
			stated[v] = true
		}
	}
	fresh := slices.DeleteFunc(slices.Clone(x.fresh), func(v Var) bool { return stated[v] })
	blocks := append(slices.Clip(x.blocks), cnf.Block{Vars: fresh})
	places := placesOf(blocks, vars)
	gates := map[int32][]Var{} // by block
	for gate, block := range made.Highest(func(v Var) int32 { return places[v].Existential() }) {
		places[gate].Block, gates[block] = block, append(gates[block], gate)
	}

	var whole []cnf.Block
	add := func(block cnf.Block) {
		if len(block.Vars) > 0 {
			whole = append(whole, block)
		}
	}
	var at int32
	for _, block := range blocks {
		for ; len(block.Vars) > 0 && at < places[block.Vars[0]].Block; at++ {
			add(cnf.Block{Vars: gates[at]})
		}
		add(block)
	}
	add(cnf.Block{Vars: slices.Concat(gates[at], gates[at+1])})
	return whole
}

func describePrefix(f cnf.Formula) Fact {
	var universal int
	var innermost int32
	for _, place := range placesOf(f.Prefix(), f.NumVars()) {
		if innermost = max(innermost, place.Block); place.Universal() {
			universal++
		}
	}
	return Fact{"prefix", fmt.Sprintf("%s in %s", english.Plural(universal, "universal variable", ""), english.Plural(int(innermost+1)/2, "block", ""))}
}

// placesOf gives the place of each of n variables under a prefix.
func placesOf(prefix []cnf.Block, n int) []qbf.Place {
	places := make([]qbf.Place, n+1)
	var at qbf.Place
	for _, block := range prefix {
		for _, v := range block.Vars {
			if block.Universal != at.Universal() {
				at = qbf.Place{Block: at.Block + 1}
			}
			if places[v] = at; block.Universal {
				at.Index++
			}
		}
	}
	return places
}

// place returns where a variable of a closed formula stands, or a defined one.
func (x *prefix) place(v Var) qbf.Place {
	if x.places == nil {
		return qbf.Place{}
	}
	return x.places[v]
}

// define places the next variable, which is existential and depends on the inputs.
func (x *prefix) define(inputs []Var) {
	if x.places == nil {
		return
	}
	var place qbf.Place
	for _, v := range inputs {
		place.Block = max(place.Block, x.places[v].Existential())
	}
	x.places = append(x.places, place)
}

// innermost keeps the variables of one kind that have none of the other kind inside them.
func (x *prefix) innermost(vars []Var, universal bool) []Var {
	if x.places == nil {
		return vars
	}
	other := int32(-1)
	for _, v := range vars {
		if place := x.place(v); place.Universal() != universal {
			other = max(other, place.Block)
		}
	}
	return slices.DeleteFunc(vars, func(v Var) bool { return x.place(v).Block <= other })
}

// Reduce is universal reduction: it returns ∀ vars: b as a proved BDD. b must be
// proved, and may depend on no other variable in a block inside one of vars. If it
// does, or one of vars is not universal, the error is a *PrefixError.
func (p *Prover) Reduce(vars []Var, b BDD) (result BDD, err error) {
	defer halt.Catch(&err)
	p.bdds.CheckProved([]BDD{b})
	p.close()
	listed := map[Var]bool{}
	for _, v := range vars {
		if p.bdds.CheckVar(v); !p.prefix.place(v).Universal() {
			return False, &PrefixError{Fault: NotUniversal, Var: v}
		}
		listed[v] = true
	}
	support := p.bdds.Support(b)
	slices.SortStableFunc(support, func(v, w Var) int { return qbf.Compare(p.prefix.place(v), p.prefix.place(w)) })
	first := slices.IndexFunc(support, func(v Var) bool { return listed[v] })
	if first < 0 {
		return b, nil
	}
	inner := support[first:]
	for _, v := range slices.Backward(inner) {
		if !listed[v] && p.prefix.place(v).Block > p.prefix.place(inner[0]).Block {
			return False, &PrefixError{Fault: NotInnermost, Var: inner[0], Inner: v}
		}
	}
	return p.bdds.Reduce(b, inner, slices.DeleteFunc(slices.Clone(inner), func(v Var) bool { return !listed[v] })), nil
}

// Reducible lists, from the root down, the universal variables that Reduce can take out of b at once.
func (p *Prover) Reducible(b BDD) (vars []Var, err error) {
	defer halt.Catch(&err)
	if !p.Quantified() || !p.Closed() || !p.Proved(b) {
		return nil, nil
	}
	return p.prefix.innermost(p.bdds.Support(b), true), nil
}
