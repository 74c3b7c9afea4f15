package interp

import (
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/value"
)

// A Snapshot is the formula, order, names, stack and proof at one moment.
type Snapshot struct {
	prover       *bddcore.Checkpoint
	globals      value.Vector
	declarations []declaration
	guesses      []guess
	side         *Side
	objective    Objective
}

// Snapshot saves the state, at the cost of what was made since the last one. The log must be spooled.
func (in *Interp) Snapshot() *Snapshot {
	in.Names.epoch++
	return &Snapshot{in.Prover.Checkpoint(), in.Names.globals.Clone(), in.Names.declarations, in.guesses, in.side, in.Objective}
}

// Restore returns to any snapshot. Loops and calls that are under way go on.
func (in *Interp) Restore(to *Snapshot) {
	in.Prover.Restore(to.prover)
	in.Changed, in.result, in.guesses, in.side = false, value.Value{}, to.guesses, to.side
	in.Objective = to.objective
	in.Names.epoch++
	// What lies past the end of the slice may belong to another branch.
	in.Names.globals, in.Names.declarations = to.globals.Clone(), slices.Clip(to.declarations)
}

// SaveLocals returns a function that gives the calls and loops under way their present local names again.
func (in *Interp) SaveLocals() (restore func()) {
	saved := map[*frame][]value.Value{}
	for f := in.Names.frame; f != nil; f = f.caller {
		saved[f] = slices.Clone(f.slots)
	}
	return func() {
		for f, slots := range saved {
			copy(f.slots, slots)
		}
	}
}

// roots calls keep with every BDD that a name or a loop still holds.
func (in *Interp) roots(keep func(bddcore.BDD)) {
	in.Names.globals.Handles(keep)
	in.result.Handles(keep)
	for f := in.Names.frame; f != nil; f = f.caller {
		for _, v := range f.slots {
			v.Handles(keep)
		}
	}
	for _, l := range in.loops {
		l.list.Value().Handles(keep)
	}
	for _, s := range in.settings {
		s.Value.Handles(keep)
	}
}

// Living lists the BDDs that names and loops hold.
func (in *Interp) Living() []bddcore.BDD {
	in.result = value.Value{}
	var living []bddcore.BDD
	in.roots(func(b bddcore.BDD) { living = append(living, b) })
	return living
}

// Sweep frees the BDDs that neither the stack nor a name holds.
func (in *Interp) Sweep() error { return in.Prover.Sweep(in.scope, in.roots) }

// WriteSteps writes, in the paper's form, the steps that the prover leaves until they are needed:
// those of lazy conjunctions, and of clauses that were only pushed. A reader expects to find them.
func (in *Interp) WriteSteps() error {
	const entries = 16 // what lies deeper is a schedule's, and nobody reads the steps of each
	if !in.mode.Has(PaperForm) {
		return nil
	}
	if err := in.Prover.Settle(); err != nil {
		return err
	}
	return in.Prover.ProveTop(entries)
}

// WithWholeProof calls look with the steps of the lazy conjunctions in the log, which must be
// spooled. They are then taken back, so that looking changes nothing.
func (in *Interp) WithWholeProof(look func() error) error {
	if err := in.Sweep(); err != nil {
		return err
	}
	defer in.Prover.Restore(in.Prover.Checkpoint())
	if err := in.Prover.Settle(); err != nil {
		return err
	}
	return look()
}
