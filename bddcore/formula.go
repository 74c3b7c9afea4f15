package bddcore

import (
	"cmp"
	"errors"
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/justify"
	"bdds/bddcore/internal/kernel"
	"bdds/proofout"
)

// ErrClosed is the error for a change to the formula after proving has begun.
var ErrClosed = errors.New("the formula is closed, as proving has begun")

// Formula returns a snapshot of the formula.
func (p *Prover) Formula() proofout.Formula {
	f := p.formula
	if f.Clip(); !p.Closed() {
		f.SetPrefix(p.prefix())
	}
	return f
}

// NumVars counts the variables, the defined ones included.
func (p *Prover) NumVars() int { return p.formula.NumVars() + len(p.defined) }

// AddVars declares n variables at the bottom of the order, and returns the first.
func (p *Prover) AddVars(n int) (Var, error) {
	if p.Closed() {
		return 0, ErrClosed
	}
	if err := p.reserveLevels(p.NumVars() + n); err != nil {
		return 0, err
	}
	first := Var(p.NumVars() + 1)
	p.formula.AddVars(n)
	p.ensureLevels(p.NumVars())
	p.occurs = nil
	return first, nil
}

// AddClause adds a clause over declared variables.
func (p *Prover) AddClause(lits []Lit) (id ClauseID, err error) {
	if p.Closed() {
		return 0, ErrClosed
	}
	for _, lit := range lits {
		if lit == 0 || int(lit.Var()) > p.NumVars() {
			return 0, ErrGone
		}
		p.ensureLevels(int(lit.Var()))
	}
	p.occurs = nil
	return p.formula.Add(lits), nil
}

// AddFormula adds f's clauses over new variables, and returns the first of those.
// Its blocks go inside those that are there.
func (p *Prover) AddFormula(f proofout.Formula) (Var, error) {
	if !p.Closed() && p.NumVars() == 0 && p.formula.Len() == 0 {
		var highest Var
		for id := range ClauseID(f.Len()) {
			for _, lit := range f.Clause(id + 1) {
				highest = max(highest, lit.Var())
			}
		}
		// A few that are in no clause come along: they give more models than anybody can ask for.
		levels := min(f.NumVars(), int(highest)+64)
		if err := p.reserveLevels(levels); err != nil {
			return 0, err
		}
		f.Clip()
		p.formula, p.blocks, p.occurs = f, f.Prefix(), nil
		p.ensureLevels(levels)
		return 1, nil
	}
	first, err := p.AddVars(f.NumVars())
	if err != nil {
		return 0, err
	}
	var moved []Lit
	for id := range ClauseID(f.Len()) {
		moved = moved[:0]
		for _, lit := range f.Clause(id + 1) {
			moved = append(moved, signed(lit.Var()+first-1, lit > 0))
		}
		p.formula.Add(moved)
	}
	for _, block := range f.Prefix() {
		block.Vars = mapSlice(block.Vars, func(v Var) Var { return v + first - 1 })
		p.blocks = append(slices.Clip(p.blocks), block)
	}
	return first, nil
}

func signed(v Var, positive bool) Lit {
	if positive {
		return Lit(v)
	}
	return -Lit(v)
}

// Closed tells whether proving has begun.
func (p *Prover) Closed() bool { return p.run != nil }

// Close ends the formula and begins the proof, whose steps are numbered after
// the clauses. Every operation that proves something does this by itself.
func (p *Prover) Close() (err error) {
	defer halt.Catch(&err)
	p.close()
	return nil
}

func (p *Prover) close() {
	if p.Closed() {
		return
	}
	p.formula.SetPrefix(p.prefix())
	p.run = &run{steps: p.formula.Len()}
	if p.Quantified() {
		p.run.places = placesOf(p.formula.Prefix(), p.formula.NumVars())
	}
	p.log.Start(p.Formula())
	p.proof.LastVar = Lit(p.formula.NumVars())
	for id := range ClauseID(p.formula.Len()) {
		if len(p.formula.Clause(id+1)) == 0 {
			p.provedNode(Input(id + 1))
			p.noteRefutation(p.derivation(OpAnd, Input(id+1)))
			return
		}
	}
}

// Restart drops the proof, the stack and what was defined or derived, and
// opens the formula again. Proved BDDs other than its clauses become plain;
// those for which MentionsDefined holds must not be used again.
func (p *Prover) Restart() error {
	if !p.Closed() {
		return nil
	}
	if !p.log.Spooled() {
		return errors.New("a proof that is being written out cannot start again")
	}
	kept := slices.DeleteFunc(p.levelOrder(), p.isDefined)
	p.state = state{formula: p.Formula(), blocks: p.blocks, order: p.order, gates: p.gates, fresh: p.fresh}
	if len(kept) < p.numLevels() {
		p.install(kept)
	}
	p.unitCache = nil
	p.proof.Forget()
	p.log.Start(p.Formula())
	return nil
}

