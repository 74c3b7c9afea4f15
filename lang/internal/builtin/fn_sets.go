package builtin

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/value"
)

func setFunctions() []interp.Function {
	return []interp.Function{
		{Name: "zip", Usage: "zip(A, B, ...)", Min: 2, Max: interp.Many, Apply: zip,
			Summary: "The list `[a1, b1, a2, b2, ...]` of lists of one length, for `for a, b in`.",
			Example: "var a[1..3] b[1..3]\nfor s, t in zip(a, b) { require s <-> t }"},
		{Name: "subsets", Usage: "subsets(L, K)", Min: 2, Max: 2, Apply: subsets,
			Summary: "All choices of K items in lexicographic order, one after another, for `for a, b in`.",
			Example: "var x[1..4]\nfor s, t in subsets(x, 2) { clause -s -t }\nassert subsets(1..3, 2) == [1, 2, 1, 3, 2, 3]"},
		{Name: "sort", Usage: "sort(L)", Min: 1, Max: interp.Many, Apply: sorted,
			Summary: "Integers by value, literals by their DIMACS number, or strings.",
			Example: "assert sort([3, 1, 2]) == [1, 2, 3]"},
		{Name: "unique", Usage: "unique(L)", Min: 1, Max: interp.Many, Apply: unique,
			Summary: "The first occurrence of each item.",
			Example: "assert unique([3, 1, 3, 2, 1]) == [3, 1, 2]"},
		{Name: "position", Usage: "position(X, L)", Min: 2, Max: 2, Apply: position,
			Summary: "Where X first stands in L, from 1, or 0 if it is not there. For a list it gives a list.",
			Example: "assert position([\"b\", \"z\"], [\"a\", \"b\"]) == [2, 0]"},
		{Name: "number", Usage: "number(LITERAL)", Min: 1, Max: 1, Apply: numberOf,
			Summary: "The DIMACS number of a literal, with its sign. For a list it gives a list.",
			Example: "var a b\nassert number(-b) == -2 and $2 == b"},
	}
}

func zip(_ *interp.Interp, a interp.Args) (_ value.Value, err error) {
	lists := make([]*value.List, a.Len())
	for i := range lists {
		if lists[i], err = a.ListAt(i); err != nil {
			return value.Value{}, err
		}
		if lists[i].Len() != lists[0].Len() {
			return value.Value{}, show.Errorf(a.Pos(i), "this list has %s, and the first has %s", show.Plural(lists[i].Len(), "item"), show.Commas(lists[0].Len()))
		}
	}
	n := len(lists)
	if n*lists[0].Len() > value.MaxList {
		return value.Value{}, value.ErrLongList
	}
	return value.Collect(n*lists[0].Len(), func(i int) value.Value { return lists[i%n].At(i / n) }).Value(), nil
}

func subsets(_ *interp.Interp, a interp.Args) (value.Value, error) {
	l, err := a.ListAt(0)
	if err != nil {
		return value.Value{}, err
	}
	k, err := a.Natural(1, "the size of a subset")
	n := l.Len()
	if err != nil || k == 0 || k > n {
		return new(value.List).Value(), err
	}
	const exactUpTo = 1000 // beyond it the count takes long, and that at this size is a lower bound
	count := new(big.Int).Binomial(int64(n), int64(min(k, n-k, exactUpTo)))
	if count.Cmp(big.NewInt(int64(value.MaxList/k))) > 0 {
		return value.Value{}, show.Errorf(0, "there are %s subsets of %s, and a list may have at most %s", roughly(count), show.Plural(k, "item"), show.Plural(value.MaxList, "item"))
	}
	chosen := make([]int, k)
	for i := range chosen {
		chosen[i] = i
	}
	return value.Collect(k*int(count.Int64()), func(i int) value.Value {
		if i > 0 && i%k == 0 {
			nextSubset(chosen, n)
		}
		return l.At(chosen[i%k])
	}).Value(), nil
}

// nextSubset moves rising places below n on to the lexicographically next ones.
func nextSubset(chosen []int, n int) {
	i := len(chosen) - 1
	for chosen[i] == n-len(chosen)+i {
		i--
	}
	for chosen[i]++; i+1 < len(chosen); i++ {
		chosen[i+1] = chosen[i] + 1
	}
}

// simpleItems gives the items of all arguments, with constants and literals as such however they were computed.
func simpleItems(in *interp.Interp, a interp.Args) (items []value.Value, err error) {
	err = a.Each(func(v value.Value) error {
		v, err := in.Simplest(v)
		if items = append(items, v); len(items) > value.MaxList {
			return value.ErrLongList
		}
		return cmp.Or(err, in.Budget.Tick())
	})
	return items, err
}

