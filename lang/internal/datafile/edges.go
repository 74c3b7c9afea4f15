package datafile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"bdds/lang/internal/value"
	"bdds/proofout/fileio"
)

// A Graph is what an edge list, a CSV file, a DIMACS graph or a Matrix Market file holds.
type Graph struct {
	Ends     *value.List // two for each edge
	Declared int64       // the vertices are 1 to this, by the file's header; -1 if it has none
}

// Vertices lists the vertices, rising.
func (g Graph) Vertices() (*value.List, error) {
	if g.Declared > value.MaxList {
		return nil, value.ErrLongList
	} else if g.Declared >= 0 {
		return value.Progression(value.IntKind, 1, 1, int(g.Declared)), nil
	}
	ends := slices.CompactFunc(slices.SortedFunc(g.Ends.All(), value.Compare), func(a, b value.Value) bool { return value.Compare(a, b) == 0 })
	return value.Collect(len(ends), func(i int) value.Value { return ends[i] }), nil
}

// An edgeList is the state of reading a graph.
type edgeList struct {
	*rows
	matrix bool // the file is Matrix Market's
	margin int  // the columns before the first end: empty ones, or the row numbers under an empty heading
	edges  int64

	header             int // the line that gives the numbers of vertices and edges, or 0
	vertices, promised int64

	first     []string // the first edge's row
	firstLine int
}

// ReadGraph reads a graph.
func ReadGraph(in *fileio.Input, warn func(*fileio.Diagnostic)) (Graph, error) {
	r, err := open(in, warn)
	if err != nil {
		return Graph{}, err
	}
	g := edgeList{rows: r, vertices: -1}
	if err = g.readBanner(); err == nil {
		err = r.each(g.row)
	}
	if err != nil {
		return Graph{}, err
	}
	ends := r.list.List()
	switch {
	case g.header != 0:
		// Some DIMACS files list each edge in both directions, and count it once.
		if g.edges != g.promised && (g.edges != 2*g.promised || !isSymmetric(ends)) {
			r.warnAt(g.header, "the header's number of edges is %d, and the file has %d", g.promised, g.edges)
		}
	case g.edges == 0:
		r.warnAt(0, "the file has no edges")
	case g.beginsWithSizes(ends):
		r.warnAt(g.firstLine, "this row is read as an edge, but may be the numbers of vertices and edges; if it is, write `p edge %s %d`", g.first[0], g.edges-1)
	}
	return Graph{ends, g.vertices}, nil
}

// readBanner looks for Matrix Market's first line, which is otherwise a comment. Some collections write it with one `%`.
func (g *edgeList) readBanner() error {
	line, _, _ := strings.Cut(strings.TrimSpace(g.text), "\n")
	words := strings.Fields(strings.ToLower(strings.TrimLeft(line, "%")))
	if g.matrix = len(words) > 0 && words[0] == "matrixmarket"; g.matrix && !slices.Contains(words, "coordinate") {
		return g.in.ErrorAt(1, "a graph is a `matrix coordinate` in Matrix Market's format, and this file is of another kind")
	}
	return nil
}

func (g *edgeList) row(cells []string, columns int) error {
	for cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	// Tabs may only indent and align, unless a header has laid out more columns than an edge needs.
	if first := cells[slices.IndexFunc(cells, isFilled)]; g.separator == '\t' && g.headed <= 2 && (g.began || looksNumeric(first) || first == "e" || first == "p") {
		cells, g.margin = slices.DeleteFunc(cells, func(cell string) bool { return cell == "" }), 0
	}
	switch {
	case g.matrix && !g.began:
		if len(cells) == 3 && cells[0] != cells[1] {
			return g.errorf("the matrix of a graph is square, and this one has %.20s rows and %.20s columns", cells[0], cells[1])
		}
		return g.readHeader(cells[1:], "ROWS COLUMNS ENTRIES")
	case g.matrix:
		if weight, err := strconv.ParseFloat(cells[len(cells)-1], 64); len(cells) == 3 && err == nil && weight == 0 {
			g.warnOnce("this entry is 0, and is read as an edge all the same")
		}
		if len(cells) > 1 && cells[0] == cells[1] {
			g.warnOnce("an entry on the diagonal is read as an edge from a vertex to itself")
		}
		return g.edge(cells[:min(2, len(cells))])
	case cells[0] == "p" && len(cells) > 2 && !g.began:
		if cells[1] == "cnf" {
			cells = cells[:2]
		}
		return g.readHeader(cells[2:], "p edge VERTICES EDGES")
	case cells[0] == "n" && g.header != 0: // the weight of a vertex
		return nil
	case cells[0] == "e" && (g.began || len(cells) > 2):
		g.began = true
		return g.edge(cells[1:])
	}
	if !g.began {
		g.margin = max(g.margin, slices.IndexFunc(cells, isFilled))
	}
	cells = cells[min(g.margin, len(cells)):]
	// A third column may hold words in every row.
	if len(cells) > 2 && looksNumeric(cells[0]) && looksNumeric(cells[1]) {
		g.began = true
	}
	if len(cells) > 0 && g.isHeading(cells, columns) {
		return nil
	}
	if g.edges == 0 {
		g.first, g.firstLine = slices.Clone(cells), g.line
	}
	return g.edge(cells)
}

func (g *edgeList) readHeader(sizes []string, form string) error {
	if len(sizes) == 2 {
		vertices, err := strconv.ParseUint(sizes[0], 10, 61)
		edges, err2 := strconv.ParseUint(sizes[1], 10, 61)
		if cmp.Or(err, err2) == nil {
			g.began, g.header, g.vertices, g.promised = true, g.line, int64(vertices), int64(edges)
			return nil
		}
	}
	return g.errorf("the header of a graph is `%s`", form)
}

func (g *edgeList) edge(cells []string) error {
	if len(cells) < 2 || cells[0] == "" || cells[1] == "" {
		return g.errorf("an edge needs two ends")
	}
	for _, cell := range cells[:2] {
		end, err := g.add(cell)
		if err != nil {
			return err
		}
		if g.header != 0 && (end.Kind != value.IntKind || end.N < 1 || end.N > g.vertices) {
			return g.errorf("the header has the vertices 1 to %d, and this edge has another", g.vertices)
		}
	}
	if g.edges++; len(cells) > 2 {
		g.warnOnce("an edge is the first two columns: the third is left out, here and below")
	}
	return nil
}

// beginsWithSizes reports whether the first row counts the others, and bounds their vertices, as `N M` and `N N M` do.
func (g *edgeList) beginsWithSizes(ends *value.List) bool {
	n := len(g.first)
	if g.edges == 1 || g.headings > 0 || n != 2 && (n != 3 || g.first[0] != g.first[1]) || g.first[n-1] != strconv.FormatInt(g.edges-1, 10) {
		return false
	}
	for i := 2; i < ends.Len(); i++ {
		if value.Compare(ends.At(i), ends.At(0)) > 0 {
			return false
		}
	}
	return true
}

// isSymmetric reports whether each edge stands in both directions.
func isSymmetric(ends *value.List) bool {
	var forth, back [][2]int64
	for i := 0; i < ends.Len(); i += 2 {
		u, v := ends.At(i).N, ends.At(i+1).N
		forth, back = append(forth, [2]int64{u, v}), append(back, [2]int64{v, u})
	}
	byEnds := func(a, b [2]int64) int { return slices.Compare(a[:], b[:]) }
	slices.SortFunc(forth, byEnds)
	slices.SortFunc(back, byEnds)
	return slices.Equal(forth, back)
}
