package builtin

import (
	"errors"
	"fmt"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/picture"
	"bdds/lang/internal/replay"
	"bdds/lang/internal/show"
	"bdds/proofout/cnf"
)

// What the panels beside a prompt hold at most.
const (
	mostListed = 200 // clauses
	mostBeside = 100 // nodes
)

// ShowProof explains a step, or if that is 0 lists the last clauses.
func ShowProof(in *interp.Interp, step cnf.ClauseID) error {
	p := Proof(in)
	if step < 0 || step > p.Last() {
		return noSuchClause(p, fmt.Sprint(step))
	} else if step > 0 {
		return explainStep(in, p, step)
	}
	var ids []cnf.ClauseID
	for id := max(1, p.Last()-mostListed+1); id <= p.Last(); id++ {
		ids = append(ids, id)
	}
	return showSteps(in, p, ids)
}

// ShowPicture draws what a bare `draw` would, and marks the nodes of a step unless that is 0.
// If some of them are not in that BDD, it draws the step's own.
func ShowPicture(in *interp.Interp, step cnf.ClauseID) (caption string, err error) {
	var nodes []cnf.Var
	if step > 0 {
		if nodes, err = Proof(in).Mentioned(step); err != nil {
			return "", err
		}
	}
	var graph picture.Graph
	b, caption, none := defaultSubject(in)
	if none == nil {
		if graph, err = smallGraph(in, b); err != nil {
			return "", err
		}
	}
	if mark(graph, nodes) < len(nodes) {
		switch own, err := Proof(in).Draw(nodes, mostBeside, in.Budget.Tick); {
		case errors.Is(err, picture.ErrTooBig):
			in.SayProse(fmt.Sprintf("The BDDs of this step have more than %d nodes, which are too many to draw.", mostBeside), show.Faint)
			return fmt.Sprint("step ", step), nil
		case err != nil:
			return "", err
		default:
			graph, caption = own, fmt.Sprint("the nodes of step ", step)
			mark(graph, nodes)
		}
	}
	if graph.Roots != nil {
		err = showImage(in, graph)
	} else if none == nil {
		err = showProfile(in, b, caption)
	}
	return caption, err
}

// smallGraph copies a BDD, or gives the empty graph if it is too big.
func smallGraph(in *interp.Interp, b bddcore.BDD) (picture.Graph, error) {
	if nodes, err := in.Prover.Size(b); err != nil || nodes > mostBeside {
		return picture.Graph{}, err
	}
	return Graph(in, []bddcore.BDD{b}, []string{""})
}

// mark marks those of the nodes that are in the graph, and counts them.
func mark(graph picture.Graph, nodes []cnf.Var) (found int) {
	for _, u := range nodes {
		if i := slices.IndexFunc(graph.Nodes, func(n picture.Node) bool { return n.Name == replay.NodeName(u) }); i >= 0 {
			graph.Nodes[i].Marked = true
			found++
		}
	}
	return found
}
