package simplify

import (
	"math"
	"math/rand/v2"
	"slices"

	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/circuit"
	"bdds/bddcore/internal/working"
	"bdds/proofout/cnf"
)

// Sweeping simulates the circuit on random inputs. Gates that always agree are
// likely to be equal, and are proved so from the inputs up, where each proof is
// short because those below are merged. A counterexample becomes one more
// input to simulate (Kuehlmann, ICCAD 2004; Mishchenko et al., ICCAD 2006).

const (
	// Random simulation ends after so many words of 64 inputs that split hardly any class.
	idleWords = 8
	// The window for a proof starts small, and grows by a factor.
	firstWindow, windowGrowth, maxWindow = 12, 6, 1 << 14
	firstFar                             = firstWindow * windowGrowth * windowGrowth
	// Each merge earns this much more work, so that sweeping goes on while it pays.
	nearReward, farReward = 1 << 14, 1 << 17
	// These bound the search for near gates.
	maxUsers, maxTries = 64, 4
)

// A sweep divides the variables into classes that no input so far tells apart, up to negation.
type sweep struct {
	*network
	random *rand.Rand
	order  []int    // the constant, the inputs, and then the gates
	inputs []int    // all that no gate defines
	turn   []int    // by variable: its index in order
	users  [][]int  // by variable: the gates that read it, or one that was merged with it
	words  []uint64 // by variable: its values under 64 inputs
	leader []lit    // by variable: the literal that it seems to be, of the first in its class
}

// sweeping goes through the gates twice. Rewriting changes a circuit only locally, so the
// first time it tries near gates in small windows, which often leaves nothing for the second.
func (s *simplifier) sweeping() (found int) {
	w := newSweep(s.network)
	for _, thorough := range [...]bool{false, true} {
		if s.limit = s.ticks + s.effort; thorough {
			s.limit -= s.effort / 2
		}
		for g := range w.gates {
			v := int(g.Output)
			switch {
			case !s.going() || w.why[v] != nil:
			case w.mergeTwin(g) || w.mergeNearby(v):
				found, s.limit = found+1, s.limit+nearReward
			case thorough && w.mergeWithLeader(v):
				found, s.limit = found+1, s.limit+farReward
			}
			if r := w.leading(g.Output); r != v && r != 0 {
				w.users[r], w.users[v] = append(w.users[r], w.users[v]...), nil
			}
		}
		if s.unseen && !s.Refuted {
			cdcl.Propagate(s.Database, 0)
		}
	}
	return found
}

// mergeNearby looks for a gate's equal among the earlier ones that a small window determines.
func (w *sweep) mergeNearby(v int) bool {
	output, leader := working.Positive(v), w.leader[v]
	for gates := firstWindow; gates < firstFar && leader.Var() != v; gates *= windowGrowth {
		w.open(output, falseLit, gates)
		w.widen(w.turn[v], 4*gates)
		equals := []lit{falseLit, falseLit.Not()}
		for _, u := range w.window.vars {
			if w.leader[u].Var() == leader.Var() && w.turn[u] < w.turn[v] && w.why[u] == nil {
				equals = append(equals, working.Positive(u)^(w.leader[u]^leader)&1)
			}
		}
		slices.SortFunc(w.window.gates, func(g, h *circuit.Gate) int { return w.turn[g.Output] - w.turn[h.Output] })
		for try := 0; try < 4 && len(equals) > 0; try++ {
			for _, u := range w.window.vars {
				w.words[u] = w.randomWord(try%2 == 1)
			}
			for _, g := range w.window.gates {
				w.simulate(g)
			}
			equals = slices.DeleteFunc(equals, func(l lit) bool { return w.word(l) != w.word(output) || l.Var() == 0 && l != leader })
		}
		for _, other := range slices.Backward(equals[max(0, len(equals)-maxTries):]) {
			if merged, _ := w.prove(output, other); merged {
				return true
			}
		}
	}
	return false
}

