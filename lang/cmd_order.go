package lang

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/shuffle"
	"bdds/lang/internal/value"
	"bdds/proofout"
)

func orderCommands() []command {
	return []command{
		{name: "order", usage: "order [VARS]", max: many, run: (*Session).orderVars,
			summary: "Puts these variables at the root in this order; the others follow as they were. Bare, it shows the order. Every form of `order` also works in mid-proof: living BDDs are rebuilt and stay proved.",
			example: "var u[1..3] v[1..3]\nf = any([u[i] & v[i] for i in 1..3])\nprint size(f)\norder [[u[i], v[i]] for i in 1..3]\nprint size(f)"},
		{name: "order by index", usage: "order by index [K...]", max: many, traits: changes, run: (*Session).orderByIndex,
			summary: "Sorts the variables by their indices, or by those in the places K. A missing index comes first, and ties stay as declared.",
			example: "var p[1..2, 1..2] s[1..2, 1..2]\norder by index 2 1\norder"},
		{name: "order random", usage: "order random [SEED]", max: 1, traits: changes, run: (*Session).orderRandom,
			summary: "Shuffles the variables. The seed is 1 unless it is given.",
			example: "var x[1..5]\norder random 7\norder"},
		{name: "order reverse", usage: "order reverse", traits: changes, run: (*Session).orderReverse,
			summary: "Turns the order upside down.",
			example: "var x[1..5]\norder reverse\norder"},
		{name: "order auto", usage: "order auto", traits: changes, run: (*Session).orderAuto,
			summary: "Reads an order off the formula, one that suits bucket elimination.",
			example: xorFormula + "order auto\nbucket"},
		{name: "order sift", usage: "order sift", traits: changes, run: (*Session).orderSift,
			summary: "Looks for an order in which the living BDDs are smaller, by Rudell's sifting.",
			example: "var u[1..9] v[1..9]\nf = any([u[i] & v[i] for i in 1..9])\nassert size(f) == 1022\norder sift\nassert size(f) == 18"},
	}
}

// reorder puts these variables at the root, and rebuilds the BDDs that have names.
func (s *Session) reorder(root []proofout.Var) error {
	s.changed = true
	return s.prover.Reorder(root, s.living())
}

// living lists the BDDs that names and loops hold.
func (s *Session) living() []bddcore.BDD {
	s.result = value.Value{}
	var living []bddcore.BDD
	s.roots(func(b bddcore.BDD) { living = append(living, b) })
	return living
}

func (s *Session) orderVars(c call) error {
	if c.bare() {
		s.say(s.variableNames(s.prover.Order(), shownItems))
		return nil
	}
	vars, err := c.sequence()
	if err != nil {
		return err
	}
	return s.reorder(vars)
}

// allVariables lists the variables as they were declared.
func (s *Session) allVariables() []proofout.Var {
	vars := make([]proofout.Var, s.prover.NumVars())
	for i := range vars {
		vars[i] = proofout.Var(i + 1)
	}
	return vars
}

func (s *Session) orderByIndex(c call) error {
	rank := 0
	for _, d := range s.declarations {
		rank = max(rank, len(d.box))
	}
	var places []int
	err := c.each(func(v value.Value) error {
		if v.Kind != value.IntKind || v.N < 1 {
			return mistake(0, "the place of an index is a number from 1 on")
		}
		if v.N <= int64(rank) && !slices.Contains(places, int(v.N-1)) {
			places = append(places, int(v.N-1))
		}
		return nil
	})
	if err != nil {
		return err
	}
	for d := 0; c.bare() && d < rank; d++ {
		places = append(places, d)
	}
	vars := s.allVariables()
	keys := make([]int64, 0, len(vars)*len(places))
	var indices []int64
	for _, v := range vars {
		_, indices = s.declarationOf(v, indices[:0])
		for _, d := range places {
			if d < len(indices) {
				keys = append(keys, indices[d])
			} else {
				keys = append(keys, math.MinInt64)
			}
		}
	}
	key := func(v proofout.Var) []int64 { return keys[int(v-1)*len(places):][:len(places)] }
	slices.SortFunc(vars, func(a, b proofout.Var) int { return cmp.Or(slices.Compare(key(a), key(b)), cmp.Compare(a, b)) })
	return s.reorder(vars)
}

func (s *Session) orderRandom(c call) (err error) {
	seed := int64(1)
	if !c.bare() {
		if seed, err = c.integer(0, "a seed"); err != nil {
			return err
		}
	}
	return s.shuffleOrder(seed)
}

func (s *Session) shuffleOrder(seed int64) error {
	vars := s.allVariables()
	shuffle.Slice(vars, seed)
	return s.reorder(vars)
}

func (s *Session) orderReverse(call) error {
	vars := s.prover.Order()
	slices.Reverse(vars)
	return s.reorder(vars)
}

func (s *Session) orderAuto(call) error {
	order, err := s.prover.AutoOrder()
	if err != nil {
		return err
	}
	return s.reorder(order)
}

func (s *Session) orderSift(call) error {
	living := append(s.prover.Stack(), s.living()...)
	before, err := s.prover.Size(living...)
	if err != nil {
		return err
	}
	order, err := s.prover.SiftedOrder(living)
	if err == nil {
		err = s.reorder(order)
	}
	if err != nil {
		return err
	}
	after, err := s.prover.Size(living...)
	s.aside(fmt.Sprintf("sifting took the living BDDs from %s to %s", commas(before), plural(after, "node")))
	return err
}
