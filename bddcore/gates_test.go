package bddcore_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"bdds/bddcore"
	"bdds/proofout"
	"bdds/proofout/families"
)

type wire = bddcore.Lit

// netlist writes a circuit as clauses, by Tseitin's encoding.
type netlist struct {
	proofout.Formula
	andsOnly bool // an if-then-else is three gates
	on       wire // the guard, once there is one
}

func (n *netlist) wire() wire {
	n.AddVars(1)
	return wire(n.NumVars())
}

func (n *netlist) word(bits int) (ws []wire) {
	for range bits {
		ws = append(ws, n.wire())
	}
	return ws
}

func (n *netlist) clause(lits ...wire) { n.Add(lits) }

func (n *netlist) and(ins ...wire) wire {
	g := n.wire()
	long := []wire{g}
	for _, in := range ins {
		n.clause(-g, in)
		long = append(long, -in)
	}
	n.Add(long)
	return g
}

func (n *netlist) ite(c, a, b wire) wire {
	if n.andsOnly {
		return -n.and(-n.and(c, a), -n.and(-c, b))
	}
	g := n.wire()
	for _, sign := range []wire{1, -1} {
		n.clause(-sign*g, -c, sign*a)
		n.clause(-sign*g, c, sign*b)
	}
	return g
}

func (n *netlist) xor(a, b wire) wire { return n.ite(a, -b, b) }

func (n *netlist) majority(a, b, c wire) wire {
	g := n.wire()
	for _, sign := range []wire{1, -1} {
		n.clause(-sign*g, sign*a, sign*b)
		n.clause(-sign*g, sign*a, sign*c)
		n.clause(-sign*g, sign*b, sign*c)
	}
	return g
}

// add drops the last carry.
func (n *netlist) add(x, y []wire) []wire {
	sum, carry := []wire{n.xor(x[0], y[0])}, n.and(x[0], y[0])
	for i := 1; i < len(x); i++ {
		sum, carry = append(sum, n.xor(n.xor(x[i], y[i]), carry)), n.majority(x[i], y[i], carry)
	}
	return sum
}

func (n *netlist) multiply(x, y []wire) (product []wire) {
	for i := range y {
		var row []wire
		for _, bit := range x[:len(x)-i] {
			row = append(row, n.and(bit, y[i]))
		}
		if i > 0 {
			row = n.add(product[i:], row)
		}
		product = append(product[:i], row...)
	}
	return product
}

// rotate applies one stage of a barrel shifter for each of the given bits of by.
func (n *netlist) rotate(x, by []wire, stages ...int) []wire {
	for _, k := range stages {
		var next []wire
		for i := range x {
			next = append(next, n.ite(by[k], x[(i+1<<k)%len(x)], x[i]))
		}
		x = next
	}
	return x
}

// miter says that two words differ. With a fault, one bit is wrong for a few inputs.
func (n *netlist) miter(x, y []wire, fault bool) proofout.Formula {
	if last := len(y) - 1; fault {
		y[last] = n.xor(y[last], n.and(1, -2, 3, 4, -5))
	}
	var differ []wire
	for i := range x {
		differ = append(differ, n.xor(x[i], y[i]))
	}
	n.Add(differ)
	return n.Formula
}

func commutedProduct(bits int, fault bool) proofout.Formula {
	var n netlist
	x, y := n.word(bits), n.word(bits)
	return n.miter(n.multiply(x, y), n.multiply(y, x), fault)
}

func associatedSum(bits int, fault bool) proofout.Formula {
	var n netlist
	x, y, z := n.word(bits), n.word(bits), n.word(bits)
	return n.miter(n.add(n.add(x, y), z), n.add(x, n.add(y, z)), fault)
}

func reorderedRotation(_ int, fault bool) proofout.Formula {
	var n netlist
	x, by := n.word(32), n.word(5)
	return n.miter(n.rotate(x, by, 0, 1, 2, 3, 4), n.rotate(x, by, 4, 2, 0, 3, 1), fault)
}

