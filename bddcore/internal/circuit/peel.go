package circuit

import (
	"cmp"
	"slices"
)

// A finder takes clauses off, until none remains: as gates, from the outputs down, or as constraints.
type finder struct {
	clauses [][]Lit // sorted, and without repeated literals
	places  [][]int // by clause and position: where it is in that literal's list; nil once it is taken
	occurs  [][]int // by literal: the clauses that remain
	used    []int   // by literal: the clauses that are taken

	gates       []Gate // users first
	constraints []int
	defined     []bool // by variable

	touched   []Var  // those that have lost a clause since they were last tested
	isTouched []bool // by variable
	ready     queue  // those that seem to be outputs, by how sure that is
	outputs   *outputs

	pure       bool   // half a definition that nothing uses is a gate too
	marked     []bool // by literal; all false between calls
	clashTests int
	spend      func(work int)
}

// index numbers the literals from 0, the two of a variable side by side.
func index(l Lit) int { return int(max(2*l, 1-2*l)) }

func newFinder(clauses [][]Lit, spend func(work int)) *finder {
	var vars Var
	size := 0
	for _, clause := range clauses {
		size += len(clause)
		for _, l := range clause {
			vars = max(vars, l.Var())
		}
	}
	f := &finder{
		clauses: make([][]Lit, len(clauses)), places: make([][]int, len(clauses)),
		occurs: make([][]int, 2*vars+2), used: make([]int, 2*vars+2), marked: make([]bool, 2*vars+2),
		defined: make([]bool, vars+1), isTouched: make([]bool, vars+1), spend: spend,
	}
	lits, places := make([]Lit, 0, size), make([]int, 0, size)
	counts := make([]int32, len(f.occurs))
	for _, clause := range clauses {
		for _, l := range clause {
			counts[index(l)]++
		}
	}
	block := make([]int, size)
	for l, n := range counts {
		f.occurs[l], block = block[:0:n], block[n:]
	}
	var asserted []int
	for i, clause := range clauses {
		start := len(lits)
		lits = append(lits, clause...)
		slices.Sort(lits[start:])
		lits = lits[:start+len(slices.Compact(lits[start:]))]
		for _, l := range lits[start:] {
			places, f.occurs[index(l)] = append(places, len(f.occurs[index(l)])), append(f.occurs[index(l)], i)
			f.touch(l.Var())
		}
		f.clauses[i], f.places[i] = lits[start:], places[start:]
		if f.clash(i, i, 0) || len(f.clauses[i]) < 2 {
			asserted = append(asserted, i)
		}
		spend(20 * len(clause))
	}
	f.constrain(asserted)
	return f
}

func (f *finder) touch(v Var) {
	if !f.isTouched[v] {
		f.isTouched[v], f.touched = true, append(f.touched, v)
	}
}

func (f *finder) isTaken(i int) bool { return f.places[i] == nil }

func (f *finder) take(clauses []int) {
	for _, i := range clauses {
		for k, l := range f.clauses[i] {
			list, at := f.occurs[index(l)], f.places[i][k]
			last := list[len(list)-1]
			position, _ := slices.BinarySearch(f.clauses[last], l)
			list[at], f.places[last][position] = last, at
			f.occurs[index(l)] = list[:len(list)-1]
			f.used[index(l)]++
			f.touch(l.Var())
			f.outputs.relieve(l.Var(), i)
			f.spend(20)
		}
		f.places[i] = nil
	}
}

func (f *finder) constrain(clauses []int) {
	f.constraints = append(f.constraints, clauses...)
	f.take(clauses)
}

// remaining lists the clauses of v that are not taken.
func (f *finder) remaining(v Var) []int {
	return slices.Concat(f.occurs[index(Lit(v))], f.occurs[index(-Lit(v))])
}

// variables lists those of some clauses in rising order, but for one.
func (f *finder) variables(clauses []int, except Var) (vars []Var) {
	vars = make([]Var, 0, 2*len(clauses))
	for _, i := range clauses {
		for _, l := range f.clauses[i] {
			if l.Var() != except {
				vars = append(vars, l.Var())
			}
		}
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// peel takes off one gate after another. Where there is none to take, it
// guesses an output, and makes constraints of the clauses that use it.
func (f *finder) peel() {
	for {
		for _, v := range f.touched {
			f.isTouched[v] = false
			if g, ok := f.gateOf(v); ok {
				f.ready.push(v, f.doubt(g))
			}
		}
		f.touched = f.touched[:0]
		if v, ok := f.ready.pop(); ok {
			if g, ok := f.gateOf(v); ok {
				f.addGate(g)
			}
		} else if !f.guessOutput() {
			break
		}
	}
	for i := range f.clauses {
		if !f.isTaken(i) {
			f.constraints = append(f.constraints, i)
		}
	}
}

func (f *finder) addGate(g Gate) {
	slices.Sort(g.Clauses)
	f.gates, f.defined[g.Output] = append(f.gates, g), true
	f.take(g.Clauses)
}

// gateOf returns the gate that all the remaining clauses of v make, if they do.
func (f *finder) gateOf(v Var) (Gate, bool) {
	if clauses := f.ownDefinition(v); clauses != nil {
		return f.gate(v, clauses), true
	}
	for _, l := range [...]Lit{Lit(v), -Lit(v)} {
		here, negated := index(l), index(-l)
		if (f.used[here] > 0 || f.pure) && f.used[negated] == 0 && len(f.occurs[here]) == 0 && len(f.occurs[negated]) > 0 {
			clauses := f.remaining(v)
			return Gate{Kind: OneSided, Output: v, Inputs: f.variables(clauses, v), Clauses: clauses}, true
		}
	}
	return Gate{}, false
}

func (f *finder) gate(v Var, definition []int) Gate {
	inputs := f.variables(definition, v)
	return Gate{Kind: f.kindOf(definition, v, inputs), Output: v, Inputs: inputs, Clauses: definition}
}

// doubt ranks the ways in which an input of the circuit can pass for an output.
// An XOR or a buffer defines each of its variables alike. There an input
// mostly has more users than the output has, or else none.
func (f *finder) doubt(g Gate) int {
	switch users := f.used[index(Lit(g.Output))] + f.used[index(-Lit(g.Output))]; g.Kind {
	case Xor, Buffer:
		return 1 + cmp.Or(users, maxRank)
	case OneSided:
		return 1
	default:
		return 0
	}
}

const maxRank = 127

// A queue hands out variables by rising rank, and first in, first out within a rank.
type queue [maxRank + 1][]Var

func (q *queue) push(v Var, rank int) {
	rank = min(rank, maxRank)
	q[rank] = append(q[rank], v)
}

func (q *queue) pop() (Var, bool) {
	for rank := range q {
		if vars := q[rank]; len(vars) > 0 {
			q[rank] = vars[1:]
			return vars[0], true
		}
	}
	return 0, false
}
