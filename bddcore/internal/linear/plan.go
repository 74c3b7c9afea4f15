package linear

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

// A Justifier makes the facts, such as proved BDDs, that stand for a plan's rows.
type Justifier[Fact any] interface {
	// Given returns the fact for the given row with this index.
	Given(index int) (Fact, error)
	// Sum returns the fact for a row that a and b imply. With absorbed, all of
	// b's variables have cancelled, and to quantify them is the cheaper way there.
	Sum(a, b Fact, row Row, absorbed bool) (Fact, error)
	// Release tells that a fact is needed no more.
	Release(Fact)
}

// Run carries out the steps that the plan's results depend on, and returns the
// facts for those. It goes depth first, so that few facts are held at a time.
func Run[Fact any](p *Plan, j Justifier[Fact]) ([]Fact, error) {
	order, uses := p.depthFirst()
	type held struct {
		fact Fact
		row  Row
	}
	live := map[node]held{}
	for _, n := range order {
		var h held
		var err error
		if int(n) < len(p.leaves) {
			h.row = p.leaves[n].row
			h.fact, err = j.Given(p.leaves[n].given)
		} else {
			s := p.sums[int(n)-len(p.leaves)]
			a, b := live[s.a], live[s.b]
			h.row = a.row.plus(s.factor, b.row, make([]Term, 0, len(a.row.Terms)+len(b.row.Terms)))
			h.fact, err = j.Sum(a.fact, b.fact, h.row, absorbs(a.row, b.row, h.row))
			for _, operand := range [...]node{s.a, s.b} {
				if uses[operand]--; uses[operand] == 0 && err == nil {
					j.Release(live[operand].fact)
					delete(live, operand)
				}
			}
		}
		if err != nil {
			return nil, err
		}
		live[n] = h
	}
	facts := make([]Fact, len(p.results))
	for i, n := range p.results {
		facts[i] = live[n].fact
	}
	return facts, nil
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
