package justify

import (
	"slices"

	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// definition is what the proof knows of a node. The zero value is "nothing".
type definition struct {
	lit   proofout.Lit      // the extension variable, or the negation of the complement's
	first proofout.ClauseID // the variable's first defining clause
	unit  proofout.ClauseID // the unit clause, if the node is proved
	// complement is the node that shares the variable, or False. If two nodes
	// are paired so, their children are too.
	complement kernel.Node
	// The places of HD and LD, and of HU and LU, after first. A tautology is not written, and has 0.
	downs, ups [2]uint8
}

const definitionBytes = 32

func (d *definition) down(s side) proofout.ClauseID { return d.first + proofout.ClauseID(d.downs[s&1]) }
func (d *definition) up(s side) proofout.ClauseID   { return d.first + proofout.ClauseID(d.ups[s&1]) }

// last returns the variable's last defining clause.
func (d *definition) last() proofout.ClauseID {
	return d.first + proofout.ClauseID(max(d.downs[high], d.downs[low], d.ups[high], d.ups[low]))
}

func (j *Justifier) lookUp(u kernel.Node) definition {
	if int(u) >= len(j.defs) {
		return definition{}
	}
	return j.defs[u]
}

// edit returns u's definition for writing.
func (j *Justifier) edit(u kernel.Node) *definition {
	if u < j.table.Frozen() {
		j.span.trail = append(j.span.trail, change{u, j.defs[u]})
	}
	return &j.defs[u]
}

// cover makes defs as long as the table. In the short form it pairs each new
// node with its complement, if that is in the table. So it is known which nodes
// share a variable before any of them is defined, and a plan can allow for it.
func (j *Justifier) cover() {
	covered, size := len(j.defs), j.table.Len()
	if size > cap(j.defs) {
		room := size + size/2
		j.table.Reserve(room * definitionBytes)
		j.defs = append(make([]definition, 0, room), j.defs...)
	}
	j.defs = j.defs[:size]
	clear(j.defs[covered:])
	if !j.Fold {
		return
	}
	for u := max(kernel.Node(covered), kernel.True+1); int(u) < size; u++ {
		u1, u0 := j.table.Children(u)
		v1, v0 := j.defs[u1].complement, j.defs[u0].complement
		if v1 == kernel.False && u1 > kernel.True || v0 == kernel.False && u0 > kernel.True {
			continue
		}
		if u1 == kernel.False {
			v1 = kernel.True
		}
		if u0 == kernel.False {
			v0 = kernel.True
		}
		if v := j.table.Find(j.table.Level(u), v1, v0); v != kernel.False && v < u {
			j.edit(u).complement, j.edit(v).complement = v, u
		}
	}
}

// noNode equals no node.
const noNode = ^kernel.Node(0)

// complement returns the node that shares u's variable, or noNode.
func (j *Justifier) complement(u kernel.Node) kernel.Node {
	if v := j.defs[u].complement; v != kernel.False {
		return v
	}
	return noNode
}

// DefinesRoot tells whether u's children are known to be complements of each other.
// Then u gives its root's variable as a function of the others, as an XOR or a gate does.
func (j *Justifier) DefinesRoot(u kernel.Node) bool {
	high, low := j.table.Children(u)
	return low != kernel.False && j.lookUp(high).complement == low
}

// define makes sure that u has its literal and its defining clauses.
func (j *Justifier) define(u kernel.Node) {
	if u > kernel.True && j.defs[u].lit == 0 {
		j.defineNew(u)
	}
}

// defineNew is the proof's half of GetNode: the extension rule (section 2.3) gives
// the node a variable, and the clauses HD, LD, HU and LU of section 3.
func (j *Justifier) defineNew(u kernel.Node) {
	u1, u0 := j.table.Children(u)
	j.define(u1)
	j.define(u0)
	j.tick()
	d := j.edit(u)
	if c := &j.defs[d.complement]; c.lit != 0 {
		// The down clauses of a node are the up clauses of its complement.
		d.lit, d.first, d.downs, d.ups = -c.lit, c.first, c.ups, c.downs
		return
	}
	j.LastVar++
	d.lit, d.first = j.LastVar, j.log.Last()+1
	j.log.DefineIte(HD, d.lit, j.Numbers[j.table.Level(u)], j.literal(u1), j.literal(u0))
	var written uint8
	place := func(tautology bool) uint8 {
		if tautology {
			return 0
		}
		written++
		return written - 1
	}
	d.downs[high], d.downs[low] = place(u1 == kernel.True), place(u0 == kernel.True)
	d.ups[high], d.ups[low] = place(u1 == kernel.False), place(u0 == kernel.False)
}

// literal returns what stands for a leaf or a defined node in a definition.
func (j *Justifier) literal(u kernel.Node) proofout.Lit {
	switch u {
	case kernel.False:
		return -proofout.TrueLit
	case kernel.True:
		return proofout.TrueLit
	}
	return j.defs[u].lit
}

// Clauses visits, once each, the clauses that state some proved BDDs: the unit
// clauses of the roots and the defining clauses of all nodes. The literals are
// the proof's, and are valid during the call. visit must not walk the table.
func (j *Justifier) Clauses(roots []kernel.Node, visit func(proofout.ClauseID, []proofout.Lit)) {
	j.cover()
	for _, u := range roots {
		j.define(u)
	}
	var room [3]proofout.Lit
	show := func(id proofout.ClauseID, lits ...proofout.Lit) {
		if !slices.Contains(lits, proofout.TrueLit) {
			visit(id, slices.DeleteFunc(append(room[:0], lits...), func(l proofout.Lit) bool { return l == -proofout.TrueLit }))
		}
	}
	for _, u := range slices.Compact(slices.Sorted(slices.Values(roots))) {
		if u > kernel.True {
			show(j.defs[u].unit, j.defs[u].lit)
		}
	}
	shown := map[kernel.Node]bool{} // by way of their complements
	for _, u := range j.table.Reach(roots...) {
		if shown[u] {
			continue
		}
		d, x := &j.defs[u], j.Numbers[j.table.Level(u)]
		u1, u0 := j.table.Children(u)
		show(d.down(high), -d.lit, -x, j.literal(u1))
		show(d.down(low), -d.lit, x, j.literal(u0))
		show(d.up(high), d.lit, -x, -j.literal(u1))
		show(d.up(low), d.lit, x, -j.literal(u0))
		shown[d.complement] = true
	}
}
