package bddcore

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize/english"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/qbf"
	"bdds/proofout"
)

// ErrQuantified is the error of a strategy or a count that cannot take a formula with a prefix.
var ErrQuantified = errors.New("the formula has a quantifier prefix, which only bucket elimination can take")

// Quantified tells whether the formula has a prefix. Satisfiable then means
// that it is true, and Unsatisfiable that it is false.
func (p *Prover) Quantified() bool { return len(p.blocks) > 0 }

// AddBlock appends a block to the prefix, inside the others. Variables in no
// block are existential and outermost, but for those of Gate and AddFresh. A gate,
// or a variable that is in a block already, is a *PrefixError.
func (p *Prover) AddBlock(block proofout.Block) (err error) {
	defer halt.Catch(&err)
	if p.Closed() {
		return ErrClosed
	}
	listed := make(map[Var]bool, len(block.Vars))
	for _, v := range block.Vars {
		switch p.checkVar(v); {
		case listed[v]:
			return &PrefixError{Fault: QuantifiedTwice, Var: v}
		case p.isGate(v):
			return &PrefixError{Fault: QuantifiedGate, Var: v}
		}
		listed[v] = true
	}
	for _, outer := range p.blocks {
		if i := slices.IndexFunc(outer.Vars, func(v Var) bool { return listed[v] }); i >= 0 {
			return &PrefixError{Fault: QuantifiedTwice, Var: outer.Vars[i]}
		}
	}
	block.Vars = slices.Clone(block.Vars)
	p.blocks = append(slices.Clip(p.blocks), block)
	return nil
}

// AddFresh is AddVars for helper variables. Under a prefix they are existential
// and innermost, unless a block lists them.
func (p *Prover) AddFresh(n int) (Var, error) {
	first, err := p.AddVars(n)
	for i := 0; i < n && err == nil; i++ {
		p.fresh = append(p.fresh, first+Var(i))
	}
	return first, err
}

func (p *Prover) isGate(v Var) bool {
	_, found := slices.BinarySearchFunc(p.gates, v, func(g gate, v Var) int { return cmp.Compare(g.out, v) })
	return found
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

// prefix returns the stated blocks with the helper variables: the fresh ones
// innermost, and each gate just inside the innermost variable that it depends on.
func (p *Prover) prefix() []proofout.Block {
	if !p.Quantified() || len(p.gates)+len(p.fresh) == 0 {
		return p.blocks
	}
	stated := make([]bool, p.formula.NumVars()+1)
	for _, block := range p.blocks {
		for _, v := range block.Vars {
			stated[v] = true
		}
	}
	fresh := slices.DeleteFunc(slices.Clone(p.fresh), func(v Var) bool { return stated[v] })
	blocks := append(slices.Clip(p.blocks), proofout.Block{Vars: fresh})
	places := placesOf(blocks, p.formula.NumVars())

	memo := map[*function]int32{}
	var blockOf func(*function) int32
	blockOf = func(f *function) int32 {
		if _, known := memo[f]; !known && f.x != 0 {
			memo[f] = max(places[f.x].Existential(), blockOf(f.high), blockOf(f.low))
		}
		return memo[f]
	}
	gates := map[int32][]Var{} // by block
	for _, g := range p.gates {
		block := blockOf(g.function)
		places[g.out].Block, gates[block] = block, append(gates[block], g.out)
	}

	var prefix []proofout.Block
	add := func(block proofout.Block) {
		if len(block.Vars) > 0 {
			prefix = append(prefix, block)
		}
	}
	var at int32
	for _, block := range blocks {
		for ; len(block.Vars) > 0 && at < places[block.Vars[0]].Block; at++ {
			add(proofout.Block{Vars: gates[at]})
		}
		add(block)
	}
	add(proofout.Block{Vars: slices.Concat(gates[at], gates[at+1])})
	return prefix
}

func (p *Prover) describePrefix() Fact {
	var universal int
	var innermost int32
	for _, place := range placesOf(p.prefix(), p.formula.NumVars()) {
		if innermost = max(innermost, place.Block); place.Universal() {
			universal++
		}
	}
	return Fact{"prefix", fmt.Sprintf("%s in %s", english.Plural(universal, "universal variable", ""), english.Plural(int(innermost+1)/2, "block", ""))}
}

// placesOf gives the place of each of n variables under a prefix.
func placesOf(prefix []proofout.Block, n int) []qbf.Place {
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
func (p *Prover) place(v Var) qbf.Place {
	if p.isDefined(v) {
		return p.defined[int(v)-p.formula.NumVars()-1].place
	}
	if p.run.places == nil {
		return qbf.Place{}
	}
	return p.run.places[v]
}

// placeInside returns the place of an existential variable that depends on u.
func (p *Prover) placeInside(u kernel.Node) (place qbf.Place) {
	for _, v := range p.varsAt(p.table.Support(u)) {
		place.Block = max(place.Block, p.place(v).Existential())
	}
	return place
}
