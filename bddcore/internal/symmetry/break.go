package symmetry

import (
	"cmp"
	"errors"
	"math/bits"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/redundancy"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// A Breaking is what symmetries allow one to assume.
type Breaking struct {
	Steps   []redundancy.Step
	Fixed   []cnf.Lit   // were taken as true by symmetry
	Rows    [][]cnf.Lit // were sorted
	Pure    int         // literals were taken as true since their negations had gone
	Worth   int         // about the number of variables that the steps save a search
	Refuted bool        // the last step is the empty clause
}

// A breaker applies one rule after the other, each to the graph of what the last has left.
type breaker struct {
	*formula
	Breaking
	stated map[cnf.Lit]bool // the unit clauses
}

const (
	// maxChoices is the most clauses or orbits that a rule tries.
	maxChoices = 8
	// The work is bounded by some seconds. What is found by then stands.
	budget = 1<<31 - 1
)

var errBudget = errors.New("the search for symmetries has taken its share")

// Break assumes what the symmetries of a problem allow, and moves no frozen variable. Whenever the
// graph shows that there may be some, it tells likely the share of the variables that they would move.
func Break(problem working.Problem, frozen []bool, likely func(share float64), spend halt.Meter) Breaking {
	b, left := breaker{stated: map[cnf.Lit]bool{}}, budget
	halt.Unless(errBudget, func() {
		// Where many variables have a twin, the formula hides a smaller one, which is left to other means.
		pairs, many := findTwins(problem, frozen, spend), problem.Vars/3+1
		if len(pairs) >= many {
			likely(1)
		}
		b.formula = load(problem, frozen, func(work int) {
			if left -= work; left < 0 {
				halt.On(errBudget)
			}
			spend(work)
		})
		for _, lits := range b.clauses {
			if len(lits) == 1 {
				b.stated[lits[0]] = true
			}
		}
		if len(pairs) >= many && b.settle() {
			if b.fixTwins(pairs); len(b.Fixed) >= many {
				b.settle()
				return
			}
		}
		for !b.Refuted && b.settle() {
			g := b.graph()
			likely(float64(len(g.movable())) / float64(g.literals()))
			if !b.choose(g, true) && !b.sort(g, 3) && !b.flip(g) && !b.choose(g, false) && !b.sort(g, 2) {
				return
			}
		}
	})
	if b.Fixed == nil && b.Rows == nil {
		return Breaking{}
	}
	return b.Breaking
}

func (b *breaker) assume(steps ...redundancy.Step) {
	for _, step := range steps {
		if b.add(step.Clause); len(step.Clause) == 1 {
			b.stated[step.Clause[0]] = true
		}
	}
	b.Steps = append(b.Steps, steps...)
}

// settle propagates, and once a rule has applied, takes pure literals as true. It reports whether clauses are left.
func (b *breaker) settle() bool {
	for {
		units, ok := b.propagate()
		if !ok {
			b.Steps, b.Refuted = append(b.Steps, redundancy.Step{}), true
			return false
		}
		for _, lit := range units {
			if !b.stated[lit] {
				b.Steps = append(b.Steps, redundancy.Step{Clause: []cnf.Lit{lit}})
			}
		}
		if b.Fixed == nil && b.Rows == nil || !b.takePure() {
			return len(b.clauses) > 0
		}
	}
}

func (b *breaker) takePure() (any bool) {
	occurs := make([]bool, 2*len(b.frozen))
	for _, lits := range b.clauses {
		b.spend(len(lits))
		for _, lit := range lits {
			occurs[working.LitOf(lit)] = true
		}
	}
	for l := range working.Lit(len(occurs)) {
		if lit := l.Dimacs(); occurs[l] && !occurs[l.Not()] && !b.frozen[l.Var()] {
			b.assume(redundancy.Step{Clause: []cnf.Lit{lit}, Map: []redundancy.Pair{{From: lit, To: redundancy.True}}})
			b.Pure, any = b.Pure+1, true
		}
	}
	return any
}

func (b *breaker) fix(g *graph, lit cnf.Lit, cases []cnf.Lit) bool {
	steps := g.cover([]cnf.Lit{lit}, cases)
	if b.assume(steps...); steps != nil {
		b.Fixed, b.Worth = append(b.Fixed, lit), b.Worth+bits.Len(uint(len(cases)))
	}
	return steps != nil
}

// choose takes one literal of a clause as true, if symmetries map it to each of the others. It prefers the
// choice that keeps most of the symmetry. One that implies nothing is worth less than a sorted row.
func (b *breaker) choose(g *graph, mustImply bool) bool {
	type choice struct {
		lits  []cnf.Lit
		cells int // of the literals that it leaves open
	}
	var choices []choice
	seen := map[[2]int]bool{}
	for _, lits := range b.clauses {
		b.spend(len(lits))
		kind := [2]int{int(g.coarse.cell[g.of(lits[0])]), len(lits)}
		if slices.ContainsFunc(lits, func(lit cnf.Lit) bool { return !g.alike(lit, lits[0]) }) || seen[kind] {
			continue
		}
		if seen[kind] = true; !mustImply || slices.ContainsFunc(g.neighbours(g.of(-lits[0])), g.isLiteral) {
			choices = append(choices, choice{lits: lits})
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return len(b.lits) - len(a.lits) })
	choices = choices[:min(len(choices), maxChoices)]
	for i := 0; i < len(choices) && len(choices) > 1; i++ {
		choices[i].cells = b.cellsAfter(g, choices[i].lits[0])
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(a.cells, b.cells) })
	return slices.ContainsFunc(choices, func(c choice) bool { return b.fix(g, c.lits[0], c.lits[1:]) })
}

