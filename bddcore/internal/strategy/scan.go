package strategy

import (
	"slices"

	"github.com/dustin/go-humanize/english"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/structure"
	"bdds/bddcore/internal/working"
)

const (
	// maxTangle is the highest tangle of a scan whose columns have small BDDs. On boards
	// and pigeonholes it is 1 to 3, and on formulas with no columns it grows with their size.
	maxTangle = 8
	// smallWidth is the most variables over which even a BDD with no structure is affordable.
	smallWidth = 24
)

// Scan finds a column scan of the items from their structure alone, and runs it.
func Scan(e Engine, items []BDD) Result {
	spend := Meter(e)
	if crossings := findCrossings(e, items, spend); len(crossings) > 0 {
		return scanWithPrefixes(crossings)(e, items)
	}
	scan, _ := planScan(e, items, graphOf(e, items, spend), spend)
	return scan(e, items)
}

// planScan also tells whether the columns promise to have small BDDs. Unless
// the present order runs across them, the scan replaces it by one that does.
func planScan(v View, items []BDD, graph *structure.Graph, spend halt.Meter) (_ Strategy, promising bool) {
	scan := graph.FindScan(spend)
	finding := "a scan of " + english.Plural(len(scan.Columns), "column", "")
	if scan.Width > 0 {
		finding += ", with up to " + english.Plural(scan.Width, "variable", "") + " between them"
	}
	order, across := scan.Order, tangle(graph, scan, v.Order(scan.Order))
	// The stack's BDDs are known to be small in the present order, and costly to rebuild.
	if present := tangle(graph, scan, v.Order(nil)); present <= across || present <= maxTangle && !allClauses(items) {
		order = nil
	}
	return func(e Engine, items []BDD) Result {
		e.Reorder(order)
		return Result{BDDs: []BDD{scanColumns(e, items, scan.Columns)}, Findings: []string{finding}}
	}, across <= maxTangle
}

func allClauses(items []BDD) bool {
	return !slices.ContainsFunc(items, func(b BDD) bool { return !b.IsClause() })
}

// scanColumns returns the last state, which is a constant. Each round is the paper's equation 3,
// and for pigeons equation 4: next is ∃Y T, and state is σ.
func scanColumns(e Engine, items []BDD, columns []structure.Column) BDD {
	state := True
	var parts []BDD
	for _, column := range columns {
		parts = parts[:0]
		for _, k := range column.Parts {
			parts = append(parts, items[k])
		}
		next := e.AndExistsBottomUp(parts, column.Own)
		if state != True {
			both := []BDD{state, next}
			next = e.AndExists(both, column.Finished)
			e.Release(both...)
		}
		if state = next; e.IsFalse(state) {
			break
		}
	}
	return state
}

// tangle measures how badly an order of all variables suits a scan.
func tangle(graph *structure.Graph, scan structure.Scan, order []Var) int {
	levels := positions(order)
	return graph.Tangle(scan, func(v Var) int { return levels[v] })
}

// graphOf hands the items' variables to package structure, whose parts are their indices.
func graphOf(v View, items []BDD, spend halt.Meter) *structure.Graph {
	var shape structure.Shape
	for _, b := range items {
		shape.Add(v.Vars(b))
	}
	return structure.NewGraph(&shape, spend)
}

// AutoOrder returns the formula's min-fill order or, where that makes wide
// buckets and a column scan is narrower, the order across the scan's columns.
func AutoOrder(v View) []Var {
	spend := Meter(v)
	graph := graphOf(v, itemsOf(v.Formula().Clauses(working.Needed)), spend)
	elimination := graph.MinFill(spend)
	if elimination.Width > smallWidth {
		scan := graph.FindScan(spend)
		if across := v.Order(scan.Order); scan.Width < elimination.Width && tangle(graph, scan, across) <= maxTangle {
			return across
		}
	}
	return v.Order(elimination.Order)
}
