package models

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
	"bdds/proofout/cnf"
)

// ErrCountTooBig is the error of a count with more bits than were allowed.
var ErrCountTooBig = errors.New("the number of models is too big")

// OutsideError is the error of a count over variables that leave out one which the BDD depends on.
type OutsideError struct{ Var cnf.Var }

func (e *OutsideError) Error() string {
	return fmt.Sprintf("the BDD depends on variable %d, which is not among those to count over", e.Var)
}

// Count returns the number of u's models over so many variables, which include its own.
func Count(m *manager.Manager, u kernel.Node, vars, maxBits int) *big.Int {
	free := vars - len(m.Table.Support(u))
	count := m.Table.Count(u, maxBits)
	if count == nil || count.Sign() > 0 && count.BitLen()+free > maxBits {
		halt.On(ErrCountTooBig)
	}
	return count.Lsh(count, uint(free))
}

// Over returns b as a function of vars alone, and how many different ones they are.
func Over(m *manager.Manager, b manager.BDD, vars []variable) (kernel.Node, int) {
	vars = slices.Compact(slices.Sorted(slices.Values(vars)))
	u := FollowDefinitions(m, m.Look(b), vars)
	for _, v := range m.Order.Vars(m.Table.Support(u)) {
		if _, ok := slices.BinarySearch(vars, v); !ok {
			halt.On(&OutsideError{v})
		}
	}
	return u, len(vars)
}

// FollowDefinitions replaces the defined variables in u by their definitions, but for the free ones, which are sorted.
func FollowDefinitions(m *manager.Manager, u kernel.Node, free []variable) kernel.Node {
	for m.Formula.HasDefined() {
		// A definition mentions only older variables, so the youngest goes first and never comes back.
		var e variable
		for _, v := range m.Order.Vars(m.Table.Support(u)) {
			if _, isFree := slices.BinarySearch(free, v); m.Formula.IsDefined(v) && !isFree {
				e = max(e, v)
			}
		}
		if e == 0 {
			break
		}
		u = m.Table.Compose(u, []kernel.Substitution{{Level: m.Order.Level(e), By: definition(m, e)}})
	}
	return u
}

// definition returns the function that e was defined to be: what its clauses say if it is true.
func definition(m *manager.Manager, e variable) kernel.Node {
	d, u := m.Formula.Definition(e), kernel.True
	for ref := d.First; ref < d.End; ref++ {
		if lits := m.Formula.Lits(ref); lits[0] < 0 {
			u = m.Table.And(u, m.ClauseNode(lits[1:]))
		}
	}
	return u
}

// Minterms returns a conjunction of literals for each model over vars. They
// come in counting order: the first of vars is the highest digit, and false comes first.
func Minterms(m *manager.Manager, b manager.BDD, vars []variable) (minterms []manager.BDD) {
	k := m.Table
	root, _ := Over(m, b, vars)
	digit := map[kernel.Level]int{}
	for i, level := range slices.Backward(m.Levels(vars)) {
		digit[level] = i
	}
	levels := slices.Compact(slices.Sorted(slices.Values(m.Levels(vars))))
	type minterm struct {
		digits string
		node   kernel.Node
	}
	var found []minterm
	digits := make([]byte, len(vars))
	var walk func(u kernel.Node, depth int)
	walk = func(u kernel.Node, depth int) {
		switch {
		case u == kernel.False:
		case depth < len(levels):
			high, low := k.Cofactors(u, levels[depth])
			for value, child := range [...]kernel.Node{low, high} {
				digits[digit[levels[depth]]] = byte(value)
				walk(child, depth+1)
			}
		default:
			for _, level := range slices.Backward(levels) {
				u = k.And(k.Literal(level, digits[digit[level]] == 1), u)
			}
			found = append(found, minterm{string(digits), u})
		}
	}
	walk(root, 0)
	slices.SortFunc(found, func(a, b minterm) int { return strings.Compare(a.digits, b.digits) })
	for _, term := range found {
		minterms = append(minterms, m.Wrap(term.node, nil))
	}
	m.MaybeCollect()
	return minterms
}
