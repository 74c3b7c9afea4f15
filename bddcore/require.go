package bddcore

import (
	"cmp"
	"encoding/binary"
	"errors"
	"iter"
	"math"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

// ErrTooManyClauses is the error of a function that takes more clauses than were allowed.
var ErrTooManyClauses = errors.New("this takes too many clauses")

// Require adds an irredundant set of at most maxClauses prime clauses that
// says b, and returns their number. The clauses and their order depend on the
// function alone. Scripts refer to them by number, so they must never change.
func (p *Prover) Require(b BDD, maxClauses int) (added int, err error) {
	if p.Closed() {
		return 0, ErrClosed
	}
	defer halt.Catch(&err)
	for clause := range p.primeClauses(p.look(b), maxClauses) {
		p.formula.Add(clause)
		added++
	}
	p.occurs = nil
	return added, nil
}

// primeClauses works out the clauses for u at once, and yields them later, each in the same slice.
func (p *Prover) primeClauses(u kernel.Node, maxClauses int) iter.Seq[[]Lit] {
	vars, clauses := p.shapedPrimes(u, maxClauses)
	return func(yield func([]Lit) bool) {
		var lits []Lit
		for _, clause := range clauses {
			lits = lits[:0]
			for _, lit := range clause {
				if vars != nil {
					lit = signed(vars[lit.Var()-1], lit > 0)
				}
				lits = append(lits, lit)
			}
			if !yield(lits) {
				return
			}
		}
	}
}

// Scripts require the same small shape for each square of a board: these bound the memory of shapes.
const (
	maxShapeNodes = 64
	maxShapes     = 1 << 12
)

// shapedPrimes is primes with a memory. If it returns variables, the clauses are over their places, from 1.
func (p *Prover) shapedPrimes(u kernel.Node, maxClauses int) ([]Var, [][]Lit) {
	k := p.table
	nodes := k.Reach(u)
	if len(nodes) == 0 || len(nodes) > maxShapeNodes {
		return nil, p.primes(u, maxClauses)
	}
	vars := make([]Var, 0, len(nodes))
	for _, v := range nodes {
		vars = append(vars, p.order.vars[k.Level(v)])
	}
	slices.Sort(vars)
	vars = slices.Compact(vars)
	place := func(v Var) Var { return Var(slices.Index(vars, v) + 1) }
	edge := func(v kernel.Node) uint16 {
		if v <= kernel.True {
			return uint16(v)
		}
		return uint16(slices.Index(nodes, v) + 2)
	}
	key := make([]byte, 0, 3*maxShapeNodes)
	for _, v := range nodes {
		high, low := k.Children(v)
		key = binary.BigEndian.AppendUint16(append(key, byte(place(p.order.vars[k.Level(v)]))), edge(high)<<8|edge(low))
	}
	clauses, ok := p.shapes[string(key)]
	if !ok {
		clauses = p.primes(u, maxClauses)
		for _, clause := range clauses {
			for i, lit := range clause {
				clause[i] = signed(place(lit.Var()), lit > 0)
			}
		}
		if p.shapes == nil || len(p.shapes) == maxShapes {
			p.shapes = map[string][][]Lit{}
		}
		p.shapes[string(key)] = clauses
	}
	if len(clauses) > maxClauses {
		halt.On(ErrTooManyClauses)
	}
	return vars, clauses
}

// primes returns the clauses for u: the cubes of an irredundant cover of ¬u,
// negated. They are sorted by their literals, and those by variable.
func (p *Prover) primes(u kernel.Node, maxClauses int) [][]Lit {
	s := coverSearch{p: p, covers: map[[2]kernel.Node]*cover{}, firsts: map[kernel.Node]Var{}, most: maxClauses}
	off := p.table.Not(u)
	var clauses [][]Lit
	s.cover(off, off).each(nil, func(cube []Lit) {
		if len(clauses)%1024 == 0 {
			p.poll()
		}
		clause := make([]Lit, len(cube))
		for i, lit := range cube {
			clause[i] = -lit
		}
		clauses = append(clauses, clause)
	})
	slices.SortFunc(clauses, func(a, b []Lit) int {
		return slices.CompareFunc(a, b, func(l, m Lit) int { return cmp.Or(cmp.Compare(l.Var(), m.Var()), cmp.Compare(m, l)) })
	})
	return clauses
}

// cover is a set of cubes: those with ¬x, those with x, and those without either.
type cover struct {
	x                  Var
	low, high, neither *cover
	function           kernel.Node
	cubes              int
}

var (
	noCube    = &cover{function: kernel.False}
	emptyCube = &cover{function: kernel.True, cubes: 1}
)

func (c *cover) each(cube []Lit, visit func([]Lit)) {
	for ; c.x != 0; c = c.neither {
		longer := append(cube, -Lit(c.x))
		c.low.each(longer, visit)
		longer[len(cube)] = Lit(c.x)
		c.high.each(longer, visit)
		cube = longer[:len(cube)]
	}
	if c == emptyCube {
		visit(cube)
	}
}

// coverSearch is Minato and Morreale's algorithm. It splits on variables in
// the order of their numbers, whatever the order of the BDDs is.
type coverSearch struct {
	p      *Prover
	covers map[[2]kernel.Node]*cover
	firsts map[kernel.Node]Var
	most   int
}

// first returns the lowest-numbered variable of u.
func (s *coverSearch) first(u kernel.Node) Var {
	if u <= kernel.True {
		return math.MaxInt32
	}
	v, ok := s.firsts[u]
	if !ok {
		high, low := s.p.table.Children(u)
		v = min(s.p.order.vars[s.p.table.Level(u)], s.first(high), s.first(low))
		s.firsts[u] = v
	}
	return v
}

// cover returns prime cubes within upper that cover lower, none of them redundant.
func (s *coverSearch) cover(lower, upper kernel.Node) *cover {
	if lower == kernel.False {
		return noCube
	}
	if upper == kernel.True {
		return emptyCube
	}
	key := [2]kernel.Node{lower, upper}
	if c := s.covers[key]; c != nil {
		return c
	}
	k := s.p.table
	minus := func(u, v kernel.Node) kernel.Node { return k.Ite(v, kernel.False, u) }
	c := &cover{x: min(s.first(lower), s.first(upper))}
	level := s.p.order.level(c.x)
	lower1, lower0 := k.Restrict(lower, level, true), k.Restrict(lower, level, false)
	upper1, upper0 := k.Restrict(upper, level, true), k.Restrict(upper, level, false)
	c.low = s.cover(minus(lower0, upper1), upper0)
	c.high = s.cover(minus(lower1, upper0), upper1)
	c.neither = s.cover(k.Or(minus(lower0, c.low.function), minus(lower1, c.high.function)), k.And(upper0, upper1))
	c.function = k.Or(k.Ite(k.Literal(level, true), c.high.function, c.low.function), c.neither.function)
	if c.cubes = c.low.cubes + c.high.cubes + c.neither.cubes; c.cubes > s.most {
		halt.On(ErrTooManyClauses)
	}
	s.covers[key] = c
	return c
}
