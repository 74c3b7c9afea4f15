package justify

import (
	"slices"

	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// Collect runs the kernel's collection, and deletes the clauses of the nodes that it drops.
func (j *Justifier) Collect(roots func(visit func(*kernel.Node))) {
	first := int(j.table.Frozen())
	moved := j.table.Collect(roots)
	if len(j.defs) <= first {
		return
	}
	// Nodes that were defined together tend to die together: from and to gather such a run.
	var from, to proofout.ClauseID = 1, 0
	defs, kept := j.defs, first
	for i, place := range moved[:len(defs)-first] {
		d := &defs[first+i]
		complement := &defs[d.complement]
		if d.complement != kernel.False {
			complement.complement = place
		}
		if place != kernel.False {
			defs[place] = *d
			kept++
			continue
		}
		// A shared variable's clauses go with the second of its two nodes.
		if d.lit != 0 && complement.lit == 0 {
			if d.first != to+1 {
				j.deleteRange(from, to)
				from = d.first
			}
			to = d.last()
		}
		if d.unit != 0 {
			j.deleteRange(d.unit, d.unit)
		}
	}
	j.deleteRange(from, to)
	j.defs = defs[:kept]
}

// Forget drops all definitions, for a proof that starts again.
func (j *Justifier) Forget() {
	for u := range j.defs {
		var blank definition
		if j.Fold {
			blank.complement = j.defs[u].complement
		}
		if j.defs[u] != blank {
			*j.edit(kernel.Node(u)) = blank
		}
	}
	j.Refuted = false
}

// change records an edit of a frozen node's definition. other is the value
// before the edit, and while the edit is undone the value after it.
type change struct {
	node  kernel.Node
	other definition
}

// Span is all that happened to nodes between two calls of Freeze.
type Span struct {
	first   kernel.Node // the first node that it made
	covered int         // the length of defs at its start
	trail   []change
	nodes   kernel.Tail // these two are kept only while the span is undone
	defs    []definition
}

// Freeze ends the present span. Its nodes will never be collected.
func (j *Justifier) Freeze() *Span {
	span := j.span
	span.first = j.table.Frozen()
	j.table.Freeze()
	j.span = Span{covered: len(j.defs)}
	return &span
}

// Discard takes back, for good, what happened since the last Freeze.
func (j *Justifier) Discard() { j.cut(j.Freeze()) }

// Undo takes back the latest span that is not undone. Nothing may have happened since its end.
func (j *Justifier) Undo(span *Span) {
	nodes, defs := j.cut(span)
	span.nodes, span.defs = slices.Clone(nodes), slices.Clone(defs)
}

func (j *Justifier) cut(span *Span) (kernel.Tail, []definition) {
	for i := range slices.Backward(span.trail) {
		j.swap(&span.trail[i])
	}
	defs := j.defs[span.covered:]
	j.defs, j.span.covered = j.defs[:span.covered], span.covered
	return j.table.Cut(span.first), defs
}

// Redo puts a span back where Undo took it from.
func (j *Justifier) Redo(span *Span) {
	j.defs = append(j.defs, span.defs...)
	j.span.covered = len(j.defs)
	j.table.Extend(span.nodes)
	for i := range span.trail {
		j.swap(&span.trail[i])
	}
	span.nodes, span.defs = nil, nil
}

func (j *Justifier) swap(c *change) { j.defs[c.node], c.other = c.other, j.defs[c.node] }
