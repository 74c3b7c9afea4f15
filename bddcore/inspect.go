package bddcore

import (
	"slices"

	"bdds/bddcore/internal/factor"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

// Looking at a BDD does not change the proof.

// Size counts the nodes of these BDDs, the two leaves aside, and each shared node once.
func (p *Prover) Size(bs ...BDD) (size int, err error) {
	defer halt.Catch(&err)
	return len(p.bdds.Table.Reach(p.bdds.LookAll(bs...)...)), nil
}

// Equal tells whether a and b are the same function.
func (p *Prover) Equal(a, b BDD) (equal bool, err error) {
	defer halt.Catch(&err)
	n := p.bdds.LookAll(a, b)
	return n[0] == n[1], nil
}

// AsConstant tells whether b is a constant function, and which.
func (p *Prover) AsConstant(b BDD) (value, ok bool, err error) {
	defer halt.Catch(&err)
	u := p.bdds.Look(b)
	return u == kernel.True, u <= kernel.True, nil
}

// AsLiteral returns the literal that b's function is, or 0.
func (p *Prover) AsLiteral(b BDD) (lit Lit, err error) {
	defer halt.Catch(&err)
	u := p.bdds.Look(b)
	if high, low := p.bdds.Table.Children(u); u > kernel.True && max(high, low) == kernel.True {
		return p.bdds.Order.Var(p.bdds.Table.Level(u)).Signed(high == kernel.True), nil
	}
	return 0, nil
}

// Support lists the variables that b depends on, from the root down.
func (p *Prover) Support(b BDD) (vars []Var, err error) {
	defer halt.Catch(&err)
	return p.bdds.Support(b), nil
}

// Root returns b's top variable and its two children, which are plain. The variable of a constant is 0.
func (p *Prover) Root(b BDD) (v Var, high, low BDD, err error) {
	defer halt.Catch(&err)
	u := p.bdds.Look(b)
	if u > kernel.True {
		v = p.bdds.Order.Var(p.bdds.Table.Level(u))
	}
	u1, u0 := p.bdds.Table.Children(u)
	high = p.bdds.Wrap(u1, nil)
	return v, high, p.bdds.Plain(u0), nil
}

// Model returns a value for each variable of b's support, from the root down,
// under which b is true. ok is false if there is none.
func (p *Prover) Model(b BDD) (lits []Lit, ok bool, err error) {
	defer halt.Catch(&err)
	u := p.bdds.Look(b)
	if u == kernel.False {
		return nil, false, nil
	}
	for _, level := range p.bdds.Table.Support(u) {
		high, low := p.bdds.Table.Cofactors(u, level)
		if u = low; low == kernel.False {
			u = high
		}
		lits = append(lits, p.bdds.Order.Var(level).Signed(low == kernel.False))
	}
	return lits, true, nil
}

// Width is the number of a BDD's nodes for one variable.
type Width struct {
	Var   Var
	Nodes int
}

// Profile counts b's nodes level by level, from the root down.
func (p *Prover) Profile(b BDD) (widths []Width, err error) {
	defer halt.Catch(&err)
	u := p.bdds.Look(b)
	levels := p.bdds.Table.Support(u)
	for _, v := range p.bdds.Order.Vars(levels) {
		widths = append(widths, Width{Var: v})
	}
	for _, v := range p.bdds.Table.Reach(u) {
		i, _ := slices.BinarySearch(levels, p.bdds.Table.Level(v))
		widths[i].Nodes++
	}
	return widths, nil
}

// Graph copies the nodes of these BDDs.
func (p *Prover) Graph(bs ...BDD) (g *Graph, err error) {
	defer halt.Catch(&err)
	return p.bdds.Graph(p.bdds.LookAll(bs...)...), nil
}

// MentionsDefined tells whether b depends on a defined variable.
func (p *Prover) MentionsDefined(b BDD) (mentions bool, err error) {
	defer halt.Catch(&err)
	if !p.bdds.Formula.HasDefined() {
		return false, nil
	}
	if lits, ok := p.bdds.Lits(b); ok {
		return slices.ContainsFunc(lits, func(lit Lit) bool { return p.bdds.Formula.IsDefined(lit.Var()) }), nil
	}
	return slices.ContainsFunc(p.bdds.Support(b), p.bdds.Formula.IsDefined), nil
}

// Expression is Left Op Right, where Op is '&', '|' or '^', or the literal Lit if Op is 0.
type Expression struct {
	Op          byte
	Left, Right *Expression
	Lit         Lit
}

// Expression writes b as a short expression, with the operands that share no variable taken apart.
// It returns nil for a constant, and if it finds none of at most maxLiterals literals.
func (p *Prover) Expression(b BDD, maxLiterals int) (e *Expression, err error) {
	defer halt.Catch(&err)
	if u := p.bdds.Look(b); u > kernel.True {
		e = p.expression(factor.Of(p.bdds.Table, u, maxLiterals))
	}
	return e, nil
}

func (p *Prover) expression(e *factor.Expr) *Expression {
	switch {
	case e == nil:
		return nil
	case e.Op == 0:
		return &Expression{Lit: p.bdds.Order.Var(e.Level).Signed(e.Positive)}
	}
	return &Expression{Op: byte(e.Op), Left: p.expression(e.Left), Right: p.expression(e.Right)}
}
