package symmetry

import (
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/redundancy"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// A formula is clauses under unit propagation. A symmetry need only keep what that leaves of them.
type formula struct {
	propagator cdcl.Propagator
	clauses    [][]cnf.Lit // those that are not satisfied, without their false literals
	isTrue     map[cnf.Lit]bool
	frozen     []bool // by variable
	spend      halt.Meter
	known      known
}

// load takes frozen, which may be nil, by variable.
func load(problem working.Problem, frozen []bool, spend halt.Meter) *formula {
	f := &formula{isTrue: map[cnf.Lit]bool{}, frozen: make([]bool, problem.Vars+1), spend: spend}
	copy(f.frozen, frozen)
	for given := range problem.Clauses {
		spend(32 + 8*len(given))
		if lits, tautology := working.Distinct(given); !tautology {
			f.add(lits)
		}
	}
	return f
}

func (f *formula) add(lits []cnf.Lit) {
	f.propagator.Add(lits...)
	f.clauses = append(f.clauses, lits)
}

// implied lists what is true if a clause is false. ok is false on a conflict.
func (f *formula) implied(clause ...cnf.Lit) (lits []cnf.Lit, ok bool) {
	hints, units := f.propagator.Derive(clause)
	for _, unit := range units {
		lits = append(lits, unit.Lit)
	}
	f.spend(64 * len(lits))
	return lits, hints == nil
}

// propagate reduces the clauses, and returns the literals that have become true.
func (f *formula) propagate() (units []cnf.Lit, ok bool) {
	units, ok = f.implied()
	if units = slices.DeleteFunc(units, f.holds); len(units) == 0 {
		return nil, ok
	}
	value := make([]bool, 2*len(f.frozen))
	for _, lit := range units {
		f.isTrue[lit], value[working.LitOf(lit)] = true, true
	}
	isFalse := func(lit cnf.Lit) bool { return value[working.LitOf(-lit)] }
	f.clauses = slices.DeleteFunc(f.clauses, func(lits []cnf.Lit) bool {
		f.spend(2 * len(lits))
		return slices.ContainsFunc(lits, func(lit cnf.Lit) bool { return isFalse(-lit) })
	})
	for i, lits := range f.clauses {
		if slices.ContainsFunc(lits, isFalse) {
			f.clauses[i] = slices.DeleteFunc(slices.Clone(lits), isFalse)
		}
	}
	return units, true
}

func (f *formula) holds(lit cnf.Lit) bool { return f.isTrue[lit] }

func (f *formula) graph(named ...cnf.Lit) *graph {
	unassigned := slices.DeleteFunc(slices.Clone(named), func(lit cnf.Lit) bool { return f.holds(lit) || f.holds(-lit) })
	g := newGraph(f.clauses, unassigned, f.frozen, f.spend)
	g.known = &f.known
	return g
}

// cover returns the steps to a goal, given cases of which one holds if the goal is false, or nil. Each
// case needs a symmetry that gives its value to a literal of the goal. The steps are "the goal, or not
// this case", and each map satisfies the earlier ones with the goal. Then propagation leaves no case.
func (g *graph) cover(goal, cases []cnf.Lit) (steps []redundancy.Step) {
	for _, lit := range cases {
		var symmetry permutation
		for i := 0; i < len(goal) && symmetry == nil; i++ {
			symmetry = g.send(goal[i], lit)
		}
		if symmetry == nil {
			return nil
		}
		clause, _ := working.Distinct(append(slices.Clip(goal), -lit))
		steps = append(steps, redundancy.Step{Clause: clause, Map: symmetry})
	}
	if len(steps) > 0 {
		steps[len(steps)-1].Clause = goal // the last case is implied
	}
	return steps
}

// sortIn returns the step that puts a literal after a sorted row, with no map if there is none. It is
// one of insertion sort: the literal goes to the front, as a swap of neighbours would unsort the row.
func (g *graph) sortIn(row []cnf.Lit, next cnf.Lit) redundancy.Step {
	return redundancy.Step{Clause: []cnf.Lit{row[len(row)-1], -next}, Map: g.find(append(slices.Clip(row), next), slices.Concat([]cnf.Lit{next}, row))}
}

// Sort returns the steps that put the true ones among some literals first, as far as it finds symmetries for them.
func Sort(problem working.Problem, row []cnf.Lit, spend halt.Meter) (steps []redundancy.Step) {
	f := load(problem, nil, spend)
	f.propagate()
	g, first := f.graph(row...), 0
	for i := 1; i < len(row); i++ {
		step := g.sortIn(row[first:i], row[i])
		if _, open := f.implied(step.Clause...); step.Map == nil && open {
			break
		} else if step.Map == nil {
			first = i
		}
		steps = append(steps, step)
	}
	return steps
}

// Justify returns steps that end in a clause, or nil. It looks for symmetries of the first problem, which may be
// all of the second or a part of it, and takes the first steps that accept passes.
func Justify(symmetric, whole working.Problem, goal []cnf.Lit, accept func([]redundancy.Step) bool, spend halt.Meter) []redundancy.Step {
	f, all := load(symmetric, nil, spend), load(whole, nil, spend)
	implied, open := all.implied(goal...)
	if !open {
		return []redundancy.Step{{Clause: goal}}
	}
	f.propagate()
	all.propagate()
	var choices [][]cnf.Lit
	for _, lit := range implied {
		choices, all.isTrue[lit] = append(choices, []cnf.Lit{lit}), true
	}
	for _, lits := range all.clauses {
		if !slices.ContainsFunc(lits, all.holds) {
			choices = append(choices, slices.DeleteFunc(slices.Clone(lits), func(lit cnf.Lit) bool { return all.holds(-lit) }))
		}
	}
	g := f.graph(goal...)
	choices = slices.DeleteFunc(choices, func(cases []cnf.Lit) bool {
		return slices.ContainsFunc(cases, func(lit cnf.Lit) bool {
			return !slices.ContainsFunc(goal, func(own cnf.Lit) bool { return g.alike(own, lit) })
		})
	})
	slices.SortStableFunc(choices, func(a, b []cnf.Lit) int { return len(a) - len(b) })
	for _, cases := range choices[:min(len(choices), 4*maxChoices)] {
		if steps := g.cover(goal, cases); steps != nil && accept(steps) {
			return steps
		}
	}
	return nil
}

// Orbits says what symmetries there are.
type Orbits struct {
	Symmetries, Variables, Orbits, Largest int // the orbits are those of the variables that move
	Negating                               bool
}

// Survey looks for symmetries that join the variables into orbits.
func Survey(problem working.Problem, spend halt.Meter) (o Orbits) {
	f := load(problem, nil, spend)
	f.propagate()
	g := f.graph()
	parent := make([]vertex, g.literals())
	for v := range parent {
		parent[v] = vertex(v)
	}
	root := func(v vertex) vertex {
		for ; parent[v] != v; v = parent[v] {
			parent[v] = parent[parent[v]]
		}
		return v
	}
	for _, first := range classes(g.coarse, g.movable()) {
		for _, v := range g.coarse.cellOf(first) {
			if root(v) == root(first) {
				continue
			}
			symmetry := g.send(g.lit(first), g.lit(v))
			for _, pair := range symmetry {
				parent[root(g.of(pair.From))] = root(g.of(pair.To))
				parent[root(g.of(-pair.From))] = root(g.of(-pair.To))
			}
			o.Symmetries += min(len(symmetry), 1)
		}
	}
	sizes := map[vertex]int{}
	for v := vertex(0); v < g.literals(); v += 2 {
		sizes[min(root(v), root(v+1))]++
	}
	for v, size := range sizes {
		if negating := root(v^1) == v; size > 1 || negating {
			o.Variables, o.Orbits, o.Largest, o.Negating = o.Variables+size, o.Orbits+1, max(o.Largest, size), o.Negating || negating
		}
	}
	return o
}
