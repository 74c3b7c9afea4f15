package bddcore_test

import (
	"testing"

	"bdds/bddcore"
	"bdds/proofout"
	"bdds/proofout/families"
)

// A dovecote is a pigeonhole formula in the direct encoding.
type dovecote struct {
	holes, pigeons int
	functional     bool // a pigeon sits in one hole only
	onto           bool // every hole has a pigeon
	barred         int  // so many pigeons have one hole that they cannot reach
}

func (d dovecote) formula() proofout.Formula {
	var n netlist
	byHole, byPigeon := make([][]wire, d.holes), make([][]wire, d.pigeons)
	for i := range d.holes {
		for j := range d.pigeons {
			if i != j || j >= d.barred {
				p := n.wire()
				byHole[i], byPigeon[j] = append(byHole[i], p), append(byPigeon[j], p)
			}
		}
	}
	constrain := func(lines [][]wire, atLeastOne, atMostOne bool) {
		for _, line := range lines {
			if atLeastOne {
				n.Add(line)
			}
			for k := 0; atMostOne && k < len(line); k++ {
				for _, other := range line[:k] {
					n.clause(-line[k], -other)
				}
			}
		}
	}
	constrain(byPigeon, true, d.functional)
	constrain(byHole, d.onto, true)
	return n.Formula
}

func TestScanDefinesPrefixVariables(t *testing.T) {
	for name, c := range map[string]struct {
		formula proofout.Formula
		verdict bddcore.Verdict
	}{
		"direct":           {dovecote{holes: 12, pigeons: 13}.formula(), unsat},
		"with room":        {dovecote{holes: 12, pigeons: 12}.formula(), sat},
		"crowded":          {dovecote{holes: 6, pigeons: 20}.formula(), unsat},
		"functional":       {dovecote{holes: 10, pigeons: 11, functional: true}.formula(), unsat},
		"onto":             {dovecote{holes: 10, pigeons: 11, functional: true, onto: true}.formula(), unsat},
		"too few pigeons":  {dovecote{holes: 11, pigeons: 10, functional: true, onto: true}.formula(), unsat},
		"a bijection":      {dovecote{holes: 10, pigeons: 10, functional: true, onto: true}.formula(), sat},
		"barred":           {dovecote{holes: 10, pigeons: 11, barred: 3}.formula(), unsat},
		"barred with room": {dovecote{holes: 10, pigeons: 10, barred: 3}.formula(), sat},
		"two formulas":     {families.Union(families.PigeonDirect(8, 8), families.PigeonDirect(9, 10)), unsat},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t, families.Shuffle(c.formula, uint64(len(name))), false, 0)
			b.SetLimits(bddcore.Limits{Steps: 20_000})
			b.expect((*bddcore.Prover).Scan, c.verdict, "prefix variables")
			if c.verdict == sat && (b.Used().Len() != c.formula.Len() || len(sure(b.Models(20))) != 20) {
				t.Errorf("%d of %d clauses are used, or models are missing", b.Used().Len(), c.formula.Len())
			}
		})
	}
}

func TestDirectPigeonProofsAreCubic(t *testing.T) {
	var steps []float64
	for _, n := range []int{14, 28} {
		b := newBench(t, families.Shuffle(families.PigeonDirect(n, n+1), 1), false, 0)
		b.expect(solveQuietly, unsat, "prefix variables")
		steps = append(steps, float64(b.Stats().Steps))
	}
	if growth := steps[1] / steps[0]; growth > 8.5 {
		t.Errorf("twice the holes take %.2f times the clauses", growth)
	}
}

func TestPrefixVariablesAreTakenBack(t *testing.T) {
	b := newBench(t, families.PigeonDirect(8, 9), true, 0)
	start := b.Checkpoint()
	b.SetLimits(bddcore.Limits{Steps: 100})
	if _, err := b.Scan(); err == nil {
		t.Error("the limit was passed")
	}
	if b.Restore(start); b.NumVars() != 72 || len(b.ByHand()) != 0 {
		t.Errorf("%d variables and %d added clauses remain", b.NumVars(), len(b.ByHand()))
	}
	b.SetLimits(bddcore.Limits{})
	b.expect((*bddcore.Prover).Scan, unsat, "prefix variables for 8")
}
