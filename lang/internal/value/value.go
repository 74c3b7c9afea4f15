// Package value holds the values of the language: integers, strings, lists,
// BDDs, and the families that names stand for.
//
// A Value never changes, so a snapshot of the names may share all of them; only
// a Family and a Vector are written in place, and they are cloned first. Small
// integers, truth values, literals and clauses need no allocation, and a list of
// them is a flat slice or an arithmetic progression.
package value

import (
	"math/big"

	"bdds/bddcore"
	"bdds/proofout/cnf"
)

// A Kind tells how a value is represented.
type Kind uint8

// The kinds. Those from BoolKind to HandleKind are BDDs.
const (
	Unset   Kind = iota // of a name that is not bound, and of a call that returns nothing
	IntKind             // fits an int64
	BigKind             // does not
	StringKind
	ListKind
	BoolKind
	LiteralKind
	ClauseKind // of the formula
	HandleKind // any other BDD
	FamilyKind // only ever in a name's slot
	FunctionKind
)

// A Value is small enough to travel in registers.
type Value struct {
	Kind Kind
	// Compared marks the truth value of a comparison of BDDs, so that
	// `require` can refuse it however it got there.
	Compared bool
	N        int64 // the integer, the literal, the clause's number, or 1 for true
	ref      any
}

// Int returns a small integer.
func Int(n int64) Value { return Value{Kind: IntKind, N: n} }

// Big returns an integer of any size; n must not be changed afterwards.
func Big(n *big.Int) Value {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return Value{Kind: BigKind, ref: n}
}

// String returns a string.
func String(s string) Value { return Value{Kind: StringKind, ref: s} }

// Bool returns a constant BDD.
func Bool(b bool) Value {
	if b {
		return Value{Kind: BoolKind, N: 1}
	}
	return Value{Kind: BoolKind}
}

// Literal returns the BDD of a literal.
func Literal(lit cnf.Lit) Value { return Value{Kind: LiteralKind, N: int64(lit)} }

// Negation returns the negation of a constant BDD or of a literal.
func Negation(v Value) Value {
	if v.N = -v.N; v.Kind == BoolKind {
		v.N++
	}
	return v
}

// BDD returns any BDD, in the lightest of its representations.
func BDD(b bddcore.BDD) Value {
	if b == bddcore.True || b == bddcore.False {
		return Bool(b == bddcore.True)
	}
	if lit, ok := b.Lit(); ok {
		return Literal(lit)
	}
	if id, ok := b.ClauseID(); ok {
		return Value{Kind: ClauseKind, N: int64(id)}
	}
	return Value{Kind: HandleKind, ref: b}
}

// A Function is a function that the user defined. Only the interpreter looks inside.
type Function interface{ Name() string }

// OfFunction returns a function as a value.
func OfFunction(f Function) Value { return Value{Kind: FunctionKind, ref: f} }

// IsInt reports whether v is an integer of any size.
func (v Value) IsInt() bool { return v.Kind == IntKind || v.Kind == BigKind }

// IsBDD reports whether v is a BDD in any representation.
func (v Value) IsBDD() bool { return BoolKind <= v.Kind && v.Kind <= HandleKind }

// Big returns the integer v, which the caller must not change.
func (v Value) Big() *big.Int {
	if v.Kind == IntKind {
		return big.NewInt(v.N)
	}
	return v.ref.(*big.Int)
}

// Text returns the string v.
func (v Value) Text() string { return v.ref.(string) }

// List returns the list v.
func (v Value) List() *List { return v.ref.(*List) }

// Family returns the family v.
func (v Value) Family() *Family { return v.ref.(*Family) }

// Function returns the function v.
func (v Value) Function() Function { return v.ref.(Function) }

// BDD returns the BDD v.
func (v Value) BDD() bddcore.BDD {
	switch v.Kind {
	case BoolKind:
		if v.N != 0 {
			return bddcore.True
		}
		return bddcore.False
	case LiteralKind:
		return bddcore.Literal(cnf.Lit(v.N))
	case ClauseKind:
		return bddcore.Input(cnf.ClauseID(v.N))
	}
	return v.ref.(bddcore.BDD)
}

// Noun says what v is, for messages.
func (v Value) Noun() string {
	return [...]string{
		Unset: "nothing", IntKind: "an integer", BigKind: "an integer", StringKind: "a string", ListKind: "a list",
		BoolKind: "a truth value", LiteralKind: "a literal", ClauseKind: "a clause", HandleKind: "a BDD",
		FamilyKind: "a family", FunctionKind: "a function",
	}[v.Kind]
}

// Handles calls keep for every BDD in v that a sweep could drop.
func (v Value) Handles(keep func(bddcore.BDD)) {
	switch v.Kind {
	case HandleKind:
		keep(v.BDD())
	case ListKind:
		if l := v.List(); l.hasHandles() {
			for item := range l.All() {
				item.Handles(keep)
			}
		}
	case FamilyKind:
		if f := v.Family(); f.handles {
			f.values.Handles(keep)
		}
	}
}

func (v Value) hasHandles() bool {
	return v.Kind == HandleKind || v.Kind == ListKind && v.List().hasHandles()
}