// cellsAfter counts the kinds of literals that are left open if one is true.
func (b *breaker) cellsAfter(g *graph, lit cnf.Lit) int {
	implied, ok := b.implied(-lit)
	if !ok {
		return 0
	}
	p := g.coarse
	defer p.undo(len(p.splits))
	g.individualise(p, g.of(lit))
	open := map[int32]bool{}
	for _, cell := range p.cell[:g.literals()] {
		open[cell] = true
	}
	for _, lit := range implied {
		if g.vertex[lit.Var()] != 0 {
			delete(open, p.cell[g.of(lit)])
			delete(open, p.cell[g.of(-lit)])
		}
	}
	return len(open)
}

// flip takes a literal as true that a symmetry maps to its negation.
func (b *breaker) flip(g *graph) bool {
	flippable := slices.DeleteFunc(g.movable(), func(v vertex) bool { return g.coarse.cell[v] != g.coarse.cell[v^1] })
	lits := g.lits(classes(g.coarse, flippable))
	return slices.ContainsFunc(lits[:min(len(lits), maxChoices)], func(lit cnf.Lit) bool { return b.fix(g, lit, []cnf.Lit{-lit}) })
}

// sort sorts the longest row that it finds of literals which symmetries permute at will, if that has so many.
func (b *breaker) sort(g *graph, least int) bool {
	var best []redundancy.Step
	firsts, p := classes(g.coarse, g.movable()), g.coarse.clone()
	var tried []cnf.Lit
	for _, first := range firsts[:min(len(firsts), 2*maxChoices)] {
		// The negations of a row are a row too.
		if lit := g.lit(first); len(p.cellOf(first)) > max(len(best)+1, least-1) && !slices.ContainsFunc(tried, func(l cnf.Lit) bool { return g.alike(l, -lit) }) {
			if steps := g.grow(p, []cnf.Lit{lit}); len(steps) > len(best) {
				best = steps
			}
			tried = append(tried, lit)
		}
	}
	if len(best)+1 < least {
		return false
	}
	row := []cnf.Lit{best[0].Clause[0]}
	for _, step := range best {
		row = append(row, -step.Clause[1])
	}
	b.assume(best...)
	b.Rows, b.Worth = append(b.Rows, row), b.Worth+len(row)-bits.Len(uint(len(row)))
	return true
}

// grow returns the steps that make a row longer. In p all its literals but the last are singled out,
// and the next must be like the last. Of several kinds the commonest promises most; for the second literal all are tried.
func (g *graph) grow(p *partition, row []cnf.Lit) (best []redundancy.Step) {
	last := g.of(row[len(row)-1])
	alike := slices.DeleteFunc(slices.Clone(p.cellOf(last)), func(v vertex) bool { return v/2 == last/2 })
	defer p.undo(len(p.splits))
	g.individualise(p, last)
	nexts := classes(p, alike)
	for _, next := range nexts[:min(len(nexts), maxChoices)] {
		if best != nil && (len(row) > 1 || len(p.cellOf(next)) <= len(best)) {
			break
		}
		if step := g.sortIn(row, g.lit(next)); step.Map != nil && !g.has[redundancy.Hash(step.Clause)] {
			if steps := g.grow(p, append(slices.Clip(row), g.lit(next))); len(steps) >= len(best) {
				best = slices.Insert(steps, 0, step)
			}
		}
	}
	return best
}
