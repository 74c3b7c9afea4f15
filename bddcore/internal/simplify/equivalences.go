package simplify

import (
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/working"
)

// A binary clause is two implications. The literals on a cycle of those are
// equal, so one of them can stand for all (Aspvall, Plass and Tarjan, 1979).

// implications is the graph of the binary clauses.
type implications struct {
	first []int32 // by literal: where its arcs begin
	arcs  []arc
}

type arc struct {
	to     lit
	clause place
}

func (g *implications) from(l lit) []arc { return g.arcs[g.first[l]:g.first[l+1]] }

func (s *simplifier) implications() *implications {
	g := &implications{first: make([]int32, len(s.marked)+1)}
	var binaries []place
	for c := range s.Without(garbage) {
		if lits := s.Lits(c); len(lits) == 2 {
			binaries = append(binaries, c)
			g.first[lits[0].Not()]++
			g.first[lits[1].Not()]++
		}
	}
	for l := 1; l < len(g.first); l++ {
		g.first[l] += g.first[l-1]
	}
	g.arcs = make([]arc, 2*len(binaries))
	for _, c := range binaries {
		lits := s.Lits(c)
		for i, l := range lits {
			g.first[l.Not()]--
			g.arcs[g.first[l.Not()]] = arc{lits[1-i], c}
		}
	}
	s.spend(len(s.Words)/16 + 2*len(g.arcs) + len(g.first))
	return g
}

// components numbers the literals' strongly connected components from 1, by Tarjan's algorithm.
func (g *implications) components() []int32 {
	type frame struct {
		l           lit
		index, next int32
	}
	n := len(g.first) - 1
	component, low := make([]int32, n), make([]int32, n)
	var path []frame
	var open []lit
	var clock, count int32
	enter := func(l lit) {
		clock++
		low[l], open, path = clock, append(open, l), append(path, frame{l, clock, g.first[l]})
	}
	for root := range lit(n) {
		if low[root] == 0 {
			enter(root)
		}
		for len(path) > 0 {
			f := &path[len(path)-1]
			if f.next < g.first[f.l+1] {
				if to := g.arcs[f.next].to; low[to] == 0 {
					enter(to) // and come back to this arc
				} else if f.next++; component[to] == 0 {
					low[f.l] = min(low[f.l], low[to])
				}
				continue
			}
			if path = path[:len(path)-1]; low[f.l] == f.index {
				for count++; component[f.l] == 0; open = open[:len(open)-1] {
					component[open[len(open)-1]] = count
				}
			}
		}
	}
	return component
}

func (s *simplifier) hasNewBinary() bool {
	first := max(s.decomposed, 1)
	s.decomposed = s.End()
	for c := range s.From(first, garbage) {
		if s.Size(c) == 2 {
			return true
		}
	}
	return false
}

func (s *simplifier) equivalences() (found int) {
	if !s.hasNewBinary() {
		return 0
	}
	g := s.implications()
	component := g.components()
	// For each literal l of a component: its representative r, and the clause r → l.
	representative, implied := make([]lit, len(component)), make([]place, len(component))
	var members []lit
	spread := func(r lit) {
		representative[r] = r
		for queue := []lit{r}; len(queue) > 0 && !s.Refuted; queue = queue[1:] {
			from := queue[0]
			for _, a := range g.from(from) {
				if component[a.to] != component[r] || representative[a.to] != 0 {
					continue
				}
				reasons := []place{implied[from], a.clause}
				if from == r {
					reasons = reasons[1:]
				}
				representative[a.to], implied[a.to] = r, s.derive(slices.Compact([]lit{r.Not(), a.to}), learned, reasons...)
				if a.to == r.Not() { // it implies its own negation, and the other way round
					cdcl.Propagate(s.Database, 0)
					return
				}
				queue, members = append(queue, a.to), append(members, a.to)
			}
		}
	}
	// A frozen variable represents its component if it can.
	for _, frozen := range [...]bool{true, false} {
		for v := 1; v <= s.Vars() && !s.Refuted; v++ {
			if r := working.Positive(v); s.Frozen[v] == frozen && representative[r] == 0 {
				spread(r)
				spread(r.Not())
			}
		}
	}
	if len(members) == 0 || s.Refuted {
		return 0
	}
	for _, l := range members {
		if s.Frozen[l.Var()] {
			representative[l] = l
			s.Set(implied[l], garbage)
		} else {
			s.remove(l, implied[l:l+1])
			found++
		}
	}
	s.substitute(representative, implied)
	return found / 2
}

// substitute rewrites every clause over the representatives.
func (s *simplifier) substitute(representative []lit, implied []place) {
	var reasons []place
	for c := range s.Without(garbage) {
		if !slices.ContainsFunc(s.Lits(c), func(l lit) bool { return representative[l] != l }) {
			continue
		}
		s.lits, reasons = s.lits[:0], reasons[:0]
		tautology := false
		for _, l := range s.Lits(c) {
			r := representative[l]
			if r != l {
				reasons = append(reasons, implied[l.Not()])
			}
			if tautology = tautology || s.marked[r.Not()]; !s.marked[r] {
				s.marked[r], s.lits = true, append(s.lits, r)
			}
		}
		if s.mark(s.lits, false); !tautology {
			s.derive(s.lits, s.Info(c), append(reasons, c)...)
		}
		s.drop(c)
	}
}
