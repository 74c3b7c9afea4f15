// Package encode turns Boolean functions into clauses: as their prime clauses,
// or with a gate variable for each part. It adds to the stated formula, so it is
// trusted: a mistake here would change the question.
package encode

import (
	"encoding/binary"
	"errors"
	"iter"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
	"bdds/proofout/cnf"
)

// ErrTooManyClauses is the error of a function that takes more clauses than were allowed.
var ErrTooManyClauses = errors.New("this takes too many clauses")

// An Encoder adds clauses to the stated formula of one manager.
type Encoder struct {
	// These belong to the formula, and a checkpoint saves them.
	Gates   Gates
	Latches Latches

	m      *manager.Manager
	shapes map[string][][]literal
}

type (
	variable = cnf.Var
	literal  = cnf.Lit
)

// New returns an Encoder that has made no gate.
func New(m *manager.Manager) *Encoder { return &Encoder{m: m} }

// Require adds the prime clauses of u, and returns their number.
func (e *Encoder) Require(u kernel.Node, maxClauses int) (added int) {
	for clause := range e.primeClauses(u, maxClauses) {
		e.m.Formula.Stated.Add(clause)
		added++
	}
	return added
}

// primeClauses works out the clauses for u at once, and yields them later, each in the same slice.
func (e *Encoder) primeClauses(u kernel.Node, maxClauses int) iter.Seq[[]literal] {
	vars, clauses := e.shapedPrimes(u, maxClauses)
	return func(yield func([]literal) bool) {
		var lits []literal
		for _, clause := range clauses {
			lits = lits[:0]
			for _, lit := range clause {
				if vars != nil {
					lit = vars[lit.Var()-1].Signed(lit > 0)
				}
				lits = append(lits, lit)
			}
			if !yield(lits) {
				return
			}
		}
	}
}

// Scripts require the same small shape for each square of a board: these bound the memory of shapes.
const (
	maxShapeNodes = 64
	maxShapes     = 1 << 12
)

// shapedPrimes is Primes with a memory. If it returns variables, the clauses are over their places, from 1.
func (e *Encoder) shapedPrimes(u kernel.Node, maxClauses int) ([]variable, [][]literal) {
	m, k := e.m, e.m.Table
	nodes := k.Reach(u)
	if len(nodes) == 0 || len(nodes) > maxShapeNodes {
		return nil, Primes(m, u, maxClauses)
	}
	vars := make([]variable, 0, len(nodes))
	for _, v := range nodes {
		vars = append(vars, m.Order.Var(k.Level(v)))
	}
	slices.Sort(vars)
	vars = slices.Compact(vars)
	place := func(v variable) variable { return variable(slices.Index(vars, v) + 1) }
	edge := func(v kernel.Node) uint16 {
		if v <= kernel.True {
			return uint16(v)
		}
		return uint16(slices.Index(nodes, v) + 2)
	}
	key := make([]byte, 0, 3*maxShapeNodes)
	for _, v := range nodes {
		high, low := k.Children(v)
		key = binary.BigEndian.AppendUint16(append(key, byte(place(m.Order.Var(k.Level(v))))), edge(high)<<8|edge(low))
	}
	clauses, ok := e.shapes[string(key)]
	if !ok {
		clauses = Primes(m, u, maxClauses)
		for _, clause := range clauses {
			for i, lit := range clause {
				clause[i] = place(lit.Var()).Signed(lit > 0)
			}
		}
		if e.shapes == nil || len(e.shapes) == maxShapes {
			e.shapes = map[string][][]literal{}
		}
		e.shapes[string(key)] = clauses
	}
	if len(clauses) > maxClauses {
		halt.On(ErrTooManyClauses)
	}
	return vars, clauses
}
