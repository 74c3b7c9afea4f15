package cdcl

import "bdds/bddcore/internal/slice"

// A trail is a partial assignment, in the order in which it was made. Each of
// its literals is a decision, or the one literal of its reason that is not false.
type trail struct {
	values []int8       // by literal: 1 if true, -1 if false
	vars   []assignment // by variable; stale unless it has a value
	lits   []lit
	starts []int32 // where each decision level above 0 begins in lits
	head   int     // the literals before it have been propagated
}

type assignment struct {
	level, place int32
	reason       ref
}

// reserve makes room for the variables up to v.
func (t *trail) reserve(v int) {
	t.values, t.vars = slice.Grown(t.values, 2*v+2), slice.Grown(t.vars, v+1)
}

func (t *trail) isTrue(l lit) bool   { return t.values[l] > 0 }
func (t *trail) isFalse(l lit) bool  { return t.values[l] < 0 }
func (t *trail) assigned(l lit) bool { return t.values[l] != 0 }
func (t *trail) level() int          { return len(t.starts) }

// of returns how the variable of l got its value.
func (t *trail) of(l lit) *assignment { return &t.vars[l>>1] }

// decision returns the literal that opened a level above 0.
func (t *trail) decision(level int) lit { return t.lits[t.starts[level-1]] }

// above returns the literals of the levels above this one.
func (t *trail) above(level int) []lit {
	if level >= t.level() {
		return nil
	}
	return t.lits[t.starts[level]:]
}

// latestFirst orders assigned literals.
func (t *trail) latestFirst(a, b lit) int { return int(t.of(b).place - t.of(a).place) }

func (t *trail) assign(l lit, reason ref) {
	t.values[l], t.values[l^1] = 1, -1
	t.vars[l>>1] = assignment{int32(len(t.starts)), int32(len(t.lits)), reason}
	t.lits = append(t.lits, l)
}

func (t *trail) openLevel() { t.starts = append(t.starts, int32(len(t.lits))) }

func (t *trail) decide(l lit) {
	t.openLevel()
	t.assign(l, none)
}

// backtrack takes back the levels above this one.
func (t *trail) backtrack(level int) {
	undone := t.above(level)
	for _, l := range undone {
		t.values[l], t.values[l^1] = 0, 0
	}
	t.lits, t.starts = t.lits[:len(t.lits)-len(undone)], t.starts[:min(level, t.level())]
	t.head = min(t.head, len(t.lits))
}
