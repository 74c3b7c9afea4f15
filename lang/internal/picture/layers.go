package picture

import "bdds/lang/internal/typeset"

const (
	mostItems    = 50_000 // bounds the time and memory of a layout
	longestLabel = 40
)

// A shape is what an item looks like.
type shape uint8

const (
	round   shape = iota // a node
	square               // a leaf
	caption              // the label above a root
	lane                 // where edges pass a row
)

// A branch tells where an edge leaves its source.
type branch uint8

const (
	low branch = iota
	high
	entry // from a caption to its root
)

// An item is anything that takes up room in a row.
type item struct {
	shape      shape
	text, name string
	marked     bool
	row, rank  int // rank counts from the left
	pin        int // the items of a row that have one stand in its rising order
	up, down   []*edge

	x           float64
	left, right float64 // the room that it needs on each side of x
	spread      float64 // how far to the left it wants its low child, and to the right its high one
}

// An edge joins items of neighbouring rows.
type edge struct {
	from, to *item
	branch   branch
}

// A layout is the rows of a picture: captions, a row for each variable, and leaves.
type layout struct {
	rows      [][]*item
	variables []string // of each row; empty for the first and the last
	captions  []*item  // in the order of the roots
}

// A layerer builds a layout depth first, which is already a fair order.
type layerer struct {
	layout
	graph Graph
	items map[Ref]*item
	lanes map[laneKey]*item
}

// Long edges of one kind to one node share their lanes. Most go to
// the leaves, and would otherwise make up most of the picture.
type laneKey struct {
	target *item
	branch branch
	row    int
}

// arrange gives every item of g its row and its x. measure sets the room that an item needs.
//
// A caption is best right above its root. Where that does not leave the
// captions in the order given, they all go to the top row.
func arrange(g Graph, measure func(*item)) (l *layout, err error) {
	for _, captionsOnTop := range []bool{false, true} {
		if l, err = layOut(g, captionsOnTop); err != nil {
			return nil, err
		}
		for it := range l.all {
			measure(it)
		}
		l.place()
		l.snap()
		if l.captionsInOrder() {
			break
		}
	}
	return l, nil
}

func (l *layout) captionsInOrder() bool {
	for i := 1; i < len(l.captions); i++ {
		if before := l.captions[i-1]; l.captions[i].x < before.x+before.right/2 {
			return false
		}
	}
	return true
}

// layOut puts g in ordered rows.
func layOut(g Graph, captionsOnTop bool) (*layout, error) {
	if len(g.Nodes) > mostItems {
		return nil, ErrTooBig
	}
	l := layerer{graph: g, items: map[Ref]*item{}, lanes: map[laneKey]*item{}}
	l.rows = make([][]*item, len(g.Variables)+2)
	l.variables = append(append([]string{""}, g.Variables...), "")
	for _, root := range g.Roots {
		l.visit(root.Ref)
	}
	for i, root := range captions(g.Roots) {
		label := &item{shape: caption, text: root.Label, pin: i + 1}
		if !captionsOnTop {
			label.row = l.rowOf(root.Ref) - 1
		}
		l.descend(l.add(label), l.items[root.Ref], entry)
		l.captions = append(l.captions, label)
	}
	if l.full() {
		return nil, ErrTooBig
	}
	l.order()
	return &l.layout, nil
}

// captions lists the roots that have labels, with those of one node joined.
func captions(roots []Root) []Root {
	var joined []Root
	at := map[Ref]int{}
	for _, root := range roots {
		label := typeset.Shorten(root.Label, longestLabel)
		switch i, seen := at[root.Ref]; {
		case label == "":
		case seen:
			joined[i].Label += " = " + label
		default:
			at[root.Ref] = len(joined)
			joined = append(joined, Root{label, root.Ref})
		}
	}
	return joined
}

func (l *layerer) full() bool { return len(l.items)+len(l.lanes) > mostItems }

func (l *layerer) add(it *item) *item {
	it.rank = len(l.rows[it.row])
	l.rows[it.row] = append(l.rows[it.row], it)
	return it
}

func (l *layerer) rowOf(ref Ref) int {
	if ref < 0 {
		return len(l.rows) - 1
	}
	return l.graph.Nodes[ref].Level + 1
}

func (l *layerer) visit(ref Ref) *item {
	if it, seen := l.items[ref]; seen {
		return it
	}
	it := l.add(&item{shape: square, row: l.rowOf(ref)})
	l.items[ref] = it
	switch ref {
	case False:
		it.text, it.pin = "0", 1
	case True:
		it.text, it.pin = "1", 2
	default:
		node := l.graph.Nodes[ref]
		it.shape, it.text, it.name, it.marked = round, l.graph.Variables[node.Level], l.graph.name(node), node.Marked
		for _, c := range l.graph.children(node) {
			l.descend(it, l.visit(c.ref), c.branch)
		}
	}
	return it
}

// descend leads an edge down to its target, or to the first lane that already goes there.
func (l *layerer) descend(from, target *item, b branch) {
	for row := from.row + 1; row < target.row && !l.full(); row++ {
		key := laneKey{target, b, row}
		if shared, exists := l.lanes[key]; exists {
			connect(from, shared, b)
			return
		}
		l.lanes[key] = l.add(&item{shape: lane, row: row})
		connect(from, l.lanes[key], b)
		from = l.lanes[key]
	}
	connect(from, target, b)
}

func connect(from, to *item, b branch) {
	e := &edge{from, to, b}
	from.down = append(from.down, e)
	to.up = append(to.up, e)
}

// all yields every item, row by row.
func (l *layout) all(yield func(*item) bool) {
	for _, row := range l.rows {
		for _, it := range row {
			if !yield(it) {
				return
			}
		}
	}
}

// rounds says how often a pass over all items can be afforded, at most the given number.
func (l *layout) rounds(most int) int {
	items := 1
	for _, row := range l.rows {
		items += len(row)
	}
	return min(most, 2+most*400/items)
}
