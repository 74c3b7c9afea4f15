package picture

import (
	"math"

	"bdds/lang/internal/typeset"
)

// The measures of a figure, in pixels.
const (
	radius       = 19.0
	leafRadius   = 15.0
	textSize     = 16.0
	nameSize     = 12.0
	nameGap      = 4.0
	margin       = 14.0
	leastRowStep = 74.0
	edgeSpread   = 26.0
)

// An edge leaves a node, or passes a row, at most this far from upright,
// so that it clears the neighbours before it turns.
const (
	nodeSlant = 50 * math.Pi / 180
	laneSlant = 22 * math.Pi / 180
)

type point struct{ x, y float64 }

// toward goes a distance from p, at an angle from straight down.
func (p point) toward(angle, distance float64) point {
	return point{p.x + distance*math.Sin(angle), p.y + distance*math.Cos(angle)}
}

// A curve is a cubic Bézier curve: its start, two control points, and its end.
type curve [4]point

// A figure is a layout with the geometry that SVG and TikZ share. y grows downward.
type figure struct {
	*layout
	width, height float64
	ys            []float64 // of each row
}

func newFigure(g Graph) (*figure, error) {
	l, err := arrange(g, func(it *item) {
		switch half := halfWidth(it); it.shape {
		case lane:
			it.left, it.right = 12, 12
		case square:
			it.left, it.right = half+22, half+22
		case caption:
			it.left, it.right = half+8, half+8
		case round:
			it.left = half + 14
			it.right = half + max(14, nameGap+typeset.Extent(it.name, nameSize)+6)
			it.spread = edgeSpread
		}
	})
	if err != nil {
		return nil, err
	}
	f := &figure{layout: l, width: math.Ceil(l.alignLeft() + 2*margin)}
	y := margin + radius
	for i, row := range l.rows {
		f.ys = append(f.ys, y)
		f.height = y + leafRadius + margin
		reach := 0.0
		for _, it := range row {
			for _, e := range it.down {
				reach = max(reach, math.Abs(e.to.x-it.x))
			}
		}
		switch {
		case len(row) == 0:
		case i == 0:
			y += 2.7 * radius
		default: // edges that reach far need more height, or they run too flat to follow
			y += math.Round(min(3*leastRowStep, max(leastRowStep, 40+reach/4)))
		}
	}
	return f, nil
}

// halfWidth is the distance from the centre of an item to its side.
func halfWidth(it *item) float64 {
	switch half := math.Ceil(extent(it.text) / 2); it.shape {
	case round:
		return max(radius, half+8)
	case square:
		return leafRadius
	default:
		return half
	}
}

func (f *figure) centre(it *item) point { return point{it.x + margin, f.ys[it.row]} }

// heading is the angle of the straight line from one item to another.
func (f *figure) heading(from, to *item) float64 {
	return math.Atan2(to.x-from.x, f.ys[to.row]-f.ys[from.row])
}

// touch finds where an edge with the given heading leaves an item (side 1)
// or arrives at it (side -1), and the angle that it has there.
func (f *figure) touch(it *item, heading, side float64) (point, float64) {
	centre, angle := f.centre(it), max(-nodeSlant, min(nodeSlant, heading))
	sin, cos := math.Sincos(angle)
	switch it.shape {
	case round:
		return centre.toward(angle, side/math.Hypot(sin/halfWidth(it), cos/radius)), angle
	case square:
		return centre.toward(angle, side*leafRadius/max(math.Abs(sin), cos)), angle
	case caption:
		return centre.toward(0, textSize*0.7), angle
	}
	// All edges pass a lane at one angle, so they merge smoothly.
	above := it.up[0].from
	for _, e := range it.up {
		if e.from.shape == lane {
			above = e.from
		}
	}
	below := it.down[0].to
	if (above.x-it.x)*(it.x-below.x) <= 0 {
		return centre, 0 // the edge turns back here, or runs straight down
	}
	return centre, max(-laneSlant, min(laneSlant, f.heading(above, below)))
}

// route is straight where the edge is steep, and bends gently where it is not.
func (f *figure) route(e *edge) curve {
	heading := f.heading(e.from, e.to)
	start, leaving := f.touch(e.from, heading, 1)
	end, arriving := f.touch(e.to, heading, -1)
	drop := end.y - start.y
	grip := func(it *item, angle float64) float64 {
		if it.shape == lane {
			return 0.55 * drop / math.Cos(angle)
		}
		return 0.38 * drop / math.Cos(angle)
	}
	return curve{start, start.toward(leaving, grip(e.from, leaving)), end.toward(arriving, -grip(e.to, arriving)), end}
}

// A stroke is an edge from a node or a caption, as far as a node or a lane that another stroke has drawn.
type stroke struct {
	branch branch
	curves []curve
}

// strokes draws each stretch once, or the dashes of merged edges would fill each other's gaps.
func (f *figure) strokes() []stroke {
	var strokes []stroke
	drawn := map[*item]bool{}
	for it := range f.all {
		if it.shape == lane {
			continue
		}
		for _, e := range it.down {
			s := stroke{e.branch, []curve{f.route(e)}}
			for e.to.shape == lane && !drawn[e.to] {
				drawn[e.to] = true
				e = e.to.down[0]
				s.curves = append(s.curves, f.route(e))
			}
			strokes = append(strokes, s)
		}
	}
	return strokes
}
