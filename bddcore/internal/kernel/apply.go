package kernel

// Each operation here is an instance of the paper's Apply (figure 1): first IsTerminal
// and TerminalValue, then the cache, and then ApplyRecur, which ends in GetNode.

// And returns u ∧ v.
func (t *Table) And(u, v Node) Node { t.begin(); return t.and(u, v) }

// Or returns u ∨ v.
func (t *Table) Or(u, v Node) Node { t.begin(); return t.or(u, v) }

// Xor returns u ⊕ v.
func (t *Table) Xor(u, v Node) Node { t.begin(); return t.xor(u, v) }

// Not returns ¬u.
func (t *Table) Not(u Node) Node { return t.Xor(True, u) }

// Ite returns (c ∧ u) ∨ (¬c ∧ v).
func (t *Table) Ite(c, u, v Node) Node { t.begin(); return t.ite(c, u, v) }

// split returns the top level of two BDDs, and their cofactors by it.
func (t *Table) split(u, v Node) (level Level, u1, v1, u0, v0 Node) {
	m, n := &t.nodes[u], &t.nodes[v]
	switch {
	case m.level < n.level:
		return m.level, m.high, v, m.low, v
	case m.level > n.level:
		return n.level, u, n.high, u, n.low
	}
	return m.level, m.high, n.high, m.low, n.low
}

// The binary operations put the older operand first. That halves the cache's
// keys, and a leaf, being oldest, can then only be u.

// and is figure 3 without its proof steps, which package justify writes afterwards.
func (t *Table) and(u, v Node) Node {
	u, v = min(u, v), max(u, v)
	if u == False {
		return False
	}
	if u == True || u == v {
		return v
	}
	if e := t.cache.slot(opAnd, u, v); e.holds(opAnd, u, v) {
		return e.result
	}
	t.miss()
	level, u1, v1, u0, v0 := t.split(u, v)
	return t.cache.store(opAnd, u, v, t.Make(level, t.and(u1, v1), t.and(u0, v0)))
}

func (t *Table) or(u, v Node) Node {
	u, v = min(u, v), max(u, v)
	if u == True {
		return True
	}
	if u == False || u == v {
		return v
	}
	if e := t.cache.slot(opOr, u, v); e.holds(opOr, u, v) {
		return e.result
	}
	t.miss()
	level, u1, v1, u0, v0 := t.split(u, v)
	return t.cache.store(opOr, u, v, t.Make(level, t.or(u1, v1), t.or(u0, v0)))
}

func (t *Table) xor(u, v Node) Node {
	u, v = min(u, v), max(u, v)
	if u == v {
		return False
	}
	if u == False {
		return v
	}
	if e := t.cache.slot(opXor, u, v); e.holds(opXor, u, v) {
		return e.result
	}
	t.miss()
	level, u1, v1, u0, v0 := t.split(u, v)
	return t.cache.store(opXor, u, v, t.Make(level, t.xor(u1, v1), t.xor(u0, v0)))
}

func (t *Table) ite(c, u, v Node) Node {
	switch {
	case c == True || u == v:
		return u
	case c == False:
		return v
	case u == True && v == False:
		return c
	}
	if e := t.cache.slot(operation(v), c, u); e.holds(operation(v), c, u) {
		return e.result
	}
	t.miss()
	level := min(t.Level(c), t.Level(u), t.Level(v))
	c1, c0 := t.Cofactors(c, level)
	u1, u0 := t.Cofactors(u, level)
	v1, v0 := t.Cofactors(v, level)
	return t.cache.store(operation(v), c, u, t.Make(level, t.ite(c1, u1, v1), t.ite(c0, u0, v0)))
}
