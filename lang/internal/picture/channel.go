package picture

import (
	"cmp"
	"slices"
)

// In the terminal, the edges between two rows are wired like a channel on a chip:
// down from the source, along a level track, and down to the target.

// The straight pieces of each branch. A corner belongs to a single net, so it needs no dashes.
var (
	upright = [...]rune{low: '┆', high: '│', entry: '│'}
	level   = [...]rune{low: '┄', high: '─', entry: '─'}
)

// A net is the edges of one branch into one item. They share a track.
type net struct {
	branch  branch
	sources []int // columns
	target  int
	track   int

	// A net that is split in two has an upper part, which ends on the track of the lower.
	upper, lower *net
}

func (n *net) span() (left, right int) {
	return min(slices.Min(n.sources), n.target), max(slices.Max(n.sources), n.target)
}

// mustPrecede tells whether n comes down in the column where m goes on, so that n has to turn off first.
func (n *net) mustPrecede(m *net) bool {
	return n != m && (m.upper == n || m.lower == nil && slices.Contains(n.sources, m.target))
}

// exit is the column where an edge leaves its source. Of a node's two
// edges, the one that goes further left takes the left side.
func exit(e *edge) int {
	x := int(e.from.x)
	if len(e.from.down) < 2 {
		return x
	}
	if e.to.rank < e.from.down[1-e.branch].to.rank {
		return x - 1
	}
	return x + 1
}

// netsInto gathers the edges that end in a row, and picks the columns where they arrive.
func netsInto(row []*item) []*net {
	exits := map[int]bool{}
	for _, it := range row {
		for _, e := range it.up {
			exits[exit(e)] = true
		}
	}
	var all []*net
	for _, it := range row {
		var nets []*net
		for b := low; b <= entry; b++ {
			n := &net{branch: b, target: int(it.x)}
			for _, e := range it.up {
				if e.branch == b {
					n.sources = append(n.sources, exit(e))
				}
			}
			if len(n.sources) > 0 {
				nets = append(nets, n)
			}
		}
		if it.shape != lane {
			slices.SortStableFunc(nets, func(a, b *net) int { return cmp.Compare(a.mean(), b.mean()) })
			arrive(nets, int(it.x), exits)
		}
		all = append(all, nets...)
	}
	return all
}

func (n *net) mean() float64 {
	sum := 0
	for _, column := range n.sources {
		sum += column
	}
	return float64(sum) / float64(len(n.sources))
}

// arrive spreads the nets of a node over the three columns around x: best
// straight below a source of their own, and worst below another net's.
func arrive(nets []*net, x int, exits map[int]bool) {
	choices := [][][]int{1: {{0}, {-1}, {1}}, 2: {{-1, 1}, {0, 1}, {-1, 0}}, 3: {{-1, 0, 1}}}
	if len(nets) == 0 {
		return
	}
	cost := func(offsets []int) int {
		cost := 0
		for i, n := range nets {
			if column := x + offsets[i]; slices.Contains(n.sources, column) {
				cost--
			} else if exits[column] {
				cost += 2
			}
		}
		return cost
	}
	best := slices.MinFunc(choices[len(nets)], func(a, b []int) int { return cost(a) - cost(b) })
	for i, n := range nets {
		n.target = x + best[i]
	}
}

// assignTracks fills one track after the other from the left, with nets that no waiting
// net must precede. It returns the nets, some of them split, and the number of tracks.
func assignTracks(waiting []*net) (placed []*net, tracks int) {
	for len(waiting) > 0 {
		slices.SortStableFunc(waiting, func(a, b *net) int { return cmp.Compare(a.urgency(), b.urgency()) })
		var onTrack, rest []*net
		for _, n := range waiting {
			blocked := slices.ContainsFunc(waiting, func(m *net) bool { return m.mustPrecede(n) })
			if blocked || slices.ContainsFunc(onTrack, n.overlaps) {
				rest = append(rest, n)
				continue
			}
			n.track = tracks
			onTrack = append(onTrack, n)
		}
		if len(onTrack) == 0 {
			waiting = append(waiting, split(waiting, placed))
			continue
		}
		placed, waiting, tracks = append(placed, onTrack...), rest, tracks+1
	}
	return placed, tracks
}

// urgency orders the nets so that parallel edges do not cross:
// of those that run the same way, the one in front turns first.
func (n *net) urgency() int {
	if float64(n.target) > n.mean() {
		return -n.target
	}
	return n.target
}

func (n *net) overlaps(m *net) bool {
	left, right := n.span()
	otherLeft, otherRight := m.span()
	return left <= otherRight && otherLeft <= right
}

// split breaks a cycle of nets that must precede each other: one of them
// first moves over to a column that no net uses. It returns that upper part.
func split(waiting, placed []*net) *net {
	used := map[int]bool{}
	for _, n := range slices.Concat(waiting, placed) {
		used[n.target] = true
		for _, column := range n.sources {
			used[column] = true
		}
	}
	n := waiting[slices.IndexFunc(waiting, func(n *net) bool { return slices.ContainsFunc(waiting, n.mustPrecede) })]
	left, right := n.span()
	free := (left + right) / 2
	for step := 1; free < 0 || used[free]; step++ {
		free += step * (step%2*2 - 1) // to the right and the left in turn, ever further
	}
	n.upper = &net{branch: n.branch, sources: n.sources, target: free, lower: n}
	n.sources = []int{free}
	return n.upper
}

// drawChannel draws the edges that end in the given row.
func drawChannel(row []*item) []string {
	nets, tracks := assignTracks(netsInto(row))
	// The first line shows the kind of each edge before it turns.
	height, width := tracks+1, 0
	bends := false
	for _, n := range nets {
		left, right := n.span()
		width, bends = max(width, right+1), bends || left < right
	}
	grid := make([][]rune, height)
	for y := range grid {
		grid[y] = slices.Repeat([]rune{' '}, width)
	}
	for _, n := range nets {
		n.drawTrack(grid[n.track+1])
	}
	// Where two nets cross, the upright one is drawn over the level one.
	for _, n := range nets {
		drop := func(column, from, to int) {
			for y := from; y < to; y++ {
				grid[y][column] = upright[n.branch]
			}
		}
		if n.upper != nil {
			drop(n.upper.target, n.upper.track+2, n.track+1)
		} else {
			for _, column := range n.sources {
				drop(column, 0, n.track+1)
			}
		}
		if n.lower == nil {
			drop(n.target, n.track+2, height)
		}
	}
	if !bends {
		grid = grid[:1]
	}
	lines := make([]string, len(grid))
	for y, cells := range grid {
		lines[y] = string(cells)
	}
	return lines
}

func (n *net) drawTrack(cells []rune) {
	const up, down, west, east = 1, 2, 4, 8
	pieces := [16]rune{
		up | down: upright[n.branch], west | east: level[n.branch],
		up | west: '╯', up | east: '╰', down | west: '╮', down | east: '╭',
		up | down | west: '┤', up | down | east: '├', up | west | east: '┴', down | west | east: '┬',
		up | down | west | east: '┼',
	}
	left, right := n.span()
	for column := left; column <= right; column++ {
		arms := 0
		for bit, has := range []bool{slices.Contains(n.sources, column), column == n.target, column > left, column < right} {
			if has {
				arms |= 1 << bit
			}
		}
		cells[column] = pieces[arms]
	}
}
