package qchecker

import (
	"errors"
	"fmt"
	"slices"
)

// A rank is a variable's place in the prefix, with all that does not matter
// taken out: universal levels are numbered 1, 3, 5 and so on, and the
// existential variables between two of them share the even number between.
type rank int32

func (r rank) universal() bool { return r%2 == 1 }

// A line is a quantifier line of the formula.
type line struct {
	universal bool
	vars      []int64
}

// A prefix gives each variable its rank. The formula's variables get theirs
// when the first step that is no `l` line fixes the levels.
type prefix struct {
	inputs int64
	lines  []line
	placed map[int64]int64 // the levels of the `l` lines

	universal []int64        // the levels of universal variables, rising
	ranks     []rank         // by variable, as far as they run on without gaps; nil until fixed
	scattered map[int64]rank // the other new variables
}

// Quantify appends a line to the prefix. No variable may be in two.
func (p *prefix) Quantify(universal bool, vars []int64) {
	p.lines = append(p.lines, line{universal, slices.Clone(vars)})
}

// Place is the rule `l`.
func (p *prefix) Place(level int64, vars []int64) error {
	if p.ranks != nil {
		return errors.New("an `l` line must stand before all other steps")
	}
	for _, v := range vars {
		if _, twice := p.placed[v]; twice {
			return fmt.Errorf("variable %d is given a level twice", v)
		} else if v < 1 || v > p.inputs {
			return fmt.Errorf("the formula has no variable %d", v)
		}
		p.placed[v] = level
	}
	return nil
}

// Extend is the rule `x`.
func (p *prefix) Extend(level int64, vars []int64) error {
	if err := p.fix(); err != nil {
		return err
	}
	r := p.rankAt(level)
	if r.universal() {
		return fmt.Errorf("level %d is universal, and a new variable is existential", level)
	}
	for _, v := range vars {
		switch _, known := p.rank(v); {
		case v < 1:
			return fmt.Errorf("%d is no variable", v)
		case known:
			return fmt.Errorf("variable %d is not new", v)
		case v == int64(len(p.ranks)):
			p.ranks = append(p.ranks, r)
		default:
			p.scattered[v] = r
		}
	}
	return nil
}

func (p *prefix) rankAt(level int64) rank {
	outside, isUniversal := slices.BinarySearch(p.universal, level)
	if isUniversal {
		return rank(2*outside + 1)
	}
	return rank(2 * outside)
}

// rank returns the rank of a literal's variable.
func (p *prefix) rank(lit int64) (r rank, known bool) {
	v := max(lit, -lit)
	if v > 0 && v < int64(len(p.ranks)) {
		return p.ranks[v], true
	}
	r, known = p.scattered[v]
	return r, known
}

// fix ranks the formula's variables, unless that is done.
func (p *prefix) fix() error {
	if p.ranks != nil {
		return nil
	}
	lines := p.withFreeVariables()
	levels := p.defaultLevels(lines)
	if len(p.placed) > 0 {
		for v := int64(1); v <= p.inputs; v++ {
			var ok bool
			if levels[v], ok = p.placed[v]; !ok {
				return fmt.Errorf("the `l` lines give variable %d no level", v)
			}
		}
		if err := checkRefinement(lines, levels); err != nil {
			return err
		}
	}
	for _, l := range lines {
		for i := 0; l.universal && i < len(l.vars); i++ {
			p.universal = append(p.universal, levels[l.vars[i]])
		}
	}
	slices.Sort(p.universal)
	p.universal = slices.Compact(p.universal)
	p.ranks, p.placed = make([]rank, len(levels)), nil
	for v, level := range levels {
		p.ranks[v] = p.rankAt(level)
	}
	return nil
}

// withFreeVariables returns the lines behind one for the variables that are in none.
func (p *prefix) withFreeVariables() []line {
	bound := make([]bool, p.inputs+1)
	for _, l := range p.lines {
		for _, v := range l.vars {
			bound[v] = true
		}
	}
	var free line
	for v := int64(1); v <= p.inputs; v++ {
		if !bound[v] {
			free.vars = append(free.vars, v)
		}
	}
	return append([]line{free}, p.lines...)
}

// defaultLevels numbers the lines 1, 3, 5 and so on. Free variables take level 1 and shift the others by one.
func (p *prefix) defaultLevels(lines []line) []int64 {
	levels, shift := make([]int64, p.inputs+1), min(len(lines[0].vars), 1)
	for i, l := range lines {
		for _, v := range l.vars {
			levels[v] = int64(max(1, 2*i-1+shift))
		}
	}
	return levels
}

// checkRefinement wants each variable inside all those of the other kind that the formula has before it.
func checkRefinement(lines []line, levels []int64) error {
	innermost := map[bool]int64{} // the variable so far, by whether it is universal
	for _, l := range lines {
		other := innermost[!l.universal]
		for _, v := range l.vars {
			if other != 0 && levels[v] <= levels[other] {
				return fmt.Errorf("the `l` lines do not keep variable %d inside variable %d, as the formula has it", v, other)
			}
			if own := innermost[l.universal]; own == 0 || levels[v] > levels[own] {
				innermost[l.universal] = v
			}
		}
	}
	return nil
}
