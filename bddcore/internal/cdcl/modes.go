package cdcl

import (
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
)

// The search alternates between two modes, as CaDiCaL's does (Oh, SAT 2015).
// The focused mode restarts as soon as its clauses get worse than usual, which
// suits refutations. The stable mode restarts seldom and holds on to its longest
// assignment without a conflict, which suits satisfiable formulas.

// modes decides when to restart, and when to change the mode.
type modes struct {
	stable bool

	turns               int64 // the modes that have ended
	firstTurn           int64 // the ticks that the first took
	turnBegan, turnEnds int64 // in ticks
	turnConflicts       int64
	otherRate           float64 // conflicts for each tick, in the other mode's last turn

	sinceRestart int64 // conflicts
	fast, slow   average
	luby         [2]int64 // Knuth's reluctant doubling; the second is the present term
}

// An average is an exponential moving one. It starts as the plain mean.
type average struct{ value, count float64 }

func (a *average) add(x int, window float64) {
	a.count = min(a.count+1, window)
	a.value += (float64(x) - a.value) / a.count
}

func (m *modes) conflict(glue int) {
	m.turnConflicts++
	if m.sinceRestart++; !m.stable {
		m.fast.add(glue, 33)
		m.slow.add(glue, 1e5)
	}
}

// restarts tells whether a restart is due, and takes it to happen. unit is the
// least number of conflicts between two in the stable mode.
func (m *modes) restarts(unit int64) bool {
	switch u, v := m.luby[0], m.luby[1]; {
	case !m.stable:
		if m.sinceRestart < 2 || m.fast.value < 1.1*m.slow.value {
			return false
		}
	case m.sinceRestart < v*unit:
		return false
	case u&-u == v:
		m.luby = [2]int64{u + 1, 1}
	default:
		m.luby[1] = 2 * v
	}
	m.sinceRestart = 0
	return true
}

// change starts the other mode. Turns get longer, and most so for the mode that
// learns more clauses for its ticks (Liang et al., SAT 2017).
func (m *modes) change(ticks int64) {
	rate := float64(m.turnConflicts+1) / float64(ticks-m.turnBegan+1)
	if m.turns++; m.turns == 1 {
		m.firstTurn, m.otherRate = ticks, rate
	}
	round, lead := m.turns/2+1, min(max(m.otherRate/rate, 0.5), 2)
	m.turnBegan, m.turnEnds = ticks, ticks+int64(lead*lead*float64(m.firstTurn*round*round))
	m.stable, m.otherRate, m.turnConflicts = !m.stable, rate, 0
	m.sinceRestart, m.luby = 0, [2]int64{1, 1}
}

// phases holds the values that decisions give, by variable, as the trail's are.
type phases struct {
	saved        []int8 // the last value that it had (Pipatsrisawat and Darwiche, SAT 2007)
	target, best longest
	resets       int64
}

// longest is the longest trail without a conflict. A value is 0 until a trail has it.
type longest struct {
	values []int8
	length int
}

func (p *phases) grow(vars int) {
	for len(p.saved) <= vars {
		p.saved = append(p.saved, 1)
	}
	p.target.values, p.best.values = slice.Grown(p.target.values, vars+1), slice.Grown(p.best.values, vars+1)
}

func (p *phases) fill(value int8) {
	for v := range p.saved {
		p.saved[v] = value
	}
}

func (b *longest) offer(lits []lit) {
	if len(lits) > b.length {
		b.length = len(lits)
		for _, l := range lits {
			b.values[l>>1] = l.Sign()
		}
	}
}

// choose returns the literal of v to decide.
func (p *phases) choose(v int, stable bool) lit {
	value := p.saved[v]
	if stable && p.target.values[v] != 0 {
		value = p.target.values[v]
	}
	if value < 0 {
		return working.Positive(v).Not()
	}
	return working.Positive(v)
}

// reset moves the search elsewhere (Biere and Fleury, POS 2020): in turn to the
// best trail, to what walk makes of the saved phases, and to all true or all false.
func (p *phases) reset(walk func()) {
	switch p.resets++; p.resets % 6 {
	case 1, 4:
		walk()
	case 2, 5:
		for v, value := range p.best.values {
			if value != 0 {
				p.saved[v] = value
			}
		}
		p.best.length = 0
	case 3:
		p.fill(-1)
	default:
		p.fill(1)
	}
	clear(p.target.values)
	p.target.length = 0
}
