package simplify

import (
	"errors"
	"math"
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/circuit"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// A network is the circuit in the clauses, while its gates are merged from the
// inputs up. No clause changes meanwhile: a merged gate only gets the clauses
// that make it equal to its representative, and is substituted at the end.
type network struct {
	*simplifier
	circuit *circuit.Circuit
	places  []place // by the circuit's index of a clause

	equal []lit          // by variable: what it was merged with, or itself
	why   [][]place      // by variable: the clauses that say so
	known map[uint64]lit // a gate for each hash

	// The window is the part of the circuit that a proof may use. Its variables are numbered from 1.
	window struct {
		vars    []int
		number  []cnf.Var // by variable; 0 outside
		gates   []*circuit.Gate
		clauses []place
		whole   bool // it reaches down to the inputs
	}
}

// falseLit is the literal of variable 0, which stands for the constant.
const falseLit lit = 0

func (s *simplifier) findNetwork() *network {
	n := &network{simplifier: s, known: map[uint64]lit{}, equal: make([]lit, len(s.fixed)), why: make([][]place, len(s.fixed))}
	n.window.number = make([]cnf.Var, len(s.fixed))
	for v := range n.equal {
		n.equal[v] = working.Positive(v)
	}
	var clauses [][]cnf.Lit
	for c := range s.Without(garbage | learned) {
		if s.Size(c) > 1 {
			n.places, clauses = append(n.places, c), append(clauses, slice.Map(s.Lits(c), lit.Dimacs))
		}
	}
	n.circuit = circuit.Find(clauses, func(work int) { s.Spend(work / 8) })
	return n
}

// gates yields those that are functions of their inputs, each after its inputs.
func (n *network) gates(yield func(*circuit.Gate) bool) {
	for i := range n.circuit.Gates {
		if g := &n.circuit.Gates[i]; g.Kind != circuit.OneSided && !yield(g) {
			return
		}
	}
}

func (n *network) representative(l lit) lit {
	for n.equal[l.Var()].Var() != l.Var() {
		l = n.equal[l.Var()] ^ l&1
	}
	return l
}

// leading is representative for a variable.
func (n *network) leading(v cnf.Var) int { return n.representative(working.Positive(int(v))).Var() }

// open makes the window of about so many gates below two literals, the nearest first.
func (n *network) open(a, b lit, gates int) {
	w := &n.window
	for _, v := range w.vars {
		w.number[v] = 0
	}
	w.vars, w.gates, w.clauses, w.whole = w.vars[:0], w.gates[:0], w.clauses[:0], true
	n.enter(a.Var())
	n.enter(b.Var())
	for i := 0; i < len(w.vars); i++ {
		g := n.circuit.Gate(cnf.Var(w.vars[i]))
		switch {
		case g == nil || g.Kind == circuit.OneSided || n.why[g.Output] != nil:
		case len(w.gates) < gates || n.readsOnlyWindow(g):
			n.take(g)
		default:
			w.whole = false
		}
	}
	n.spend(2 * len(w.vars))
}

// enter adds a variable to the window, with what it was merged with.
func (n *network) enter(v int) {
	for w := &n.window; v != 0 && w.number[v] == 0; v = n.equal[v].Var() {
		w.vars, w.clauses = append(w.vars, v), append(w.clauses, n.why[v]...)
		w.number[v] = cnf.Var(len(w.vars))
	}
}

func (n *network) take(g *circuit.Gate) {
	n.enter(int(g.Output))
	for _, v := range g.Inputs {
		n.enter(int(v))
	}
	for _, k := range g.Clauses {
		n.window.clauses = append(n.window.clauses, n.places[k])
	}
	n.window.gates = append(n.window.gates, g)
}

func (n *network) readsOnlyWindow(g *circuit.Gate) bool {
	return !slices.ContainsFunc(g.Inputs, func(v cnf.Var) bool { return n.leading(v) != 0 && n.window.number[n.leading(v)] == 0 })
}

func (n *network) inWindow(l lit) cnf.Lit { return n.window.number[l.Var()].Signed(l.Sign() > 0) }

func (n *network) fromWindow(lits []cnf.Lit) []lit {
	n.lits = n.lits[:0]
	for _, l := range lits {
		n.lits = append(n.lits, working.LitOf(cnf.Var(n.window.vars[l.Var()-1]).Signed(l > 0)))
	}
	return n.lits
}

// maxConflicts ends the search for one proof.
const maxConflicts = 2000

var errHard = errors.New("this equivalence is hard")

// prove merges a gate's output with b, if a short search in the window shows them
// equal. Otherwise it returns the window's values under which they differ, if it found any.
func (n *network) prove(output, b lit) (merged bool, values []bool) {
	var clause []cnf.Lit
	solver := cdcl.New(working.Problem{Vars: len(n.window.vars), Clauses: func(yield func([]cnf.Lit) bool) {
		for _, c := range n.window.clauses {
			clause = clause[:0]
			for _, l := range n.Lits(c) {
				clause = append(clause, n.inWindow(l))
			}
			if !yield(clause) {
				return
			}
		}
	}}, cdcl.Options{Hints: math.MaxInt, Poll: func(ticks int, conflicts int64) error {
		if n.spend(ticks); conflicts > maxConflicts {
			return errHard
		}
		return nil
	}})
	n.spend(64 + 8*len(n.window.clauses))
	x, y := n.inWindow(output), n.inWindow(b)
	differences := [][]cnf.Lit{{x, -y}, {-x, y}}
	if b.Var() == 0 {
		differences = [][]cnf.Lit{{n.inWindow(output ^ b)}}
	}
	var lemmas [][]cnf.Lit
	if !halt.Unless(errHard, func() {
		for _, difference := range differences {
			if solver.SolveUnder(difference...) {
				values = solver.Model()
				return
			}
			lemmas = append(lemmas, solver.Core())
		}
	}) || values != nil {
		return false, values
	}
	v := output.Var()
	for i, id := range solver.ProveCores(windowProof{n}) {
		n.why[v] = append(n.why[v], n.Add(working.Name(id), learned, n.fromWindow(lemmas[i])))
	}
	n.catchUp()
	n.equal[v] = b ^ output&1
	return true, nil
}

// windowProof takes the steps of a search in the window into the database's trace, with names for ids.
type windowProof struct{ *network }

func (p windowProof) Given(i int) cnf.ClauseID { return cnf.ClauseID(p.Name(p.window.clauses[i])) }

func (p windowProof) Add(lits []cnf.Lit, hints []cnf.ClauseID) cnf.ClauseID {
	p.hints = p.hints[:0]
	for _, id := range hints {
		p.hints = append(p.hints, working.Name(id))
	}
	return cnf.ClauseID(p.Trace.Add(p.fromWindow(lits), p.hints))
}

func (windowProof) Delete(cnf.ClauseID) {}
