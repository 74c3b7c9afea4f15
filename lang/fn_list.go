package lang

import (
	"strings"
	"unicode/utf8"

	"bdds/lang/internal/shuffle"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

func listFunctions() []builtin {
	return []builtin{
		{name: "len", usage: "len(L)", min: 1, max: 1, apply: length,
			summary: "The items of a list, or the characters of a string.",
			example: "assert len([1..3, 7]) == 4"},
		{name: "reverse", usage: "reverse(L)", min: 1, max: 1, apply: reversed,
			summary: "The list from its end.",
			example: "for k in reverse(1..3) { print k }"},
		{name: "shuffle", usage: "shuffle(L, SEED)", min: 2, max: 2, apply: shuffled,
			summary: "The list in a random order. A seed gives the same order in every release.",
			example: "print shuffle(1..8, 1)"},
		{name: "min", usage: "min(L)", min: 1, max: many, apply: extreme(-1),
			summary: "The least of some integers.",
			example: "assert min(4, [2, 9]) == 2"},
		{name: "max", usage: "max(L)", min: 1, max: many, apply: extreme(+1),
			summary: "The greatest of some integers.",
			example: "assert max(4, [2, 9]) == 9"},
		{name: "sum", usage: "sum(L)", min: 1, max: many, apply: sum,
			summary: "The sum of some integers.",
			example: "assert sum([k * k for k in 1..3]) == 14"},
		{name: "abs", usage: "abs(N)", min: 1, max: 1, apply: absolute,
			summary: "An integer without its sign.",
			example: "assert abs(2 - 5) == 3"},
		{name: "pow", usage: "pow(N, K)", min: 2, max: 2, apply: power,
			summary: "N to the power of K.",
			example: "print pow(2, 100)"},
		{name: "str", usage: "str(ARGS)", min: 1, max: many, apply: concatenation,
			summary: "One string of the arguments as `print` shows them, with nothing between.",
			example: "n = 8\nprint str(\"board-\", n, \".cnf\")"},
	}
}

// listArgument evaluates an argument that must be a list.
func (a arguments) listArgument(i int) (*value.List, error) {
	v, err := a.value(i)
	if err != nil {
		return nil, err
	}
	if v.Kind != value.ListKind {
		return nil, mistake(a.pos(i), "a list is needed here, and this is %s", v.Noun())
	}
	return v.List(), nil
}

// integers calls visit with each item of the arguments, which must be integers.
func (a arguments) integers(visit func(value.Value) error) error {
	return a.each(func(v value.Value) error {
		if !v.IsInt() {
			return mistake(0, "an integer is needed here, and this is %s", v.Noun())
		}
		return visit(v)
	})
}

func length(s *Session, a arguments) (value.Value, error) {
	// A family is not listed for this, so that `t[len(t)+1] = v` in a loop takes linear time.
	if name, ok := a.exprs[0].(*syntax.Name); ok {
		if v := s.lookup(name); v.Kind == value.FamilyKind && v.Family().Rank > 0 {
			return value.Int(int64(v.Family().Items())), nil
		}
	}
	switch v, err := a.value(0); {
	case err != nil:
		return v, err
	case v.Kind == value.ListKind:
		return value.Int(int64(v.List().Len())), nil
	case v.Kind == value.StringKind:
		return value.Int(int64(utf8.RuneCountInString(v.Text()))), nil
	default:
		return v, mistake(a.pos(0), "a list is needed here, and this is %s", v.Noun())
	}
}

func reversed(_ *Session, a arguments) (value.Value, error) {
	l, err := a.listArgument(0)
	if err != nil {
		return value.Value{}, err
	}
	return value.Collect(l.Len(), func(i int) value.Value { return l.At(l.Len() - 1 - i) }).Value(), nil
}

func shuffled(_ *Session, a arguments) (value.Value, error) {
	l, err := a.listArgument(0)
	if err != nil {
		return value.Value{}, err
	}
	seed, err := a.integer(1, "a seed")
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
func extreme(sign int) func(*Session, arguments) (value.Value, error) {
	return func(_ *Session, a arguments) (best value.Value, err error) {
		err = a.integers(func(v value.Value) error {
			if best.Kind == value.Unset || value.Compare(v, best) == sign {
				best = v
			}
			return nil
		})
		if err == nil && best.Kind == value.Unset {
			err = mistake(a.pos(0), "this list is empty, and has no least or greatest item")
		}
		return best, err
	}
}

func sum(_ *Session, a arguments) (value.Value, error) {
	total := value.Int(0)
	err := a.integers(func(v value.Value) (err error) {
		total, err = value.Arithmetic(syntax.Add, total, v)
		return err
	})
	return total, err
}

// anyInteger evaluates an argument that must be an integer, of any size.
func (a arguments) anyInteger(i int) (value.Value, error) {
	v, err := a.value(i)
	if err == nil && !v.IsInt() {
		err = mistake(a.pos(i), "an integer is needed here, and this is %s", v.Noun())
	}
	return v, err
}

func absolute(_ *Session, a arguments) (value.Value, error) {
	v, err := a.anyInteger(0)
	if err == nil && value.Compare(v, value.Int(0)) < 0 {
		v = value.Negative(v)
	}
	return v, err
}

func power(s *Session, a arguments) (value.Value, error) {
	base, err := a.anyInteger(0)
	if err != nil {
		return base, err
	}
	exponent, err := a.natural(1, "an exponent")
	if err != nil {
		return base, err
	}
	s.ticks += ticksPerPoll / 16
	return value.Power(base, int64(exponent))
}

func concatenation(_ *Session, a arguments) (value.Value, error) {
	words, err := a.words()
	size := 0
	for _, word := range words {
		size += len(word)
	}
	if size > maxString {
		return value.Value{}, mistake(0, "a string may have at most %d bytes", maxString)
	}
	return value.String(strings.Join(words, "")), err
}
