package linear

import (
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/proofout"
)

// Each method may visit a fixed number of terms, and some more for each given term.
const (
	parityWork    = 400_000_000 // modulo 2 elimination decides the system, so it is worth the most
	modularWork   = 4_000_000
	networkWork   = 20_000_000
	fourierWork   = 50_000
	summationWork = 200_000_000
	workPerTerm   = 200
	setupPerTerm  = 4
)

// maxFourierTerms keeps Fourier-Motzkin elimination from large systems, where it
// costs much and seldom ends.
const maxFourierTerms = 50_000

// A budget bounds one method's work, counted in terms visited. It counts no time, so that runs repeat.
type budget struct {
	left  int64
	meter halt.Meter
}

// allow returns another budget on the same meter.
func (b *budget) allow(work int64) *budget { return &budget{work, b.meter} }

// spend takes n from the budget, and reports whether the work may go on.
func (b *budget) spend(n int) bool {
	b.meter(n)
	b.left -= int64(n)
	return b.left >= 0
}

// A Result is what Solve found out about a system.
type Result struct {
	// Refutation derives a contradiction. It is nil if none was found.
	Refutation *Plan
	// Counting otherwise meets as many of the counting constraints as could be
	// met. It has the variables of those rows.
	Counting []proofout.Lit

	parity *echelon
}

// Parity returns solution number k of the equations modulo 2, or nil if none is
// known. The bits of k are the values of the first variables that are free.
func (r Result) Parity(k uint64) []proofout.Lit {
	e := r.parity
	if e == nil {
		return nil
	}
	occurs := func(v int) bool { return len(e.holders[v]) > 0 }
	values, defined := make([]bool, len(e.holders)), make([]bool, len(e.holders))
	for _, p := range e.pivots {
		defined[p.v] = true
	}
	for v := range values {
		if occurs(v) && !defined[v] {
			values[v], k = k&1 == 1, k>>1
		}
	}
	if k > 0 {
		return nil
	}
	e.substitute(values)
	return literals(values, occurs)
}

// Solve looks for the cheapest refutation of the rows, in time near their size.
func Solve(rows []Row, meter halt.Meter) (result Result) {
	m := &budget{meter: meter}
	_, terms := extent(rows)
	more := workPerTerm * int64(terms)
	parity := newEchelon(rows, 2, m.allow(modularWork+more))
	if slices.ContainsFunc(rows, func(r Row) bool { return r.Modulus == 2 }) {
		parity.budget.left += parityWork
	}
	if parity.eliminate(anyVariable, false) {
		if parity.absurd >= 0 {
			return Result{Refutation: parity.refutation()}
		}
		result.parity = parity
	}

	// The network takes long to set up and cannot be stopped meanwhile, so that is told in advance.
	meter(setupPerTerm * terms)
	net := newNetwork(rows, m.allow(networkWork+more))
	refutation, solved := net.solve()
	result.Counting = literals(net.values, func(v int) bool { return net.edges[v].degree > 0 })
	if solved && net.whole {
		return Result{Counting: result.Counting}
	}
	for _, modulus := range moduli(rows) {
		e := newEchelon(rows, modulus, m.allow(modularWork+more))
		if e.eliminate(anyVariable, false) && e.absurd >= 0 {
			refutation = cheaper(refutation, e.refutation())
			break
		}
	}
	if refutation == nil && terms < maxFourierTerms {
		refutation = refuteByFourierMotzkin(rows, m.allow(fourierWork+8*int64(terms)))
	}
	if refutation != nil {
		return Result{Refutation: refutation}
	}
	return result
}

// literals lists the values of the chosen variables.
func literals(values []bool, chosen func(v int) bool) (lits []proofout.Lit) {
	for v, value := range values {
		if chosen(v) {
			lits = append(lits, proofout.Var(v).Signed(value))
		}
	}
	return lits
}

// moduli lists the numbers above 2 that are worth a try, the least first: the
// rows' own, and the small primes for which there are equations. Equations that
// have no solution in rationals have none modulo most primes.
func moduli(rows []Row) []int64 {
	var list []int64
	for _, r := range rows {
		if r.Modulus > 2 && !slices.Contains(list, r.Modulus) && len(list) < maxModuli {
			list = append(list, r.Modulus)
		}
	}
	for _, m := range [...]int64{3, 5, 7, 11} {
		if slices.ContainsFunc(rows, func(r Row) bool { return r.modulo(m) && (r.Modulus != 0 || len(r.Terms) > 2) }) {
			list = append(list, m)
		}
	}
	slices.Sort(list)
	return slices.Compact(list)
}

const maxModuli = 16
