// Package pog turns an LRAT derivation into a certificate of a model count: a
// partitioned-operation graph with its proof, in the SCPOG format.
//
// The derivation may define only variables u = ITE(x, u1, u0), where x is the
// formula's and u1 and u0 are constants or earlier definitions that do not
// depend on x. Each becomes the sum of the products x ∧ u1 and ¬x ∧ u0, from
// which its defining clauses follow. All other steps stay as they are, under new numbers.
package pog

import (
	"bufio"
	"errors"
	"io"
	"strconv"
)

// ErrDefinition is the error of a definition that has another form.
var ErrDefinition = errors.New("the proof has a definition that a certificate of a count cannot hold")

// A Writer translates one derivation.
type Writer struct {
	out         *bufio.Writer
	line        []byte
	lits, hints []int64 // scratch

	inputVars, inputClauses int64
	lastVar, lastID         int64
	live, maxLive           int64

	// The certificate's numbers for the derivation's new variables and clauses.
	// The id of a defining clause, which cannot be deleted, is negated.
	vars, ids []int64

	open    []definingClause // of the variable that is being defined
	doomed  []int64          // waiting for their deletion line
	refuted bool
}

// A definingClause is `-u -when child` (down) or `u -when -child` (up). The
// child is 0 where it is a constant: false for down, true for up.
type definingClause struct {
	down        bool
	when, child int64
}

// NewWriter begins the certificate of a formula with so many variables and clauses.
func NewWriter(w io.Writer, vars, clauses int64) *Writer {
	return &Writer{
		out: bufio.NewWriterSize(w, 1<<16), inputVars: vars, inputClauses: clauses,
		lastVar: vars, lastID: clauses, live: clauses, maxLive: clauses,
	}
}

// Size returns the number of clauses so far, the formula's included, and the most that were live.
func (w *Writer) Size() (clauses, maxLive int64) { return w.lastID, w.maxLive }

// Step takes the derivation's next step.
func (w *Writer) Step(lits, hints []int64) error {
	if len(hints) == 0 || hints[0] < 0 {
		return w.collect(lits)
	}
	w.catchUp()
	w.lits, w.hints = w.lits[:0], w.hints[:0]
	for _, lit := range lits {
		w.lits = append(w.lits, w.literal(lit))
	}
	for _, hint := range hints {
		w.hints = append(w.hints, w.clause(hint))
	}
	w.ids, w.refuted = append(w.ids, w.add(w.lits, w.hints...)), len(lits) == 0
	_, err := w.out.Write(nil) // a failure stays with the buffer
	return err
}

// Delete takes the deletion of one of the derivation's steps.
func (w *Writer) Delete(id int64) {
	if len(w.open) > 0 {
		w.catchUp()
	}
	if id > w.inputClauses && w.ids[id-w.inputClauses-1] > 0 {
		w.doomed = append(w.doomed, w.clause(id))
	}
}

// Finish ends the certificate with its root, a defined variable whose unit
// clause is the step unit. With root 0 it is true, or false after the empty clause.
func (w *Writer) Finish(root, unit int64) error {
	w.catchUp()
	// Checkers expect the root to be the last operation, so it gets a product of its own.
	switch {
	case w.refuted:
		w.text("r ").number(0).end()
	case root == 0:
		w.text("r ").number(w.lastVar + 1).end()
		w.product()
	default:
		w.text("r ").number(w.lastVar + 1).end()
		v, first := w.product(w.literal(root))
		w.add([]int64{v}, w.clause(unit), first)
	}
	return w.out.Flush()
}

func (w *Writer) literal(lit int64) int64 {
	switch {
	case lit > w.inputVars:
		return w.vars[lit-w.inputVars-1]
	case -lit > w.inputVars:
		return -w.vars[-lit-w.inputVars-1]
	}
	return lit
}

func (w *Writer) clause(id int64) int64 {
	if id <= w.inputClauses {
		return id
	}
	return abs(w.ids[id-w.inputClauses-1])
}

func abs(n int64) int64 { return max(n, -n) }

// collect notes a defining clause. A variable's clauses stand together, with that variable first.
func (w *Writer) collect(lits []int64) error {
	next := func() int64 { return w.inputVars + int64(len(w.vars)) + 1 }
	if len(lits) < 2 || len(lits) > 3 {
		return ErrDefinition
	}
	if abs(lits[0]) != next() {
		w.catchUp()
	}
	c := definingClause{down: lits[0] < 0, when: -lits[1]}
	if len(lits) == 3 {
		if c.child = lits[2]; !c.down {
			c.child = -c.child
		}
		if c.child <= w.inputVars || c.child >= next() {
			return ErrDefinition
		}
	}
	if abs(lits[0]) != next() || abs(c.when) > w.inputVars {
		return ErrDefinition
	}
	c.child = w.literal(c.child)
	w.open = append(w.open, c)
	return nil
}

