package kernel

import (
	"math/big"
	"slices"
)

// walker holds the buffers of walks, so that a walk costs what it visits.
type walker struct {
	seen    []bool
	reached []Node
	moved   []Node
}

// Reach lists the inner nodes of these BDDs, each once, in an order that
// depends on their shapes alone. The list is valid until the next walk.
func (t *Table) Reach(roots ...Node) []Node {
	w := &t.scratch
	if len(w.seen) < len(t.nodes) {
		w.seen = make([]bool, cap(t.nodes))
		w.seen[False], w.seen[True] = true, true
	}
	seen, reached := w.seen, w.reached[:0]
	visit := func(u Node) {
		if !seen[u] {
			seen[u] = true
			reached = append(reached, u)
		}
	}
	for _, u := range roots {
		visit(u)
	}
	for i := 0; i < len(reached); i++ {
		n := &t.nodes[reached[i]]
		visit(n.high)
		visit(n.low)
	}
	for _, u := range reached {
		seen[u] = false
	}
	w.reached = reached
	return reached
}

// BottomUp is Reach with children before their parents, in a list of its own.
func (t *Table) BottomUp(roots ...Node) []Node {
	nodes := slices.Clone(t.Reach(roots...))
	slices.Sort(nodes)
	return nodes
}

// Support lists the levels of these BDDs, from the top.
func (t *Table) Support(roots ...Node) []Level {
	var levels []Level
	var recent [256]Level // a filter that spares the sort most repeats
	for _, u := range t.Reach(roots...) {
		if level := t.Level(u); recent[level%256] != level+1 {
			recent[level%256] = level + 1
			levels = append(levels, level)
		}
	}
	slices.Sort(levels)
	return slices.Compact(levels)
}

// Count returns the number of models of u over its support, or nil if that has more than maxBits bits.
func (t *Table) Count(u Node, maxBits int) *big.Int {
	support := t.Support(u)
	rank := func(v Node) uint {
		i, _ := slices.BinarySearch(support, t.Level(v))
		return uint(i)
	}
	nodes := t.BottomUp(u)
	parents := make(map[Node]int, len(nodes))
	for _, v := range nodes {
		parents[t.nodes[v].high]++
		parents[t.nodes[v].low]++
	}
	counts := map[Node]*big.Int{False: big.NewInt(0), True: big.NewInt(1)}
	var part big.Int
	for _, v := range nodes {
		t.Poll()
		sum := new(big.Int)
		for _, child := range []Node{t.nodes[v].high, t.nodes[v].low} {
			sum.Add(sum, part.Lsh(counts[child], rank(child)-rank(v)-1))
			// Counts are as long as the order: keep only those still needed.
			if parents[child]--; parents[child] == 0 {
				delete(counts, child)
			}
		}
		if sum.BitLen() > maxBits {
			return nil
		}
		counts[v] = sum
	}
	return counts[u]
}
