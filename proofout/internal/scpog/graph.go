package scpog

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
)

// An operation is a product or a sum. Its arguments are older than itself.
type operation struct {
	clause int // the index of its first defining clause, which lists the arguments
	line   int
	isSum  bool
}

// A graph is the operations, laid out for passes from the literals up. Nodes
// count from 0: first both literals of each variable in use, then the operations.
//
// Two checks ask a question for each variable, or clause, of every node. A
// pass answers 64 of them, in one word for each node.
type graph struct {
	vars  []int32         // those in use: vars[i] is node 2i, and its negation 2i+1
	ranks map[int32]int32 // the inverse
	gates []gate          // node 2*len(vars) first
}

type gate struct {
	operation
	args []int32 // nodes
}

// graphOf lays out the operations for which keep is true. Their arguments must be among them.
func (c *checker) graphOf(keep func(index int) bool) *graph {
	g, size, kept := &graph{ranks: map[int32]int32{}}, 0, 0
	for i, o := range c.operations {
		if !keep(i) {
			continue
		}
		kept++
		for _, lit := range c.clause(o.clause)[1:] {
			v := int32(variable(lit))
			if size++; int(v) > c.inputVars {
				continue
			}
			if _, known := g.ranks[v]; !known {
				g.ranks[v], g.vars = int32(len(g.vars)), append(g.vars, v)
			}
		}
	}
	g.gates = make([]gate, 0, kept)
	nodes, args := make([]int32, len(c.operations)), make([]int32, 0, size)
	for i, o := range c.operations {
		if !keep(i) {
			continue
		}
		start := len(args)
		for _, lit := range c.clause(o.clause)[1:] {
			if !o.isSum {
				lit = -lit
			}
			if int(lit) > c.inputVars {
				args = append(args, nodes[int(lit)-c.inputVars-1])
			} else {
				node, _ := g.literal(lit)
				args = append(args, node)
			}
		}
		nodes[i], g.gates = int32(g.size()), append(g.gates, gate{o, args[start:]})
	}
	return g
}

// belowRoot returns the graph of what the root depends on. The root is its last node.
func (c *checker) belowRoot() *graph {
	reached := make([]bool, len(c.operations))
	reached[int(c.root)-c.inputVars-1] = true
	for i, o := range slices.Backward(c.operations) {
		for _, lit := range c.clause(o.clause)[1:] {
			if v := variable(lit); reached[i] && v > c.inputVars {
				reached[v-c.inputVars-1] = true
			}
		}
	}
	return c.graphOf(func(i int) bool { return reached[i] })
}

func (g *graph) size() int { return 2*len(g.vars) + len(g.gates) }

func (g *graph) literal(lit int32) (node int32, inUse bool) {
	rank, inUse := g.ranks[max(lit, -lit)]
	if lit < 0 {
		return 2*rank + 1, inUse
	}
	return 2 * rank, inUse
}

// checkProducts checks that the arguments of each product share no variable.
func (g *graph) checkProducts(ctx context.Context) error {
	dependsOn, literals := make([]uint64, g.size()), 2*len(g.vars)
	for first := 0; first < len(g.vars); first += 64 {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		clear(dependsOn[:literals])
		for i := range min(64, len(g.vars)-first) {
			dependsOn[2*(first+i)], dependsOn[2*(first+i)+1] = 1<<i, 1<<i
		}
		for i, gate := range g.gates {
			var all, shared uint64
			for _, arg := range gate.args {
				all, shared = all|dependsOn[arg], shared|all&dependsOn[arg]
			}
			if shared != 0 && !gate.isSum {
				v := g.vars[first+bits.TrailingZeros64(shared)]
				return &Error{gate.line, fmt.Sprintf("two arguments of this product depend on variable %d", v)}
			}
			dependsOn[literals+i] = all
		}
	}
	return nil
}

// checkImplies checks that the last node implies each of the clauses: with a
// clause's literals false, falsehood must rise to it.
func (g *graph) checkImplies(ctx context.Context, clauses int, clause func(index int) []int32) error {
	isFalse, literals := make([]uint64, g.size()), 2*len(g.vars)
	for first := 0; first < clauses; first += 64 {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		clear(isFalse[:literals])
		var asked uint64
		for i := range min(64, clauses-first) {
			if isTautology(clause(first + i)) {
				continue
			}
			asked |= 1 << i
			for _, lit := range clause(first + i) {
				if node, inUse := g.literal(lit); inUse {
					isFalse[node] |= 1 << i
				}
			}
		}
		for i, gate := range g.gates {
			var word uint64
			if gate.isSum {
				word = isFalse[gate.args[0]] & isFalse[gate.args[1]]
			} else {
				for _, arg := range gate.args {
					word |= isFalse[arg]
				}
			}
			isFalse[literals+i] = word
		}
		if missed := asked &^ isFalse[g.size()-1]; missed != 0 {
			id := first + bits.TrailingZeros64(missed) + 1
			return &Error{Message: fmt.Sprintf("the root does not imply clause %d of the formula, so it has too many models", id)}
		}
	}
	return nil
}

