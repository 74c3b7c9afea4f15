package bddcore_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"bdds/bddcore"
)

// A calculator makes random functions of tableVars variables, with their truth tables, under a random order.
type calculator struct {
	*bench
	r *rand.Rand
}

func eachCalculator(t *testing.T, seeds uint64, test func(c calculator)) {
	for seed := range seeds {
		c := calculator{newBench(t, formulaOf(tableVars), true, []int{2, 0}[seed%2]), rand.New(rand.NewPCG(seed, 7))}
		fine(c.Reorder(someVars(c.r, tableVars), nil))
		if test(c); t.Failed() {
			t.Fatalf("with seed %d", seed)
		}
	}
}

// some joins up to n literals by random operators.
func (c calculator) some(n int) (bddcore.BDD, truthTable) {
	if n <= 1 {
		lit := someLit(c.r)
		return bddcore.Literal(lit), clauseTable([]bddcore.Lit{lit})
	}
	left := 1 + c.r.IntN(n-1)
	a, s := c.some(left)
	b, t := c.some(n - left)
	switch c.r.IntN(3) {
	case 0:
		return sure(c.And(a, b)), s.and(t)
	case 1:
		return sure(c.Or(a, b)), s.not().and(t.not()).not()
	}
	return sure(c.Xor(a, b)), tabulate(func(row int) bool { return s[row] != t[row] })
}

func (c calculator) expect(what string, b bddcore.BDD, want truthTable) {
	if tableOf(c.Prover, b) != want {
		c.t.Errorf("%s gives the wrong function", what)
	}
}

func TestComposeReplacesAllAtOnce(t *testing.T) {
	eachCalculator(t, 150, func(c calculator) {
		f, table := c.some(12)
		vars := someVars(c.r, tableVars)
		by, tables := make([]bddcore.BDD, len(vars)), make([]truthTable, len(vars))
		for i := range vars {
			switch n := c.r.IntN(5); n {
			case 0: // false
			case 4:
				by[i], tables[i] = bddcore.True, truthTable{}.not()
			default:
				by[i], tables[i] = c.some(n)
			}
		}
		c.expect("Compose", sure(c.Compose(f, vars, by)), tabulate(func(row int) bool {
			image := row
			for i, v := range vars {
				if image &^= 1 << (v - 1); tables[i][row] {
					image |= 1 << (v - 1)
				}
			}
			return table[image]
		}))

		g, other := c.some(6)
		c.expect("AndExists", sure(c.AndExists(vars, f, g, by[0])), table.and(other).and(tables[0]).exists(vars))

		v, high, low, err := c.Root(f)
		if fine(err); v != 0 && v == sure(c.Support(f))[0] {
			c.expect("the high child", high, tabulate(func(row int) bool { return table[row|1<<(v-1)] }))
			c.expect("the low child", low, tabulate(func(row int) bool { return table[row&^(1<<(v-1))] }))
		} else if v != 0 || sure(c.Size(f)) > 0 {
			t.Errorf("the root is said to be %d", v)
		}
	})
}

func TestWeightedSums(t *testing.T) {
	eachCalculator(t, 200, func(c calculator) {
		scale := []int64{4, 50, 1 << 40}[c.r.IntN(3)]
		var bs []bddcore.BDD
		var weights []int64
		var sums [1 << tableVars]int64
		for range c.r.IntN(9) {
			b, table := c.some(c.r.IntN(3))
			bs, weights = append(bs, b), append(weights, c.r.Int64N(2*scale)-scale)
			for row, holds := range table {
				if holds {
					sums[row] += weights[len(weights)-1]
				}
			}
		}
		bound := sums[c.r.IntN(len(sums))] + c.r.Int64N(3) - 1
		c.expect("at least", sure(c.WeightedSum(bs, weights, bddcore.AtLeast, bound)), tabulate(func(row int) bool { return sums[row] >= bound }))
		c.expect("exactly", sure(c.WeightedSum(bs, weights, bddcore.Equal, bound)), tabulate(func(row int) bool { return sums[row] == bound }))
	})
}

func TestAWideWeightedSumHasItsModels(t *testing.T) {
	const n, bound = 30, 7000
	p, r := newBench(t, formulaOf(n), false, 0), rand.New(rand.NewPCG(1, 1))
	weights, ways := make([]int64, n), [bound]int64{1} // to each sum below the bound
	for i := range weights {
		weights[i] = 1 + r.Int64N(999)
		for sum := int64(bound - 1); sum >= weights[i]; sum-- {
			ways[sum] += ways[sum-weights[i]]
		}
	}
	want := int64(1 << n)
	for _, below := range ways {
		want -= below
	}
	if got := sure(p.Count(sure(p.WeightedSum(literals(1, n), weights, bddcore.AtLeast, bound)), 64)); got.Int64() != want {
		t.Errorf("%v models, want %d", got, want)
	}
}