// Reset is Restart that also forgets the formula and the order. No BDD from before may be used
// again, unless Restore returns to its checkpoint.
func (p *Prover) Reset() error {
	if err := p.Restart(); err != nil {
		return err
	}
	p.state = state{order: p.order}
	p.install(nil)
	p.occurs, p.gateByKey = nil, nil
	return nil
}

// Clause returns the BDD of a clause of the formula, or of a defined or derived one.
func (p *Prover) Clause(id ClauseID) (BDD, bool) {
	if id >= 1 && int(id) <= p.formula.Len() {
		return Input(id), true
	}
	i, ok := slices.BinarySearchFunc(p.addedClauses, id, func(e *addedClause, id ClauseID) int { return cmp.Compare(e.id, id) })
	if !ok {
		return False, false
	}
	return p.addedClauses[i].bdd, true
}

// AsClause undoes Clause. The caller must not change the literals.
func (p *Prover) AsClause(b BDD) (ClauseID, []Lit, bool) {
	if b.kind == input && (b.n < 1 || int(b.n) > p.formula.Len()) {
		return 0, nil, false
	}
	lits, ok := p.clauseLits(b)
	if !ok || !p.Proved(b) {
		return 0, nil, false
	}
	return p.clauseID(b), lits, true
}

func (p *Prover) clauseLits(b BDD) ([]Lit, bool) {
	switch {
	case b.kind == input:
		return p.formula.Clause(ClauseID(b.n)), true
	case b.kind == computed && b.h.added != nil:
		return b.h.added.lits, true
	}
	return nil, false
}

func (p *Prover) clauseID(b BDD) ClauseID {
	if b.kind == input {
		return ClauseID(b.n)
	}
	return b.h.added.id
}

// clauseNode builds the chain of nodes for a clause, from the bottom up.
func (p *Prover) clauseNode(lits []Lit) kernel.Node {
	u := kernel.False
	for _, lit := range slices.Backward(slices.Compact(p.byLevel(lits))) {
		switch level := lit.Level(); {
		case level == p.table.Level(u):
			return kernel.True
		case lit.Positive():
			u = p.table.Make(level, kernel.True, u)
		default:
			u = p.table.Make(level, u, kernel.True)
		}
	}
	return u
}

// proveClause gives u, the BDD of a clause, its unit clause.
func (p *Prover) proveClause(u kernel.Node, id ClauseID, lits []Lit) {
	if u == kernel.True || p.proof.UnitClause(u) != 0 {
		return
	}
	length := 0
	for v := u; v != kernel.False; length++ {
		high, low := p.table.Children(v)
		if v = low; low == kernel.True {
			v = high
		}
	}
	if length < len(lits) {
		id = p.cleanCopy(id, lits)
		defer p.log.Delete(id, 1)
	}
	p.proof.Clause(u, id)
}

// cleanCopy restates a clause of the formula without its repeated literals, which some checkers trip over.
func (p *Prover) cleanCopy(id ClauseID, lits []Lit) ClauseID {
	distinct, _ := cdcl.Distinct(lits)
	return p.proof.Step(justify.Copy, distinct, []ClauseID{id})
}

// occurrences lists each variable's clauses, in one flat slice.
type occurrences struct {
	starts  []int32 // by variable
	clauses []ClauseID
}

// Occurrences lists the formula's clauses that hold v, in rising order. The
// caller must not change the list. The first call reads the whole formula.
func (p *Prover) Occurrences(v Var) []ClauseID {
	if p.occurs == nil {
		p.occurs = indexOccurrences(&p.formula, p.numLevels())
	}
	if v < 1 || int(v)+1 >= len(p.occurs.starts) {
		return nil
	}
	return p.occurs.clauses[p.occurs.starts[v]:p.occurs.starts[v+1]]
}

func indexOccurrences(f *proofout.Formula, vars int) *occurrences {
	// each visits every pair once, even if a clause repeats a variable.
	each := func(visit func(Var, ClauseID)) {
		latest := make([]ClauseID, vars+1)
		for id := ClauseID(f.Len()); id > 0; id-- {
			for _, lit := range f.Clause(id) {
				if v := lit.Var(); latest[v] != id {
					latest[v] = id
					visit(v, id)
				}
			}
		}
	}
	starts := make([]int32, vars+2)
	each(func(v Var, _ ClauseID) { starts[v]++ })
	for v := 1; v < len(starts); v++ {
		starts[v] += starts[v-1]
	}
	clauses := make([]ClauseID, starts[len(starts)-1])
	each(func(v Var, id ClauseID) {
		starts[v]--
		clauses[starts[v]] = id
	})
	return &occurrences{starts, clauses}
}
