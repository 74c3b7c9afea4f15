// Package linear plans the elimination of linear constraints over 0/1
// variables, on plain numbers and with no BDDs.
//
// A refutation is found in two stages. Elimination (modulo a number, along
// augmenting paths, or by Fourier and Motzkin) only finds a multiplier for each
// row such that the rows add up to a contradiction. The rows that matter are
// then added in an order chosen for the size of the BDDs, each of them once.
//
// Invariants: every row of a plan is implied by the one or two rows it comes
// from, and the same rows in the same order give the same plan.
package linear

import (
	"cmp"
	"slices"

	"bdds/proofout"
	"bdds/proofout/cnf"
)

// A Term is a coefficient times a variable that counts as 0 or 1.
type Term = cnf.Term

// A Row says that the sum of its terms equals Const, modulo Modulus if that is
// not 0, or is at least Const. Its terms have rising variables and no zero
// coefficient, and the numbers of a modular row lie in 0..Modulus-1.
type Row struct {
	Terms   []Term
	Const   int64
	Modulus int64
	AtLeast bool
}

// Normalize returns r with the invariants of a Row. It reuses r's terms.
func (r Row) Normalize() Row {
	slices.SortFunc(r.Terms, func(a, b Term) int { return cmp.Compare(a.Var, b.Var) })
	merged := r.Terms[:0]
	for _, t := range r.Terms {
		if n := len(merged); n > 0 && merged[n-1].Var == t.Var {
			t.Coef += merged[n-1].Coef
			merged = merged[:n-1]
		}
		if t.Coef = reduce(t.Coef, r.Modulus); t.Coef != 0 {
			merged = append(merged, t)
		}
	}
	r.Terms, r.Const = merged, reduce(r.Const, r.Modulus)
	return r
}

// Holds reports whether r is true when each variable v has the value values[v].
func (r Row) Holds(values []bool) bool {
	excess := -r.Const
	for _, t := range r.Terms {
		if values[t.Var] {
			excess += t.Coef
		}
	}
	if r.AtLeast {
		return excess >= 0
	}
	return reduce(excess, r.Modulus) == 0
}

// Contradicts reports whether r is false for a plain reason: its constant is out
// of reach, or not a multiple of what divides all its other numbers.
func (r Row) Contradicts() bool {
	if r.AtLeast {
		return r.slack() < 0
	}
	divisor := r.Modulus
	for _, t := range r.Terms {
		divisor = gcd(divisor, t.Coef)
	}
	return reduce(r.Const, divisor) != 0
}

// modulo reports whether r implies an equation modulo m.
func (r Row) modulo(m int64) bool { return !r.AtLeast && r.Modulus%m == 0 }

// times returns a copy of r, multiplied by factor and read modulo m. If m is 0
// it is read as an inequality, and only an equation may get a negative factor.
func (r Row) times(factor, m int64) Row {
	return Row{Modulus: m, AtLeast: m == 0}.plus(factor, r, make([]Term, 0, len(r.Terms)))
}

// plus returns r + factor·s, of r's kind, with its terms in buffer.
func (r Row) plus(factor int64, s Row, buffer []Term) Row {
	sum, rest := buffer[:0], r.Terms
	for _, t := range s.Terms {
		for len(rest) > 0 && rest[0].Var < t.Var {
			sum, rest = append(sum, rest[0]), rest[1:]
		}
		t.Coef *= factor
		if len(rest) > 0 && rest[0].Var == t.Var {
			t.Coef, rest = t.Coef+rest[0].Coef, rest[1:]
		}
		if t.Coef = reduce(t.Coef, r.Modulus); t.Coef != 0 {
			sum = append(sum, t)
		}
	}
	r.Terms, r.Const = append(sum, rest...), reduce(r.Const+factor*s.Const, r.Modulus)
	return r
}

// Coef returns the coefficient of v in r.
func (r Row) Coef(v proofout.Var) int64 {
	i, found := slices.BinarySearchFunc(r.Terms, v, func(t Term, v proofout.Var) int { return cmp.Compare(t.Var, v) })
	if !found {
		return 0
	}
	return r.Terms[i].Coef
}

// span returns the least and the greatest value of r's sum.
func (r Row) span() (least, most int64) {
	for _, t := range r.Terms {
		least += min(t.Coef, 0)
		most += max(t.Coef, 0)
	}
	return least, most
}

// extent returns the length of a slice indexed by r's variables.
func (r Row) extent() int {
	if len(r.Terms) == 0 {
		return 0
	}
	return int(r.Terms[len(r.Terms)-1].Var) + 1
}

// slack returns by how much r's sum can exceed its constant.
func (r Row) slack() int64 {
	_, most := r.span()
	return most - r.Const
}

// width bounds the number of nodes on one level of r's BDD, in any order.
func (r Row) width() int64 {
	bound := r.Modulus
	if bound == 0 {
		least, most := r.span()
		bound = min(r.Const-least, most-r.Const+1)
	}
	return max(1, min(bound, 1<<min(len(r.Terms), 20)))
}

// reduce returns n modulo m, or n itself if m is 0.
func reduce(n, m int64) int64 {
	switch {
	case m == 0 || 0 <= n && n < m:
		return n
	case m == 2:
		return n & 1
	}
	return (n%m + m) % m
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return abs(a)
}

func abs(n int64) int64 { return max(n, -n) }

// inverse returns the inverse modulo m of a, which is coprime to m.
func inverse(a, m int64) int64 {
	x, next := int64(1), int64(0)
	for b := m; b != 0; {
		x, next = next, x-a/b*next
		a, b = b, a%b
	}
	return reduce(x, m)
}

// Variables lists the rows' variables in rising order.
func Variables(rows []Row) []proofout.Var {
	_, terms := extent(rows)
	vars := make([]proofout.Var, 0, terms)
	for _, r := range rows {
		for _, t := range r.Terms {
			vars = append(vars, t.Var)
		}
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// extent returns the length of a slice indexed by the rows' variables, and the
// number of their terms.
func extent(rows []Row) (vars, terms int) {
	for _, r := range rows {
		vars, terms = max(vars, r.extent()), terms+len(r.Terms)
	}
	return vars, terms
}
