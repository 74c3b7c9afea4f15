package linear

import (
	"cmp"
	"slices"

	"bdds/proofout"
)

// A network is a system of counting constraints in which no variable occurs
// more than twice: pigeons and holes, or the squares of a board. A variable is
// then an edge between two bands, and augmenting paths find either a solution
// or, as in Hall's theorem, a set of bands that add up to a contradiction. That
// is exact on bipartite graphs; on others it may find neither.
type network struct {
	rows   []Row
	bands  []band
	edges  []edge // by variable
	values []bool // by variable
	whole  bool   // whether the bands say all that the rows do
	budget *budget

	search  int32   // numbers the searches, so that marks need no clearing
	visits  []visit // by need
	reached []need
}

// A need is a band whose sum has to move: twice its index, plus the direction.
type need int32

type edge struct {
	ends   [2]int32 // bands
	coefs  [2]int8
	degree int8
	fixed  bool // by a band of its own, which is ends[0]
	search int32
}

type visit struct {
	search int32
	from   need
	via    proofout.Var // the variable whose flip brought the need about
}

// newNetwork takes as many of the rows as fit: equations first, then long rows.
func newNetwork(rows []Row, b *budget) *network {
	vars, _ := extent(rows)
	n := &network{rows: rows, edges: make([]edge, vars), values: make([]bool, vars), budget: b}
	var bands []band
	bands, n.whole = bandsOf(rows)
	rank := func(b band) int {
		switch {
		case len(b.terms) == 1:
			return 0
		case b.isEquation():
			return 1
		}
		return 2
	}
	slices.SortStableFunc(bands, func(a, b band) int { return cmp.Or(rank(a)-rank(b), len(b.terms)-len(a.terms)) })
	// A variable cancels only between bands that push it both ways, so a band
	// that would push it the same way again has to wait.
	var waiting []band
	for _, b := range bands {
		if slices.ContainsFunc(b.terms, func(t Term) bool { return n.push(t.Var)*t.Coef*b.push() > 0 }) {
			waiting = append(waiting, b)
		} else {
			n.admit(b)
		}
	}
	for _, b := range waiting {
		n.admit(b)
	}
	n.visits = make([]visit, 2*len(n.bands))
	n.start()
	return n
}

// admit takes a band in, unless one of its variables has both ends already.
func (n *network) admit(b band) {
	if slices.ContainsFunc(b.terms, func(t Term) bool { return n.edges[t.Var].degree == 2 }) {
		n.whole = false
		return
	}
	for _, t := range b.terms {
		if e := &n.edges[t.Var]; !e.fixed {
			e.ends[e.degree], e.coefs[e.degree] = int32(len(n.bands)), int8(t.Coef)
			e.degree++
			e.fixed = len(b.terms) == 1 && b.isEquation()
		}
	}
	n.bands = append(n.bands, b)
}

// push is positive if v's one band so far wants it true, and negative if false.
func (n *network) push(v proofout.Var) int64 {
	e := n.edges[v]
	if e.degree != 1 || e.fixed {
		return 0
	}
	return int64(e.coefs[0]) * n.bands[e.ends[0]].push()
}

// start gives each variable the value that its bands leave most room for. It
// makes the literals of an at-most-one constraint false, whatever their signs.
func (n *network) start() {
	votes := make([]int64, len(n.values))
	for _, b := range n.bands {
		least, most := Row{Terms: b.terms}.span()
		lean := b.bounds[up].value + b.bounds[down].value - least - most
		for _, t := range b.terms {
			votes[t.Var] += lean * t.Coef
		}
	}
	for v, e := range n.edges {
		n.values[v] = votes[v] > 0
		if e.fixed {
			n.values[v] = n.bands[e.ends[0]].bounds[up].value > 0
		}
	}
	for i := range n.bands {
		b := &n.bands[i]
		for _, t := range b.terms {
			if n.values[t.Var] {
				b.sum += t.Coef
			}
		}
	}
}

