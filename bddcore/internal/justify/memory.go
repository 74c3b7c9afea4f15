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
	young := j.defs[first:]
	for i, d := range young {
		young[i] = definition{}
		if moved[i] != kernel.False {
			j.defs[moved[i]] = d
			continue
		}
		if d.lit == 0 {
			continue
		}
		if d.first != to+1 {
			j.deleteRange(from, to)
			from = d.first
		}
		to = d.first + proofout.ClauseID(d.count) - 1
		if d.unit != 0 {
			j.deleteRange(d.unit, d.unit)
		}
	}
	j.deleteRange(from, to)
	j.defs = j.defs[:min(len(j.defs), j.table.Len())]
}

// Forget drops all definitions, for a proof that starts again.
func (j *Justifier) Forget() {
	for u := range j.defs {
		if j.defs[u].lit != 0 {
			*j.edit(kernel.Node(u)) = definition{}
		}
	}
	j.Refuted = false
}

// change holds the definition that a node does not have at present: the old
// one while its Span stands, the new one while that is undone.
type change struct {
	node  kernel.Node
	other definition
}

// Span is all that happened to nodes between two calls of Freeze.
type Span struct {
	first kernel.Node
	trail []change
	nodes kernel.Tail // these two are kept only while the span is undone
	defs  []definition
}

// Freeze ends the present span. Its nodes will never be collected.
func (j *Justifier) Freeze() *Span {
	span := &Span{first: j.table.Frozen(), trail: j.trail}
	j.trail = nil
	j.table.Freeze()
	return span
}

// Discard takes back, for good, what happened since the last Freeze.
func (j *Justifier) Discard() { j.cut(j.Freeze()) }

// Undo takes back the latest span that stands. Nothing may have happened since its end.
func (j *Justifier) Undo(span *Span) {
	nodes, defs := j.cut(span)
	span.nodes, span.defs = slices.Clone(nodes), slices.Clone(defs)
}

func (j *Justifier) cut(span *Span) (kernel.Tail, []definition) {
	for i := range slices.Backward(span.trail) {
		j.swap(&span.trail[i])
	}
	kept := min(int(span.first), len(j.defs))
	defs := j.defs[kept:]
	j.defs = j.defs[:kept]
	return j.table.Cut(span.first), defs
}

// Redo puts a span back where Undo took it from.
func (j *Justifier) Redo(span *Span) {
	j.defs = append(j.defs, make([]definition, int(span.first)-len(j.defs))...)
	j.defs = append(j.defs, span.defs...)
	j.table.Extend(span.nodes)
	for i := range span.trail {
		j.swap(&span.trail[i])
	}
	span.nodes, span.defs = nil, nil
}

func (j *Justifier) swap(c *change) { j.defs[c.node], c.other = c.other, j.defs[c.node] }
