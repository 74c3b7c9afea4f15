package linear

import "bdds/bddcore/internal/slice"

// A Plan derives rows from given ones by sums of two.
type Plan struct {
	// Modulus is that of every derived row; 0 stands for inequalities.
	Modulus int64
	// Cost estimates the number of clauses that justify the sums.
	Cost float64

	leaves  []leaf
	sums    []sum  // sum k is node len(leaves)+k
	results []node // of a refutation: the contradiction alone
}

// A node numbers the rows of a plan: first the leaves, then the sums.
type node = int32

// A leaf is a given row as it enters the sums: scaled, and perhaps weakened.
type leaf struct {
	given int
	row   Row
}

// holdersOf lists for each variable the leaves that have it.
func holdersOf(leaves []leaf, vars int) [][]int32 {
	count, terms := make([]int32, vars), 0
	for _, l := range leaves {
		terms += len(l.row.Terms)
		for _, t := range l.row.Terms {
			count[t.Var]++
		}
	}
	holders, room := make([][]int32, vars), make([]int32, terms)
	for v, n := range count {
		holders[v], room = room[:0:n], room[n:]
	}
	for i, l := range leaves {
		for _, t := range l.row.Terms {
			holders[t.Var] = append(holders[t.Var], int32(i))
		}
	}
	return holders
}

// A sum is the row a + factor·b.
type sum struct {
	a, b   node
	factor int64
}

// Given lists the indices of the rows that the plan starts from.
func (p *Plan) Given() []int {
	return slice.Map(p.leaves, func(l leaf) int { return l.given })
}

// A Justifier makes the facts, such as proved BDDs, that stand for a plan's rows.
type Justifier[Fact any] interface {
	// Given returns the fact for the given row with this index.
	Given(index int) Fact
	// Sum returns the fact for a row that a and b imply. With absorbed, all of
	// b's variables have cancelled, and to quantify them is the cheaper way there.
	Sum(a, b Fact, row Row, absorbed bool) Fact
	// Release tells that a fact is needed no more.
	Release(Fact)
}

// Derived is a row of a plan, and a fact that implies it.
type Derived[Fact any] struct {
	Row  Row
	Fact Fact
}

// Run carries out the steps that the plan's results depend on, and returns
// those. It goes depth first, so that few facts are held at a time.
func Run[Fact any](p *Plan, j Justifier[Fact]) []Derived[Fact] {
	order, uses := p.depthFirst()
	live := map[node]Derived[Fact]{}
	for _, n := range order {
		if int(n) < len(p.leaves) {
			live[n] = Derived[Fact]{p.leaves[n].row, j.Given(p.leaves[n].given)}
			continue
		}
		s := p.sums[int(n)-len(p.leaves)]
		a, b := live[s.a], live[s.b]
		row := a.Row.plus(s.factor, b.Row, make([]Term, 0, len(a.Row.Terms)+len(b.Row.Terms)))
		live[n] = Derived[Fact]{row, j.Sum(a.Fact, b.Fact, row, absorbs(a.Row, b.Row, row))}
		for _, operand := range [...]node{s.a, s.b} {
			if uses[operand]--; uses[operand] == 0 {
				j.Release(live[operand].Fact)
				delete(live, operand)
			}
		}
	}
	results := make([]Derived[Fact], len(p.results))
	for i, n := range p.results {
		results[i] = live[n]
	}
	return results
}

// depthFirst lists the nodes that the results depend on, operands first, and
// counts the uses of each.
func (p *Plan) depthFirst() (order []node, uses []int32) {
	uses = make([]int32, len(p.leaves)+len(p.sums))
	var visit func(node)
	visit = func(n node) {
		if uses[n]++; uses[n] > 1 {
			return
		}
		if k := int(n) - len(p.leaves); k >= 0 {
			visit(p.sums[k].a)
			visit(p.sums[k].b)
		}
		order = append(order, n)
	}
	for _, n := range p.results {
		visit(n)
	}
	return order, uses
}

// add appends the sum a + factor·b, and returns its node.
func (p *Plan) add(a, b node, factor int64) node {
	p.sums = append(p.sums, sum{a, b, factor})
	return node(len(p.leaves) + len(p.sums) - 1)
}

// absorbs reports whether all of v's variables cancel in the sum w of two
// inequalities, while v can be exceeded by much.
func absorbs(u, v, w Row) bool {
	return w.AtLeast && len(w.Terms) == len(u.Terms)-len(v.Terms) && v.slack() > 2
}

// stepCost estimates the clauses that justify u ∧ v → w: four for each node of
// w, and two for each triple. As w's partial sum is that of u and v together,
// any two nodes of a triple all but fix the third. But where an inequality is
// already true, its node no longer tells by how much, while w's does.
func stepCost(u, v, w Row) float64 {
	wu, wv, ww := float64(u.width()), float64(v.width()), float64(w.width())
	if w.AtLeast && !absorbs(u, v, w) {
		wu, wv = max(wu, min(float64(u.slack()+1), ww)), max(wv, min(float64(v.slack()+1), ww))
	} else if w.AtLeast {
		wv += 2
	}
	levels := float64(len(u.Terms)+len(v.Terms)+len(w.Terms)) / 2
	return 4*float64(len(w.Terms))*ww + 2*levels*min(wu*wv, wu*ww, wv*ww)
}