// solve brings the bands within their bounds, one by one. It returns a
// refutation, or else whether it succeeded.
func (n *network) solve() (refutation *Plan, solved bool) {
	for i, b := range n.bands {
		if b.bounds[up].value > b.bounds[down].value {
			return n.refute([]need{need(2*i + up), need(2*i + down)}), false
		}
	}
	solved = true
	for i := range n.bands {
		for direction := range need(2) {
			for n.bands[i].room(1-direction) < 0 {
				if n.augment(need(2*i) + direction) {
					continue
				}
				if !n.budget.spend(0) {
					return nil, false
				}
				if refutation = n.refute(n.reached); refutation != nil {
					return refutation, false
				}
				solved = false
				break
			}
		}
	}
	return nil, solved
}

// augment meets a need by flipping the variables along a shortest path to a
// band that has room. If there is none, n.reached holds the needs on the way.
func (n *network) augment(first need) bool {
	n.search++
	n.visits[first].search = n.search
	n.reached = append(n.reached[:0], first)
	for k := 0; k < len(n.reached); k++ {
		here := n.reached[k]
		terms := n.bands[here/2].terms
		if !n.budget.spend(len(terms)) {
			return false
		}
		for _, t := range terms {
			e := &n.edges[t.Var]
			if e.fixed || n.effect(t.Var, t.Coef) != here%2 || e.search == n.search && n.onPath(first, here, t.Var) {
				continue
			}
			if e.degree == 1 {
				n.flipPath(first, here, t.Var)
				return true
			}
			far := 0
			if e.ends[0] == int32(here/2) {
				far = 1
			}
			moved := need(2*e.ends[far]) + n.effect(t.Var, int64(e.coefs[far]))
			room := n.bands[moved/2].room(moved % 2)
			if moved == first { // round an odd cycle: the path moves this sum twice
				room--
			}
			if room > 0 {
				n.flipPath(first, here, t.Var)
				return true
			}
			if next := moved ^ 1; n.visits[next].search != n.search {
				n.visits[next], e.search = visit{n.search, here, t.Var}, n.search
				n.reached = append(n.reached, next)
			}
		}
	}
	return false
}

// onPath reports whether v led from first to last. Only round an odd cycle can
// a search come to a variable twice.
func (n *network) onPath(first, last need, v proofout.Var) bool {
	for ; last != first && n.budget.spend(1); last = n.visits[last].from {
		if n.visits[last].via == v {
			return true
		}
	}
	return last != first
}

// effect returns the direction in which flipping v moves the term coef·v.
func (n *network) effect(v proofout.Var, coef int64) need {
	if n.values[v] == (coef < 0) {
		return up
	}
	return down
}

// flipPath flips v, and the variables that led from first to last.
func (n *network) flipPath(first, last need, v proofout.Var) {
	for {
		e := &n.edges[v]
		n.values[v] = !n.values[v]
		for end := range e.degree {
			if n.values[v] {
				n.bands[e.ends[end]].sum += int64(e.coefs[end])
			} else {
				n.bands[e.ends[end]].sum -= int64(e.coefs[end])
			}
		}
		if last == first {
			return
		}
		last, v = n.visits[last].from, n.visits[last].via
	}
}

// refute adds up the bounds behind the needs, and those that fix their variables.
func (n *network) refute(needs []need) *Plan {
	var leaves []leaf
	take := func(d need, times int64) {
		if b := n.bands[d/2].bounds[d%2]; b.factor != 0 {
			leaves = append(leaves, leaf{b.given, n.rows[b.given].times(times*b.factor, 0)})
		}
	}
	for _, d := range needs {
		take(d, 1)
	}
	var fixed Row
	for _, l := range leaves {
		for _, t := range l.row.Terms {
			if n.edges[t.Var].fixed {
				fixed.Terms = append(fixed.Terms, t)
			}
		}
	}
	for _, t := range fixed.Normalize().Terms {
		if n.values[t.Var] == (t.Coef < 0) {
			take(need(2*n.edges[t.Var].ends[0])+n.effect(t.Var, -1), abs(t.Coef))
		}
	}
	return sumInequalities(leaves, n.budget)
}
