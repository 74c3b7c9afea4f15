package linear

import (
	"math"
	"slices"

	"bdds/bddcore/internal/queue"
	"bdds/proofout"
)

// A summation adds up a plan's leaves. A part is a sum of some of them, and
// goes by the number of one.
type summation struct {
	plan    *Plan
	parts   []part
	holders [][]int32 // by variable: the leaves that have it
	budget  *budget
	buffer  []Term
}

type part struct {
	row    Row
	node   node
	parent int32        // the part that took this one in, or itself
	shared int32        // scratch: variables in common with the part in hand
	latest proofout.Var // scratch: the last of those
	demand bool         // only parts that agree in this are neighbours
}

// leafCost is about the number of clauses that prove a given row, for each term.
const leafCost = 7

// maxHolders bounds the search for neighbours through a frequent variable.
const maxHolders = 16

func newSummation(leaves []leaf, m int64, b *budget) *summation {
	s := &summation{parts: make([]part, len(leaves)), budget: b}
	s.plan = &Plan{Modulus: m, leaves: leaves, sums: make([]sum, 0, len(leaves))}
	vars := 0
	for i, l := range leaves {
		s.parts[i] = part{row: l.row, node: node(i), parent: int32(i)}
		s.plan.Cost += leafCost * float64(len(l.row.Terms))
		vars = max(vars, l.row.extent())
	}
	s.holders = holdersOf(leaves, vars)
	return s
}

// sumByNeighbours plans the sum of the leaves as a balanced tree in which
// variables cancel early. It returns nil if the budget runs out.
func sumByNeighbours(leaves []leaf, m int64, b *budget) *Plan {
	s := newSummation(leaves, m, b)
	return s.chain(s.joinNeighbours(), math.Inf(1))
}

// sumBySides plans the sum of inequalities as a chain: first the capacities (at
// most a few of many), then the demands (at least a few). No partial sum is
// then wider than the total capacity, whereas in a dense system a sum of both
// kinds is as wide as it is long. It returns nil if the cost would pass limit.
func sumBySides(leaves []leaf, limit float64, b *budget) *Plan {
	s := newSummation(leaves, 0, b)
	for i, l := range leaves {
		least, most := l.row.span()
		s.parts[i].demand = l.row.Const-least <= most-l.row.Const || len(l.row.Terms) == 1
	}
	var demands, capacities []int32
	for _, i := range s.joinNeighbours() {
		if s.parts[i].demand {
			demands = append(demands, i)
		} else {
			capacities = append(capacities, i)
		}
	}
	return s.chain(append(capacities, demands...), limit)
}

// joinNeighbours adds the shortest part to the neighbour of which it shares the
// largest fraction, again and again, and returns the parts that have none.
func (s *summation) joinNeighbours() (lonely []int32) {
	var shortest queue.Min[int]
	for i, p := range s.parts {
		shortest.Set(int32(i), len(p.row.Terms))
	}
	var neighbours []int32
	for shortest.Len() > 0 {
		i, _ := shortest.Pop()
		if s.parts[i].parent != i {
			continue
		}
		neighbours = s.neighbours(i, neighbours[:0])
		if len(neighbours) == 0 {
			lonely = append(lonely, i)
			continue
		}
		best := slices.MaxFunc(neighbours, func(j, k int32) int {
			a, b := &s.parts[j], &s.parts[k]
			return int(a.shared)*len(b.row.Terms) - int(b.shared)*len(a.row.Terms)
		})
		for _, j := range neighbours {
			s.parts[j].shared = 0
		}
		if !s.join(i, best) {
			return nil
		}
		shortest.Set(i, len(s.parts[i].row.Terms))
	}
	return slices.DeleteFunc(lonely, func(i int32) bool { return s.parts[i].parent != i })
}

// neighbours appends the parts that share variables with part i, and counts those.
func (s *summation) neighbours(i int32, list []int32) []int32 {
	for _, t := range s.parts[i].row.Terms {
		holders := s.holders[t.Var]
		for _, l := range holders[:min(len(holders), maxHolders)] {
			j := s.find(l)
			p := &s.parts[j]
			if j == i || p.demand != s.parts[i].demand {
				continue
			}
			// Several holders may be in one part, and may have cancelled there.
			if len(holders) > 2 && (p.shared > 0 && p.latest == t.Var || p.row.Coef(t.Var) == 0) {
				continue
			}
			if p.shared, p.latest = p.shared+1, t.Var; p.shared == 1 {
				list = append(list, j)
			}
		}
	}
	return list
}

// find returns the part that holds leaf i.
func (s *summation) find(i int32) int32 {
	for s.parts[i].parent != i {
		s.parts[i].parent = s.parts[s.parts[i].parent].parent
		i = s.parts[i].parent
	}
	return i
}

// join adds part j to part i, and reports whether the budget allowed it.
func (s *summation) join(i, j int32) bool {
	u, v := &s.parts[i], &s.parts[j]
	w := u.row.plus(1, v.row, s.buffer)
	s.buffer = w.Terms
	s.plan.Cost += stepCost(u.row, v.row, w)
	work := len(u.row.Terms) + len(v.row.Terms)
	w.Terms = slices.Clone(w.Terms)
	u.row, u.node = w, s.plan.add(u.node, v.node, 1)
	v.row, v.parent = Row{}, i
	return s.budget.spend(work)
}

// chain finishes the plan by adding the parts to the first, one by one.
func (s *summation) chain(parts []int32, limit float64) *Plan {
	if len(parts) == 0 {
		return nil
	}
	for _, j := range parts[1:] {
		if !s.join(parts[0], j) || s.plan.Cost > limit {
			return nil
		}
	}
	s.plan.results = []node{s.parts[parts[0]].node}
	return s.plan
}

// sumInequalities plans the sum of the leaves, which it may change. It returns
// nil if that sum is no contradiction, or the budget runs out.
func sumInequalities(leaves []leaf, b *budget) *Plan {
	total := Row{AtLeast: true}
	for _, l := range leaves {
		total.Terms = append(total.Terms, l.row.Terms...)
		total.Const += l.row.Const
	}
	if _, most := total.Normalize().span(); most >= total.Const {
		return nil
	}
	dropUncancelled(leaves)
	best := sumByNeighbours(leaves, 0, b)
	if best == nil {
		return nil
	}
	return cheaper(best, sumBySides(leaves, best.Cost, b))
}

// dropUncancelled weakens the leaves by the variables that have one sign only.
// The total would be weakened by them in the end, so no sum need carry them.
func dropUncancelled(leaves []leaf) {
	type signed struct {
		v        int32
		positive bool
	}
	occurs := map[signed]bool{}
	for _, l := range leaves {
		for _, t := range l.row.Terms {
			occurs[signed{int32(t.Var), t.Coef > 0}] = true
		}
	}
	for i := range leaves {
		row := &leaves[i].row
		kept := row.Terms[:0]
		for _, t := range row.Terms {
			if occurs[signed{int32(t.Var), t.Coef < 0}] {
				kept = append(kept, t)
			} else {
				row.Const -= max(t.Coef, 0)
			}
		}
		row.Terms = kept
	}
}

// cheaper returns the plan that costs less. Either may be nil.
func cheaper(p, q *Plan) *Plan {
	if p == nil || q != nil && q.Cost < p.Cost {
		return q
	}
	return p
}
