package builtin

import (
	"strings"
	"unicode/utf8"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/shuffle"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

func listFunctions() []interp.Function {
	return []interp.Function{
		{Name: "len", Usage: "len(L)", Min: 1, Max: 1, Apply: length,
			Summary: "The items of a list, or the characters of a string.",
			Example: "assert len([1..3, 7]) == 4"},
		{Name: "reverse", Usage: "reverse(L)", Min: 1, Max: 1, Apply: reversed,
			Summary: "The list from its end.",
			Example: "for k in reverse(1..3) { print k }"},
		{Name: "shuffle", Usage: "shuffle(L, SEED)", Min: 2, Max: 2, Apply: shuffled,
			Summary: "The list in a random order. A seed gives the same order in every release.",
			Example: "print shuffle(1..8, 1)"},
		{Name: "min", Usage: "min(L)", Min: 1, Max: interp.Many, Apply: extreme(-1),
			Summary: "The least of some integers.",
			Example: "assert min(4, [2, 9]) == 2"},
		{Name: "max", Usage: "max(L)", Min: 1, Max: interp.Many, Apply: extreme(+1),
			Summary: "The greatest of some integers.",
			Example: "assert max(4, [2, 9]) == 9"},
		{Name: "sum", Usage: "sum(L)", Min: 1, Max: interp.Many, Apply: sum,
			Summary: "The sum of some integers.",
			Example: "assert sum([k * k for k in 1..3]) == 14"},
		{Name: "abs", Usage: "abs(N)", Min: 1, Max: 1, Apply: absolute,
			Summary: "An integer without its sign.",
			Example: "assert abs(2 - 5) == 3"},
		{Name: "pow", Usage: "pow(N, K)", Min: 2, Max: 2, Apply: power,
			Summary: "N to the power of K.",
			Example: "print pow(2, 100)"},
		{Name: "choose", Usage: "choose(COND, A, B)", Min: 3, Max: 3, Conditions: 1, Apply: choose,
			Summary: "A if the condition is true, and else B. They may be any values, and only the chosen one is evaluated.",
			Example: "n = 0\nassert choose(n == 0, 0, 12 / n) == 0"},
		{Name: "str", Usage: "str(ARGS)", Min: 1, Max: interp.Many, Apply: concatenation,
			Summary: "One string of the arguments as `print` shows them, with nothing between. A BDD is described by its size; `formula` gives its text.",
			Example: "n = 8\nprint str(\"board-\", n, \".cnf\")"},
	}
}

func length(in *interp.Interp, a interp.Args) (value.Value, error) {
	// A family is not listed for this, so that `t[len(t)+1] = v` in a loop takes linear time.
	if name, ok := a.Exprs[0].(*syntax.Name); ok {
		if v := in.Names.Lookup(name); v.Kind == value.FamilyKind && v.Family().Rank > 0 {
			return value.Int(int64(v.Family().Items())), nil
		}
	}
	switch v, err := a.Eval(0); {
	case err != nil:
		return v, err
	case v.Kind == value.ListKind:
		return value.Int(int64(v.List().Len())), nil
	case v.Kind == value.StringKind:
		return value.Int(int64(utf8.RuneCountInString(v.Text()))), nil
	default:
		return v, show.Errorf(a.Pos(0), "a list is needed here, and this is %s", v.Noun())
	}
}

func choose(_ *interp.Interp, a interp.Args) (value.Value, error) {
	switch holds, err := a.Condition(0, "choose"); {
	case err != nil:
		return value.Value{}, err
	case holds:
		return a.Eval(1)
	}
	return a.Eval(2)
}

func reversed(_ *interp.Interp, a interp.Args) (value.Value, error) {
	l, err := a.ListAt(0)
	if err != nil {
		return value.Value{}, err
	}
	return value.Collect(l.Len(), func(i int) value.Value { return l.At(l.Len() - 1 - i) }).Value(), nil
}

func shuffled(_ *interp.Interp, a interp.Args) (value.Value, error) {
	l, err := a.ListAt(0)
	if err != nil {
		return value.Value{}, err
	}
	seed, err := a.Int(1, "a seed")
	if err != nil {
		return value.Value{}, err
	}
	places := make([]int32, l.Len())
	for i := range places {
		places[i] = int32(i)
	}
	shuffle.Slice(places, seed)
	return value.Collect(l.Len(), func(i int) value.Value { return l.At(int(places[i])) }).Value(), nil
}

// extreme makes min, for a sign of -1, and max.
func extreme(sign int) func(*interp.Interp, interp.Args) (value.Value, error) {
	return func(_ *interp.Interp, a interp.Args) (best value.Value, err error) {
		err = a.Integers(func(v value.Value) error {
			if best.Kind == value.Unset || value.Compare(v, best) == sign {
				best = v
			}
			return nil
		})
		if err == nil && best.Kind == value.Unset {
			err = show.Errorf(a.Pos(0), "this list is empty, and has no least or greatest item")
		}
		return best, err
	}
}

func sum(_ *interp.Interp, a interp.Args) (value.Value, error) {
	total := value.Int(0)
	err := a.Integers(func(v value.Value) (err error) {
		total, err = value.Arithmetic(syntax.Add, total, v)
		return err
	})
	return total, err
}

func absolute(_ *interp.Interp, a interp.Args) (value.Value, error) {
	v, err := a.AnyInt(0)
	if err == nil && value.Compare(v, value.Int(0)) < 0 {
		v = value.Negative(v)
	}
	return v, err
}

func power(in *interp.Interp, a interp.Args) (value.Value, error) {
	base, err := a.AnyInt(0)
	if err != nil {
		return base, err
	}
	exponent, err := a.Natural(1, "an exponent")
	if err != nil {
		return base, err
	}
	in.Budget.Heavy()
	return value.Power(base, int64(exponent))
}

func concatenation(_ *interp.Interp, a interp.Args) (value.Value, error) {
	words, err := a.Strings()
	size := 0
	for _, word := range words {
		size += len(word)
	}
	if size > interp.MaxString {
		return value.Value{}, show.Errorf(0, "a string may have at most %d bytes", interp.MaxString)
	}
	return value.String(strings.Join(words, "")), err
}