// widen adds the gates before a turn that read only the window, until it has so many.
func (w *sweep) widen(turn, gates int) {
	for i := 0; i < len(w.window.vars) && len(w.window.gates) < gates; i++ {
		users := w.users[w.window.vars[i]]
		for _, u := range users[:min(len(users), maxUsers)] {
			g := w.circuit.Gate(cnf.Var(u))
			if w.spend(1); w.turn[u] < turn && w.window.number[u] == 0 && w.why[u] == nil && w.readsOnlyWindow(g) {
				w.take(g)
			}
		}
	}
}

func newSweep(n *network) *sweep {
	w := &sweep{network: n, random: rand.New(rand.NewPCG(1, 1)), words: make([]uint64, len(n.equal)), leader: make([]lit, len(n.equal))}
	w.turn, w.users = make([]int, len(n.equal)), make([][]int, len(n.equal))
	var outputs []int
	isInput := make([]bool, len(n.equal))
	for g := range n.gates {
		outputs = append(outputs, int(g.Output))
		for _, v := range g.Inputs {
			r := n.leading(v)
			w.users[r] = append(w.users[r], int(g.Output))
			if gate := n.circuit.Gate(v); !isInput[v] && (gate == nil || gate.Kind == circuit.OneSided) {
				isInput[v], w.inputs = true, append(w.inputs, int(v))
			}
		}
	}
	w.order = slices.Concat([]int{0}, w.inputs, outputs)
	for g := range w.gates {
		w.simulate(g)
	}
	for i, v := range w.order {
		w.turn[v], w.leader[v] = i, falseLit^lit(w.words[v]&1)
	}
	for idle := 0; idle < idleWords && w.going(); idle++ {
		for _, v := range w.inputs {
			w.words[v] = w.randomWord(idle%2 == 1)
		}
		if w.refine() > len(w.order)/1024 {
			idle %= 2
		}
	}
	return w
}

// randomWord makes each bit true with chance 1/2, or if skewed, bit i with chance i/64. Counters and comparators need that.
func (w *sweep) randomWord(skewed bool) (word uint64) {
	if !skewed {
		return w.random.Uint64()
	}
	for _, digit := range [...]uint64{0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0, 0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000} {
		coin := w.random.Uint64()
		word = word&coin | (word|coin)&digit
	}
	return word
}

func (w *sweep) word(l lit) uint64 {
	l = w.representative(l)
	return w.words[l.Var()] ^ -uint64(l&1)
}

// simulate makes a gate's output true where one of its clauses has no other way.
func (w *sweep) simulate(g *circuit.Gate) {
	if w.why[g.Output] != nil {
		return
	}
	var word uint64
	w.words[g.Output] = 0
	for _, k := range g.Clauses {
		var satisfied uint64
		for _, l := range w.Lits(w.places[k]) {
			satisfied |= w.word(l)
		}
		word |= ^satisfied
	}
	w.words[g.Output] = word
	w.spend(len(g.Clauses))
}

// refine simulates, and splits the classes whose members then differ. It counts the new ones.
func (w *sweep) refine() int {
	type class struct {
		old  int
		word uint64
	}
	for g := range w.gates {
		w.simulate(g)
	}
	leaders := map[class]lit{}
	for _, v := range w.order {
		l, old := working.Positive(v)^w.leader[v]&1, w.leader[v].Var()
		if w.word(l) == w.word(working.Positive(old)) {
			continue
		}
		key := class{old, w.word(l)}
		if _, found := leaders[key]; !found {
			leaders[key] = l
		}
		w.leader[v] = leaders[key] ^ l&1
	}
	return len(leaders)
}

// mergeWithLeader tries until a gate is merged, is the first of its class, or is too hard.
func (w *sweep) mergeWithLeader(v int) bool {
	for gates := firstFar; w.leader[v].Var() != v && gates <= maxWindow && w.going(); {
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
			gates = firstFar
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
