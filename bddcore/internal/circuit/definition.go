package circuit

import "slices"

// A definition of a variable is a set of its clauses with two properties. All
// resolvents on the variable are tautologies, so some value satisfies them. And
// without the variable they are contradictory, so only one value does.

// maxBranches bounds the search for that contradiction. It is enough for any function of eight inputs.
const maxBranches = 1 << 9

// clash tells whether the resolvent of two clauses on v is a tautology.
func (f *finder) clash(i, k int, v Var) bool {
	short, long := f.clauses[i], f.clauses[k]
	if len(short) > len(long) {
		short, long = long, short
	}
	f.clashTests++
	f.spend(4 * len(short))
	return slices.ContainsFunc(short, func(l Lit) bool {
		_, found := slices.BinarySearch(long, -l)
		return found && l.Var() != v
	})
}

func (f *finder) clashesWithAll(i int, others []int, v Var) bool {
	return !slices.ContainsFunc(others, func(k int) bool { return !f.clash(i, k, v) })
}

func (f *finder) mark(lits []Lit, value bool) {
	f.spend(len(lits))
	for _, l := range lits {
		f.marked[index(l)] = value
	}
}

// ownDefinition returns all the remaining clauses of v if they define it, and else nil.
func (f *finder) ownDefinition(v Var) []int {
	positive, negative := f.occurs[index(Lit(v))], f.occurs[index(-Lit(v))]
	if len(positive) == 0 || len(negative) == 0 || slices.ContainsFunc(positive, func(i int) bool { return !f.clashesWithAll(i, negative, v) }) {
		return nil
	}
	if clauses := f.remaining(v); f.determines(clauses, v) {
		return clauses
	}
	return nil
}

// definitionWith looks for a definition of l's variable among its remaining
// clauses, starting from clause i, which has l. It may miss one.
func (f *finder) definitionWith(i int, l Lit) []int {
	const maxRatio = 64 // keeps the time linear where a variable has many users
	v, same, opposite := l.Var(), f.occurs[index(l)], f.occurs[index(-l)]
	if max(len(same), len(opposite)) > maxRatio*len(f.clauses[i]) {
		return nil
	}
	f.spend(len(same) + len(opposite))
	if opposite = slices.DeleteFunc(slices.Clone(opposite), func(k int) bool { return !f.clash(i, k, v) }); len(opposite) == 0 {
		return nil
	}
	same = slices.DeleteFunc(slices.Clone(same), func(k int) bool { return !f.clashesWithAll(k, opposite, v) })
	// A user's clause can clash by chance, but its own output is on one side only.
	opposite = f.mirrored(opposite, same)
	if clauses := append(f.mirrored(same, opposite), opposite...); f.determines(clauses, v) {
		return clauses
	}
	return nil
}

// mirrored keeps the clauses all of whose literals are negated in some of the others.
func (f *finder) mirrored(clauses, others []int) []int {
	for _, k := range others {
		f.mark(f.clauses[k], true)
	}
	clauses = slices.DeleteFunc(clauses, func(i int) bool {
		return slices.ContainsFunc(f.clauses[i], func(l Lit) bool { return !f.marked[index(-l)] })
	})
	for _, k := range others {
		f.mark(f.clauses[k], false)
	}
	return clauses
}

// determines tells whether the clauses are contradictory without v's literals.
func (f *finder) determines(clauses []int, v Var) bool {
	both := []Lit{Lit(v), -Lit(v)}
	f.mark(both, true)
	defer f.mark(both, false)
	branches := maxBranches
	return f.refutes(clauses, &branches)
}

// refutes is the DPLL procedure. The marked literals are false.
func (f *finder) refutes(clauses []int, branches *int) bool {
	var falsified []Lit
	defer func() { f.mark(falsified, false) }()
	var split Lit
	for _, i := range clauses {
		open, satisfied := 0, false
		var last Lit
		f.spend(len(f.clauses[i]))
		for _, l := range f.clauses[i] {
			if !f.marked[index(l)] {
				open, last, satisfied = open+1, l, satisfied || f.marked[index(-l)]
			}
		}
		switch {
		case satisfied:
		case open == 0:
			return true
		case open == 1:
			f.marked[index(-last)], falsified = true, append(falsified, -last)
		default:
			split = last
		}
	}
	if *branches--; split == 0 || *branches < 0 {
		return false
	}
	if len(falsified) > 0 {
		return f.refutes(clauses, branches)
	}
	for _, l := range [...]Lit{split, -split} {
		f.marked[index(l)] = true
		refuted := f.refutes(clauses, branches)
		if f.marked[index(l)] = false; !refuted {
			return false
		}
	}
	return true
}

// kindOf classifies a definition of v with these inputs.
func (f *finder) kindOf(clauses []int, v Var, inputs []Var) Kind {
	n, binary, full, oneLength := len(inputs), 0, false, true
	for _, i := range clauses {
		length := len(f.clauses[i])
		if full, oneLength = full || length == n+1, oneLength && length == len(f.clauses[clauses[0]]); length == 2 {
			binary++
		}
	}
	// The selector of an if-then-else has both signs beside the same output literal.
	isSelector := func(u Var) bool {
		beside := func(l Lit) bool {
			return slices.ContainsFunc(clauses, func(i int) bool {
				return slices.Contains(f.clauses[i], l) && slices.Contains(f.clauses[i], Lit(v))
			})
		}
		return beside(Lit(u)) && beside(-Lit(u))
	}
	switch {
	case n == 1:
		return Buffer
	case binary >= n && full:
		return And
	case oneLength && full && !slices.ContainsFunc(inputs, func(u Var) bool { return !isSelector(u) }):
		return Xor
	case oneLength && n == 3 && slices.ContainsFunc(inputs, isSelector):
		return IfThenElse
	}
	return Other
}
