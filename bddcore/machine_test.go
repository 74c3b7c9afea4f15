package bddcore_test

import (
	"math/rand/v2"
	"testing"

	"bdds/bddcore"
)

// The engines are held against explicit search in package safety. This holds the circuit against what was stated.
func TestAMachinesCircuitSaysWhatWasStated(t *testing.T) {
	const vars = 8 // more than one gate may have
	type function struct {
		bdd   bddcore.BDD
		holds func(values int) bool
	}
	for seed := range uint64(200) {
		r, p := rand.New(rand.NewPCG(seed, 0)), bddcore.New(bddcore.Options{})
		ok := func(err error) {
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
		_, err := p.AddVars(vars)
		ok(err)
		var random func(depth int) function
		random = func(depth int) function {
			if v, sign := r.IntN(vars), r.IntN(2); depth == 0 {
				return function{bddcore.Literal(bddcore.Var(v + 1).Signed(sign == 1)), func(values int) bool { return values>>v&1 == sign }}
			}
			c, a, b := random(depth-1), random(r.IntN(depth)), random(r.IntN(depth))
			bdd, err := p.Ite(c.bdd, a.bdd, b.bdd)
			if ok(err); r.IntN(3) == 0 {
				bdd, err = p.Gate(bdd, 1000)
				ok(err)
			}
			return function{bdd, func(values int) bool {
				return c.holds(values) && a.holds(values) || !c.holds(values) && b.holds(values)
			}}
		}
		next, first := map[bddcore.Var]function{}, map[bddcore.Var]bddcore.Wire{}
		for _, i := range r.Perm(vars)[:r.IntN(vars+1)] {
			v := bddcore.Var(i + 1)
			next[v], first[v] = random(3), bddcore.Wire(r.IntN(3))
			if ok(p.Update(v, next[v].bdd)); first[v] < 2 {
				ok(p.Initially(v.Signed(first[v] == 1)))
			}
		}
		constraint, property := random(2), random(3)
		_, err = p.Require(constraint.bdd, 1000)
		ok(err)
		ok(p.Expect(property.bdd))
		m, err := p.Machine()
		ok(err)
		for values := range 1 << vars {
			frame := make(bddcore.Frame, vars+1)
			for i, v := range m.Vars[1:] {
				frame[i+1] = values>>(v-1)&1 == 1
			}
			frame = m.Circuit.Evaluate(frame)
			allowed, agrees := true, len(m.Circuit.Latches) == len(next) && frame.Holds(m.Circuit.Bad) != property.holds(values)
			for _, wire := range m.Circuit.Constraints {
				allowed = allowed && frame.Holds(wire)
			}
			for i, latch := range m.Circuit.Latches {
				v := m.Vars[m.Circuit.Inputs+1+i]
				agrees = agrees && frame.Holds(latch.Next) == next[v].holds(values) && min(latch.Reset, 2) == first[v]
			}
			if !agrees || allowed != constraint.holds(values) {
				t.Fatalf("seed %d: the circuit is wrong for the values %b", seed, values)
			}
		}
	}
}
