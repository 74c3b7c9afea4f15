package justify

import (
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// A Premise is a clause of the proof that repeats no variable.
type Premise struct {
	ID   proofout.ClauseID
	Lits []proofout.Lit
}

// cases is the scratch memory of ByCases. Its set numbers the variables from 1,
// and the nodes after them.
type cases struct {
	set   cdcl.Propagator
	vars  []proofout.Var // rising
	nodes []kernel.Node  // rising
	ups   []upClause     // the set's clauses after the premises
	lits  []proofout.Lit
}

type upClause struct {
	node kernel.Node
	side side
}

// workPerItem is the work that ByCases allows for each literal and variable.
// It is enough for any at-most-one encoding, and for an XOR of ten variables.
const workPerItem = 16

// speculativeWork bounds the work spent on a user's claim, which may not suit this method.
const speculativeWork = 1 << 23

// ByCases proves an inner node w straight from clauses, with no BDD for them.
// It assumes ¬w and splits on the literals of splits: HU and LU carry ¬w down
// the path that they choose, until that or a premise gives a conflict. An XOR of
// three takes four steps, and at most one of n takes n, helper variables or not.
//
// If w does not follow, or not in fewer steps than there are premises and nodes,
// it writes nothing and returns false. If speculative, it also does that when it finds
// no model of the premises.
func (j *Justifier) ByCases(w kernel.Node, premises []Premise, splits []proofout.Lit, speculative bool) bool {
	c := &j.cases
	j.cover()
	size := j.loadPremises(w, premises)
	if speculative && !j.findsModel(size) {
		return false
	}
	for _, u := range c.nodes {
		x := c.local(j.Numbers[j.table.Level(u)])
		u1, u0 := j.table.Children(u)
		j.addUp(u, high, -x, u1)
		j.addUp(u, low, x, u0)
	}
	c.lits = c.lits[:0]
	for _, l := range splits {
		c.lits = append(c.lits, c.local(l))
	}
	for v := range c.vars {
		c.lits = append(c.lits, proofout.Lit(v+1))
	}
	size += 6 * len(c.nodes)
	limit := cdcl.Limit{Steps: len(premises) + len(c.nodes), Work: workPerItem * size * len(c.vars)}
	if speculative {
		limit.Work = min(limit.Work, speculativeWork+workPerItem*size)
	}
	steps, _ := c.set.Split([]proofout.Lit{j.caseLiteral(w)}, c.lits, limit, j.tick)
	if steps != nil && !j.isProved(w) {
		j.writeCases(w, premises, steps)
	}
	return steps != nil
}

// findsModel looks briefly for a model of the premises, which have so many literals.
func (j *Justifier) findsModel(size int) bool {
	c := &j.cases
	c.lits = c.lits[:0]
	for v := range c.vars {
		c.lits = append(c.lits, -proofout.Lit(v+1))
	}
	_, open := c.set.Split(nil, c.lits, cdcl.Limit{Steps: len(c.vars), Work: 1<<20 + workPerItem*size}, j.tick)
	return open
}

// loadPremises starts the set, and returns the number of the premises' literals.
func (j *Justifier) loadPremises(w kernel.Node, premises []Premise) (size int) {
	c := &j.cases
	c.nodes = append(c.nodes[:0], j.table.Reach(w)...)
	slices.Sort(c.nodes)
	c.vars, c.ups = c.vars[:0], c.ups[:0]
	for _, u := range c.nodes {
		c.vars = append(c.vars, j.Numbers[j.table.Level(u)].Var())
	}
	slices.Sort(c.vars)
	c.vars = slices.Compact(c.vars)
	own := len(c.vars)
	for _, p := range premises {
		size += len(p.Lits)
		for _, l := range p.Lits {
			if _, found := slices.BinarySearch(c.vars[:own], l.Var()); !found {
				c.vars = append(c.vars, l.Var())
			}
		}
	}
	slices.Sort(c.vars)
	c.vars = slices.Compact(c.vars)
	c.set.Reset()
	for _, p := range premises {
		c.lits = c.lits[:0]
		for _, l := range p.Lits {
			c.lits = append(c.lits, c.local(l))
		}
		c.set.Add(c.lits...)
	}
	return size
}

// local renames a literal of the proof. Any will do for a variable that is not in the set.
func (c *cases) local(l proofout.Lit) proofout.Lit {
	i, _ := slices.BinarySearch(c.vars, l.Var())
	v := proofout.Lit(min(i+1, len(c.vars)))
	if l < 0 {
		return -v
	}
	return v
}

// caseLiteral returns a node's literal in the set. Two that share a variable in the proof share one here.
func (j *Justifier) caseLiteral(u kernel.Node) proofout.Lit {
	c := &j.cases
	i, _ := slices.BinarySearch(c.nodes, u)
	if older, found := slices.BinarySearch(c.nodes[:i], j.complement(u)); found {
		return -proofout.Lit(len(c.vars) + older + 1)
	}
	return proofout.Lit(len(c.vars) + i + 1)
}

// addUp adds HU or LU of u, which has the literal x, unless it is a tautology.
func (j *Justifier) addUp(u kernel.Node, s side, x proofout.Lit, child kernel.Node) {
	c := &j.cases
	switch child {
	case kernel.False:
		return
	case kernel.True:
		c.set.Add(j.caseLiteral(u), x)
	default:
		c.set.Add(j.caseLiteral(u), x, -j.caseLiteral(child))
	}
	c.ups = append(c.ups, upClause{u, s})
}

// writeCases writes the steps in the proof's own numbers, and deletes all but the last.
func (j *Justifier) writeCases(w kernel.Node, premises []Premise, steps []cdcl.Step) {
	c := &j.cases
	j.define(w)
	first := j.log.Last() + 1
	hint := func(hints []int) {
		for _, h := range hints {
			switch up := h - len(premises); {
			case up < 0:
				j.log.Hint(premises[h].ID)
			case up < len(c.ups):
				j.log.Hint(j.defs[c.ups[up].node].up(c.ups[up].side))
			default:
				j.log.Hint(first + proofout.ClauseID(up-len(c.ups)))
			}
		}
	}
	last := len(steps) - 1
	for _, step := range steps[:last] {
		j.tick()
		j.log.Begin(Case)
		for _, l := range step.Lits[:len(step.Lits)-1] {
			if number := c.vars[l.Var()-1].Lit(); l < 0 {
				j.log.Lit(-number)
			} else {
				j.log.Lit(number)
			}
		}
		j.log.Lit(j.defs[w].lit)
		j.endLits()
		hint(step.Hints)
		j.log.End()
	}
	j.beginUnit(Cases, w)
	hint(steps[last].Hints)
	j.endUnit(w)
	j.deleteRange(first, first+proofout.ClauseID(last)-1)
}
