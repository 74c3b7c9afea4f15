package resolve

import (
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
)

func (r *pass) exprs(list ...syntax.Expr) error {
	for _, e := range list {
		if err := r.expr(e); err != nil {
			return err
		}
	}
	return nil
}

// notStated resolves expressions that are no part of the Boolean function being stated, if one is.
func (r *pass) notStated(list ...syntax.Expr) error {
	stating := r.stating
	r.stating = false
	defer func() { r.stating = stating }()
	return r.exprs(list...)
}

func (r *pass) expr(e syntax.Expr) error {
	r.depth++
	defer func() { r.depth-- }()
	r.frame.deepest = max(r.frame.deepest, r.depth)
	switch e := e.(type) {
	case *syntax.Name:
		r.use(Use{name: e})
	case *syntax.Star:
		return show.Errorf(e.At, "`*` can only stand for an index, as in `p[*,j]`")
	case *syntax.Unary:
		return r.expr(e.X)
	case *syntax.Chain:
		err := r.expr(e.First)
		for i := 0; err == nil && i < len(e.Links); i++ {
			e.Links[i].Suspect = r.stating
			err = r.expr(e.Links[i].X)
		}
		return err
	case *syntax.Call:
		r.use(Use{name: e.Func, call: e})
		if f := r.table.Functions[e.Func.Text]; f != nil { // a name of the user's may or may not hide it
			r.current.Needs |= f.Needs
		}
		if e.Func.Local != nil || r.isBound(e.Func.Text) || r.table.Functions[e.Func.Text] == nil {
			r.current.calls = true
			return r.notStated(e.Args...)
		}
		tests := min(r.table.Functions[e.Func.Text].Conditions, len(e.Args))
		if err := r.notStated(e.Args[:tests]...); err != nil {
			return err
		}
		return r.exprs(e.Args[tests:]...)
	case *syntax.Index:
		err := r.expr(e.X)
		for _, arg := range e.Args {
			if _, star := arg.(*syntax.Star); !star && err == nil {
				err = r.notStated(arg)
			}
		}
		return err
	case *syntax.List:
		return r.exprs(e.Items...)
	case *syntax.Comprehension:
		return r.comprehension(e.Item, e.Tails)
	case *syntax.Quantifier:
		if err := r.notStated(e.Vars...); err != nil {
			return err
		}
		return r.expr(e.Body)
	}
	return nil
}

func (r *pass) comprehension(item syntax.Expr, tails []syntax.Tail) error {
	if len(tails) == 0 {
		return r.expr(item)
	}
	if err := r.notStated(tails[0].X, tails[0].By); err != nil {
		return err
	}
	if err := r.pushLoop(tails[0].Vars, syntax.Span{Start: item.Pos(), End: r.extent.End}); err != nil {
		return err
	}
	defer r.popLoop(tails[0].Vars)
	r.depth++
	defer func() { r.depth-- }()
	return r.comprehension(item, tails[1:])
}
