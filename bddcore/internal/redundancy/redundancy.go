// Package redundancy adds a clause "without loss of generality". The rule is
// substitution redundancy (Buss and Thapen, SAT 2019): a map turns each solution that
// falsifies the clause into one that satisfies it. The proof is plain extended resolution:
//
//  1. Define on as "the clause is false".
//  2. For each variable x that the map σ moves, define a copy x' = ite(on, σ(x), x).
//  3. Derive each clause D that has a moved variable, and the new clause, over the
//     copies, in two steps: with on from its image σ(D), and without from D itself.
//
// From then on the proof writes x as x'. The copies satisfy all that the variables
// did, so a model needs no mapping back.
package redundancy

import (
	"errors"
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
	"bdds/proofout"
	"bdds/proofout/cnf"
)

// True stands for that constant in a Pair, and its negation for false.
const True = proofout.TrueLit

// A Pair is a part of a map: the literal From takes the value that To had.
type Pair struct{ From, To cnf.Lit }

// A Step is a clause, and the map that justifies it.
type Step struct {
	Clause []cnf.Lit
	Map    []Pair
}

// ErrAmbiguous is the error of a map that is no function.
var ErrAmbiguous = errors.New("the map gives a variable two different values")

// BrokenError is the error of a step that does not hold: the Image of a clause does not follow.
type BrokenError struct {
	ID          cnf.ClauseID // 0 for the step's own clause
	Lits, Image []cnf.Lit
}

func (*BrokenError) Error() string { return "the map breaks a clause" }

