package bddcore

// Op is the operation that made a proved BDD.
type Op uint8

// The operations.
const (
	OpAnd       Op = iota // the conjunction of the operands; of none, True
	OpExists              // that conjunction with Vars quantified
	OpProve               // something that the conjunction implies
	OpConstrain           // Constraint, which the conjunction implies
	OpEliminate           // the operands as a system of constraints, with Vars eliminated
	OpDefine              // a clause of a definition; it has no operands
	OpDerive              // a clause derived by unit propagation; its step has the hints
	OpSearch              // false, which Search derived from the operands
	OpReduce              // the one operand with the universal Vars quantified
)

// Derivation says how a proved BDD was made. It holds no nodes, so it is kept
// for every BDD. Derivations form a graph without cycles, and are read-only.
type Derivation struct {
	Op         Op
	Clauses    []ClauseID    // the operands that are clauses of the formula
	Parts      []*Derivation // the other operands
	Vars       []Var
	Constraint *Constraint
	// Results, for OpEliminate, is the number of entries that Eliminate leaves
	// of these operands: a contradiction, or equations that each have this
	// derivation as their one part. It is -1 if a strategy stopped short of that.
	Results int

	run        *run
	added      *addedClause
	goal       *Graph     // for OpProve
	pivots     []pivot    // for OpEliminate
	smallFirst bool       // the operands were conjoined small first, not deepest first
	planned    bool       // a strategy chose Vars, on which no other remaining item depended
	serial     uint64     // rises with time
	visit      *byte      // the latest walk to come by
	carried    *ClauseSet // kept for the latest that was asked
}

// Clause returns the number and the literals of a defined or derived clause.
func (d *Derivation) Clause() (ClauseID, []Lit) {
	if d.added == nil {
		return 0, nil
	}
	return d.added.id, d.added.lits
}

// derivation starts the record of an operation on proved operands.
func (p *Prover) derivation(op Op, operands ...BDD) *Derivation {
	p.clock++
	d := &Derivation{Op: op, run: p.run, serial: p.clock}
	inputs := 0
	for _, b := range operands {
		if b.kind == input {
			inputs++
		}
	}
	d.Clauses = make([]ClauseID, 0, inputs)
	for _, b := range operands {
		switch b.kind {
		case input:
			d.Clauses = append(d.Clauses, ClauseID(b.n))
		case computed:
			d.Parts = append(d.Parts, b.h.origin)
		}
	}
	return d
}

// Derivation returns how b was made, or nil if it is plain. True and a clause
// of the formula are conjunctions of no operand and of one.
func (p *Prover) Derivation(b BDD) *Derivation {
	switch {
	case !p.Proved(b):
		return nil
	case b.kind == computed:
		return b.h.origin
	}
	return p.derivation(OpAnd, b)
}

// Refutation returns the derivation in which false was first proved, or nil.
func (p *Prover) Refutation() *Derivation { return p.refutation }

// noteRefutation is called with each proved result, and keeps the one that ends the proof.
func (p *Prover) noteRefutation(origin *Derivation) {
	if p.log.Refuted() && p.refutation == nil {
		p.refutation = origin
	}
}

// walk visits each derivation from the root down once, operands first. It
// does not go below one for which enter is false.
func (p *Prover) walk(root *Derivation, enter func(*Derivation) bool, visit func(*Derivation)) {
	stamp := new(byte) // unique, also among forks
	var descend func(*Derivation)
	descend = func(d *Derivation) {
		if d.visit == stamp {
			return
		}
		d.visit = stamp
		if enter == nil || enter(d) {
			for _, part := range d.Parts {
				descend(part)
			}
			visit(d)
		}
	}
	descend(root)
}
