package bddcore

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

// ErrCountTooBig is the error of a count with more bits than were allowed.
var ErrCountTooBig = errors.New("the number of models is too big")

// OutsideError is the error of a count over variables that leave out one which the BDD depends on.
type OutsideError struct{ Var Var }

func (e *OutsideError) Error() string {
	return fmt.Sprintf("the BDD depends on variable %d, which is not among those to count over", e.Var)
}

// Count returns the number of b's models over the formula's variables. A defined variable follows its definition.
func (p *Prover) Count(b BDD, maxBits int) (count *big.Int, err error) {
	defer halt.Catch(&err)
	return p.count(p.followDefinitions(p.look(b), nil), p.formula.NumVars(), maxBits), nil
}

// CountOver returns the number of b's models over vars, which must hold its support.
// A defined variable that is not among them follows its definition.
func (p *Prover) CountOver(b BDD, vars []Var, maxBits int) (count *big.Int, err error) {
	defer halt.Catch(&err)
	u, distinct := p.over(b, vars)
	return p.count(u, distinct, maxBits), nil
}

func (p *Prover) count(u kernel.Node, vars, maxBits int) *big.Int {
	free := vars - len(p.table.Support(u))
	count := p.table.Count(u, maxBits)
	if count == nil || count.Sign() > 0 && count.BitLen()+free > maxBits {
		halt.On(ErrCountTooBig)
	}
	return count.Lsh(count, uint(free))
}

// over returns b as a function of vars alone, and how many different ones they are.
func (p *Prover) over(b BDD, vars []Var) (kernel.Node, int) {
	vars = slices.Compact(slices.Sorted(slices.Values(vars)))
	u := p.followDefinitions(p.look(b), vars)
	for _, v := range p.varsAt(p.table.Support(u)) {
		if _, ok := slices.BinarySearch(vars, v); !ok {
			halt.On(&OutsideError{v})
		}
	}
	return u, len(vars)
}

// followDefinitions replaces the defined variables in u by their definitions, but for the free ones, which are sorted.
func (p *Prover) followDefinitions(u kernel.Node, free []Var) kernel.Node {
	for len(p.defined) > 0 {
		// A definition mentions only older variables, so the youngest goes first and never comes back.
		var e Var
		for _, v := range p.varsAt(p.table.Support(u)) {
			if _, isFree := slices.BinarySearch(free, v); p.isDefined(v) && !isFree {
				e = max(e, v)
			}
		}
		if e == 0 {
			break
		}
		u = p.table.Compose(u, []kernel.Substitution{{Level: p.order.level(e), By: p.definition(e)}})
	}
	return u
}

// definition returns the function that e was defined to be: what its clauses say if it is true.
func (p *Prover) definition(e Var) kernel.Node {
	d, u := p.defined[int(e)-p.formula.NumVars()-1], kernel.True
	for _, clause := range p.addedClauses[d.firstPlace:d.endPlace] {
		if clause.lits[0] < 0 {
			u = p.table.And(u, p.clauseNode(clause.lits[1:]))
		}
	}
	return u
}

// Minterms returns a conjunction of literals for each model that CountOver counts. They
// come in counting order: the first of vars is the highest digit, and false comes first.
func (p *Prover) Minterms(b BDD, vars []Var) (minterms []BDD, err error) {
	defer halt.Catch(&err)
	k := p.table
	root, _ := p.over(b, vars)
	digit := map[kernel.Level]int{}
	for i, level := range slices.Backward(p.levelsOf(vars)) {
		digit[level] = i
	}
	levels := slices.Compact(slices.Sorted(slices.Values(p.levelsOf(vars))))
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
	for _, m := range found {
		minterms = append(minterms, p.wrap(m.node, nil))
	}
	p.maybeCollect()
	return minterms, nil
}
