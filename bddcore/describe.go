package bddcore

import (
	"bdds/bddcore/internal/engine"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/strategy"
)

// Description says in words what a formula is made of.
type Description struct {
	// Facts has a line each for the clauses' lengths, the components, and whatever structure was looked for.
	Facts []Fact
	// Strategy is the one that is likely to suit, by its name in lower case, and Reason says why.
	Strategy, Reason string
}

// Fact is a line of a Description.
type Fact struct{ Topic, Text string }

// Describe looks at the formula's structure, and proves nothing. Each analysis
// has a fixed budget of work, and one that runs out of it says so.
func (p *Prover) Describe() (d Description, err error) {
	defer halt.Catch(&err)
	found := strategy.Describe(engine.New(p.bdds))
	d = Description{slice.Map(found.Facts, func(f strategy.Fact) Fact { return Fact(f) }), found.Strategy, found.Reason}
	if p.Quantified() {
		d.Facts = append(d.Facts, describePrefix(p.Formula()))
		d.Strategy, d.Reason = "solve", "under a prefix it races several orders for bucket elimination"
	}
	return d, nil
}

// Columns divides the formula's clauses into the columns of a scan. It also
// returns an order that runs across them, for Reorder, or nil if the present one does.
func (p *Prover) Columns() (columns [][]ClauseID, order []Var, err error) {
	defer halt.Catch(&err)
	groups, order := strategy.Columns(engine.New(p.bdds))
	return slice.Map(groups, p.ids), order, nil
}

// Constraints divides the formula's clauses by the XOR and counting constraints
// that they encode. A clause that is part of none stands alone.
func (p *Prover) Constraints() (constraints [][]ClauseID, err error) {
	defer halt.Catch(&err)
	return slice.Map(strategy.Constraints(engine.New(p.bdds)), p.ids), nil
}

// Components divides the formula's clauses into sets that share no variable.
func (p *Prover) Components() [][]ClauseID {
	return slice.Map(strategy.Components(&p.bdds.Formula), p.ids)
}
