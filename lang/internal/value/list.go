package value

import (
	"fmt"
	"iter"
)

// MaxList is the most items that a list, or a family of values, may have.
const MaxList = 20_000_000

// ErrLongList is the error of a list that would pass MaxList.
var ErrLongList = fmt.Errorf("a list may have at most %d items", MaxList)

// A List is flat: no item is a list. It can grow at both ends.
type List struct {
	front *run // the first items, backwards; nil unless some were put before a long list
	back  run
	shape *Family
}

// Shape returns the family of several indices whose members the list is, as it was then, or nil. It must not be changed.
func (l *List) Shape() *Family { return l.shape }

// Value returns l as a value.
func (l *List) Value() Value { return Value{Kind: ListKind, ref: l} }

// Progression returns the n items of a kind whose numbers begin at first.
func Progression(kind Kind, first, step int64, n int) *List {
	return &List{back: run{kind: kind, n: n, first: first, step: step}}
}

// AsList returns v if it is a list, and else the list of v alone.
func AsList(v Value) *List {
	if v.Kind == ListKind {
		return v.List()
	}
	l := &List{}
	l.back.add(v)
	return l
}

// Len returns the number of items.
func (l *List) Len() int {
	if l.front != nil {
		return l.front.n + l.back.n
	}
	return l.back.n
}

// At returns item i, counted from 0.
func (l *List) At(i int) Value {
	if l.front != nil {
		if i -= l.front.n; i < 0 {
			return l.front.at(-1 - i)
		}
	}
	return l.back.at(i)
}

// All yields the items.
func (l *List) All() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for i := range l.Len() {
			if !yield(l.At(i)) {
				return
			}
		}
	}
}

// Of reports whether the list is known, at no cost, to hold only items of this kind.
func (l *List) Of(kind Kind) bool {
	return l.back.kind == kind && (l.front == nil || l.front.kind == kind)
}

// Has looks for v in a list of nothing but small integers or literals, of which v is one. For others it has not decided.
func (l *List) Has(v Value) (found, decided bool) {
	if v.Kind != IntKind && v.Kind != LiteralKind || !l.Of(v.Kind) {
		return false, false
	}
	return l.back.has(v.N) || l.front != nil && l.front.has(v.N), true
}

func (l *List) hasHandles() bool { return l.back.handles || l.front != nil && l.front.handles }

// A Builder makes a list. The zero value is empty.
type Builder struct{ list List }

// longList is the length from which a list is extended at its front rather than copied.
const longList = 64

// Add appends a value, or the items of a list. The longest list is taken over and not
// copied, so that `L = [L, x]` and `L = [x, L]` in a loop take linear time.
func (b *Builder) Add(v Value) error {
	n := b.list.Len()
	if v.Kind != ListKind {
		if n == MaxList {
			return ErrLongList
		}
		b.list.back.add(v)
		return nil
	}
	switch l := v.List(); {
	case n+l.Len() > MaxList:
		return ErrLongList
	case n == 0 || l.Len() > max(n, longList):
		b.list = l.after(&b.list)
	default:
		for i := range l.Len() {
			b.list.back.add(l.At(i))
		}
	}
	return nil
}

// after returns the items of head and then those of l, at the cost of head's.
func (l *List) after(head *List) List {
	joined := List{back: l.back.takeOver()}
	if l.front != nil {
		joined.front = new(l.front.takeOver())
	} else if head.Len() > 0 {
		joined.front = &run{}
	}
	for i := head.Len() - 1; i >= 0; i-- {
		joined.front.add(head.At(i))
	}
	return joined
}

// List returns the list; the builder must not be used again.
func (b *Builder) List() *List { return &b.list }

// Collect makes the list of n values, none of which is a list. It checks no bound.
func Collect(n int, item func(i int) Value) *List {
	l := &List{}
	for i := range n {
		l.back.add(item(i))
	}
	return l
}
