package circuit

import "slices"

// Only a unit clause is a constraint on its face. Others, such as the clause
// "some pair of outputs differs", hide the gates that they use. Those gates are
// told from inner ones by what it costs to give up their users' clauses.

// The cost of making a constraint of a clause, by the definitions that have it.
const (
	looseCost  = 1  // none
	sharedCost = 2  // several, as in an XOR, which may be a constraint as well
	ownedCost  = 16 // one, whose gate would be lost
)

// testsPerClause bounds the search for a variable's definitions.
const testsPerClause = 32

// outputs ranks the variables that have a definition, by the cost of their other clauses.
type outputs struct {
	definitions [][]int // by variable
	excess      []int   // by variable: that cost
	costs       []int   // by clause
	cheapest    queue
}

func (f *finder) rankOutputs() *outputs {
	o := &outputs{definitions: make([][]int, len(f.defined)), excess: make([]int, len(f.defined)), costs: make([]int, len(f.clauses))}
	owners := make([]int, len(f.clauses))
	latest := make([]Var, len(f.clauses)) // by clause: its latest owner
	all := make([][][]int, len(f.defined))
	for v := Var(1); int(v) < len(all); v++ {
		limit := f.clashTests + testsPerClause*len(f.remaining(v))
		for _, l := range [...]Lit{Lit(v), -Lit(v)} {
			for _, i := range f.occurs[index(l)] {
				// Every definition with two inputs or more has a longer clause.
				if latest[i] == v || len(f.clauses[i]) == 2 || f.clashTests > limit {
					continue
				}
				definition := f.definitionWith(i, l)
				for _, k := range definition {
					owners[k], latest[k] = owners[k]+1, v
				}
				if len(definition) > 2 {
					all[v] = append(all[v], definition)
				}
			}
		}
	}
	for i, n := range owners {
		o.costs[i] = [...]int{looseCost, ownedCost, sharedCost}[min(n, 2)]
	}
	for v, definitions := range all {
		if len(definitions) > 0 {
			o.definitions[v] = slices.MaxFunc(definitions, func(a, b []int) int { return o.cost(a) - o.cost(b) })
			o.excess[v] = o.cost(f.remaining(Var(v))) - o.cost(o.definitions[v])
			o.cheapest.push(Var(v), o.excess[v])
		}
	}
	return o
}

func (o *outputs) cost(clauses []int) (sum int) {
	for _, i := range clauses {
		sum += o.costs[i]
	}
	return sum
}

// relieve notes that a clause of v is taken. There may be no ranking yet.
func (o *outputs) relieve(v Var, clause int) {
	if o != nil && o.definitions[v] != nil {
		o.excess[v] -= o.costs[clause]
		o.cheapest.push(v, max(o.excess[v], 0))
	}
}

// guessOutput takes off the gate that costs the least, and reports whether there was any.
func (f *finder) guessOutput() bool {
	if f.outputs == nil {
		f.outputs = f.rankOutputs()
	}
	for {
		v, ok := f.outputs.cheapest.pop()
		if !ok {
			return false
		}
		definition := f.outputs.definitions[v]
		if f.outputs.definitions[v] = nil; definition != nil && !slices.ContainsFunc(definition, f.isTaken) {
			f.addGate(f.gate(v, definition))
			f.constrain(f.remaining(v))
			return true
		}
	}
}
