package kernel

// Cost says what an AndExists took.
type Cost struct {
	Calls int64 // recursive calls of every kind
	Joins int64 // those among them that formed a disjunction
	Made  int   // new nodes, those of intermediate results included
}

// AndExists returns ∃ levels: u ∧ v without building the conjunction. The paper conjoins, quantifies,
// and then checks the implication (section 3.3); one recursion does both here.
func (t *Table) AndExists(u, v Node, levels []Level) (Node, Cost) {
	t.choose(levels)
	work, nodes := t.work, len(t.nodes)
	t.joins = 0
	w := t.Again(u, v)
	return w, Cost{Calls: t.work - work, Joins: t.joins, Made: len(t.nodes) - nodes}
}

// Again is AndExists over the levels of the latest one. For a pair that its
// recursion met, the answer is most often still in the cache.
func (t *Table) Again(u, v Node) Node {
	u, v = min(u, v), max(u, v)
	if u == False || v == True {
		return u
	}
	if u == True || u == v {
		u, v = v, True // the index of the cache goes by u
	}
	level, u1, v1, u0, v0 := t.split(u, v)
	if level > t.deepest {
		return t.and(u, v)
	}
	op := t.cache.latest
	if e := t.cache.slot(op, u, v); e.holds(op, u, v) {
		return e.result
	}
	t.miss()
	w := t.Again(u1, v1)
	if t.chosen[level] != t.choice {
		w = t.Make(level, w, t.Again(u0, v0))
	} else if w != True {
		w0 := t.Again(u0, v0)
		before := t.work
		w = t.or(w, w0)
		t.joins += t.work - before
	}
	return t.cache.store(op, u, v, w)
}

// Substitute returns ∃ x: u ∧ v, where x is at u's root and not below v's, and
// u's children are complements of each other. That is v with u's high child in
// place of x: one if-then-else, which unlike AndExists makes no intermediate nodes.
func (t *Table) Substitute(u, v Node) Node {
	t.begin()
	_, u1, v1, u0, v0 := t.split(u, v)
	return t.substitute(u1, u0, v1, v0)
}

// substitute is ite for a condition whose negation is at hand, and need not be computed.
func (t *Table) substitute(c, notC, u, v Node) Node {
	switch {
	case c == True || u == v:
		return u
	case c == False:
		return v
	case u == False || u == notC:
		return t.and(notC, v)
	case v == False || v == c:
		return t.and(c, u)
	case u == c && v == notC:
		return True
	}
	if e := t.cache.slot(operation(v), c, u); e.holds(operation(v), c, u) {
		return e.result
	}
	t.miss()
	level := min(t.Level(c), t.Level(u), t.Level(v))
	c1, c0 := t.Cofactors(c, level)
	n1, n0 := t.Cofactors(notC, level)
	u1, u0 := t.Cofactors(u, level)
	v1, v0 := t.Cofactors(v, level)
	return t.cache.store(operation(v), c, u, t.Make(level, t.substitute(c1, n1, u1, v1), t.substitute(c0, n0, u0, v0)))
}

// Restrict returns u with one level's variable set to a value.
func (t *Table) Restrict(u Node, level Level, value bool) Node {
	t.begin()
	key := Node(level) << 1
	if value {
		key++
	}
	return t.restrict(u, key)
}

// restrict takes the level and the value as one number, which fits a cache key.
func (t *Table) restrict(u, key Node) Node {
	n, level := t.nodes[u], Level(key>>1)
	switch {
	case n.level > level:
		return u
	case n.level == level && key&1 == 1:
		return n.high
	case n.level == level:
		return n.low
	}
	if e := t.cache.slot(opRestrict, u, key); e.holds(opRestrict, u, key) {
		return e.result
	}
	t.miss()
	return t.cache.store(opRestrict, u, key, t.Make(n.level, t.restrict(n.high, key), t.restrict(n.low, key)))
}

// Project sets the variable of every level but the kept ones to its value, in each of the BDDs.
func (t *Table) Project(bdds []Node, kept []Level, value func(Level) bool) {
	t.choose(kept)
	for i, u := range bdds {
		bdds[i] = t.project(u, value)
	}
}

func (t *Table) project(u Node, value func(Level) bool) Node {
	n := t.nodes[u]
	for ; u >= firstInner && !t.Chosen(n.level); n = t.nodes[u] {
		if u = n.low; value(n.level) {
			u = n.high
		}
	}
	if u < firstInner {
		return u
	}
	op := t.cache.latest
	if e := t.cache.slot(op, u, u); e.holds(op, u, u) {
		return e.result
	}
	t.miss()
	return t.cache.store(op, u, u, t.Make(n.level, t.project(n.high, value), t.project(n.low, value)))
}
