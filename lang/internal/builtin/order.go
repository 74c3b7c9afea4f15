package builtin

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/shuffle"
	"bdds/lang/internal/value"
	"bdds/proofout/cnf"
)

func orderCommands() []interp.Command {
	return []interp.Command{
		{Name: "order", Usage: "order [VARS]", Max: interp.Many, Run: orderVars,
			Summary: "Puts these variables at the root in this order; the others follow as they were. Bare, it shows the order. Every form of `order` also works in mid-proof: living BDDs are rebuilt and stay proved.",
			Example: "var u[1..3] v[1..3]\nf = any([u[i] & v[i] for i in 1..3])\nprint size(f)\norder [[u[i], v[i]] for i in 1..3]\nprint size(f)"},
		{Name: "order by index", Usage: "order by index [K...]", Max: interp.Many, Effect: interp.Changes, Run: orderByIndex,
			Summary: "Sorts the variables by their indices, or by those in the places K. A missing index comes first, and ties stay as declared. Gates and fresh variables go last.",
			Example: "var p[1..2, 1..2] s[1..2, 1..2]\norder by index 2 1\norder"},
		{Name: "order random", Usage: "order random [SEED]", Max: 1, Effect: interp.Changes, Run: orderRandom,
			Summary: "Shuffles the variables. The seed is 1 unless it is given.",
			Example: "var x[1..5]\norder random 7\norder"},
		{Name: "order reverse", Usage: "order reverse", Effect: interp.Changes, Run: orderReverse,
			Summary: "Turns the order upside down.",
			Example: "var x[1..5]\norder reverse\norder"},
		{Name: "order auto", Usage: "order auto", Effect: interp.Changes, Run: orderAuto,
			Summary: "Reads an order off the formula, one that suits bucket elimination.",
			Example: xorFormula + "order auto\nbucket"},
		{Name: "order sift", Usage: "order sift", Effect: interp.Changes, Run: orderSift,
			Summary: "Looks for an order in which the living BDDs are smaller, by Rudell's sifting.",
			Example: "var u[1..9] v[1..9]\nf = any([u[i] & v[i] for i in 1..9])\nassert size(f) == 1022\norder sift\nassert size(f) == 18"},
	}
}

// reorder puts these variables at the root, and rebuilds the BDDs that have names.
func reorder(in *interp.Interp, root []cnf.Var) error {
	in.Changed = true
	return in.Prover.Reorder(root, in.Living())
}

func orderVars(in *interp.Interp, c interp.Call) error {
	if c.Empty() {
		in.Say(in.Names.Variables(in.Prover.Order(), interp.ShownItems))
		return nil
	}
	vars, err := c.Sequence()
	if err != nil {
		return err
	}
	return reorder(in, vars)
}

// allVariables lists the variables as they were declared.
func allVariables(in *interp.Interp) []cnf.Var {
	vars := make([]cnf.Var, in.Prover.NumVars())
	for i := range vars {
		vars[i] = cnf.Var(i + 1)
	}
	return vars
}

func orderByIndex(in *interp.Interp, c interp.Call) error {
	rank := in.Names.MaxRank()
	var places []int
	err := c.Each(func(v value.Value) error {
		if v.Kind != value.IntKind || v.N < 1 {
			return show.Errorf(0, "the place of an index is a number from 1 on")
		}
		if v.N <= int64(rank) && !slices.Contains(places, int(v.N-1)) {
			places = append(places, int(v.N-1))
		}
		return nil
	})
	if err != nil {
		return err
	}
	for d := 0; c.Empty() && d < rank; d++ {
		places = append(places, d)
	}
	vars := allVariables(in)
	keys := make([]int64, 0, len(vars)*len(places))
	var indices []int64
	for _, v := range vars {
		_, indices = in.Names.Indices(v, indices[:0])
		for _, d := range places {
			if d < len(indices) {
				keys = append(keys, indices[d])
			} else {
				keys = append(keys, math.MinInt64)
			}
		}
	}
	key := func(v cnf.Var) []int64 { return keys[int(v-1)*len(places):][:len(places)] }
	slices.SortFunc(vars, func(a, b cnf.Var) int { return cmp.Or(slices.Compare(key(a), key(b)), cmp.Compare(a, b)) })
	return reorder(in, slices.DeleteFunc(vars, func(v cnf.Var) bool { return in.Names.Variable(v) == "" }))
}

func orderRandom(in *interp.Interp, c interp.Call) (err error) {
	seed := int64(1)
	if !c.Empty() {
		if seed, err = c.Int(0, "a seed"); err != nil {
			return err
		}
	}
	return ShuffleOrder(in, seed)
}

// ShuffleOrder installs a random order.
func ShuffleOrder(in *interp.Interp, seed int64) error {
	vars := allVariables(in)
	shuffle.Slice(vars, seed)
	return reorder(in, vars)
}

func orderReverse(in *interp.Interp, _ interp.Call) error {
	vars := in.Prover.Order()
	slices.Reverse(vars)
	return reorder(in, vars)
}

func orderAuto(in *interp.Interp, _ interp.Call) error {
	order, err := in.Prover.AutoOrder()
	if err != nil {
		return err
	}
	return reorder(in, order)
}

func orderSift(in *interp.Interp, _ interp.Call) error {
	living := append(in.Prover.Stack(), in.Living()...)
	before, err := in.Prover.Size(living...)
	if err != nil {
		return err
	}
	order, err := in.Prover.SiftedOrder(living)
	if err == nil {
		err = reorder(in, order)
	}
	if err != nil {
		return err
	}
	after, err := in.Prover.Size(living...)
	in.Remark(fmt.Sprintf("sifting took the living BDDs from %s to %s", show.Commas(before), show.Plural(after, "node")))
	return err
}
