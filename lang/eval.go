package lang

import (
	"bdds/bddcore"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// eval gives the value of an expression: never a family, and never the unset value.
func (s *Session) eval(e syntax.Expr) (value.Value, error) {
	switch e := e.(type) {
	case *syntax.Number:
		return value.Int(e.Value), nil
	case *syntax.Name:
		return s.evalName(e)
	case *syntax.Chain:
		return s.evalChain(e)
	case *syntax.Index:
		return s.evalIndex(e)
	case *syntax.Unary:
		return s.evalUnary(e)
	case *syntax.Call:
		v, err := s.evalCall(e)
		if err == nil && v.Kind == value.Unset {
			err = mistake(e.Pos(), "%s returned nothing", quote(e.Func.Text)).hinted("end the function with `return` and a value")
		}
		return v, err
	case *syntax.List:
		return listValue(s.evalItems(e.Items))
	case *syntax.Comprehension:
		return listValue(s.evalItems([]syntax.Expr{e}))
	case *syntax.Quantifier:
		return s.evalQuantifier(e)
	case *syntax.Bool:
		return value.Bool(e.Value), nil
	case *syntax.String:
		return value.String(e.Value), nil
	case *syntax.BigNumber:
		return value.Big(e.Value), nil
	}
	panic("lang: the resolver let through an expression that has no value")
}

func listValue(l *value.List, err error) (value.Value, error) {
	if err != nil {
		return value.Value{}, err
	}
	return l.Value(), nil
}

// bddValue takes the results of an operation of the prover, which stands at pos.
func bddValue(pos syntax.Pos, b bddcore.BDD, err error) (value.Value, error) {
	if err != nil {
		return value.Value{}, at(pos, err)
	}
	return value.BDD(b), nil
}

func (s *Session) evalName(name *syntax.Name) (value.Value, error) {
	v := s.lookup(name)
	switch v.Kind {
	case value.FamilyKind:
		if v.Family().Rank == 0 {
			return v.Family().Get(nil), nil
		}
		all, err := v.Family().All()
		return listValue(all, at(name.At, err))
	case value.Unset:
		if f := s.table.functions[name.Text]; f != nil && f.bare {
			v, err := f.apply(s, arguments{})
			return v, at(name.At, err)
		}
		return v, s.unbound(name)
	}
	return v, nil
}

func (s *Session) unbound(name *syntax.Name) error {
	return mistake(name.At, "%s has no value here", quote(name.Text)).hinted(didYouMean(name.Text, s.boundNames()))
}

// evalInt evaluates what must be an integer that fits a machine word; role names it in messages.
func (s *Session) evalInt(e syntax.Expr, role string) (int64, error) {
	v, err := s.eval(e)
	if err != nil || v.Kind == value.IntKind {
		return v.N, err
	}
	return 0, notInt(e.Pos(), v, role)
}

func notInt(pos syntax.Pos, v value.Value, role string) error {
	if v.Kind == value.BigKind {
		return mistake(pos, "this is too large for %s", role)
	}
	return mistake(pos, "%s must be an integer, and this is %s", role, v.Noun())
}

// evalCondition evaluates the operand of word, which must be true or false.
func (s *Session) evalCondition(e syntax.Expr, word string) (bool, error) {
	v, err := s.eval(e)
	if err != nil || v.Kind == value.BoolKind {
		return v.N != 0, err
	}
	if !v.IsBDD() {
		return false, mistake(e.Pos(), "`%s` needs true or false, and this is %s", word, v.Noun()).
			hinted("compare it, as in `n != 0` or `len(L) > 0`")
	}
	truth, constant, err := s.prover.AsConstant(v.BDD())
	if err != nil || constant {
		return truth, at(e.Pos(), err)
	}
	hint := map[string]string{
		"and": "`&` is the conjunction of BDDs", "or": "`|` is the disjunction of BDDs", "not": "`-` and `!` negate a BDD",
		"if": "compare it, as in `E != false`, or choose between BDDs with `ite(C, A, B)`",
	}[word]
	if hint == "" {
		hint = "compare it, as in `E != false` or `E == true`"
	}
	return false, mistake(e.Pos(), "`%s` needs true or false, and this BDD is no constant", word).hinted(hint)
}

// evalItems gives the flat list of some items.
func (s *Session) evalItems(items []syntax.Expr) (*value.List, error) {
	var b value.Builder
	for _, item := range items {
		if err := s.eachValue(item, b.Add); err != nil {
			return nil, err
		}
	}
	return b.List(), nil
}

// eachValue calls visit with the value of an item, or with each value that its `for` and `if` let through.
func (s *Session) eachValue(item syntax.Expr, visit func(value.Value) error) error {
	if c, ok := item.(*syntax.Comprehension); ok {
		return s.comprehend(c.Item, c.Tails, visit)
	}
	return s.comprehend(item, nil, visit)
}

func (s *Session) comprehend(item syntax.Expr, tails []syntax.Tail, visit func(value.Value) error) error {
	if len(tails) == 0 {
		v, err := s.eval(item)
		if err != nil {
			return err
		}
		if err := visit(v); err != nil {
			return at(item.Pos(), err)
		}
		return nil
	}
	tail := tails[0]
	if tail.Var == nil {
		holds, err := s.evalCondition(tail.X, "if")
		if !holds || err != nil {
			return err
		}
		return s.comprehend(item, tails[1:], visit)
	}
	list, err := s.evalSequence(tail.X)
	for i := 0; err == nil && i < list.Len(); i++ {
		s.store(tail.Var, list.At(i))
		if err = s.comprehend(item, tails[1:], visit); err == nil {
			err = s.tick()
		}
	}
	s.store(tail.Var, value.Value{})
	return err
}

// evalSequence evaluates the list of a `for`. A range is never built there, so it may be of any length.
func (s *Session) evalSequence(e syntax.Expr) (*value.List, error) {
	if c, ok := e.(*syntax.Chain); ok && len(c.Links) == 1 && c.Links[0].Op == syntax.Range {
		return s.evalRange(c, 1<<62)
	}
	v, err := s.eval(e)
	if err != nil {
		return nil, err
	}
	if v.Kind == value.ListKind {
		return v.List(), nil
	}
	hint := "a list of one item is `[x]`"
	if v.IsInt() {
		hint = "a range is `1..n`"
	}
	return nil, mistake(e.Pos(), "`for` needs a list, and this is %s", v.Noun()).hinted(hint)
}

func (s *Session) evalQuantifier(e *syntax.Quantifier) (value.Value, error) {
	vars, err := s.evalVars(e.Vars)
	if err != nil {
		return value.Value{}, err
	}
	body, err := s.evalBDD(e.Body)
	if err != nil {
		return value.Value{}, err
	}
	if e.Forall {
		body, err = s.prover.Forall(vars, body)
	} else {
		body, err = s.prover.Exists(vars, body)
	}
	return bddValue(e.At, body, err)
}

func (s *Session) evalIndex(e *syntax.Index) (value.Value, error) {
	if name, ok := e.X.(*syntax.Name); ok {
		if v := s.lookup(name); v.Kind == value.FamilyKind {
			return s.evalMember(name, v.Family(), e.Args)
		}
	}
	v, err := s.eval(e.X)
	switch {
	case err != nil:
		return v, err
	case v.Kind != value.ListKind:
		return v, mistake(e.Pos(), "this is %s, and has no items to index", v.Noun()).hinted("a list that follows it needs a space before its `[`")
	case len(e.Args) != 1:
		return v, mistake(e.Args[1].Pos(), "a list has one index").hinted("lists are flat; only a family such as `t[i,j] = E` has several")
	}
	if _, star := e.Args[0].(*syntax.Star); star {
		return v, nil
	}
	index, err := s.eval(e.Args[0])
	if err != nil {
		return v, err
	}
	list := v.List()
	return mapItems(index, func(k value.Value) (value.Value, error) {
		if k.Kind != value.IntKind {
			return k, notInt(e.Args[0].Pos(), k, "an index")
		}
		if k.N < 1 || k.N > int64(list.Len()) {
			return k, mistake(e.Args[0].Pos(), "there is no item %d in a list of %d", k.N, list.Len()).hinted("lists count from 1")
		}
		return list.At(int(k.N - 1)), nil
	})
}

// mapItems applies f to a single value, or to each item of a list.
func mapItems(v value.Value, f func(value.Value) (value.Value, error)) (value.Value, error) {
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
func (s *Session) evalMember(name *syntax.Name, family *value.Family, args []syntax.Expr) (value.Value, error) {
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
		} else if v, err = s.eval(arg); err != nil {
			return v, err
		}
		if v.Kind == value.ListKind {
			if choices == nil {
				choices = make([]*value.List, len(args))
			}
			choices[d] = v.List()
		} else if v.Kind != value.IntKind {
			return v, notInt(arg.Pos(), v, "an index")
		}
		pattern.Key = append(pattern.Key, v.N)
	}
	if choices == nil {
		return member(name, family, pattern)
	}
	return s.chosenMembers(name, family, value.Pattern{Key: append([]int64(nil), pattern.Key...), Stars: pattern.Stars}, choices, 0)
}

func member(name *syntax.Name, family *value.Family, pattern value.Pattern) (value.Value, error) {
	if pattern.Stars != 0 {
		matches, err := family.Match(pattern)
		return listValue(matches, at(name.At, err))
	}
	v := family.Get(pattern.Key)
	if v.Kind == value.Unset {
		return v, mistake(name.At, "there is no %s", quote(memberName(name.Text, pattern.Key))).hinted(describeFamily(name.Text, family))
	}
	return v, nil
}

// chosenMembers lists the members whose indices from d on run through their choices.
func (s *Session) chosenMembers(name *syntax.Name, family *value.Family, pattern value.Pattern, choices []*value.List, d int) (value.Value, error) {
	for d < len(choices) && choices[d] == nil {
		d++
	}
	if d == len(choices) {
		return member(name, family, pattern)
	}
	v, err := mapItems(choices[d].Value(), func(i value.Value) (value.Value, error) {
		if i.Kind != value.IntKind {
			return i, notInt(name.At, i, "an index")
		}
		if err := s.tick(); err != nil {
			return i, err
		}
		pattern.Key[d] = i.N
		return s.chosenMembers(name, family, pattern, choices, d+1)
	})
	return v, at(name.At, err)
}
