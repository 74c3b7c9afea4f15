package qbf

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/queue"
	"bdds/bddcore/internal/slice"
)

// A trial is bucket elimination in one BDD order, with no proof.
type trial struct {
	terms
	problem *Problem
	plan    Plan
	cost    cost
	refuted bool

	shapes  []shape        // by term
	bucket  [][]int        // by level: the terms that mention it, and some that are used up
	count   []int          // by level: how many of those are left
	weight  []int          // and the sum of their sizes
	block   int32          // the existential block that is being eliminated
	queue   queue.Min[int] // its variables by cost, counted from the deepest
	touched []kernel.Level // those whose cost is out of date, some more than once
	choices []choice       // what a winning move is read from
	seen    []int          // by level: the stamp of the walk that met it last
	stamp   int

	// spend is told of the work that is no recursive call of the kernel, in memory accesses.
	spend halt.Meter
}

// A shape is what the choice of the next variable knows of a term.
type shape struct {
	levels []kernel.Level
	size   int
}

func newTrial(p *Problem, order []Var, c cost) *trial {
	n := len(order)
	return &trial{
		terms: newTerms(p, order), problem: p, plan: Plan{Order: order}, cost: c,
		bucket: make([][]int, n), count: make([]int, n), weight: make([]int, n), seen: make([]int, n), block: -1,
	}
}

func (t *trial) place(level kernel.Level) Place { return t.problem.Places[t.order[level]] }

// run decides the problem.
func (t *trial) run() *Plan {
	for _, term := range t.problem.Terms {
		t.addTerm(t.build(term))
	}
	for i := 0; i < len(t.problem.Terms) && !t.refuted; i++ {
		if t.nodes[i] == kernel.False {
			t.apply(Step{Terms: []int{i}})
		} else {
			t.reduce(i)
		}
	}
	blocks := map[int32][]kernel.Level{}
	for level := range kernel.Level(len(t.order)) {
		block := t.place(level).Block
		blocks[block], t.block = append(blocks[block], level), max(t.block, block)
	}
	// No term is left to a universal block: reduce has seen to that.
	for t.block -= t.block % 2; t.block >= 0 && !t.refuted; t.block -= 2 {
		t.eliminateBlock(blocks[t.block])
	}
	if t.plan.True = !t.refuted; t.plan.True {
		t.chooseMove()
	}
	return &t.plan
}

// addTerm files a BDD under each of its variables.
func (t *trial) addTerm(u kernel.Node) (term int) {
	term = len(t.nodes)
	nodes := t.table.Reach(u)
	s := shape{size: len(nodes)}
	t.stamp++
	for _, v := range nodes {
		if level := t.table.Level(v); t.seen[level] != t.stamp {
			t.seen[level], s.levels = t.stamp, append(s.levels, level)
			t.bucket[level] = append(t.bucket[level], term)
			t.count[level]++
			t.weight[level] += s.size
		}
	}
	t.nodes, t.shapes = append(t.nodes, u), append(t.shapes, s)
	t.spend(2*len(nodes) + 32)
	return term
}

// apply takes a step, and returns the new term.
func (t *trial) apply(s Step) int {
	u, v := t.operands(s)
	levels := slice.Map(s.Vars, t.level)
	var w kernel.Node
	switch {
	case len(levels) == 0:
		w = t.table.And(u, v)
	case t.place(levels[0]).Universal():
		w = t.forall(u, levels[0])
	default:
		w, _ = t.table.AndExists(u, v, levels)
		if t.block == 0 {
			t.choices = append(t.choices, choice{[2]kernel.Node{u, v}, levels})
		}
	}
	for _, term := range s.Terms {
		for _, level := range t.shapes[term].levels {
			t.count[level]--
			t.weight[level] -= t.shapes[term].size
			t.touched = append(t.touched, level)
		}
		t.nodes[term], t.shapes[term] = kernel.True, shape{}
	}
	t.plan.Steps, t.refuted = append(t.plan.Steps, s), w == kernel.False
	term := t.addTerm(w)
	t.maybeCollect(func() { t.table.Collect(t.roots) })
	return term
}

func (t *trial) roots(visit func(*kernel.Node)) {
	t.terms.roots(visit)
	for i := range t.choices {
		visit(&t.choices[i].operands[0])
		visit(&t.choices[i].operands[1])
	}
}

