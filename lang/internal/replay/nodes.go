package replay

import (
	"cmp"
	"maps"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/picture"
	"bdds/proofout/cnf"
)

// Mentioned lists the nodes in a clause. For the empty clause it lists those in its hints.
func (p *Proof) Mentioned(id cnf.ClauseID) ([]cnf.Var, error) {
	c, err := p.read(id)
	lits := c.lits
	for i := 0; err == nil && len(c.lits) == 0 && i < len(c.hints); i++ {
		var hint clause
		hint, err = p.read(c.hints[i])
		lits = append(lits, hint.lits...)
	}
	var nodes []cnf.Var
	for _, lit := range lits {
		_, helps := p.prover.HelperNumbered(lit.Var())
		if _, named := p.prover.VarNumbered(lit.Var()); !named && !helps && !slices.Contains(nodes, lit.Var()) {
			nodes = append(nodes, lit.Var())
		}
	}
	return nodes, err
}

// A definition is a node as its upward clauses give it. They name all children but false.
type definition struct {
	variable cnf.Var
	children [2]picture.Ref // low and high: a leaf, or the number of a node
}

// definitions reads those of the nodes up to the youngest of roots, by number.
func (p *Proof) definitions(roots []cnf.Var, poll func() error) ([]definition, error) {
	all := slices.Repeat([]definition{{children: [2]picture.Ref{picture.False, picture.False}}}, int(slices.Max(roots))+1)
	for step, err := range p.log.Steps(1, p.Last()) {
		if err = cmp.Or(err, poll()); err != nil {
			return nil, err
		}
		branch := slices.Index([]bddcore.Rule{bddcore.RuleLU, bddcore.RuleHU}, bddcore.Rule(step.Tag))
		if branch < 0 {
			continue
		}
		u := int(step.Lits[0].Var())
		if u >= len(all) {
			break // nodes are numbered as they are defined
		}
		all[u].variable, all[u].children[branch] = step.Lits[1].Var(), picture.True
		if len(step.Lits) == 3 {
			all[u].children[branch] = picture.Ref(step.Lits[2].Var())
		}
	}
	return all, nil
}

// Draw draws nodes from their defining clauses in the paper's form, so it works
// long after their BDDs are gone. More than most nodes are [picture.ErrTooBig].
func (p *Proof) Draw(roots []cnf.Var, most int, poll func() error) (picture.Graph, error) {
	all, err := p.definitions(roots, poll)
	if err != nil {
		return picture.Graph{}, err
	}
	nodes := map[cnf.Var]definition{}
	for work := slices.Clone(roots); len(work) > 0; work = work[1:] {
		u := work[0]
		if _, seen := nodes[u]; seen || u < 0 { // a leaf is negative
			continue
		}
		if nodes[u] = all[u]; len(nodes) > most {
			return picture.Graph{}, picture.ErrTooBig
		}
		work = append(work, cnf.Var(all[u].children[0]), cnf.Var(all[u].children[1]))
	}
	return p.inRows(nodes, roots), nil
}

// inRows puts each node below its parents, and otherwise follows the present order.
// Nodes from before a reordering may so give a variable several rows.
func (p *Proof) inRows(nodes map[cnf.Var]definition, roots []cnf.Var) picture.Graph {
	level := map[cnf.Var]int{}
	for i, v := range p.prover.Order() {
		level[p.prover.Number(v)] = i
	}
	var graph picture.Graph
	refs := map[picture.Ref]picture.Ref{picture.False: picture.False, picture.True: picture.True}
	for len(nodes) > 0 {
		free := slices.Sorted(maps.Keys(nodes))
		for _, parent := range nodes {
			free = slices.DeleteFunc(free, func(u cnf.Var) bool { return slices.Contains(parent.children[:], picture.Ref(u)) })
		}
		variable := nodes[slices.MinFunc(free, func(u, v cnf.Var) int { return level[nodes[u].variable] - level[nodes[v].variable] })].variable
		for _, u := range free {
			if d := nodes[u]; d.variable == variable {
				refs[picture.Ref(u)] = picture.Ref(len(graph.Nodes))
				graph.Nodes = append(graph.Nodes, picture.Node{Level: len(graph.Variables), Low: d.children[0], High: d.children[1], Name: NodeName(u)})
				delete(nodes, u)
			}
		}
		graph.Variables = append(graph.Variables, p.literal(variable.Lit()))
	}
	for i, n := range graph.Nodes {
		graph.Nodes[i].Low, graph.Nodes[i].High = refs[n.Low], refs[n.High]
	}
	for _, u := range roots {
		graph.Roots = append(graph.Roots, picture.Root{Ref: refs[picture.Ref(u)]})
	}
	return graph
}