func TestMintermsComeInCountingOrder(t *testing.T) {
	eachCalculator(t, 40, func(c calculator) {
		f, table := c.some(4)
		vars := append(someVars(c.r, 2), sure(c.Support(f))...)
		c.r.Shuffle(len(vars), func(i, j int) { vars[i], vars[j] = vars[j], vars[i] })
		minterms := sure(c.Minterms(f, vars))
		for n := range 1 << len(vars) {
			cube := truthTable{}.not()
			for i, v := range vars {
				cube = cube.and(clauseTable([]bddcore.Lit{v.Lit() * bddcore.Lit(2*(n>>(len(vars)-1-i)&1)-1)}))
			}
			if cube.and(table).count() > 0 {
				c.expect("Minterms", minterms[0], cube)
				minterms = minterms[1:]
			}
		}
		if len(minterms) > 0 {
			t.Errorf("%d minterms too many", len(minterms))
		}
	})
}

func TestCountFollowsDefinitions(t *testing.T) {
	eachCalculator(t, 40, func(c calculator) {
		f, s := c.some(6)
		g, u := c.some(4)
		e1, _, err := c.Define(f, 1000)
		fine(err)
		e2, _, err := c.Define(sure(c.And(bddcore.Literal(-e1.Lit()), g)), 1000)
		fine(err)
		if got := sure(c.Count(bddcore.Literal(e2.Lit()), 64)); got.Int64() != int64(s.not().and(u).count()) {
			t.Errorf("the count is %v", got)
		}
		if got := sure(c.CountOver(bddcore.Literal(e2.Lit()), []bddcore.Var{1, 2, 3, 4, 5, 6, 7, 8, e1}, 64)); got.Int64() != int64(u.count()) {
			t.Errorf("with the first definition free, the count is %v", got)
		}
	})
}

func evaluate(e *bddcore.Expression, row int) bool {
	if e.Op == 0 {
		return holds(e.Lit, row)
	}
	left, right := evaluate(e.Left, row), evaluate(e.Right, row)
	return e.Op == '&' && left && right || e.Op == '|' && (left || right) || e.Op == '^' && left != right
}

func TestExpressionsHaveTheirFunction(t *testing.T) {
	eachCalculator(t, 300, func(c calculator) {
		f, _ := c.some(1 + c.r.IntN(20))
		if e := sure(c.Expression(f, 1000)); e != nil {
			c.expect("Expression", f, tabulate(func(row int) bool { return evaluate(e, row) }))
		} else if sure(c.Size(f)) > 0 {
			t.Error("no expression was found")
		}
		// Whatever the order, a function that needs each variable once gets such an expression.
		parts := literals(1, tableVars)
		for len(parts) > 1 {
			c.r.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
			op := []func(...bddcore.BDD) (bddcore.BDD, error){c.And, c.Or, c.Xor}[c.r.IntN(3)]
			parts = append(parts[2:], sure(op(sure(c.Not(parts[0])), parts[1])))
		}
		if sure(c.Expression(parts[0], tableVars)) == nil || sure(c.Expression(parts[0], tableVars-1)) != nil {
			t.Error("a read-once function has not one literal for each variable")
		}
	})
}

func TestGatesKeepTheModelsAndAreMadeOnce(t *testing.T) {
	eachCalculator(t, 40, func(c calculator) {
		start := c.Checkpoint()
		undone, _ := c.some(20)
		sure(c.Gate(undone, 1000))
		c.Restore(start)

		var functions, gates []bddcore.BDD
		for range 3 {
			f, _ := c.some(2 + c.r.IntN(14))
			functions, gates = append(functions, f), append(gates, sure(c.Gate(f, 1000)))
			fine(c.Reorder(someVars(c.r, tableVars), nil))
		}
		vars := c.NumVars()
		for i, f := range functions {
			if !sure(c.Equal(sure(c.Gate(sure(c.Not(f)), 1000)), sure(c.Not(gates[i])))) || c.NumVars() != vars {
				t.Error("the negation of a function was encoded again")
			}
		}
		formula := bddcore.True
		for id := range bddcore.ClauseID(c.Stats().Clauses) {
			formula = sure(c.And(formula, sure(c.Plain(bddcore.Input(id+1)))))
		}
		inputs := slices.DeleteFunc(c.Order(), func(v bddcore.Var) bool { return v <= tableVars })
		if count := sure(c.Count(formula, 1000)); count.Int64() != 1<<tableVars || sure(c.Size(sure(c.Exists(inputs, formula)))) > 0 {
			t.Errorf("the formula has %v models", count)
		}
		for i, f := range functions {
			if !sure(c.Equal(sure(c.And(formula, sure(c.Xor(f, gates[i])))), bddcore.False)) {
				t.Error("a gate can differ from its function")
			}
		}
		fine(c.Close())
		if _, err := c.Gate(sure(c.Xor(literals(1, tableVars)...)), 1000); !errors.Is(err, bddcore.ErrClosed) {
			t.Errorf("a closed formula took a gate: %v", err)
		}
	})
}
