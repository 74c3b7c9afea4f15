package bddcore

import (
	"math/bits"
	"math/rand/v2"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
)

// Gates are Tseitin's encoding with structural hashing. A function is looked up by a
// signature that does not depend on the order, and what is found is then compared exactly.

// maxGateInputs is the most variables that a function may have to be one gate. A larger one is a gate for each node.
const maxGateInputs = 6

// A gate is a variable of the formula that its clauses make equal to a function.
type gate struct {
	out      Var
	function *function
}

// A function is a copy of a BDD node, which needs no handle and outlives every order.
type function struct {
	x         Var // 0 for a leaf
	high, low *function
	signature uint64
}

var falseFunction, trueFunction = &function{}, &function{signature: 1}

// A signature is the function's multilinear polynomial at a fixed random point, modulo
// this prime (Blum, Chandra and Wegman). That of its negation is one minus it.
const signaturePrime = 1<<61 - 1

func newFunction(x Var, high, low *function) *function {
	point := rand.NewPCG(uint64(x), 0).Uint64() % signaturePrime
	upper, lower := bits.Mul64(point, high.signature+signaturePrime-low.signature)
	return &function{x, high, low, (low.signature + bits.Rem64(upper, lower, signaturePrime)) % signaturePrime}
}

// key is the same for a function and its negation.
func (f *function) key() uint64 {
	return min(f.signature, (1+signaturePrime-f.signature)%signaturePrime)
}

// Gate returns a literal that the formula makes equal to b, for which it adds variables at the bottom
// of the order, and at most maxClauses clauses. A constant or a literal is returned as it is, and a
// function or its negation is encoded only once. The formula keeps its number of models.
func (p *Prover) Gate(b BDD, maxClauses int) (result BDD, err error) {
	defer halt.Catch(&err)
	u := p.look(b)
	if p.gateByKey == nil {
		p.gateByKey = make(map[uint64]gate, len(p.gates))
		for _, g := range p.gates {
			p.gateByKey[g.function.key()] = g
		}
	}
	e := encoder{p: p, copies: map[kernel.Node]*function{}, nodes: map[*function]kernel.Node{}, results: map[kernel.Node]BDD{}}
	e.byNodes = len(p.table.Support(u)) > maxGateInputs
	if e.byNodes && 4*len(p.table.Reach(u)) > maxClauses {
		return False, ErrTooManyClauses
	}
	result = e.encode(u)
	p.maybeCollect()
	return result, nil
}

// An encoder serves one call of Gate, during which no node moves.
type encoder struct {
	p       *Prover
	byNodes bool
	copies  map[kernel.Node]*function
	nodes   map[*function]kernel.Node
	results map[kernel.Node]BDD // a constant or a literal each
}

func (e *encoder) encode(u kernel.Node) BDD {
	result, ok := e.results[u]
	if !ok {
		result = e.encodeNew(u)
		e.results[u] = result
	}
	return result
}

func (e *encoder) encodeNew(u kernel.Node) BDD {
	p, k := e.p, e.p.table
	if u <= kernel.True {
		return BDD{n: int32(u)}
	}
	f := e.copy(u)
	high, low := k.Children(u)
	if max(high, low) == kernel.True {
		return Literal(signed(f.x, high == kernel.True))
	}
	if g, ok := p.gateByKey[f.key()]; ok {
		if v := e.node(g.function); v == u || v == k.Not(u) {
			return Literal(signed(g.out, v == u))
		}
	}
	if e.byNodes {
		u = k.Ite(k.Literal(k.Level(u), true), p.node(e.encode(high)), p.node(e.encode(low)))
	}
	g := gate{p.addGate(u), f}
	p.gates, p.gateByKey[f.key()] = append(p.gates, g), g
	return Literal(g.out.Lit())
}

// addGate adds a variable, and the prime clauses that make it equal to u.
func (p *Prover) addGate(u kernel.Node) Var {
	const maxClauses = 1 << maxGateInputs
	whenTrue, whenFalse := p.primeClauses(u, maxClauses), p.primeClauses(p.table.Not(u), maxClauses)
	out, err := p.AddVars(1)
	halt.On(err)
	for clause := range whenTrue {
		p.formula.Add(append([]Lit{-out.Lit()}, clause...))
	}
	for clause := range whenFalse {
		p.formula.Add(append([]Lit{out.Lit()}, clause...))
	}
	return out
}

func (e *encoder) copy(u kernel.Node) *function {
	if u <= kernel.True {
		return [...]*function{falseFunction, trueFunction}[u]
	}
	f := e.copies[u]
	if f == nil {
		high, low := e.p.table.Children(u)
		f = newFunction(e.p.order.vars[e.p.table.Level(u)], e.copy(high), e.copy(low))
		e.copies[u] = f
	}
	return f
}

// node builds a function in the present order.
func (e *encoder) node(f *function) kernel.Node {
	if f.x == 0 {
		return kernel.Node(f.signature)
	}
	u, ok := e.nodes[f]
	if !ok {
		k := e.p.table
		u = k.Ite(k.Literal(e.p.order.level(f.x), true), e.node(f.high), e.node(f.low))
		e.nodes[f] = u
	}
	return u
}