// catchUp writes the deletions and the definition that were being gathered.
func (w *Writer) catchUp() {
	if len(w.doomed) > 0 {
		w.text("D ").list(w.doomed...).end()
		w.live, w.doomed = w.live-int64(len(w.doomed)), w.doomed[:0]
	}
	if len(w.open) > 0 {
		w.define(w.open)
		w.open = w.open[:0]
	}
}

// A term is a branch that is not false: when ∧ child, or just when if the child is true.
type term struct {
	when, child int64
	lit         int64
	first       int64 // a product's clauses are `lit -when -child`, `-lit when` and `-lit child`; 0 if it is none
}

// define writes a variable's operations, and derives those of its clauses that they do not have as they stand.
func (w *Writer) define(clauses []definingClause) {
	var room [2]term
	terms := room[:0] // each has an up clause
	for _, c := range clauses {
		if !c.down {
			terms = append(terms, term{when: c.when, child: c.child, lit: c.when})
		}
	}
	for i := range terms {
		if t := &terms[i]; t.child != 0 {
			t.lit, t.first = w.product(t.when, t.child)
		} else if len(terms) == 1 {
			t.lit, t.first = w.product(t.when)
		}
	}
	if len(terms) == 1 {
		w.defineByProduct(clauses, terms[0])
	} else {
		w.defineBySum(clauses, room)
	}
}

func (w *Writer) defineByProduct(clauses []definingClause, t term) {
	w.vars = append(w.vars, t.lit)
	for _, c := range clauses {
		switch {
		case !c.down:
			w.ids = append(w.ids, -t.first)
		case c.when != t.when:
			w.ids = append(w.ids, -(t.first + 1))
		default:
			w.ids = append(w.ids, w.add([]int64{-t.lit, -t.when, t.child}, t.first+2))
		}
	}
}

func (w *Writer) defineBySum(clauses []definingClause, terms [2]term) {
	// `-lit when` rules a product out under the other branch. A literal needs no hint for that.
	ruleOut := func(hints []int64, t term) []int64 {
		if t.first == 0 {
			return hints
		}
		return append(hints, t.first+1)
	}
	var room [3]int64
	w.lastVar++
	u := w.lastVar
	sum := w.begin("s ", 3) // its clauses are `-u a b`, `u -a` and `u -b`
	w.number(u).number(terms[0].lit).number(terms[1].lit).list(ruleOut(ruleOut(room[:0], terms[0]), terms[1])...).end()
	w.vars = append(w.vars, u)
	for _, c := range clauses {
		t, other, up := terms[0], terms[1], sum+1
		if c.when != t.when {
			t, other, up = other, t, sum+2
		}
		switch {
		case c.down:
			hints := append(ruleOut(append(room[:0], t.first+2), other), sum)
			w.ids = append(w.ids, w.add([]int64{-u, -t.when, t.child}, hints...))
		case t.child == 0:
			w.ids = append(w.ids, -up)
		default:
			w.ids = append(w.ids, w.add([]int64{u, -t.when, -t.child}, t.first, up))
		}
	}
}

func (w *Writer) product(args ...int64) (v, first int64) {
	w.lastVar++
	first = w.begin("p ", 1+int64(len(args)))
	w.number(w.lastVar).list(args...).end()
	return w.lastVar, first
}

func (w *Writer) add(lits []int64, hints ...int64) int64 {
	id := w.begin("a ", 1)
	w.list(lits...).list(hints...).end()
	return id
}

// begin opens a line that adds so many clauses, and returns the id of the first.
func (w *Writer) begin(letter string, clauses int64) int64 {
	id := w.lastID + 1
	w.lastID, w.live = w.lastID+clauses, w.live+clauses
	w.maxLive = max(w.maxLive, w.live)
	w.number(id).text(letter)
	return id
}

func (w *Writer) text(text string) *Writer {
	w.line = append(w.line, text...)
	return w
}

func (w *Writer) number(n int64) *Writer {
	w.line = append(strconv.AppendInt(w.line, n, 10), ' ')
	return w
}

func (w *Writer) list(numbers ...int64) *Writer {
	for _, n := range numbers {
		w.number(n)
	}
	return w.text("0 ")
}

func (w *Writer) end() {
	w.line[len(w.line)-1] = '\n'
	_, _ = w.out.Write(w.line) // Step and Finish report the failure
	w.line = w.line[:0]
}
