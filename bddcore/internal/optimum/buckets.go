package optimum

import (
	"cmp"
	"math"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/structure"
	"bdds/proofout/cnf"
)

// On a narrow formula, bucket elimination gives the optimum at once (Dudek, Phan and Vardi's ADDMC and DPO).
// It works on ADDs, whose leaves are costs: a bucket is added up, and its variable takes the cheaper value.

// An add is the place of an ADD's root.
type add int32

// A vertex is an inner node, or at the level leaf a cost.
type vertex struct {
	level     int32
	high, low add
	cost      int64
}

const (
	leaf      = math.MaxInt32
	forbidden = math.MaxInt64 / 2 // the cost of a false clause

	free, impossible add = 0, 1

	ticksPerOperation = 16
	// A table has no collection, so this keeps it within a gigabyte.
	maxOperations = 1 << 22
)

type operation struct {
	u, v  add
	least bool // or else the sum
}

type table struct {
	vertices []vertex
	unique   map[vertex]add
	cache    map[operation]add
	spend    halt.Meter
}

func (t *table) make(v vertex) add {
	if v.level != leaf && v.high == v.low {
		return v.high
	}
	u, known := t.unique[v]
	if !known {
		u = add(len(t.vertices))
		t.vertices, t.unique[v] = append(t.vertices, v), u
	}
	return u
}

func (t *table) constant(cost int64) add {
	return t.make(vertex{level: leaf, cost: min(cost, forbidden)})
}

// ifTrue returns the ADD of a literal's level, with these children where it is true and where it is false.
func (t *table) ifTrue(level int32, lit cnf.Lit, yes, no add) add {
	if lit < 0 {
		yes, no = no, yes
	}
	return t.make(vertex{level: level, high: yes, low: no})
}

func (t *table) cofactors(u add, level int32) (high, low add) {
	if v := t.vertices[u]; v.level == level {
		return v.high, v.low
	}
	return u, u
}

func (t *table) apply(u, v add, least bool) add {
	u, v = min(u, v), max(u, v)
	a, b := t.vertices[u], t.vertices[v]
	switch {
	case u == free && least, u == impossible && !least, u == v && least:
		return u
	case u <= impossible:
		return v
	case a.level == leaf && b.level == leaf && least:
		return t.constant(min(a.cost, b.cost))
	case a.level == leaf && b.level == leaf:
		return t.constant(a.cost + b.cost)
	}
	w, known := t.cache[operation{u, v, least}]
	if !known {
		t.spend(ticksPerOperation)
		level := min(a.level, b.level)
		u1, u0 := t.cofactors(u, level)
		v1, v0 := t.cofactors(v, level)
		w = t.make(vertex{level: level, high: t.apply(u1, v1, least), low: t.apply(u0, v0, least)})
		t.cache[operation{u, v, least}] = w
	}
	return w
}

// buckets tries min-fill's order and the formula's own, each within a budget.
func (o *optimizer) buckets(budget int64) {
	own := make([]cnf.Var, o.formula.NumVars())
	for i := range own {
		own[i] = cnf.Var(i + 1)
	}
	for _, order := range []func(halt.Meter) []cnf.Var{o.minFill, func(halt.Meter) []cnf.Var { return nil }} {
		left := min(budget, ticksPerOperation*maxOperations)
		spend := halt.NewMeter(func(work int) error {
			if left -= int64(work); left < 0 {
				return errStalled
			}
			return o.poll()
		})
		if halt.Unless(errStalled, func() { o.eliminate(append(order(spend), own...), spend) }) {
			return
		}
	}
}

func (o *optimizer) minFill(spend halt.Meter) []cnf.Var {
	var shape structure.Shape
	var vars []cnf.Var
	for id := range cnf.ClauseID(o.formula.Len()) {
		vars = vars[:0]
		for _, lit := range o.formula.Clause(id + 1) {
			vars = append(vars, lit.Var())
		}
		shape.Add(vars)
	}
	return structure.NewGraph(&shape, spend).MinFill(spend).Order
}

// eliminate takes each variable where the order first has it, and offers a best model.
func (o *optimizer) eliminate(order []cnf.Var, spend halt.Meter) {
	t := &table{unique: map[vertex]add{}, cache: map[operation]add{}, spend: spend}
	t.constant(0)
	t.constant(forbidden)
	levels, buckets := make([]int32, o.formula.NumVars()+1), make([]add, len(order))
	for i, v := range slices.Backward(order) {
		levels[v] = int32(i)
	}
	place := func(u add) {
		if level := t.vertices[u].level; level != leaf {
			buckets[level] = t.apply(buckets[level], u, false)
		}
	}
	terms, _ := o.weights()
	for _, term := range terms {
		place(t.ifTrue(levels[term.Lit.Var()], term.Lit, t.constant(term.Weight), free))
	}
	for id := range cnf.ClauseID(o.formula.Len()) {
		u, lits := impossible, slices.Clone(o.formula.Clause(id+1))
		slices.SortFunc(lits, func(a, b cnf.Lit) int { return cmp.Compare(levels[b.Var()], levels[a.Var()]) })
		for _, lit := range lits {
			u = t.apply(u, t.ifTrue(levels[lit.Var()], lit, free, impossible), true)
		}
		place(u)
	}
	for level := range buckets {
		high, low := t.cofactors(buckets[level], int32(level))
		place(t.apply(high, low, true))
		if len(t.cache) > 1<<12 {
			t.cache = map[operation]add{}
		}
	}
	values := make([]bool, len(order))
	cost := func(u add) int64 {
		for v := t.vertices[u]; v.level != leaf; v = t.vertices[u] {
			if u = v.low; values[v.level] {
				u = v.high
			}
		}
		return t.vertices[u].cost
	}
	for level, bucket := range slices.Backward(buckets) {
		high, low := t.cofactors(bucket, int32(level))
		values[level] = cost(high) < cost(low)
	}
	o.offer(func(v cnf.Var) bool { return values[levels[v]] })
}
