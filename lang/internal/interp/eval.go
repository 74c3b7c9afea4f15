package interp

import (
	"bdds/bddcore"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// Eval gives the value of an expression: never a family, and never the unset value.
func (in *Interp) Eval(e syntax.Expr) (value.Value, error) {
	switch e := e.(type) {
	case *syntax.Number:
		return value.Int(e.Value), nil
	case *syntax.Name:
		return in.evalName(e)
	case *syntax.Chain:
		return in.evalChain(e)
	case *syntax.Index:
		return in.evalIndex(e)
	case *syntax.Unary:
		return in.evalUnary(e)
	case *syntax.Call:
		v, err := in.evalCall(e)
		if err == nil && v.Kind == value.Unset {
			err = show.Errorf(e.Pos(), "%s returned nothing", show.Quote(e.Func.Text)).WithHint("end the function with `return` and a value")
		}
		return v, err
	case *syntax.List:
		return ListValue(in.evalItems(e.Items))
	case *syntax.Comprehension:
		return ListValue(in.evalItems([]syntax.Expr{e}))
	case *syntax.Quantifier:
		return in.evalQuantifier(e)
	case *syntax.Bool:
		return value.Bool(e.Value), nil
	case *syntax.String:
		return value.String(e.Value), nil
	case *syntax.Variable:
		lit, err := in.Literal(value.Int(e.Number))
		return value.Literal(lit), show.At(e.At, err)
	case *syntax.BigNumber:
		return value.Big(e.Value), nil
	}
	panic("lang: the resolver let through an expression that has no value")
}

// ListValue takes the results of an operation that makes a list.
func ListValue(l *value.List, err error) (value.Value, error) {
	if err != nil {
		return value.Value{}, err
	}
	return l.Value(), nil
}

// BDDValue takes the results of an operation of the prover, which stands at pos.
func BDDValue(pos syntax.Pos, b bddcore.BDD, err error) (value.Value, error) {
	if err != nil {
		return value.Value{}, show.At(pos, err)
	}
	return value.BDD(b), nil
}

func (in *Interp) evalName(name *syntax.Name) (value.Value, error) {
	v := in.Names.Lookup(name)
	switch v.Kind {
	case value.FamilyKind:
		if v.Family().Rank == 0 {
			return v.Family().Get(nil), nil
		}
		all, err := v.Family().All()
		return ListValue(all, show.At(name.At, err))
	case value.Unset:
		if f := in.table.Functions[name.Text]; f != nil && f.Bare {
			v, err := f.Apply(in, Args{})
			return v, show.At(name.At, err)
		}
		return v, in.unbound(name)
	}
	return v, nil
}

func (in *Interp) unbound(name *syntax.Name) error {
	return show.Errorf(name.At, "%s has no value here", show.Quote(name.Text)).WithHint(show.DidYouMean(name.Text, in.Names.Bound()))
}

// evalInt evaluates what must be an integer that fits a machine word; role names it in messages.
func (in *Interp) evalInt(e syntax.Expr, role string) (int64, error) {
	v, err := in.Eval(e)
	if err != nil || v.Kind == value.IntKind {
		return v.N, err
	}
	return 0, NotInt(e.Pos(), v, role)
}

// NotInt is the error of a value that is no integer of a machine word.
func NotInt(pos syntax.Pos, v value.Value, role string) error {
	if v.Kind == value.BigKind {
		return show.Errorf(pos, "this is too large for %s", role)
	}
	return show.Errorf(pos, "%s must be an integer, and this is %s", role, v.Noun())
}

// evalCondition evaluates the operand of word, which must be true or false.
func (in *Interp) evalCondition(e syntax.Expr, word string) (bool, error) {
	v, err := in.Eval(e)
	if err != nil || v.Kind == value.BoolKind {
		return v.N != 0, err
	}
	if !v.IsBDD() {
		return false, show.Errorf(e.Pos(), "`%s` needs true or false, and this is %s", word, v.Noun()).
			WithHint("compare it, as in `n != 0` or `len(L) > 0`")
	}
	truth, constant, err := in.Prover.AsConstant(v.BDD())
	if err != nil || constant {
		return truth, show.At(e.Pos(), err)
	}
	hint := map[string]string{
		"and": "`&` is the conjunction of BDDs", "or": "`|` is the disjunction of BDDs", "not": "`-` and `!` negate a BDD",
	}[word]
	if word == "if" || word == "choose" {
		hint = "compare it, as in `E != false`, or choose between BDDs with `ite(C, A, B)`"
	} else if hint == "" {
		hint = "compare it, as in `E != false` or `E == true`"
	}
	return false, show.Errorf(e.Pos(), "`%s` needs true or false, and this BDD is no constant", word).WithHint(hint)
}

// evalItems gives the flat list of some items.
func (in *Interp) evalItems(items []syntax.Expr) (*value.List, error) {
	var b value.Builder
	for _, item := range items {
		if err := in.eachValue(item, b.Add); err != nil {
			return nil, err
		}
	}
	return b.List(), nil
}

// eachValue calls visit with the value of an item, or with each value that its `for` and `if` let through.
func (in *Interp) eachValue(item syntax.Expr, visit func(value.Value) error) error {
	if c, ok := item.(*syntax.Comprehension); ok {
		return in.comprehend(c.Item, c.Tails, visit)
	}
	return in.comprehend(item, nil, visit)
}

func (in *Interp) comprehend(item syntax.Expr, tails []syntax.Tail, visit func(value.Value) error) error {
	if len(tails) == 0 {
		v, err := in.Eval(item)
		if err != nil {
			return err
		}
		if err := visit(v); err != nil {
			return show.At(item.Pos(), err)
		}
		return nil
	}
	tail := tails[0]
	if tail.Vars == nil {
		holds, err := in.evalCondition(tail.X, "if")
		if !holds || err != nil {
			return err
		}
		return in.comprehend(item, tails[1:], visit)
	}
	l, err := in.evalLoop(tail)
	for ; err == nil && l.round < l.rounds(); l.round++ {
		in.Names.enterRound(l)
		if err = in.comprehend(item, tails[1:], visit); err == nil {
			err = in.Budget.Tick()
		}
	}
	in.Names.leaveLoop(l)
	return err
}

func (in *Interp) evalQuantifier(e *syntax.Quantifier) (value.Value, error) {
	vars, err := in.Args(e.Vars...).Vars()
	if err != nil {
		return value.Value{}, err
	}
	if and, ok := e.Body.(*syntax.Chain); ok && and.Links[0].Op == syntax.Conjoin && !e.Forall {
		operands, _, err := in.evalOperands(and)
		if err != nil {
			return value.Value{}, err
		}
		image, err := in.Prover.AndExists(vars, operands...)
		return BDDValue(e.At, image, err)
	}
	body, err := in.evalBDD(e.Body)
	if err != nil {
		return value.Value{}, err
	}
	if e.Forall {
		body, err = in.Prover.Forall(vars, body)
	} else {
		body, err = in.Prover.Exists(vars, body)
	}
	return BDDValue(e.At, body, err)
}

func (in *Interp) evalIndex(e *syntax.Index) (value.Value, error) {
	if name, ok := e.X.(*syntax.Name); ok {
		if v := in.Names.Lookup(name); v.Kind == value.FamilyKind {
			return in.evalMember(name, v.Family(), e.Args)
		}
	}
	v, err := in.Eval(e.X)
	switch {
	case err != nil:
		return v, err
	case v.Kind != value.ListKind:
		return v, show.Errorf(e.Pos(), "this is %s, and has no items to index", v.Noun()).WithHint("a list that follows it needs a space before its `[`")
	case len(e.Args) > 1 && v.List().Shape() != nil:
		return in.evalMember(calledBy(e.X), v.List().Shape(), e.Args)
	case len(e.Args) > 1:
		return v, show.Errorf(e.Args[1].Pos(), "a list has one index").WithHint("lists are flat; only a family such as `t[i,j] = E` has several")
	}
	if _, star := e.Args[0].(*syntax.Star); star {
		return v, nil
	}
	index, err := in.Eval(e.Args[0])
	if err != nil {
		return v, err
	}
	list := v.List()
	return MapItems(index, func(k value.Value) (value.Value, error) {
		if k.Kind != value.IntKind {
			return k, NotInt(e.Args[0].Pos(), k, "an index")
		}
		if k.N < 1 || k.N > int64(list.Len()) {
			return k, show.Errorf(e.Args[0].Pos(), "there is no item %d in a list of %d", k.N, list.Len()).WithHint("lists count from 1")
		}
		return list.At(int(k.N - 1)), nil
	})
}

// calledBy gives the name by which messages call the family that e stands for.
func calledBy(e syntax.Expr) *syntax.Name {
	switch e := e.(type) {
	case *syntax.Name:
		return e
	case *syntax.Call:
		return &syntax.Name{At: e.Pos(), Text: e.Func.Text + "(...)"}
	}
	return &syntax.Name{At: e.Pos(), Text: "(...)"}
}

// MapItems applies f to a single value, or to each item of a list.
func MapItems(v value.Value, f func(value.Value) (value.Value, error)) (value.Value, error) {
	if v.Kind != value.ListKind {
		return f(v)
	}
	var b value.Builder
	for item := range v.List().All() {
		result, err := f(item)
		if err == nil {
			err = b.Add(result)
		}
		if err != nil {
			return result, err
		}
	}
	return b.List().Value(), nil
}

// evalMember gives `p[i,j]`, or the list of `p[*,j]` or `p[1..3,j]`.
func (in *Interp) evalMember(name *syntax.Name, family *value.Family, args []syntax.Expr) (value.Value, error) {
	if len(args) != family.Rank {
		return value.Value{}, wrongRank(name, family, len(args))
	}
	var room [4]int64
	pattern := value.Pattern{Key: room[:0]}
	var choices []*value.List // for each index, if any is a list
	for d, arg := range args {
		var err error
		v := value.Int(0)
		if _, star := arg.(*syntax.Star); star {
			pattern.Stars |= 1 << d
		} else if v, err = in.Eval(arg); err != nil {
			return v, err
		}
		if v.Kind == value.ListKind {
			if choices == nil {
				choices = make([]*value.List, len(args))
			}
			choices[d] = v.List()
		} else if v.Kind != value.IntKind {
			return v, NotInt(arg.Pos(), v, "an index")
		}
		pattern.Key = append(pattern.Key, v.N)
	}
	if choices == nil {
		return member(name, family, pattern)
	}
	return in.chosenMembers(name, family, value.Pattern{Key: append([]int64(nil), pattern.Key...), Stars: pattern.Stars}, choices, 0)
}

func member(name *syntax.Name, family *value.Family, pattern value.Pattern) (value.Value, error) {
	if pattern.Stars != 0 {
		matches, err := family.Match(pattern)
		return ListValue(matches, show.At(name.At, err))
	}
	v := family.Get(pattern.Key)
	if v.Kind == value.Unset {
		return v, show.Errorf(name.At, "there is no %s", show.Quote(MemberName(name.Text, pattern.Key))).WithHint("the family has " + members(name.Text, family))
	}
	return v, nil
}

// chosenMembers lists the members whose indices from d on run through their choices.
func (in *Interp) chosenMembers(name *syntax.Name, family *value.Family, pattern value.Pattern, choices []*value.List, d int) (value.Value, error) {
	for d < len(choices) && choices[d] == nil {
		d++
	}
	if d == len(choices) {
		return member(name, family, pattern)
	}
	v, err := MapItems(choices[d].Value(), func(i value.Value) (value.Value, error) {
		if i.Kind != value.IntKind {
			return i, NotInt(name.At, i, "an index")
		}
		if err := in.Budget.Tick(); err != nil {
			return i, err
		}
		pattern.Key[d] = i.N
		return in.chosenMembers(name, family, pattern, choices, d+1)
	})
	return v, show.At(name.At, err)
}
