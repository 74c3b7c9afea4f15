package value

import (
	"fmt"
	"iter"
	"slices"
)

// MaxList is the most items that a list, or a family of values, may have.
const MaxList = 20_000_000

// ErrLongList is the error of a list that would pass MaxList.
var ErrLongList = fmt.Errorf("a list may have at most %d items", MaxList)

// A List is flat: no item is a list. If all its items have one kind and fit in
// Value.N, it keeps only the numbers, or only their first and their step.
type List struct {
	kind        Kind // of every item; Unset if they are in items
	n           int
	first, step int64
	numbers     []int64
	items       []Value
	handles     bool
	// extended is set once a longer list has taken over the spare capacity of the slices.
	extended bool
}

// Value returns l as a value.
func (l *List) Value() Value { return Value{Kind: ListKind, ref: l} }

// Progression returns the n items of a kind whose numbers begin at first.
func Progression(kind Kind, first, step int64, n int) *List {
	return &List{kind: kind, n: n, first: first, step: step}
}

// AsList returns v if it is a list, and else the list of v alone.
func AsList(v Value) *List {
	if v.Kind == ListKind {
		return v.List()
	}
	l := &List{}
	l.add(v)
	return l
}

// Len returns the number of items.
func (l *List) Len() int { return l.n }

// At returns item i, counted from 0.
func (l *List) At(i int) Value {
	switch {
	case l.kind == Unset:
		return l.items[i]
	case l.numbers != nil:
		return Value{Kind: l.kind, N: l.numbers[i]}
	}
	return Value{Kind: l.kind, N: l.first + int64(i)*l.step}
}

// All yields the items.
func (l *List) All() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for i := range l.n {
			if !yield(l.At(i)) {
				return
			}
		}
	}
}

// Of reports whether the list is known, at no cost, to hold only items of this kind.
func (l *List) Of(kind Kind) bool { return l.kind == kind }

func light(v Value) bool { return v.ref == nil && !v.Compared }

func (l *List) add(v Value) {
	switch {
	case l.n == 0 && light(v):
		l.kind, l.first, l.numbers = v.Kind, v.N, nil
	case l.kind != v.Kind || !light(v):
		if l.kind != Unset {
			l.items, l.kind, l.numbers = slices.Collect(l.All()), Unset, nil
		}
		l.items = append(l.items, v)
		l.handles = l.handles || v.Kind == HandleKind
	case l.numbers != nil:
		l.numbers = append(l.numbers, v.N)
	case l.n == 1:
		l.step = v.N - l.first // may wrap around, and At wraps back
	case v.N != l.first+int64(l.n)*l.step:
		numbers := make([]int64, l.n, max(2*l.n, 8))
		for i := range numbers {
			numbers[i] = l.At(i).N
		}
		l.numbers = append(numbers, v.N)
	}
	l.n++
}

// A Builder makes a list. The zero value is empty.
type Builder struct{ list List }

// Add appends a value, or the items of a list. To begin with a list costs
// nothing the first time, so that `L = [L, x]` in a loop takes linear time.
func (b *Builder) Add(v Value) error {
	if v.Kind != ListKind {
		if b.list.n == MaxList {
			return ErrLongList
		}
		b.list.add(v)
		return nil
	}
	l := v.List()
	switch {
	case b.list.n+l.n > MaxList:
		return ErrLongList
	case b.list.n == 0:
		b.list = *l
		if l.extended {
			b.list.numbers, b.list.items = slices.Clip(l.numbers), slices.Clip(l.items)
		}
		b.list.extended, l.extended = false, true
	default:
		for i := range l.n {
			b.list.add(l.At(i))
		}
	}
	return nil
}

// List returns the list; the builder must not be used again.
func (b *Builder) List() *List { return &b.list }

// Collect makes the list of n values, none of which is a list. It is for
// copies of lists that exist already, and so checks no bound.
func Collect(n int, item func(i int) Value) *List {
	l := &List{}
	for i := range n {
		l.add(item(i))
	}
	return l
}