func isTautology(clause []int32) bool {
	sorted := slices.Sorted(slices.Values(clause))
	return slices.ContainsFunc(sorted, func(lit int32) bool {
		_, found := slices.BinarySearch(sorted, -lit)
		return found
	})
}

// A fraction is the share of all assignments that satisfy a node: models / 2^exponent.
// The exponent is at most the number of variables that the node depends on.
type fraction struct {
	models   *big.Int
	exponent uint
}

// count returns the number of the last node's models over so many variables.
func (g *graph) count(ctx context.Context, vars int) (*big.Int, error) {
	shares, users, literals := make([]fraction, g.size()), make([]int, g.size()), 2*len(g.vars)
	for node := range literals {
		shares[node] = fraction{big.NewInt(1), 1}
	}
	for _, gate := range g.gates {
		for _, arg := range gate.args {
			users[arg]++
		}
	}
	var term big.Int
	for i, gate := range g.gates {
		if i%1024 == 0 && ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		share := fraction{models: big.NewInt(1)}
		if gate.isSum {
			a, b := shares[gate.args[0]], shares[gate.args[1]]
			share.exponent = max(a.exponent, b.exponent)
			share.models.Lsh(a.models, share.exponent-a.exponent)
			share.models.Add(share.models, term.Lsh(b.models, share.exponent-b.exponent))
		}
		for _, arg := range gate.args {
			if !gate.isSum {
				share.models.Mul(share.models, shares[arg].models)
				share.exponent += shares[arg].exponent
			}
			// The numbers are long, so only those still needed are kept.
			if users[arg]--; users[arg] == 0 {
				shares[arg] = fraction{}
			}
		}
		shares[literals+i] = share
	}
	root := shares[g.size()-1]
	return root.models.Lsh(root.models, uint(vars)-root.exponent), nil
}

// A portion is a node's weight, divided by the sum of both weights of each variable. Where that sum
// is 0 it is taken as a tiny ε. The final product cancels every ε, so only their highest power matters.
type portion struct {
	weight *big.Rat
	zeros  int // the power of 1/ε
}

// weigh returns the weight of the last node's models over so many variables. A literal that has no weight has 1.
func (g *graph) weigh(ctx context.Context, vars int, weights map[int64]*big.Rat) (*big.Rat, error) {
	portions, all := make([]portion, 0, g.size()), portion{weight: big.NewRat(1, 1)}
	for _, v := range g.vars {
		for _, lit := range [...]int64{int64(v), int64(-v)} {
			p := portion{weight: big.NewRat(1, 2)}
			if w := weights[lit]; w != nil && p.weight.Add(w, weights[-lit]).Sign() == 0 {
				p = portion{w, 1}
			} else if w != nil {
				p.weight.Quo(w, p.weight)
			}
			portions = append(portions, p)
		}
	}
	for _, gate := range g.gates {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		p := portion{weight: big.NewRat(1, 1)}
		for i, arg := range gate.args {
			switch q := portions[arg]; {
			case !gate.isSum:
				p = portion{p.weight.Mul(p.weight, q.weight), p.zeros + q.zeros}
			case i == 0 || q.zeros > p.zeros:
				p = portion{p.weight.Set(q.weight), q.zeros}
			case q.zeros == p.zeros:
				p.weight.Add(p.weight, q.weight)
			}
		}
		portions = append(portions, p)
	}
	for lit, w := range weights {
		if sum := new(big.Rat).Add(w, weights[-lit]); lit > 0 && sum.Sign() == 0 {
			all.zeros++
		} else if lit > 0 {
			all.weight.Mul(all.weight, sum)
		}
	}
	root := portions[len(portions)-1]
	if root.zeros < all.zeros {
		return new(big.Rat), nil
	}
	unweighted := new(big.Int).Lsh(big.NewInt(1), uint(vars-len(weights)/2))
	return all.weight.Mul(all.weight, root.weight).Mul(all.weight, new(big.Rat).SetInt(unweighted)), nil
}
