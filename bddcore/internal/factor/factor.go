// Package factor writes a BDD as a short expression of and, or and exclusive or.
//
// It first takes a function apart into operands that share no variable, which does not
// depend on the order (Bertacco and Damiani, ICCAD 1997). What does not come apart is
// expanded by its top variable. It works in a table of its own, so the prover's is not changed.
package factor

import (
	"slices"

	"bdds/bddcore/internal/kernel"
)

// An Op joins two expressions.
type Op byte

// The operators, as the language spells them.
const (
	And Op = '&'
	Or  Op = '|'
	Xor Op = '^'
)

// An Expr is Left Op Right, or a literal if Op is 0.
type Expr struct {
	Op          Op
	Left, Right *Expr
	Level       kernel.Level
	Positive    bool
	literals    int
}

// A split is a function as head Op rest. The head has the top variable, and does not come apart by Op.
// Under Xor the rest is false when all variables are, which makes the split unique.
type split struct{ head, rest kernel.Node }

type splitKey struct {
	op Op
	u  kernel.Node
}

type factorer struct {
	*kernel.Table
	maxLiterals int
	exprs       map[kernel.Node]*Expr
	splits      map[splitKey]split
	atZero      map[kernel.Node]bool
}

// Of returns an expression for a BDD that is no leaf, or nil if it finds none of at most maxLiterals literals.
func Of(from *kernel.Table, root kernel.Node, maxLiterals int) *Expr {
	nodes := from.BottomUp(root)
	f := factorer{kernel.New(max(256, 4*len(nodes))), maxLiterals, map[kernel.Node]*Expr{}, map[splitKey]split{}, map[kernel.Node]bool{}}
	f.Poll, f.Reserve = from.Poll, from.Reserve
	copies := map[kernel.Node]kernel.Node{kernel.True: kernel.True}
	for _, u := range nodes {
		high, low := from.Children(u)
		copies[u] = f.Make(from.Level(u), copies[high], copies[low])
	}
	return f.expr(copies[root])
}

// join makes `left op right`, where right is a BDD still. Too long an expression is nil.
func (f *factorer) join(op Op, left *Expr, right kernel.Node) *Expr {
	if left == nil {
		return nil
	}
	return f.both(op, left, f.expr(right))
}

func (f *factorer) both(op Op, left, right *Expr) *Expr {
	if left == nil || right == nil || left.literals+right.literals > f.maxLiterals {
		return nil
	}
	return &Expr{Op: op, Left: left, Right: right, literals: left.literals + right.literals}
}

func (f *factorer) expr(u kernel.Node) *Expr {
	e, ok := f.exprs[u]
	if !ok {
		e = f.factor(u)
		f.exprs[u] = e
	}
	return e
}

func (f *factorer) factor(u kernel.Node) *Expr {
	high, low := f.Children(u)
	literal := func(positive bool) *Expr { return &Expr{Level: f.Level(u), Positive: positive, literals: 1} }
	if max(high, low) == kernel.True {
		return literal(high == kernel.True)
	}
	for _, op := range []Op{And, Or, Xor} {
		if s := f.split(op, u); s.rest != op.unit() {
			return f.join(op, f.expr(s.head), s.rest)
		}
	}
	switch {
	case f.implies(low, high):
		return f.unate(literal(true), high, low)
	case f.implies(high, low):
		return f.unate(literal(false), low, high)
	}
	whenTrue := f.join(And, literal(true), high)
	if whenTrue == nil {
		return nil
	}
	return f.both(Or, whenTrue, f.join(And, literal(false), low))
}

// unate writes ite(x, more, less), where less implies more, as `x & more | less` or as
// `(x | less) & more`. The operand beside x drops what the other one says already.
func (f *factorer) unate(x *Expr, more, less kernel.Node) *Expr {
	sum := f.join(Or, f.join(And, x, f.without(Or, more, func(term kernel.Node) bool { return f.implies(term, less) })), less)
	if sum == nil {
		return nil // the other form is seldom much shorter, and to try it would make a refusal slow
	}
	product := f.join(And, f.join(Or, x, f.without(And, less, func(factor kernel.Node) bool { return f.implies(more, factor) })), more)
	if product != nil && product.literals < sum.literals {
		return product
	}
	return sum
}

func (f *factorer) implies(u, v kernel.Node) bool { return f.And(u, v) == u }

// without returns u less those of its operands under op that are needless.
func (f *factorer) without(op Op, u kernel.Node, needless func(kernel.Node) bool) kernel.Node {
	var operands []kernel.Node
	for u != op.unit() {
		s := f.split(op, u)
		operands, u = append(operands, s.head), s.rest
	}
	return f.fold(op, slices.DeleteFunc(operands, needless))
}

func (op Op) unit() kernel.Node {
	if op == And {
		return kernel.True
	}
	return kernel.False
}

func (f *factorer) fold(op Op, operands []kernel.Node) kernel.Node {
	result := op.unit()
	for _, u := range slices.Backward(operands) {
		switch op {
		case And:
			result = f.And(u, result)
		case Or:
			result = f.Or(u, result)
		case Xor:
			result = f.Xor(u, result)
		}
	}
	return result
}

func (f *factorer) split(op Op, u kernel.Node) split {
	s, ok := f.splits[splitKey{op, u}]
	if !ok {
		s = f.findSplit(op, u)
		f.splits[splitKey{op, u}] = s
	}
	return s
}

// findSplit merges the operands of the two children, from the top. Those that both have are the rest.
func (f *factorer) findSplit(op Op, u kernel.Node) split {
	level, unit := f.Level(u), op.unit()
	high, low := f.Children(u)
	var onlyHigh, onlyLow, common []kernel.Node
	switch zero := kernel.True - unit; {
	case op == Xor:
		if f.trueAtZero(high) {
			high, onlyHigh = f.Not(high), []kernel.Node{kernel.True}
		}
		if f.trueAtZero(low) {
			low, onlyLow = f.Not(low), []kernel.Node{kernel.True}
		}
	case low == zero:
		return split{f.Make(level, unit, zero), high}
	case high == zero:
		return split{f.Make(level, zero, unit), low}
	}
	for high != low && high != unit && low != unit {
		switch h, l := f.split(op, high), f.split(op, low); {
		case h.head == l.head:
			common, high, low = append(common, h.head), h.rest, l.rest
		case f.Level(high) < f.Level(low):
			onlyHigh, high = append(onlyHigh, h.head), h.rest
		default:
			onlyLow, low = append(onlyLow, l.head), l.rest
		}
	}
	if high == low {
		common = append(common, high)
	} else {
		onlyHigh, onlyLow = append(onlyHigh, high), append(onlyLow, low)
	}
	return split{f.Make(level, f.fold(op, onlyHigh), f.fold(op, onlyLow)), f.fold(op, common)}
}

// trueAtZero evaluates u with all variables false.
func (f *factorer) trueAtZero(u kernel.Node) bool {
	if u <= kernel.True {
		return u == kernel.True
	}
	value, ok := f.atZero[u]
	if !ok {
		_, low := f.Children(u)
		value = f.trueAtZero(low)
		f.atZero[u] = value
	}
	return value
}