// The sum and the rotation blow up unless the order of the inputs suits them.
func TestGatesProvesShuffledMiters(t *testing.T) {
	for name, c := range map[string]struct {
		miter   func(bits int, fault bool) proofout.Formula
		bits    int
		finding string
	}{
		"product":  {commutedProduct, 5, "over 10 inputs"},
		"sum":      {associatedSum, 14, "over 42 inputs"},
		"rotation": {reorderedRotation, 0, "over 37 inputs"},
	} {
		t.Run(name, func(t *testing.T) {
			for seed, verdict := range []bddcore.Verdict{unsat, sat} {
				b := newBench(t, families.Shuffle(c.miter(c.bits, verdict == sat), uint64(seed)), false, 0)
				b.SetLimits(bddcore.Limits{Steps: 150_000})
				b.expect((*bddcore.Prover).Gates, verdict, c.finding)
			}
		})
	}
}

func TestGatesIsLinearOnAdders(t *testing.T) {
	var steps []float64
	for _, bits := range []int{50, 200} {
		var n netlist
		x, y := n.word(bits), n.word(bits)
		b := newBench(t, families.Shuffle(n.miter(n.add(x, y), n.add(y, x), false), 1), false, 0)
		b.expect((*bddcore.Prover).Gates, unsat, "a circuit of")
		steps = append(steps, float64(b.Stats().Steps))
	}
	if growth := steps[1] / steps[0]; growth > 4.3 {
		t.Errorf("four times the bits take %.2f times the clauses", growth)
	}
}

// randomCircuit has gates that nothing uses, repeated inputs, definitions that
// lack a direction or a clause, and constraints anywhere.
func randomCircuit(r *rand.Rand) proofout.Formula {
	var n netlist
	n.word(2 + r.IntN(3))
	some := func() wire { return wire(1+r.IntN(n.NumVars())) * wire(1-2*r.IntN(2)) }
	var f proofout.Formula
	for f.AddVars(tableVars); n.NumVars() < tableVars; {
		first, ins := n.Len(), []wire{some(), some(), some()}
		g := []func() wire{
			func() wire { return n.and(ins[:1+r.IntN(3)]...) },
			func() wire { return n.xor(ins[0], ins[1]) },
			func() wire { return n.ite(ins[0], ins[1], ins[2]) },
			func() wire { return n.majority(ins[0], ins[1], ins[2]) },
		}[r.IntN(4)]()
		oneSided := r.IntN(3) == 0
		for id := first + 1; id <= n.Len(); id++ {
			if clause := n.Clause(bddcore.ClauseID(id)); (!oneSided || !slices.Contains(clause, g)) && r.IntN(40) > 0 {
				f.Add(clause)
			}
		}
	}
	for range 1 + r.IntN(4) {
		f.Add([]wire{some(), some(), some()}[:1+r.IntN(3)])
	}
	return families.Shuffle(f, r.Uint64())
}

func TestGatesAgreesWithTruthTables(t *testing.T) {
	forSeeds(t, 400, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 5))
		f := randomCircuit(r)
		b := newBench(t, f, seed%8 == 0, []int{2, 64}[seed%2])
		if seed%3 == 0 {
			fine(b.Push(sure(b.And(bddcore.Input(1), bddcore.Input(bddcore.ClauseID(f.Len()))))))
		}
		verdict, models := sat, formulaTable(f).count()
		if models == 0 {
			verdict = unsat
		}
		b.expect((*bddcore.Prover).Gates, verdict, "gate")
		if got := len(sure(b.Models(1000))); got != models {
			t.Errorf("%d models of %d", got, models)
		}
	})
}

func TestGatesStopsAtALimitAndIsTakenBack(t *testing.T) {
	b := newBench(t, commutedProduct(4, false), true, 0)
	start, order := b.Checkpoint(), b.Order()
	for _, limits := range []bddcore.Limits{{Steps: 500}, {Nodes: 20}} {
		b.SetLimits(limits)
		var limit *bddcore.LimitError
		if _, err := b.Gates(); !errors.As(err, &limit) {
			t.Errorf("got %v with %+v", err, limits)
		}
		if b.Restore(start); b.Stats().Steps != 0 || !slices.Equal(b.Order(), order) {
			t.Error("the attempt left a trace")
		}
	}
	b.SetLimits(bddcore.Limits{})
	b.expect((*bddcore.Prover).Gates, unsat, "8 inputs")
}
