package interp

import (
	"cmp"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// MaxString is the most bytes in a string.
const MaxString = 1 << 26

func (in *Interp) evalUnary(e *syntax.Unary) (value.Value, error) {
	if e.Op == syntax.Not {
		holds, err := in.evalCondition(e.X, "not")
		return value.Bool(!holds), err
	}
	v, err := in.Eval(e.X)
	if err != nil {
		return v, err
	}
	if v.Kind == value.LiteralKind {
		return value.Negation(v), nil
	}
	return MapItems(v, func(v value.Value) (value.Value, error) {
		switch {
		case v.Kind == value.BoolKind:
			return value.Negation(v), nil
		case v.IsInt() && e.Op == syntax.Minus:
			return value.Negative(v), nil
		case v.IsBDD():
			b, err := in.Prover.Not(v.BDD())
			return BDDValue(e.At, b, err)
		}
		return v, notOperand(e.At, e.Op, v)
	})
}

// notOperand is the error of a value that is no BDD under a Boolean operator.
func notOperand(pos syntax.Pos, op syntax.Op, v value.Value) error {
	hint := ""
	switch {
	case v.IsInt() && op == syntax.Xor:
		hint = "`^` is exclusive or; a power is `pow(2, n)`"
	case v.IsInt():
		hint = "a number is no BDD: name the variable, as in `x[3]`, or the clause, as in `input(3)`"
	case v.Kind == value.ListKind:
		hint = "`conjoin(L)`, `any(L)` and `xor(L)` make one BDD of a list"
	}
	return show.Errorf(pos, "`%s` is a Boolean operator, and cannot be applied to %s", op, v.Noun()).WithHint(hint)
}

func (in *Interp) evalChain(e *syntax.Chain) (value.Value, error) {
	switch op := e.Links[0].Op; op {
	case syntax.Add, syntax.Subtract, syntax.Multiply, syntax.Divide, syntax.Modulo:
		return in.evalArithmetic(e)
	case syntax.And, syntax.Or:
		holds, err := in.evalCondition(e.First, op.String())
		for i := 0; err == nil && i < len(e.Links) && holds == (op == syntax.And); i++ {
			holds, err = in.evalCondition(e.Links[i].X, op.String())
		}
		return value.Bool(holds), err
	case syntax.Iff, syntax.Implies, syntax.Disjoin, syntax.Xor, syntax.Conjoin:
		return in.evalBoolean(e)
	case syntax.Range:
		return ListValue(in.evalRange(e, value.MaxList))
	case syntax.In, syntax.NotIn:
		return in.evalMembership(e.First, e.Links[0])
	case syntax.Dot:
		return value.Value{}, show.Errorf(e.Links[0].At, "a dot can only join a coefficient and a variable, as in `1.7`")
	}
	return in.evalComparison(e.First, e.Links[0])
}

func (in *Interp) evalArithmetic(e *syntax.Chain) (value.Value, error) {
	left, err := in.Eval(e.First)
	if err != nil {
		return left, err
	}
	for i := range e.Links {
		link := &e.Links[i]
		right, err := in.Eval(link.X)
		switch {
		case err != nil:
			return right, err
		case left.IsInt() && right.IsInt():
			if left, err = value.Arithmetic(link.Op, left, right); err != nil {
				return left, show.At(link.At, err)
			}
			if left.Kind == value.BigKind {
				in.Budget.Heavy()
			}
		case left.Kind == value.StringKind && right.Kind == value.StringKind && link.Op == syntax.Add:
			if len(left.Text())+len(right.Text()) > MaxString {
				return left, show.Errorf(link.At, "a string may have at most %d bytes", MaxString)
			}
			left = value.String(left.Text() + right.Text())
		default:
			return left, notNumbers(link, left, right)
		}
	}
	return left, nil
}

func notNumbers(link *syntax.Link, left, right value.Value) error {
	odd, hint := left, ""
	if left.IsInt() {
		odd = right
	}
	switch {
	case odd.IsBDD() && link.Op == syntax.Subtract:
		hint = "for two literals write `a -b`, with no space after the `-`; `a & -b` is a conjunction"
	case odd.IsBDD():
		hint = "the operators on BDDs are `&`, `|` and `^`; `at_most`, `at_least` and `exactly` count"
	case odd.Kind == value.ListKind:
		hint = "`[A, B]` joins lists, and `[k + 1 for k in L]` computes on each item"
	case odd.Kind == value.StringKind:
		hint = "`str(a, b)` makes one string of any values"
	}
	return show.Errorf(link.At, "`%s` needs integers, and cannot be applied to %s", link.Op, odd.Noun()).WithHint(hint)
}

func (in *Interp) evalRange(e *syntax.Chain, longest uint64) (*value.List, error) {
	if len(e.Links) > 1 {
		return nil, show.Errorf(e.Links[1].At, "a range has two ends").WithHint("for a step write `[2*k for k in 1..n]`")
	}
	low, err := in.evalInt(e.First, "the end of a range")
	if err != nil {
		return nil, err
	}
	high, err := in.evalInt(e.Links[0].X, "the end of a range")
	switch {
	case err != nil:
		return nil, err
	case high < low:
		return value.Progression(value.IntKind, low, 1, 0), nil
	case uint64(high-low) >= longest:
		return nil, show.At(e.Pos(), value.ErrLongList)
	}
	return value.Progression(value.IntKind, low, 1, int(high-low)+1), nil
}

func (in *Interp) evalBoolean(e *syntax.Chain) (value.Value, error) {
	operands, compared, err := in.evalOperands(e)
	if err != nil {
		return value.Value{}, err
	}
	b, err := in.Combine(e.Links[0].Op, operands)
	v, err := BDDValue(e.Links[0].At, b, err)
	v.Compared = compared && v.Kind == value.BoolKind
	return v, err
}

// evalOperands evaluates the operands of a Boolean operator, and tells whether one is a comparison of BDDs.
func (in *Interp) evalOperands(e *syntax.Chain) (operands []bddcore.BDD, compared bool, err error) {
	op := e.Links[0].Op
	operands = make([]bddcore.BDD, 0, len(e.Links)+1)
	for i := -1; i < len(e.Links); i++ {
		operand := e.First
		if i >= 0 {
			operand = e.Links[i].X
		}
		v, err := in.Eval(operand)
		if err != nil {
			return nil, false, err
		}
		if !v.IsBDD() {
			return nil, false, notOperand(e.Links[max(i, 0)].At, op, v)
		}
		operands, compared = append(operands, v.BDD()), compared || v.Compared
	}
	// In `input(1) & input(2) & x` the first `&` is on clauses, though the whole is plain.
	if pair := operands[:2]; op == syntax.Conjoin && len(operands) > 2 && in.Prover.Proved(pair[0]) && in.Prover.Proved(pair[1]) && slices.ContainsFunc(pair, isInput) {
		err = show.At(e.Links[0].At, in.Prover.Close())
	}
	return operands, compared, err
}

func isInput(b bddcore.BDD) bool {
	_, ok := b.ClauseID()
	return ok
}

// Combine joins any number of BDDs by a Boolean operator.
func (in *Interp) Combine(op syntax.Op, operands []bddcore.BDD) (bddcore.BDD, error) {
	constants := !slices.ContainsFunc(operands, func(b bddcore.BDD) bool { return b != bddcore.True && b != bddcore.False })
	b, err := in.operate(op, operands)
	if err != nil || !constants {
		return b, err
	}
	// Truth values stay truth values, which `clause` takes.
	truth, _, err := in.Prover.AsConstant(b)
	return value.Bool(truth).BDD(), err
}

func (in *Interp) operate(op syntax.Op, operands []bddcore.BDD) (b bddcore.BDD, err error) {
	switch op {
	case syntax.Conjoin:
		return in.Prover.And(operands...)
	case syntax.Xor:
		return in.Prover.Xor(operands...)
	case syntax.Iff: // each `<->` is an exclusive or, negated
		if len(operands)%2 == 0 {
			operands = append(operands, bddcore.True)
		}
		return in.Prover.Xor(operands...)
	case syntax.Implies: // a -> b -> c is -a | -b | c
		for i := 0; err == nil && i < len(operands)-1; i++ {
			operands[i], err = in.Prover.Not(operands[i])
		}
	}
	if err != nil {
		return b, err
	}
	return in.Prover.Or(operands...)
}

func (in *Interp) evalComparison(first syntax.Expr, link syntax.Link) (value.Value, error) {
	left, err := in.Eval(first)
	if err != nil {
		return left, err
	}
	right, err := in.Eval(link.X)
	if err != nil {
		return right, err
	}
	var order int
	switch {
	case left.IsInt() && right.IsInt():
		order = value.Compare(left, right)
	case left.Kind == value.StringKind && right.Kind == value.StringKind:
		order = cmp.Compare(left.Text(), right.Text())
	case link.Op == syntax.Equal || link.Op == syntax.NotEqual:
		return in.evalEquality(link, left, right)
	default:
		hint := ""
		if left.IsBDD() && right.IsBDD() {
			hint = "implication is `->`, and `size(E)` gives a number"
		}
		return left, show.Errorf(link.At, "`%s` cannot compare %s with %s", link.Op, left.Noun(), right.Noun()).WithHint(hint)
	}
	switch link.Op {
	case syntax.Equal:
		return value.Bool(order == 0), nil
	case syntax.NotEqual:
		return value.Bool(order != 0), nil
	case syntax.Less:
		return value.Bool(order < 0), nil
	case syntax.LessEqual:
		return value.Bool(order <= 0), nil
	case syntax.Greater:
		return value.Bool(order > 0), nil
	}
	return value.Bool(order >= 0), nil
}

func (in *Interp) evalEquality(link syntax.Link, left, right value.Value) (value.Value, error) {
	bdds := left.IsBDD() && right.IsBDD()
	if !bdds && (left.Kind != value.ListKind || right.Kind != value.ListKind) {
		hint := ""
		if left.IsBDD() && right.IsInt() || left.IsInt() && right.IsBDD() {
			hint = "a BDD is no number: for a variable that is 1 write `x`, for one that is 0 `-x`"
		}
		return left, show.Errorf(link.At, "`%s` cannot compare %s with %s", link.Op, left.Noun(), right.Noun()).WithHint(hint)
	}
	functions := bdds && (left.Kind != value.BoolKind || right.Kind != value.BoolKind)
	if functions && link.Suspect {
		return left, ComparisonStated(link.At)
	}
	same, err := in.Equal(left, right)
	v := value.Bool(same == (link.Op == syntax.Equal))
	v.Compared = functions
	return v, show.At(link.At, err)
}

// ComparisonStated is the error of `==` on BDDs where a Boolean function is being stated.
func ComparisonStated(pos syntax.Pos) error {
	return show.Errorf(pos, "`==` and `!=` ask whether two BDDs are the same function, and give just true or false").
		WithHint("to state that a and b are equal write `a <-> b`; that they differ, `a ^ b`")
}

// Equal compares any two values.
func (in *Interp) Equal(a, b value.Value) (bool, error) {
	switch {
	case a.IsInt() && b.IsInt():
		return value.Compare(a, b) == 0, nil
	case a.Kind == b.Kind && (a.Kind == value.BoolKind || a.Kind == value.LiteralKind):
		return a.N == b.N, nil
	case a.IsBDD() && b.IsBDD():
		return in.Prover.Equal(a.BDD(), b.BDD())
	case a.Kind == value.StringKind && b.Kind == value.StringKind:
		return a.Text() == b.Text(), nil
	case a.Kind != value.ListKind || b.Kind != value.ListKind || a.List().Len() != b.List().Len():
		return false, nil
	}
	for i := range a.List().Len() {
		if same, err := in.Equal(a.List().At(i), b.List().At(i)); !same || err != nil {
			return false, err
		}
	}
	return true, nil
}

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
