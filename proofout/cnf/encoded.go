package cnf

import "slices"

// A Term is a coefficient times a variable that counts as 0 or 1.
type Term struct {
	Var  Var
	Coef int64
}

// Encoded tells that some clauses encode a linear constraint, so that a prover need
// not find that out. It is a hint: a proof must still derive the constraint from them.
//
// The constraint follows from the clauses First to Last, and the definitions of the helpers that
// these lead to. A helper's definition is the first run of clauses that begin with its variable.
type Encoded struct {
	Terms   []Term // by rising variable
	Const   int64  // what their sum equals, modulo Modulus if that is not 0
	Modulus int64
	AtLeast bool // the sum may be larger
	// Sorted says that the helpers are no nodes of a BDD, but that unit propagation on them still finds any violation.
	Sorted bool

	First, Last ClauseID // no definition goes past the last
	Guard       Lit      // if not 0, a helper's literal whose unit clause would take the place of those
}

// Announce records what some of the clauses encode.
func (f *Formula) Announce(e Encoded) { f.encoded = append(f.encoded, e) }

// Encoded lists what was announced. The caller must not change it.
func (f *Formula) Encoded() []Encoded { return f.encoded }

// Append adds g's clauses, and what they encode, with each variable raised by offset.
func (f *Formula) Append(g *Formula, offset Var) {
	before := ClauseID(f.Len())
	move := func(lit Lit) Lit { return (lit.Var() + offset).Signed(lit > 0) }
	var moved []Lit
	for id := range ClauseID(g.Len()) {
		moved = moved[:0]
		for _, lit := range g.Clause(id + 1) {
			moved = append(moved, move(lit))
		}
		f.Add(moved)
	}
	for _, e := range g.encoded {
		e.Terms = slices.Clone(e.Terms)
		for i := range e.Terms {
			e.Terms[i].Var += offset
		}
		if e.First, e.Last = e.First+before, e.Last+before; e.Guard != 0 {
			e.Guard = move(e.Guard)
		}
		f.Announce(e)
	}
}
