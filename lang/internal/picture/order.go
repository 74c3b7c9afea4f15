package picture

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// What a picture's flaws cost. A low edge on the left is worth two crossings:
// readers rely on it, and it keeps two pictures of one function alike.
const (
	crossingCost = 2
	lowRightCost = 5
	captionCost  = 3 * crossingCost // two captions of different rows have changed sides
)

// order improves the order within the rows. Fewest crossings is NP-hard, so it
// takes the best of several descents: from the depth-first order, then from shuffled ones.
func (l *layout) order() {
	random := rand.New(rand.NewPCG(1, 1))
	for _, row := range l.rows {
		renumber(row)
	}
	best, bestCost := l.snapshot(), l.cost()
	for range l.rounds(24) - 1 {
		for pass := range 6 {
			if pass > 0 {
				l.sweep(pass%2 == 1)
			}
			l.swapNeighbours()
			if cost := l.cost(); cost < bestCost {
				best, bestCost = l.snapshot(), cost
			}
		}
		for _, row := range l.rows {
			random.Shuffle(len(row), func(i, j int) { row[i], row[j] = row[j], row[i] })
			renumber(row)
		}
	}
	l.rows = best
	for _, row := range l.rows {
		renumber(row)
	}
}

func (l *layout) snapshot() [][]*item {
	rows := make([][]*item, len(l.rows))
	for i, row := range l.rows {
		rows[i] = slices.Clone(row)
	}
	return rows
}

// renumber gives out the ranks, after it has put the pinned items back in their order.
func renumber(row []*item) {
	var pinned []*item
	for _, it := range row {
		if it.pin != 0 {
			pinned = append(pinned, it)
		}
	}
	slices.SortFunc(pinned, func(a, b *item) int { return a.pin - b.pin })
	for i := range row {
		if row[i].pin != 0 {
			row[i], pinned = pinned[0], pinned[1:]
		}
		row[i].rank = i
	}
}

// sweep sorts each row by the mean rank of its neighbours in the row just sorted.
func (l *layout) sweep(downward bool) {
	type keyed struct {
		*item
		mean float64
	}
	for i := range l.rows {
		row := l.rows[i]
		if !downward {
			row = l.rows[len(l.rows)-1-i]
		}
		keys := make([]keyed, len(row))
		for j, it := range row {
			edges := it.down
			if downward {
				edges = it.up
			}
			keys[j] = keyed{it, float64(j)}
			if len(edges) > 0 {
				sum := 0.0
				for _, e := range edges {
					sum += float64(e.other(it).rank) + 0.01*float64(e.branch)
				}
				keys[j].mean = sum / float64(len(edges))
			}
		}
		slices.SortStableFunc(keys, func(a, b keyed) int { return cmp.Compare(a.mean, b.mean) })
		for j, key := range keys {
			row[j] = key.item
		}
		renumber(row)
	}
}

func (e *edge) other(end *item) *item {
	if e.from == end {
		return e.to
	}
	return e.from
}

// swapNeighbours exchanges neighbours in a row as long as that helps.
func (l *layout) swapNeighbours() {
	for range l.rounds(12) {
		improved := false
		for _, row := range l.rows {
			for i := 1; i < len(row); i++ {
				if a, b := row[i-1], row[i]; min(a.pin, b.pin) == 0 && pairCost(b, a) < pairCost(a, b) {
					row[i-1], row[i], a.rank, b.rank = b, a, i, i-1
					improved = true
				}
			}
		}
		if !improved {
			return
		}
	}
}

// pairCost is the part of the cost that comes from a standing to the left of b.
func pairCost(a, b *item) int {
	cost := 0
	for _, side := range [][2][]*edge{{a.up, b.up}, {a.down, b.down}} {
		for _, e := range side[0] {
			for _, f := range side[1] {
				if e.other(a).rank > f.other(b).rank {
					cost += crossingCost
				} else if e.from == f.from && e.branch == high {
					cost += lowRightCost
				}
			}
		}
	}
	return cost
}

// cost counts crossings, low edges on the right, and roots that have changed places.
func (l *layout) cost() int {
	cost := crossingCost * l.crossings()
	across := func(it *item) float64 { return (float64(it.rank) + 0.5) / float64(len(l.rows[it.row])) }
	for i := 1; i < len(l.captions); i++ {
		if across(l.captions[i-1]) >= across(l.captions[i]) {
			cost += captionCost
		}
	}
	for it := range l.all {
		if len(it.down) == 2 && it.down[low].to.rank > it.down[high].to.rank {
			cost += lowRightCost
		}
	}
	return cost
}

// crossings counts the pairs of edges whose ends lie in opposite orders.
func (l *layout) crossings() int {
	total := 0
	for i, row := range l.rows[:len(l.rows)-1] {
		// A Fenwick tree over the lower row, counted from the right: the edges that end there so far.
		ends := make([]int, len(l.rows[i+1])+1)
		for _, it := range row {
			for _, e := range it.down {
				for k := len(ends) - 2 - e.to.rank; k > 0; k &= k - 1 {
					total += ends[k]
				}
			}
			for _, e := range it.down {
				for k := len(ends) - 1 - e.to.rank; k < len(ends); k += k & -k {
					ends[k]++
				}
			}
		}
	}
	return total
}
