package interp

import (
	"cmp"

	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// evalMembership evaluates `X in L` and `X not in L`.
func (in *Interp) evalMembership(first syntax.Expr, link syntax.Link) (value.Value, error) {
	x, err := in.Eval(first)
	if err == nil {
		x, err = in.Simplest(x)
	}
	if err != nil {
		return x, show.At(link.At, err)
	}
	if x.Kind == value.ListKind {
		return x, show.Errorf(first.Pos(), "`in` looks for one item, and this is a list").WithHint("lists are flat; `[x for x in A if x in B]` gives the common items")
	}
	list, err := in.evalSequence(link.X, "in")
	if err != nil {
		return x, err
	}
	found, decided := list.Has(x)
	for i := 0; !decided && !found && i < list.Len(); i++ {
		found, err = in.Equal(x, list.At(i))
		if err = cmp.Or(err, in.Budget.Tick()); err != nil {
			return x, show.At(link.At, err)
		}
	}
	in.Budget.Heavy()
	return value.Bool(found == (link.Op == syntax.In)), nil
}

// Simplest returns a BDD that is a constant or a literal as such, and any other value as it is.
func (in *Interp) Simplest(v value.Value) (value.Value, error) {
	if v.Kind != value.ClauseKind && v.Kind != value.HandleKind {
		return v, nil
	}
	if truth, constant, err := in.Prover.AsConstant(v.BDD()); constant || err != nil {
		return value.Bool(truth), err
	}
	if lit, err := in.Prover.AsLiteral(v.BDD()); lit != 0 || err != nil {
		return value.Literal(lit), err
	}
	return v, nil
}
