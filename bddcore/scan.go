package bddcore

import (
	"github.com/dustin/go-humanize"

	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/structure"
)

// A method is a strategy with all its choices made. It can run on any Prover
// with the same formula, so Solve tries it on one that writes no proof.
type method struct {
	findings []string
	order    []Var // goes to the root first
	// run returns what conclude wants: results that carry all the items, or one that is false.
	run func(p *Prover, scope Scope, items []BDD) []BDD
}

// execute runs a method on what is left, with proof.
func (p *Prover) execute(m method, items []BDD) Outcome {
	p.reorder(m.order, nil)
	scope := p.Scope()
	outcome := p.conclude(scope, m.run(p, scope, items))
	outcome.Findings = m.findings
	return outcome
}

// Scan finds a column scan of what is left from its structure alone, and runs
// it. Unless the present order runs across the columns, it is replaced by one that does.
func (p *Prover) Scan() (outcome Outcome, err error) {
	defer catch(&err)
	items, spend := p.left(), p.patiently()
	m, _ := p.findScan(p.structureOf(items, spend), spend)
	return p.execute(m, items), nil
}

// neat is the highest tangle of a scan whose columns have small BDDs. On boards
// and pigeonholes it is 1 to 3, and on formulas with no columns it grows with their size.
const neat = 8

// findScan also tells whether the scan is neat.
func (p *Prover) findScan(graph *structure.Graph, spend structure.Spend) (method, bool) {
	scan, err := graph.FindScan(spend)
	must(err)
	m := method{
		findings: []string{"a scan of " + counted(len(scan.Columns), "column")},
		order:    scan.Order,
		run:      func(p *Prover, scope Scope, items []BDD) []BDD { return []BDD{p.scan(scope, items, scan.Columns)} },
	}
	if scan.Width > 0 {
		m.findings[0] += ", with up to " + counted(scan.Width, "variable") + " between them"
	}
	tangle := p.tangle(graph, scan, scan.Order)
	// The stack's BDDs are known to be small in the present order, and dear to rebuild.
	if present := p.tangle(graph, scan, nil); present <= tangle || present <= neat && p.Depth() > 0 {
		m.order = nil
	}
	return m, tangle <= neat
}

// scan returns the last state, which is a constant.
func (p *Prover) scan(scope Scope, items []BDD, columns []structure.Column) BDD {
	state := True
	var parts []BDD
	for _, column := range columns {
		parts = parts[:0]
		for _, k := range column.Parts {
			parts = append(parts, items[k])
		}
		next := p.conjoinExists(parts, column.Own)
		if state != True {
			both := []BDD{state, next}
			next = p.andExists(both, column.Finished)
			scope.release(both...)
		}
		if state = next; state.h.node == kernel.False {
			break
		}
	}
	return state
}

// tangle measures how badly a scan is suited by the order that has root at its root.
func (p *Prover) tangle(graph *structure.Graph, scan structure.Scan, root []Var) int {
	levels := make([]int, p.listed()+1)
	for level, v := range p.completeOrder(root) {
		levels[v] = level
	}
	return graph.Tangle(scan, func(v Var) int { return levels[v] })
}

// structureOf hands the items' variables to package structure, whose parts are their indices.
func (p *Prover) structureOf(items []BDD, spend structure.Spend) *structure.Graph {
	var shape structure.Shape
	var vars []Var
	for _, b := range items {
		if lits, ok := p.clauseLits(b); ok {
			vars = vars[:0]
			for _, lit := range lits {
				vars = append(vars, lit.Var())
			}
		} else {
			vars = p.support(b)
		}
		shape.Add(vars)
	}
	graph, err := structure.NewGraph(&shape, spend)
	must(err)
	return graph
}

// searchInterval is the work that a search on plain data does between two polls.
const searchInterval = 1 << 12

// patiently returns a function to which work outside the kernel is told. It
// has no budget, but lets a long search be watched and stopped.
func (p *Prover) patiently() func(work int) error {
	unwatched := 0
	return func(work int) error {
		if unwatched += work; unwatched < searchInterval || p.watch == nil {
			return nil
		}
		unwatched = 0
		return p.watch()
	}
}

// counted writes "1 column" and "4,998 columns".
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}