func listOf(items []value.Value) value.Value {
	return value.Collect(len(items), func(i int) value.Value { return items[i] }).Value()
}

func sorted(in *interp.Interp, a interp.Args) (value.Value, error) {
	items, err := simpleItems(in, a)
	if err != nil {
		return value.Value{}, err
	}
	for _, v := range items {
		if v.Noun() != items[0].Noun() {
			return v, show.Errorf(a.Pos(0), "`sort` cannot compare %s with %s", items[0].Noun(), v.Noun())
		} else if !v.IsInt() && v.Kind != value.LiteralKind && v.Kind != value.StringKind {
			return v, show.Errorf(a.Pos(0), "`sort` takes integers, literals or strings, and this list has %s", v.Noun())
		}
	}
	slices.SortFunc(items, func(a, b value.Value) int {
		switch a.Kind {
		case value.StringKind:
			return cmp.Compare(a.Text(), b.Text())
		case value.LiteralKind:
			return cmp.Compare(a.N, b.N)
		}
		return value.Compare(a, b)
	})
	return listOf(items), nil
}

func unique(in *interp.Interp, a interp.Args) (value.Value, error) {
	l, err := a.List()
	if err != nil {
		return value.Value{}, err
	}
	_, firsts, err := indexOf(in, l)
	return listOf(firsts), err
}

func position(in *interp.Interp, a interp.Args) (value.Value, error) {
	v, err := a.Eval(0)
	if err != nil {
		return v, err
	}
	l, err := a.ListAt(1)
	if err != nil {
		return v, err
	}
	x, _, err := indexOf(in, l)
	if err != nil {
		return v, err
	}
	return interp.MapItems(v, func(v value.Value) (value.Value, error) {
		i, _, err := x.find(in, v)
		return value.Int(int64(i + 1)), err
	})
}

// An index finds the first occurrence of an item in a list.
type index struct {
	list   *value.List
	places map[itemKey][]int
}

// indexOf also returns the first occurrence of each item.
func indexOf(in *interp.Interp, l *value.List) (x index, firsts []value.Value, err error) {
	x = index{l, map[itemKey][]int{}}
	for i := range l.Len() {
		earlier, key, err := x.find(in, l.At(i))
		if err != nil {
			return x, nil, err
		} else if earlier < 0 {
			x.places[key], firsts = append(x.places[key], i), append(firsts, l.At(i))
		}
	}
	return x, firsts, nil
}

// find returns the place of an item from 0, or -1, and its key.
func (x index) find(in *interp.Interp, item value.Value) (int, itemKey, error) {
	key, err := keyOf(in, item)
	if err = cmp.Or(err, in.Budget.Tick()); err != nil {
		return -1, key, err
	}
	for _, i := range x.places[key] {
		if same, err := in.Equal(x.list.At(i), item); same || err != nil {
			return i, key, err
		}
	}
	return -1, key, nil
}

// An itemKey is the same for equal items, and seldom for others.
type itemKey struct {
	kind value.Kind
	n    int64
	text string
}

func keyOf(in *interp.Interp, v value.Value) (itemKey, error) {
	switch v, err := in.Simplest(v); {
	case err != nil:
		return itemKey{}, err
	case v.Kind == value.StringKind:
		return itemKey{kind: v.Kind, text: v.Text()}, nil
	case v.Kind == value.BigKind:
		return itemKey{kind: v.Kind, text: v.Big().Text(16)}, nil
	case v.Kind == value.ClauseKind || v.Kind == value.HandleKind:
		model, _, err := in.Prover.Model(v.BDD())
		size, sizeErr := in.Prover.Size(v.BDD())
		return itemKey{value.HandleKind, int64(size), fmt.Sprint(model)}, cmp.Or(err, sizeErr)
	default:
		return itemKey{kind: v.Kind, n: v.N}, nil
	}
}

func numberOf(in *interp.Interp, a interp.Args) (value.Value, error) {
	v, err := a.Eval(0)
	if err != nil {
		return v, err
	}
	return interp.MapItems(v, func(v value.Value) (value.Value, error) {
		lit, err := in.Literal(v)
		if err != nil {
			return v, show.At(a.Pos(0), err)
		}
		return value.Int(int64(in.Prover.Number(lit.Var())) * int64(cmp.Compare(lit, 0))), nil
	})
}
