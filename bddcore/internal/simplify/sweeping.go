package simplify

import (
	"math"
	"math/rand/v2"
	"slices"

	"bdds/bddcore/internal/circuit"
	"bdds/bddcore/internal/working"
)

// Sweeping simulates the circuit on random inputs. Gates that always agree are
// likely to be equal, and are proved so from the inputs up, where each proof is
// short because those below are merged. A counterexample becomes one more
// input to simulate (Kuehlmann, ICCAD 2004; Mishchenko et al., ICCAD 2006).

const (
	firstWords = 16 // of 64 inputs each, before any proof is tried
	// The window for a proof starts small, and grows by a factor.
	firstWindow, windowGrowth, maxWindow = 12, 6, 1 << 14
	// Each merge earns this much more work, so that sweeping goes on while it pays.
	reward = 1 << 17
)

// A sweep divides the variables into classes that no input so far tells apart, up to negation.
type sweep struct {
	*network
	random *rand.Rand
	order  []int    // the constant, the inputs, and then the gates
	inputs []int    // all that no gate defines
	words  []uint64 // by variable: its values under 64 inputs
	leader []lit    // by variable: the literal that it seems to be, of the first in its class
}

func (s *simplifier) sweeping() int {
	return s.merge(func(n *network) {
		w, known := newSweep(n), map[uint64]lit{}
		for g := range n.gates {
			if !n.going() {
				return
			}
			if n.mergeTwin(g, known) || w.mergeWithLeader(int(g.Output)) {
				n.limit += reward
			}
		}
	})
}

func newSweep(n *network) *sweep {
	w := &sweep{network: n, random: rand.New(rand.NewPCG(1, 1)), words: make([]uint64, len(n.equal)), leader: make([]lit, len(n.equal))}
	var outputs []int
	isInput := make([]bool, len(n.equal))
	for g := range n.gates {
		outputs = append(outputs, int(g.Output))
		for _, v := range g.Inputs {
			if gate := n.circuit.Gate(v); !isInput[v] && (gate == nil || gate.Kind == circuit.OneSided) {
				isInput[v], w.inputs = true, append(w.inputs, int(v))
			}
		}
	}
	w.order = slices.Concat([]int{0}, w.inputs, outputs)
	w.simulate()
	for _, v := range w.order {
		w.leader[v] = falseLit ^ lit(w.words[v]&1)
	}
	for range firstWords {
		for _, v := range w.inputs {
			w.words[v] = w.random.Uint64()
		}
		w.refine()
	}
	return w
}

func (w *sweep) word(l lit) uint64 { return w.words[l.Var()] ^ -uint64(l&1) }

// simulate makes an output true where one of its clauses has no other way.
func (w *sweep) simulate() {
	for g := range w.gates {
		output, word := working.Positive(int(g.Output)), uint64(0)
		if w.why[g.Output] != nil {
			w.words[g.Output] = w.word(w.equal[g.Output])
			continue
		}
		w.words[g.Output] = 0
		for _, k := range g.Clauses {
			var satisfied uint64
			for _, l := range w.Lits(w.places[k]) {
				satisfied |= w.word(l)
			}
			word |= ^satisfied
		}
		w.words[output.Var()] = word
		w.spend(len(g.Clauses))
	}
}

// refine simulates, and splits the classes whose members then differ.
func (w *sweep) refine() {
	type class struct {
		old  int
		word uint64
	}
	w.simulate()
	leaders := map[class]lit{}
	for _, v := range w.order {
		l, old := working.Positive(v)^w.leader[v]&1, w.leader[v].Var()
		if w.word(l) == w.words[old] {
			continue
		}
		key := class{old, w.word(l)}
		if _, found := leaders[key]; !found {
			leaders[key] = l
		}
		w.leader[v] = leaders[key] ^ l&1
	}
}

// mergeWithLeader tries until a gate is merged, is the first of its class, or is too hard.
func (w *sweep) mergeWithLeader(v int) bool {
	for gates := firstWindow; w.leader[v].Var() != v && gates <= maxWindow && w.going(); {
		leader := w.leader[v]
		w.open(working.Positive(v), w.representative(leader), gates)
		merged, values := w.prove(working.Positive(v), w.representative(leader))
		switch {
		case values == nil:
			return merged
		case !w.window.whole:
			gates *= windowGrowth
		default:
			if w.learn(values); w.leader[v] == leader {
				return false
			}
			gates = firstWindow
		}
	}
	return false
}

// learn simulates a counterexample, and 63 that differ from it in one input each.
func (w *sweep) learn(values []bool) {
	var inside []int
	for _, v := range w.inputs {
		if w.words[v] = w.random.Uint64(); w.window.number[v] != 0 {
			if inside, w.words[v] = append(inside, v), 0; values[w.window.number[v]] {
				w.words[v] = math.MaxUint64
			}
		}
	}
	for bit := 1; bit < 64 && len(inside) > 0; bit++ {
		w.words[inside[w.random.IntN(len(inside))]] ^= 1 << bit
	}
	w.refine()
}
