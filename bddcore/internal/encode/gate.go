package encode

import (
	"cmp"
	"iter"
	"math/bits"
	"math/rand/v2"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/manager"
	"bdds/proofout/cnf"
)

// Gates are Tseitin's encoding with structural hashing. A function is looked up by a
// signature that does not depend on the order, and what is found is then compared exactly.

// Gates lists those of a formula. A copy is a snapshot.
type Gates struct {
	list      []gate            // by rising variable
	byKey     map[uint64]gate   // a cache
	announced map[variable]bool // likewise
}

// Rewind makes an older snapshot ready for use.
func (g *Gates) Rewind() { g.list, g.byKey = slices.Clip(g.list), nil }

// Len counts the gates.
func (g *Gates) Len() int { return len(g.list) }

// Has tells whether v is a gate.
func (g *Gates) Has(v variable) bool {
	_, found := slices.BinarySearchFunc(g.list, v, func(g gate, v variable) int { return cmp.Compare(g.out, v) })
	return found
}

// Roots gives, for each gate, the variable that was at the root of its function.
func (g *Gates) Roots() map[variable]variable {
	roots := make(map[variable]variable, len(g.list))
	for _, g := range g.list {
		roots[g.out] = g.function.x
	}
	return roots
}

// Highest yields the gates, oldest first, each with the highest rank among its inputs.
// The caller may give a gate its own rank when it is yielded.
func (g *Gates) Highest(rank func(variable) int32) iter.Seq2[variable, int32] {
	memo := map[*function]int32{}
	var highest func(*function) int32
	highest = func(f *function) int32 {
		if _, known := memo[f]; !known && f.x != 0 {
			memo[f] = max(rank(f.x), highest(f.high), highest(f.low))
		}
		return memo[f]
	}
	return func(yield func(variable, int32) bool) {
		for i := 0; i < len(g.list) && yield(g.list[i].out, highest(g.list[i].function)); i++ {
		}
	}
}

// maxGateInputs is the most variables that a function may have to be one gate. A larger one is a gate for each node.
const maxGateInputs = 6

// A gate is a variable of the formula that its clauses make equal to a function.
type gate struct {
	out         variable
	function    *function
	first, last cnf.ClauseID // its clauses
}

// A function is a copy of a BDD node, which needs no handle and outlives every order.
type function struct {
	x         variable // 0 for a leaf
	high, low *function
	signature uint64
}

var falseFunction, trueFunction = &function{}, &function{signature: 1}

// A signature is the function's multilinear polynomial at a fixed random point, modulo
// this prime (Blum, Chandra and Wegman). That of its negation is one minus it.
const signaturePrime = 1<<61 - 1

func newFunction(x variable, high, low *function) *function {
	point := rand.NewPCG(uint64(x), 0).Uint64() % signaturePrime
	upper, lower := bits.Mul64(point, high.signature+signaturePrime-low.signature)
	return &function{x, high, low, (low.signature + bits.Rem64(upper, lower, signaturePrime)) % signaturePrime}
}

// key is the same for a function and its negation.
func (f *function) key() uint64 {
	return min(f.signature, (1+signaturePrime-f.signature)%signaturePrime)
}

// Gate returns a constant, or a literal that the formula makes equal to u. addVar declares a variable for it.
func (e *Encoder) Gate(u kernel.Node, maxClauses int, addVar func() variable) manager.BDD {
	g, m, k := &e.Gates, e.m, e.m.Table
	if g.byKey == nil {
		g.byKey = make(map[uint64]gate, len(g.list))
		g.announced = map[variable]bool{}
		for _, told := range m.Formula.Stated.Encoded() {
			g.announced[told.Guard.Var()] = true
		}
		for _, known := range g.list {
			g.byKey[known.function.key()] = known
		}
	}
	inputs := len(k.Support(u))
	t := tseitin{e, addVar, inputs > maxGateInputs, map[kernel.Node]*function{}, map[*function]kernel.Node{}, map[kernel.Node]manager.BDD{}}
	if t.byNodes && 4*len(k.Reach(u)) > maxClauses {
		halt.On(ErrTooManyClauses)
	}
	result := t.encode(u)
	if inputs > 2 {
		lit := m.Node(result)
		if out := m.Order.Var(k.Level(lit)); !g.announced[out] {
			g.announced[out] = true
			e.announce(out.Signed(lit == k.Literal(k.Level(lit), true)), u)
		}
	}
	e.m.MaybeCollect()
	return result
}

// A tseitin serves one call of Gate, during which no node moves.
type tseitin struct {
	*Encoder
	addVar  func() variable
	byNodes bool
	copies  map[kernel.Node]*function
	nodes   map[*function]kernel.Node
	results map[kernel.Node]manager.BDD // a constant or a literal each
}

func (e *tseitin) encode(u kernel.Node) manager.BDD {
	result, ok := e.results[u]
	if !ok {
		result = e.encodeNew(u)
		e.results[u] = result
	}
	return result
}

func (e *tseitin) encodeNew(u kernel.Node) manager.BDD {
	m, k := e.m, e.m.Table
	if u <= kernel.True {
		return [...]manager.BDD{manager.False, manager.True}[u]
	}
	f := e.copy(u)
	high, low := k.Children(u)
	if max(high, low) == kernel.True {
		return manager.Literal(f.x.Signed(high == kernel.True))
	}
	if g, ok := e.Gates.byKey[f.key()]; ok {
		if v := e.node(g.function); v == u || v == k.Not(u) {
			return manager.Literal(g.out.Signed(v == u))
		}
	}
	if e.byNodes {
		u = k.Ite(k.Literal(k.Level(u), true), m.Node(e.encode(high)), m.Node(e.encode(low)))
	}
	g := gate{function: f, first: cnf.ClauseID(m.Formula.Stated.Len() + 1)}
	g.out = e.addGate(u)
	g.last = cnf.ClauseID(m.Formula.Stated.Len())
	e.Gates.list, e.Gates.byKey[f.key()] = append(e.Gates.list, g), g
	return manager.Literal(g.out.Lit())
}

// addGate adds a variable, and the prime clauses that make it equal to u.
func (e *tseitin) addGate(u kernel.Node) variable {
	const maxClauses = 1 << maxGateInputs
	whenTrue, whenFalse := e.primeClauses(u, maxClauses), e.primeClauses(e.m.Table.Not(u), maxClauses)
	out := e.addVar()
	for clause := range whenTrue {
		e.m.Formula.Stated.Add(append([]literal{-out.Lit()}, clause...))
	}
	for clause := range whenFalse {
		e.m.Formula.Stated.Add(append([]literal{out.Lit()}, clause...))
	}
	return out
}

func (e *tseitin) copy(u kernel.Node) *function {
	if u <= kernel.True {
		return [...]*function{falseFunction, trueFunction}[u]
	}
	f := e.copies[u]
	if f == nil {
		high, low := e.m.Table.Children(u)
		f = newFunction(e.m.Order.Var(e.m.Table.Level(u)), e.copy(high), e.copy(low))
		e.copies[u] = f
	}
	return f
}

// node builds a function in the present order.
func (e *tseitin) node(f *function) kernel.Node {
	if f.x == 0 {
		return kernel.Node(f.signature)
	}
	u, ok := e.nodes[f]
	if !ok {
		k := e.m.Table
		u = k.Ite(k.Literal(e.m.Order.Level(f.x), true), e.node(f.high), e.node(f.low))
		e.nodes[f] = u
	}
	return u
}