// Moves lists the variables that the step's map changes, rising.
func (s Step) Moves() (vars []cnf.Var) {
	for _, pair := range s.Map {
		if pair.From != pair.To {
			vars = append(vars, pair.From.Var())
		}
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// A Checker tests steps on one working formula. It reads each clause once, so between
// two steps the formula may only grow, or change by those steps. The zero value is ready.
type Checker struct {
	propagator cdcl.Propagator // numbers a clause by its ref, less one
	occurs     [][]working.Ref // by variable; retired clauses too
	byHash     map[uint64]working.Ref
	units      map[cnf.Lit]bool // the needed unit clauses
	repeats    map[working.Ref]bool

	to      []cnf.Lit // by variable: its image under the present map, or 0
	copies  []*copied // by variable, while a step is written
	isFalse []bool    // by working.Lit; scratch
}

// A Plan is a step that has been checked.
type Plan struct {
	Step
	// Lapsing lists the clauses of moved variables that are not carried over.
	Lapsing []working.Ref

	follows []working.Ref // the hints, if the clause follows by unit propagation
	carried []carried     // the new clause is last; nil if nothing is moved
}

// carried says why the image of a clause holds if the new clause is false. A trivial image has no refutation.
type carried struct {
	ref  working.Ref // 0 for the new clause
	lits []cnf.Lit
	same working.Ref // a clause that is the image, if there is one
	cdcl.Refutation
}

// Hash does not depend on the order of the literals.
func Hash(lits []cnf.Lit) (sum uint64) {
	for _, lit := range lits {
		x := uint64(lit) * 0x9e3779b97f4a7c15
		x = (x ^ x>>32) * 0xd6e8feb86659fd93
		sum += x ^ x>>29
	}
	return sum
}

func (c *Checker) load(f *working.Formula, vars int, spend halt.Meter) {
	if c.byHash == nil {
		c.byHash, c.units, c.repeats = map[uint64]working.Ref{}, map[cnf.Lit]bool{}, map[working.Ref]bool{}
	}
	c.occurs, c.to, c.isFalse = slice.Grown(c.occurs, vars+1), slice.Grown(c.to, vars+1), slice.Grown(c.isFalse, 2*vars+2)
	c.copies = slice.Grown(c.copies, vars+1)
	for ref := working.Ref(c.propagator.Len() + 1); ref < f.End(); ref++ {
		spend(8 * len(f.Lits(ref)))
		lits, tautology := working.Distinct(f.Lits(ref))
		for _, lit := range lits {
			c.occurs[lit.Var()] = append(c.occurs[lit.Var()], ref)
		}
		if tautology || f.Role(ref) == working.Retired {
			c.propagator.Skip()
			continue
		}
		c.propagator.Add(lits...)
		if c.byHash[Hash(lits)] = ref; len(lits) < len(f.Lits(ref)) {
			c.repeats[ref] = true
		}
		if len(lits) == 1 && f.Role(ref) == working.Needed {
			c.units[lits[0]] = true
		}
	}
}

// install makes a map the present one.
func (c *Checker) install(pairs []Pair) {
	for _, pair := range pairs {
		v, to := pair.From.Var(), pair.To
		if pair.From < 0 {
			to = -to
		}
		if c.to[v] != 0 && c.to[v] != to {
			halt.On(ErrAmbiguous)
		}
		c.to[v] = to
	}
}

func (c *Checker) uninstall(pairs []Pair) {
	for _, pair := range pairs {
		c.to[pair.From.Var()] = 0
	}
}

// image returns what a literal becomes.
func (c *Checker) image(lit cnf.Lit) cnf.Lit {
	switch to := c.to[lit.Var()]; {
	case to == 0:
		return lit
	case lit < 0:
		return -to
	default:
		return to
	}
}

// Check tests a step whose clause repeats no variable, and halts with a *BrokenError if it does not hold.
// Variables go up to vars. With tidy, a clause that a unit satisfies lapses and is not carried over.
func (c *Checker) Check(f *working.Formula, vars int, step Step, tidy bool, spend halt.Meter) *Plan {
	c.load(f, vars, spend)
	defer c.uninstall(step.Map)
	c.install(step.Map)
	plan := &Plan{Step: step}
	satisfies := func(lit cnf.Lit) bool {
		return c.units[lit] && c.image(lit) == lit || len(step.Clause) == 1 && lit == step.Clause[0]
	}
	carryAll := func(refute func([]cnf.Lit) (cdcl.Refutation, bool)) {
		var touched []working.Ref
		for _, v := range step.Moves() {
			touched = append(touched, c.occurs[v]...)
		}
		slices.Sort(touched)
		for _, ref := range slices.Compact(touched) {
			lits := f.Lits(ref)
			if spend(8 * len(lits)); c.repeats[ref] {
				lits, _ = working.Distinct(lits)
			}
			switch {
			case f.HasLapsed(ref):
			case f.Role(ref) == working.Retired, tidy && slices.ContainsFunc(lits, satisfies):
				plan.Lapsing = append(plan.Lapsing, ref)
			default:
				plan.carried = append(plan.carried, c.carry(f, ref, lits, refute))
			}
		}
		plan.carried = append(plan.carried, c.carry(f, 0, step.Clause, refute))
	}
	plan.follows = slice.Map(c.propagator.Under(step.Clause, carryAll), refAt)
	// Any map holds for a clause that follows. Most lines of a RAT proof are such, and need not move their pivot.
	if len(plan.follows) > 0 && len(step.Clause) > 0 && !tidy && slices.ContainsFunc(step.Map, func(p Pair) bool { return p.To.Var().Lit() != True }) {
		carryAll(func([]cnf.Lit) (cdcl.Refutation, bool) { return cdcl.Refutation{Denied: step.Clause}, true })
	}
	return plan
}

func refAt(place int) working.Ref { return working.Ref(place + 1) }

func (c *Checker) carry(f *working.Formula, ref working.Ref, lits []cnf.Lit, refute func([]cnf.Lit) (cdcl.Refutation, bool)) carried {
	result := carried{ref: ref, lits: lits}
	var room [16]cnf.Lit
	image := room[:0]
	defer func() { c.mark(image, false) }()
	for _, lit := range lits {
		switch to := c.image(lit); {
		case to == -True:
		case to == True, c.denied(-to):
			return result
		case !c.denied(to):
			image, c.isFalse[working.LitOf(to)] = append(image, to), true
		}
	}
	if same := c.byHash[Hash(image)]; same != 0 && !f.HasLapsed(same) && !slices.ContainsFunc(f.Lits(same), func(l cnf.Lit) bool { return !c.denied(l) }) {
		result.same = same
		return result
	}
	var ok bool
	if result.Refutation, ok = refute(slices.Clone(image)); !ok {
		broken := &BrokenError{Lits: lits, Image: slices.Clone(image)}
		if ref != 0 {
			broken.ID = f.FirstID(ref)
		}
		halt.On(broken)
	}
	return result
}

func (c *Checker) denied(lit cnf.Lit) bool { return c.isFalse[working.LitOf(lit)] }

func (c *Checker) mark(lits []cnf.Lit, isFalse bool) {
	for _, lit := range lits {
		c.isFalse[working.LitOf(lit)] = isFalse
	}
}
