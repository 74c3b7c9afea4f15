package bddcore

import (
	"bdds/bddcore/internal/factor"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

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
	if u := p.look(b); u > kernel.True {
		e = p.expression(factor.Of(p.table, u, maxLiterals))
	}
	return e, nil
}

func (p *Prover) expression(e *factor.Expr) *Expression {
	switch {
	case e == nil:
		return nil
	case e.Op == 0:
		return &Expression{Lit: signed(p.order.vars[e.Level], e.Positive)}
	}
	return &Expression{Op: byte(e.Op), Left: p.expression(e.Left), Right: p.expression(e.Right)}
}
