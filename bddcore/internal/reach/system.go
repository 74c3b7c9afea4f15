// Package reach decides a machine by computing its reachable states as a BDD,
// or the states that can reach a bad one (Coudert, Berthet and Madre, 1989; Burch
// and others, LICS 1990). It does so without proof, in a table of its own.
// [Prove] then justifies a single image, which shows that the result is an invariant.
//
// Each input and latch has two neighbouring levels: an even one for its value
// now, and the odd one below for a latch's value after the step.
package reach

import (
	"slices"

	"bdds/bddcore/internal/aig"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/sift"
	"bdds/bddcore/internal/slice"
	"bdds/proofout/cnf"
)

// An Account is told of a System's work. Each of its functions may halt.
type Account struct {
	Table   func(nodes int, calls int64) // so far
	Reserve func(bytes int)
	Meter   halt.Meter
	Limit   int // the most nodes that Table allows, garbage included
}

// A System is a machine as BDDs. A bare node is valid until the next tidy.
type System struct {
	circuit *aig.Circuit
	account Account
	k       *kernel.Table
	order   []int          // the inputs and latches that matter, from the root down
	levels  []kernel.Level // by variable: its even level

	// These are the roots of the table.
	gates    []kernel.Node // by variable, while the relation is being made
	parts    []kernel.Node // the transition relation is their conjunction; the first is the constraints
	rings    []kernel.Node // the states that each image has added
	reached  kernel.Node
	bad      kernel.Node // with the constraints
	clusters [][]int     // for each part but the first, the latches whose next values it gives

	collectAt, siftAt int // in nodes
}

const (
	tableSize = 1 << 12
	firstSift = 1 << 12
)

// Order lists the cone of influence of some literals: the inputs and latches on which they
// depend, after any number of steps. A depth-first walk puts those together that feed the same gates.
func Order(c *aig.Circuit, roots []aig.Lit) (order []int) {
	seen := make([]bool, c.Vars()+1)
	seen[0] = true
	for roots = slices.Clone(roots); len(roots) > 0; roots = roots[1:] {
		for stack := []aig.Lit{roots[0]}; len(stack) > 0; {
			v := stack[len(stack)-1].Var()
			switch stack = stack[:len(stack)-1]; {
			case seen[v]:
			case v > c.Leaves():
				operands := c.Operands(v)
				stack = append(stack, operands[1], operands[0])
			default:
				if order = append(order, v); c.IsLatch(v) {
					roots = append(roots, c.Latch(v).Next)
				}
			}
			seen[v] = true
		}
	}
	return order
}

// New builds the BDDs of the latches in order, which must hold all that they, the constraints and the bad state depend on.
func New(c *aig.Circuit, order []int, account Account) *System {
	s := &System{circuit: c, siftAt: firstSift}
	s.open(account)
	s.install(order)
	latches := s.latches()
	roots := slices.Concat(slice.Map(latches, func(v int) aig.Lit { return c.Latch(v).Next }), c.Constraints, []aig.Lit{c.Bad})
	s.buildGates(roots)
	allowed := kernel.True
	for _, l := range c.Constraints {
		allowed = s.k.And(allowed, s.function(l))
	}
	s.parts, s.bad = []kernel.Node{allowed}, s.k.And(allowed, s.function(c.Bad))
	for _, v := range latches {
		s.parts = append(s.parts, s.k.Xor(s.k.Literal(s.levels[v]+1, false), s.function(c.Latch(v).Next)))
	}
	s.gates = nil
	s.tidy()
	s.cluster(latches)
	s.k.Poll()
	return s
}

func (s *System) open(account Account) {
	k := kernel.New(tableSize)
	k.Poll, k.Reserve = func() { account.Table(k.Len(), k.Work()) }, account.Reserve
	s.k, s.account = k, account
}

func (s *System) install(order []int) {
	s.order, s.levels = order, make([]kernel.Level, s.circuit.Leaves()+1)
	for i, v := range order {
		s.levels[v] = kernel.Level(2 * i)
	}
}

func (s *System) latches() []int {
	return slices.DeleteFunc(slices.Clone(s.order), func(v int) bool { return !s.circuit.IsLatch(v) })
}

