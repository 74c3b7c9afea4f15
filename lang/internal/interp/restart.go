package interp

import (
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/show"
	"bdds/lang/internal/value"
	"bdds/proofout/cnf"
)

// Restart opens the formula again, and forgets the defined variables and the names that depend on them.
func (in *Interp) Restart() error {
	if in.Prover.Supposing() {
		return bddcore.ErrSupposing
	}
	n, variables := &in.Names, cnf.Var(in.Prover.Stats().Variables)
	for slot := 0; slot < len(n.slotNames) && in.Prover.NumVars() > int(variables); slot++ {
		if gone, err := anyItem(n.globals.Get(slot), in.mentionsDefined); err != nil {
			return err
		} else if gone {
			n.globals.Set(slot, value.Value{})
		}
	}
	kept := len(n.declarations)
	for kept > 0 && n.declarations[kept-1].first > variables && n.declarations[kept-1].box.Size(1) > 0 {
		kept--
	}
	// The members of a family that were declared, and not defined, stay.
	declarations := n.declarations[:kept]
	n.declarations = nil
	for _, d := range declarations {
		n.store(n.GlobalName(d.name), value.Value{})
	}
	for _, d := range declarations {
		if err := n.Declare(n.GlobalName(d.name), d.box, d.first); err != nil {
			return err
		}
	}
	err := in.Prover.Restart()
	in.hooks.Rewound()
	in.Budget.BeginCommand()
	return err
}

func (in *Interp) mentionsDefined(v value.Value) (bool, error) {
	if !v.IsBDD() {
		return false, nil
	}
	return in.Prover.MentionsDefined(v.BDD())
}

// Reset forgets the formula, the order and the proof, and the names that hold variables or BDDs.
func (in *Interp) Reset() error {
	if in.Prover.Supposing() {
		return bddcore.ErrSupposing
	}
	if len(in.groups) > 0 ||
		slices.ContainsFunc(in.loops, func(l loop) bool { return ofFormula(l.list.Value()) }) ||
		slices.ContainsFunc(in.settings, func(s Setting) bool { return ofFormula(s.Value) }) {
		return show.Errorf(0, "`reset` cannot stand in a `group`, a loop or an `include` that holds variables or BDDs of this formula")
	}
	n := &in.Names
	for slot := range n.slotNames {
		if ofFormula(n.globals.Get(slot)) {
			n.globals.Set(slot, value.Value{})
		}
	}
	for f := n.frame; f != nil; f = f.caller {
		for i, v := range f.slots {
			if ofFormula(v) {
				f.slots[i] = value.Value{}
			}
		}
	}
	n.declarations, in.result, in.side = nil, value.Value{}, nil
	in.Objective = Objective{}
	in.guesses = slices.DeleteFunc(slices.Clone(in.guesses), func(g guess) bool { return g.ofFormula })
	err := in.Prover.Reset()
	in.hooks.Rewound()
	in.Budget.BeginCommand()
	return err
}

// ofFormula reports whether v holds a variable or a BDD, other than a truth value.
func ofFormula(v value.Value) bool {
	if v.Kind == value.ListKind && v.List().Of(value.IntKind) {
		return false
	}
	holds, _ := anyItem(v, func(v value.Value) (bool, error) { return v.IsBDD() && v.Kind != value.BoolKind, nil })
	return holds || IsDeclared(v)
}

// anyItem reports whether v, an item of it or a member of it passes a test.
func anyItem(v value.Value, test func(value.Value) (bool, error)) (passes bool, err error) {
	switch v.Kind {
	case value.ListKind:
		for i := 0; i < v.List().Len() && !passes && err == nil; i++ {
			passes, err = test(v.List().At(i))
		}
	case value.FamilyKind:
		v.Family().Members(func(_ []int64, member value.Value) bool {
			passes, err = anyItem(member, test)
			return !passes && err == nil
		})
	default:
		return test(v)
	}
	return passes, err
}
