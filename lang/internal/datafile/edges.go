package datafile

import (
	"slices"
	"strconv"

	"bdds/lang/internal/value"
	"bdds/proofout/fileio"
)

// graph is the state of reading an edge list.
type graph struct {
	rows
	margin int // the columns before the first end: empty ones, or the row numbers under an empty heading
	edges  int64
	warned bool // of a third column

	header             int // the line of DIMACS's `p edge VERTICES EDGES`, or 0
	vertices, promised int64
}

// Edges returns the two ends of each edge of an edge list, a CSV file or a DIMACS graph.
func Edges(in *fileio.Input, warn func(*fileio.Diagnostic)) (*value.List, error) {
	g := graph{rows: rows{in: in, warn: warn}}
	ends, err := g.each(g.row)
	// Some files list each edge in both directions, and some count it so.
	if err == nil && g.header != 0 && g.edges != g.promised && g.edges != 2*g.promised && 2*g.edges != g.promised {
		warning := in.Warnf("the header's number of edges is %d, and the file has %d", g.promised, g.edges)
		warning.Line = g.header
		warn(warning)
	}
	return ends, err
}

func (g *graph) row(cells []string) error {
	switch {
	case cells[0] == "p" && len(cells) > 2 && !g.began:
		return g.readHeader(cells)
	case cells[0] == "n" && g.header != 0: // the weight of a vertex
		return nil
	case cells[0] == "e" && (g.began || len(cells) > 2):
		g.began = true
		return g.edge(cells[1:])
	}
	if !g.began {
		g.margin = max(g.margin, slices.IndexFunc(cells, func(cell string) bool { return cell != "" }))
	}
	cells = cells[min(g.margin, len(cells)):]
	// A third column may hold words in every row.
	if len(cells) > 2 && looksNumeric(cells[0]) && looksNumeric(cells[1]) {
		g.began = true
	}
	if len(cells) > 0 && g.isHeading(cells) {
		return nil
	}
	return g.edge(cells)
}

func (g *graph) readHeader(cells []string) (err error) {
	if len(cells) == 4 && cells[1] != "cnf" {
		if g.vertices, err = strconv.ParseInt(cells[2], 10, 62); err == nil {
			g.promised, err = strconv.ParseInt(cells[3], 10, 62)
		}
		if err == nil {
			g.began, g.header = true, g.in.Line()
			return nil
		}
	}
	return g.in.Errorf("the header of a graph is `p edge VERTICES EDGES`")
}

func (g *graph) edge(cells []string) error {
	if len(cells) < 2 || cells[0] == "" || cells[1] == "" {
		return g.in.Errorf("an edge needs two ends")
	}
	for _, cell := range cells[:2] {
		end, err := g.integer(cell)
		if err != nil {
			return err
		}
		if g.header != 0 && (end.Kind != value.IntKind || end.N < 1 || end.N > g.vertices) {
			return g.in.Errorf("the header has the vertices 1 to %d, and this edge has another", g.vertices)
		}
		if err := g.add(end); err != nil {
			return err
		}
	}
	if g.edges++; len(cells) > 2 && !g.warned {
		g.warned = true
		g.warn(g.in.Warnf("an edge is the first two columns: the third is left out, here and below"))
	}
	return nil
}