// buildGates leaves the BDDs of the roots in gates, and drops each of the others after its last use.
func (s *System) buildGates(roots []aig.Lit) {
	c := s.circuit
	cone, readers := aig.Cone(c, roots...), make([]int32, c.Vars()+1)
	for _, l := range roots {
		readers[l.Var()]++
	}
	for v := c.Leaves() + 1; v <= c.Vars(); v++ {
		if x := c.Operands(v); cone[v] {
			readers[x[0].Var()]++
			readers[x[1].Var()]++
		}
	}
	s.gates = make([]kernel.Node, c.Vars()+1)
	for v := c.Leaves() + 1; v <= c.Vars(); v++ {
		if !cone[v] {
			continue
		}
		x := c.Operands(v)
		s.gates[v] = s.k.And(s.function(x[0]), s.function(x[1]))
		for _, l := range x {
			if readers[l.Var()]--; readers[l.Var()] == 0 {
				s.gates[l.Var()] = kernel.False
			}
		}
		s.tidy()
	}
}

func (s *System) function(l aig.Lit) kernel.Node {
	switch v := l.Var(); {
	case v == 0:
		return kernel.Node(l)
	case v <= s.circuit.Leaves():
		return s.k.Literal(s.levels[v], !l.Negated())
	case l.Negated():
		return s.k.Not(s.gates[v])
	default:
		return s.gates[v]
	}
}

func (s *System) roots(visit func(*kernel.Node)) {
	for _, list := range [...][]kernel.Node{s.gates, s.parts, s.rings} {
		for i := range list {
			visit(&list[i])
		}
	}
	visit(&s.reached)
	visit(&s.bad)
}

func (s *System) living() []kernel.Node {
	var roots []kernel.Node
	s.roots(func(u *kernel.Node) { roots = append(roots, *u) })
	return s.k.BottomUp(roots...)
}

// tidy collects when the table has doubled, and sifts when what is left has.
func (s *System) tidy() {
	if s.account.Meter(8); s.k.Len() < s.collectAt {
		return
	}
	s.account.Meter(4*s.k.Len() + len(s.gates) + len(s.rings))
	if s.k.Collect(s.roots); s.k.Len() >= s.siftAt {
		s.sift()
		s.siftAt = max(2*s.k.Len(), s.siftAt*3/2)
	}
	s.k.Poll() // small operations never do
	s.collectAt = min(max(2*s.k.Len(), tableSize), (s.k.Len()+s.account.Limit)/2)
}

// siftCost is how many units of a meter it takes to move a node past another level.
const siftCost = 4

// sift finds a better order, and moves all BDDs into it.
func (s *System) sift() {
	levels := make([]cnf.Var, 2*len(s.order))
	for i := range levels {
		levels[i] = cnf.Var(i)
	}
	table, refs := sift.NewTable(levels), make([]sift.Ref, s.k.Len())
	refs[kernel.True] = sift.True
	for _, u := range s.living() {
		high, low := s.k.Children(u)
		refs[u] = table.Add(cnf.Var(s.k.Level(u)), refs[high], refs[low])
	}
	s.roots(func(u *kernel.Node) { table.Root(refs[*u]) })
	levels = table.SiftPairs(func(work int) { s.account.Meter(siftCost * work) })
	order := make([]int, len(s.order))
	for i := range order {
		order[i] = s.order[levels[2*i]/2]
	}
	s.install(order)

	s.k.Collect(func(func(*kernel.Node)) {})
	nodes := map[sift.Ref]kernel.Node{sift.False: kernel.False, sift.True: kernel.True}
	var read func(sift.Ref) kernel.Node
	read = func(r sift.Ref) kernel.Node {
		if _, ok := nodes[r]; !ok {
			depth, high, low := table.Node(r)
			nodes[r] = s.k.Make(kernel.Level(depth), read(high), read(low))
		}
		return nodes[r]
	}
	s.roots(func(u *kernel.Node) { *u = read(refs[*u]) })
}

// Copy returns a System with a table of its own.
func (s *System) Copy(account Account) *System {
	t, nodes := *s, make([]kernel.Node, s.k.Len())
	t.open(account)
	t.parts, t.rings, nodes[kernel.True] = slices.Clone(s.parts), slices.Clone(s.rings), kernel.True
	for _, u := range s.living() {
		high, low := s.k.Children(u)
		nodes[u] = t.k.Make(s.k.Level(u), nodes[high], nodes[low])
	}
	t.roots(func(u *kernel.Node) { *u = nodes[*u] })
	return &t
}
