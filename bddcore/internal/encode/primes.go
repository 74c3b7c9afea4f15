package encode

import (
	"cmp"
	"math"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
)

// Primes returns the clauses for u: the cubes of an irredundant cover of ¬u,
// negated. They are sorted by their literals, and those by variable.
func Primes(m *manager.Manager, u kernel.Node, maxClauses int) [][]literal {
	s := coverSearch{m: m, covers: map[[2]kernel.Node]*cover{}, firsts: map[kernel.Node]variable{}, most: maxClauses}
	off := m.Table.Not(u)
	var clauses [][]literal
	s.cover(off, off).each(nil, func(cube []literal) {
		if len(clauses)%1024 == 0 {
			m.Poll()
		}
		clause := make([]literal, len(cube))
		for i, lit := range cube {
			clause[i] = -lit
		}
		clauses = append(clauses, clause)
	})
	slices.SortFunc(clauses, func(a, b []literal) int {
		return slices.CompareFunc(a, b, func(l, m literal) int { return cmp.Or(cmp.Compare(l.Var(), m.Var()), cmp.Compare(m, l)) })
	})
	return clauses
}

// cover is a set of cubes: those with ¬x, those with x, and those without either.
type cover struct {
	x                  variable
	low, high, neither *cover
	function           kernel.Node
	cubes              int
}

var (
	noCube    = &cover{function: kernel.False}
	emptyCube = &cover{function: kernel.True, cubes: 1}
)

func (c *cover) each(cube []literal, visit func([]literal)) {
	for ; c.x != 0; c = c.neither {
		longer := append(cube, -literal(c.x))
		c.low.each(longer, visit)
		longer[len(cube)] = literal(c.x)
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
	m      *manager.Manager
	covers map[[2]kernel.Node]*cover
	firsts map[kernel.Node]variable
	most   int
}

// first returns the lowest-numbered variable of u.
func (s *coverSearch) first(u kernel.Node) variable {
	if u <= kernel.True {
		return math.MaxInt32
	}
	v, ok := s.firsts[u]
	if !ok {
		high, low := s.m.Table.Children(u)
		v = min(s.m.Order.Var(s.m.Table.Level(u)), s.first(high), s.first(low))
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
	k := s.m.Table
	minus := func(u, v kernel.Node) kernel.Node { return k.Ite(v, kernel.False, u) }
	c := &cover{x: min(s.first(lower), s.first(upper))}
	level := s.m.Order.Level(c.x)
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
