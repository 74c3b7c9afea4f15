package picture

import "math"

// place gives each item an x. The caller has set the room that each
// item needs. Edges act as springs, and each row in turn settles
// where they pull it, as far as its items' order and room allow.
func (l *layout) place() {
	for _, row := range l.rows {
		for _, it := range row {
			it.x = 0
		}
		settle(row, func(*item) (x, weight float64) { return 0, 1 })
	}
	for range l.rounds(300) {
		for i := range l.rows {
			settle(l.rows[i], pull)
		}
		for i := range l.rows {
			settle(l.rows[len(l.rows)-1-i], pull)
		}
	}
}

// alignLeft moves the picture so that it begins at 0, and returns its width.
func (l *layout) alignLeft() float64 {
	left, right := math.Inf(1), math.Inf(-1)
	for it := range l.all {
		left, right = min(left, it.x-it.left), max(right, it.x+it.right)
	}
	for it := range l.all {
		it.x -= left
	}
	return right - left
}

// pull tells where the edges of an item want it, and how strongly.
func pull(it *item) (x, weight float64) {
	weight = 1e-3 // an item with no edge stays where it is
	x = weight * it.x
	for _, edges := range [][]*edge{it.up, it.down} {
		for _, e := range edges {
			stiffness := 1.0
			if e.from.shape == lane && e.to.shape == lane {
				stiffness = 6 // a long edge should not wind
			}
			wanted := e.to.x - e.slant()
			if it == e.to {
				wanted = e.from.x + e.slant()
			}
			x, weight = x+stiffness*wanted, weight+stiffness
		}
	}
	return x / weight, weight
}

// slant is how far to the right of its source an edge at rest ends.
func (e *edge) slant() float64 {
	if e.branch == low {
		return -e.from.spread
	}
	return e.from.spread
}

// settle moves the items of a row as near to where they want to be as they can get.
// Neighbours that would overlap are pooled into a block, which moves as one.
func settle(row []*item, wanted func(*item) (x, weight float64)) {
	type block struct {
		end         int
		sum, weight float64 // of the wishes for the position of the row's first item
	}
	var blocks []block
	offsets := make([]float64, len(row))
	for i, it := range row {
		if i > 0 {
			offsets[i] = offsets[i-1] + row[i-1].right + it.left
		}
		x, weight := wanted(it)
		b := block{i + 1, (x - offsets[i]) * weight, weight}
		for len(blocks) > 0 {
			last := blocks[len(blocks)-1]
			if last.sum/last.weight <= b.sum/b.weight {
				break
			}
			b.sum, b.weight, blocks = b.sum+last.sum, b.weight+last.weight, blocks[:len(blocks)-1]
		}
		blocks = append(blocks, b)
	}
	i := 0
	for _, b := range blocks {
		for ; i < b.end; i++ {
			row[i].x = b.sum/b.weight + offsets[i]
		}
	}
}

// snap moves the items to whole coordinates, and makes the lanes of a long
// edge share one x wherever their neighbours leave room for that.
func (l *layout) snap() {
	for _, row := range l.rows {
		for i, it := range row {
			it.x = math.Round(it.x + 0.01) // what is level but for rounding errors stays level
			if i > 0 {
				it.x = max(it.x, row[i-1].x+row[i-1].right+it.left)
			}
		}
	}
	for range 3 {
		done := map[*item]bool{}
		for it := range l.all {
			if it.shape == lane && !done[it] {
				for _, member := range l.straighten(it) {
					done[member] = true
				}
			}
		}
	}
}

// straighten aligns as many lanes as it can from the given one down, and returns them.
func (l *layout) straighten(it *item) []*item {
	var run []*item
	lo, hi, sum := math.Inf(-1), math.Inf(1), 0.0
	for ; it.shape == lane; it = it.down[0].to {
		row, from, to := l.rows[it.row], lo, hi
		if it.rank > 0 {
			from = max(from, row[it.rank-1].x+row[it.rank-1].right+it.left)
		}
		if it.rank+1 < len(row) {
			to = min(to, row[it.rank+1].x-row[it.rank+1].left-it.right)
		}
		if from > to {
			break
		}
		run, lo, hi, sum = append(run, it), from, to, sum+it.x
	}
	for _, member := range run {
		member.x = min(hi, max(lo, math.Round(sum/float64(len(run)))))
	}
	return run
}