// reduce quantifies a term's innermost variables for as long as they are universal.
func (t *trial) reduce(term int) {
	for len(t.shapes[term].levels) > 0 {
		x := t.shapes[term].levels[0]
		for _, level := range t.shapes[term].levels {
			if Compare(t.place(level), t.place(x)) > 0 {
				x = level
			}
		}
		if !t.place(x).Universal() {
			return
		}
		t.refuteByMove(term, x)
		term = t.apply(Step{Terms: []int{term}, Vars: []Var{t.order[x]}})
	}
}

// termsOn lists the terms that mention a level.
func (t *trial) termsOn(level kernel.Level) []int {
	t.spend(len(t.bucket[level]))
	t.bucket[level] = slices.DeleteFunc(t.bucket[level], func(term int) bool { return t.nodes[term] == kernel.True })
	return t.bucket[level]
}

// eliminateBlock always takes the variable that looks cheapest now.
func (t *trial) eliminateBlock(levels []kernel.Level) {
	deepest := kernel.Level(len(t.order) - 1)
	for _, level := range levels {
		t.queue.Set(int32(deepest-level), t.cost(t, level))
	}
	for t.touched = nil; !t.refuted && t.queue.Len() > 0; t.touched = t.touched[:0] {
		if item, _ := t.queue.Pop(); t.count[deepest-kernel.Level(item)] > 0 {
			t.eliminate(deepest - kernel.Level(item))
		}
		slices.Sort(t.touched)
		for _, level := range slices.Compact(t.touched) {
			if t.queue.Has(int32(deepest - level)) {
				t.queue.Set(int32(deepest-level), t.cost(t, level))
			}
		}
	}
}

const manyTerms = 128

// eliminate conjoins the terms on x, the small ones first, and quantifies x in the last step.
func (t *trial) eliminate(x kernel.Level) {
	bucket := slices.Clone(t.termsOn(x))
	slices.SortStableFunc(bucket, func(a, b int) int { return cmp.Compare(t.shapes[a].size, t.shapes[b].size) })
	// One growing conjunction of very many terms would be rebuilt again and again.
	for len(bucket) > manyTerms && !t.refuted {
		bucket = append(bucket[2:], t.apply(Step{Terms: []int{bucket[0], bucket[1]}}))
	}
	for len(bucket) > 2 && !t.refuted {
		bucket[1] = t.apply(Step{Terms: []int{bucket[0], bucket[1]}})
		bucket = bucket[1:]
	}
	if !t.refuted {
		t.reduce(t.apply(Step{Terms: bucket, Vars: t.confinedTo(bucket, x)}))
	}
}

// confinedTo lists the variables of the present block that only these terms mention, x first.
func (t *trial) confinedTo(terms []int, x kernel.Level) []Var {
	vars := []Var{t.order[x]}
	for _, term := range terms {
		for _, level := range t.shapes[term].levels {
			if t.count[level]--; t.count[level] == 0 && level != x && t.place(level).Block == t.block {
				vars = append(vars, t.order[level])
			}
		}
	}
	for _, term := range terms {
		for _, level := range t.shapes[term].levels {
			t.count[level]++
		}
	}
	return vars
}

// Every step keeps the formula's value under each assignment to the variables
// outside those that it quantifies. So a move that wins on the terms that are
// left for the outermost block wins on the formula.

// refuteByMove notes a move that falsifies a term whose innermost variable x is universal, if that is outermost.
func (t *trial) refuteByMove(term int, x kernel.Level) {
	if t.place(x).Block == t.problem.Outermost && t.plan.Move == nil {
		t.plan.Move = t.pathTo(t.nodes[term], kernel.False)
	}
}

// pathTo lists the true variables on a path from u to a leaf that it reaches.
func (t *trial) pathTo(u, leaf kernel.Node) []Var {
	vars := []Var{}
	for u != leaf {
		high, low := t.table.Children(u)
		if low == leaf || low > kernel.True {
			u = low
		} else {
			vars, u = append(vars, t.order[t.table.Level(u)]), high
		}
	}
	return vars
}

// A choice is a step that quantified variables of the outermost block.
type choice struct {
	operands [2]kernel.Node
	levels   []kernel.Level
}

// chooseMove goes back through the choices of a true formula. Each has a model
// that agrees with the values from the later ones.
func (t *trial) chooseMove() {
	isTrue := make([]bool, len(t.order))
	for _, c := range slices.Backward(t.choices) {
		t.table.Project(c.operands[:], c.levels, func(level kernel.Level) bool { return isTrue[level] })
		for _, v := range t.pathTo(t.table.And(c.operands[0], c.operands[1]), kernel.True) {
			isTrue[t.level(v)], t.plan.Move = true, append(t.plan.Move, v)
		}
	}
}
