package bddcore_test

import (
	"fmt"
	"slices"
	"testing"

	"bdds/bddcore"
	"bdds/bddcore/internal/slice"
	"bdds/proofout"
	"bdds/proofout/families"
)

// The encoders say that at most k of some literals are true.
var encoders = map[string]func(n *netlist, lits []wire, k int){
	"totalizer": func(n *netlist, lits []wire, k int) { n.clause(-n.total(lits, k+1)[k]) },
	"sorting network": func(n *netlist, lits []wire, k int) {
		for round := range lits {
			for i := round % 2; i+1 < len(lits); i += 2 {
				larger, smaller := n.wire(), n.wire()
				n.clause(-lits[i], larger)
				n.clause(-lits[i+1], larger)
				n.clause(-lits[i], -lits[i+1], smaller)
				lits[i], lits[i+1] = larger, smaller
			}
		}
		n.clause(-lits[k])
	},
	"gates": func(n *netlist, lits []wire, k int) {
		p := bddcore.New(bddcore.Options{})
		sure(p.AddFormula(n.Formula))
		gate, _ := sure(p.Gate(sure(p.Between(0, k, slice.Map(lits, bddcore.Literal))), 10_000)).Lit()
		n.Formula = p.Formula()
		n.clause(gate)
	},
}

// total counts in unary, up to most.
func (n *netlist) total(lits []wire, most int) []wire {
	if len(lits) == 1 {
		return lits
	}
	left, right := n.total(lits[:len(lits)/2], most), n.total(lits[len(lits)/2:], most)
	sum := n.word(min(len(lits), most))
	for i := range len(left) + 1 {
		for j := range len(right) + 1 {
			if i+j > 0 && i+j <= len(sum) {
				n.Add(slices.Concat(sum[i+j-1:i+j], negated(left[max(i-1, 0):i]), negated(right[max(j-1, 0):j])))
			}
		}
	}
	return sum
}

func negated(lits []wire) []wire { return slice.Map(lits, func(l wire) wire { return -l }) }

func TestGaussSeesThroughEncodings(t *testing.T) {
	const holes, room = 6, 2
	for name, atMost := range encoders {
		for pigeons, verdict := range map[int]bddcore.Verdict{holes * room: sat, holes*room + 1: unsat} {
			var n netlist
			var places [][]wire
			for range pigeons {
				places = append(places, n.word(holes))
				n.Add(places[len(places)-1])
			}
			for hole := range holes {
				atMost(&n, slice.Map(places, func(row []wire) wire { return row[hole] }), room)
			}
			t.Run(fmt.Sprint(name, pigeons), func(t *testing.T) {
				finding := "6 sets of helper variables"
				if verdict == sat {
					finding = "a model"
				}
				newBench(t, disguise(n.Formula), false, 0).expect((*bddcore.Prover).Gauss, verdict, finding)
			})
		}
	}
}

func TestDescribePromisesNothingFalse(t *testing.T) {
	for _, c := range []struct {
		formula     proofout.Formula
		topic, want string
	}{
		{formulaOf(4, []wire{1}, []wire{2, 3, 4}, []wire{-2, -3}, []wire{-2, -4}, []wire{-3, -4}), "constraints", "1 exactly-one constraint"},
		{families.RandomSAT(200, 800, 1), "scan", "none that suits: the columns are too tangled for small BDDs"},
	} {
		facts := sure(newBench(t, c.formula, false, 0).Describe()).Facts
		if !slices.Contains(facts, bddcore.Fact{Topic: c.topic, Text: c.want}) {
			t.Errorf("got %v; want %q", facts, c.want)
		}
	}
}

func TestARaceOverFewClausesIsNotTold(t *testing.T) {
	b := newBench(t, formulaOf(2, []wire{1, 2}, []wire{-1}, []wire{-2}), false, 0)
	sure(b.Solve(func(note string) { t.Errorf("it says %q", note) }))
	b.finish()
}
