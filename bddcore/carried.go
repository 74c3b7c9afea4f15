package bddcore

import (
	"math/bits"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

const pageBits = 4096

type page [pageBits / 64]uint64

// bitset shares its pages with the sets that it was made from, so that a
// scan's state pays only for the clauses that are new in it.
type bitset struct {
	pages []*page
	owned []bool // while it is being built: the pages that are not shared
	count int
}

func (s *bitset) has(n int) bool {
	i := n / pageBits
	return n >= 0 && i < len(s.pages) && s.pages[i] != nil && s.pages[i][n%pageBits/64]>>(n%64)&1 == 1
}

// own returns page i for writing.
func (s *bitset) own(i int) *page {
	for len(s.pages) <= i {
		s.pages, s.owned = append(s.pages, nil), append(s.owned, false)
	}
	if !s.owned[i] {
		fresh := new(page)
		if s.pages[i] != nil {
			*fresh = *s.pages[i]
		}
		s.pages[i], s.owned[i] = fresh, true
	}
	return s.pages[i]
}

func (s *bitset) add(n int) {
	if !s.has(n) {
		s.own(n / pageBits)[n%pageBits/64] |= 1 << (n % 64)
		s.count++
	}
}

func (s *bitset) addAll(other *bitset) {
	if s.count < other.count {
		smaller := *s
		*s = bitset{slices.Clone(other.pages), make([]bool, len(other.pages)), other.count}
		other = &smaller
	}
	for i, from := range other.pages {
		if from == nil || i < len(s.pages) && s.pages[i] == from {
			continue
		}
		to := s.own(i)
		for k, word := range from {
			s.count += bits.OnesCount64(word &^ to[k])
			to[k] |= word
		}
	}
}

// ClauseSet is the set of clauses that have gone into some BDDs.
type ClauseSet struct {
	inputs       bitset // by number
	addedClauses bitset // by place among the defined and derived clauses
}

// Has tells whether the set holds a clause of the formula.
func (s *ClauseSet) Has(id ClauseID) bool { return s.inputs.has(int(id)) }

// Len counts the formula's clauses in the set.
func (s *ClauseSet) Len() int { return s.inputs.count }

func (s *ClauseSet) addAll(other *ClauseSet) {
	s.inputs.addAll(&other.inputs)
	s.addedClauses.addAll(&other.addedClauses)
}

// Carried returns the clauses that have gone into these BDDs. For one BDD it
// costs what has been added since the question was last asked of an operand.
func (p *Prover) Carried(bs ...BDD) *ClauseSet {
	if len(bs) == 1 && bs[0].kind == computed && p.Proved(bs[0]) {
		return p.carriedBy(bs[0].h.origin)
	}
	proved := slices.DeleteFunc(slices.Clone(bs), func(b BDD) bool { return !p.Proved(b) })
	return p.gather(p.derivation(OpAnd, proved...), false)
}

// Used returns the clauses that have gone into the stack's entries. The others are left.
func (p *Prover) Used() *ClauseSet {
	set := new(ClauseSet)
	set.addAll(p.usedUpTo(p.stack))
	set.addAll(p.usedUpTo(p.retired))
	return set
}

// usedUpTo returns the clauses of e and of the entries below it. It keeps the
// answer at e, and halfway to e again and again, so that a status line after
// each command does not cost the depth of the stack.
func (p *Prover) usedUpTo(e *entry) *ClauseSet {
	var fresh []*entry
	for ; e != nil && e.used == nil; e = e.below {
		fresh = append(fresh, e)
	}
	below := new(ClauseSet)
	if e != nil {
		below = e.used
	}
	for len(fresh) > 0 {
		half := len(fresh) / 2
		var bs []BDD
		for _, e := range fresh[half:] {
			bs = append(bs, e.bdd)
		}
		set := new(ClauseSet)
		set.addAll(below)
		set.addAll(p.Carried(bs...))
		fresh[half].used, below, fresh = set, set, fresh[:half]
	}
	return below
}

func (p *Prover) carriedBy(d *Derivation) *ClauseSet {
	if d.carried == nil {
		// A stream never returns to an operand, and the sets of a long chain would add up.
		d.carried = p.gather(d, !p.log.Spooled())
	}
	return d.carried
}

func (p *Prover) gather(root *Derivation, forget bool) *ClauseSet {
	set := new(ClauseSet)
	p.walk(root, func(d *Derivation) bool {
		if d.carried == nil {
			return true
		}
		if set.addAll(d.carried); forget {
			d.carried = nil
		}
		return false
	}, func(d *Derivation) {
		for _, id := range d.Clauses {
			set.inputs.add(int(id))
		}
		if d.added != nil {
			set.addedClauses.add(d.added.place)
		}
	})
	return set
}

// Finished lists, from the root down, b's variables all of whose clauses have
// gone into b. For a defined variable those are the clauses of its definition.
// Under a prefix they must also be existential, with no universal variable of b inside them.
func (p *Prover) Finished(b BDD) (vars []Var, err error) {
	defer halt.Catch(&err)
	p.check(b)
	if !p.Proved(b) {
		return nil, nil
	}
	// A lazy conjunction stays lazy: its operands' variables will do.
	operands := mapSlice(flatten(nil, b, BDD.isLazy), p.view)
	var roots []kernel.Node
	var levels []kernel.Level
	for _, operand := range operands {
		if lits, ok := p.clauseLits(operand); ok {
			for _, lit := range lits {
				levels = append(levels, p.order.level(lit.Var()))
			}
		} else {
			roots = append(roots, p.node(operand))
		}
	}
	levels = append(levels, p.table.Support(roots...)...)
	slices.Sort(levels)
	set := p.Carried(b)
	return slices.DeleteFunc(p.innermost(p.varsAt(slices.Compact(levels)), false), func(v Var) bool { return !p.finishedIn(set, v) }), nil
}

func (p *Prover) finishedIn(set *ClauseSet, v Var) bool {
	if int(v) <= p.formula.NumVars() {
		return !slices.ContainsFunc(p.Occurrences(v), func(id ClauseID) bool { return !set.Has(id) })
	}
	d := p.defined[int(v)-p.formula.NumVars()-1]
	for place := d.firstPlace; place < d.endPlace; place++ {
		if !set.addedClauses.has(place) {
			return false
		}
	}
	return true
}
