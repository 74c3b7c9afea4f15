package simplify

import (
	"math"

	"bdds/bddcore/internal/circuit"
	"bdds/bddcore/internal/working"
)

// Two gates of one kind with equal inputs are equal, and that may make the inputs
// of further gates equal. So a circuit against its own copy falls with no search
// (Biere, Fazekas, Fleury and Froleyks, SAT 2024).

func (s *simplifier) congruence() (found int) {
	for g := range s.network.gates {
		if s.network.mergeTwin(g) {
			found++
		}
	}
	return found
}

// mergeTwin merges a gate with an earlier one that has the same clauses, or else makes it known.
func (n *network) mergeTwin(g *circuit.Gate) bool {
	output := working.Positive(int(g.Output))
	key, negated := n.hash(g, output), n.hash(g, output.Not())
	if negated < key {
		key, output = negated, output.Not()
	}
	twin, found := n.known[key]
	if !found || twin == output || n.why[twin.Var()] != nil {
		n.known[key] = output
		return false
	}
	n.open(output, twin, 2)
	merged, _ := n.prove(output, twin)
	return merged
}

// hash does not depend on the order of a gate's clauses and literals, nor on what its output is called.
func (n *network) hash(g *circuit.Gate, output lit) (sum uint64) {
	for _, k := range g.Clauses {
		var clause uint64
		for _, l := range n.Lits(n.places[k]) {
			if l.Var() == output.Var() {
				clause += mix(math.MaxUint32 + uint64(l^output))
			} else {
				clause += mix(uint64(n.representative(l)))
			}
		}
		sum += mix(clause)
	}
	n.spend(2 * len(g.Clauses))
	return sum
}

func mix(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return x ^ x>>32
}
