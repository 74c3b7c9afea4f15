package cnf

import (
	"slices"
)

// Block is a run of variables under one quantifier.
type Block struct {
	Universal bool
	Vars      []Var
}

// Numbers returns the variables as the checkers take them.
func (b Block) Numbers() []int64 { return appendNumbers(nil, b.Vars) }

// Prefix returns the formula's quantifier blocks from the outside in, which the
// caller must not change. It is empty for plain CNF. Neighbouring blocks may be
// of one kind, and a variable in none is existential and outermost.
func (f *Formula) Prefix() []Block { return f.prefix }

// SetPrefix replaces the prefix, and keeps the slice. Its variables must be
// declared, and none may be in two blocks.
func (f *Formula) SetPrefix(prefix []Block) { f.prefix = prefix }

// Quantified reports whether the formula has a prefix.
func (f *Formula) Quantified() bool { return len(f.prefix) > 0 }

// SplitUniversals returns the formula that a refutation in QRAT refers to. It
// has an unused existential variable between any two universal ones, since a
// refutation needs new variables there and QRAT cannot split a block.
func (f *Formula) SplitUniversals() Formula {
	split := *f
	split.prefix = nil
	afterUniversal := false
	for _, b := range f.prefix {
		if !b.Universal {
			split.prefix, afterUniversal = append(split.prefix, b), afterUniversal && len(b.Vars) == 0
			continue
		}
		for one := range slices.Chunk(b.Vars, 1) {
			if afterUniversal {
				split.vars++
				split.prefix = append(split.prefix, Block{Vars: []Var{Var(split.vars)}})
			}
			split.prefix, afterUniversal = append(split.prefix, Block{Universal: true, Vars: one}), true
		}
	}
	return split
}
