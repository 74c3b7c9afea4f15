// Package ic3 decides a machine by property directed reachability (Bradley, VMCAI
// 2011; Eén, Mishchenko and Brayton, FMCAD 2011). It writes no proof, and is not trusted.
//
// Frame k is a set of clauses that hold in all states within k steps of the
// start; frame 0 is the start itself. Each frame's clauses are among those of the frame
// before, and follow from them after a step. Two equal frames are so an inductive invariant.
// A clause is kept as the cube that it excludes, at the last frame that has it.
package ic3

import (
	"cmp"
	"slices"

	"bdds/bddcore/internal/aig"
	"bdds/bddcore/internal/halt"
)

// A cube is the set of states in which some literals of latches hold. They are sorted.
type cube []aig.Lit

// covers tells whether all states of d are in c.
func (c cube) covers(d cube) bool {
	for i, j := 0, 0; i < len(c); j++ {
		if len(c)-i > len(d)-j || d[j] > c[i] {
			return false
		} else if d[j] == c[i] {
			i++
		}
	}
	return true
}

type frame struct {
	lemmas []*lemma
	solver *solver // nil until it is needed
	// The states that are yet to be shown outside it.
	obligations []*obligation
}

// A lemma is a clause of some frames.
type lemma struct {
	cube
	signature uint64 // a bit for each literal, which makes most tests for subsumption cheap
	// entry is a state of its last frame from which a step leads into the cube, or nil.
	// While no lemma excludes that, it is of no use to ask whether this one holds in the next frame.
	entry aig.Frame
}

func newLemma(c cube) *lemma {
	l := &lemma{cube: c}
	for _, lit := range c {
		l.signature |= 1 << (lit % 64)
	}
	return l
}

func (l *lemma) covers(other *lemma) bool {
	return l.signature&^other.signature == 0 && l.cube.covers(other.cube)
}

// An obligation is some states that lead, under these inputs, into those of the next one, or are bad if there is none.
type obligation struct {
	states cube
	frame  aig.Frame // has the inputs
	next   *obligation
}

// An Engine works on one circuit.
type Engine struct {
	// Depth is the number of frames in which no run is bad, so far.
	Depth int
	// Learned counts the clauses that were found.
	Learned int

	*encoding
	frames   []*frame
	lifter   *solver
	activity []float64 // by variable: how often lemmas have it, the recent ones counting most
	bump     float64
}

// New returns an Engine that tells spend of its work, and halts if that returns an error.
func New(c *aig.Circuit, spend func(ticks int) error) *Engine {
	return &Engine{encoding: newEncoding(c, spend), activity: make([]float64, c.Leaves()+1), bump: 1}
}

// Decide returns a run to a bad state, or else nil and an invariant.
func (e *Engine) Decide() ([]aig.Frame, aig.Invariant) {
	e.frames = []*frame{{}}
	for ; ; e.Depth++ {
		for s := e.solver(e.Depth); s.solve([]aig.Lit{e.circuit.Bad}, nil); s = e.solver(e.Depth) {
			if first := e.block(e.lift(s, nil)); first != nil {
				return e.run(first), aig.Invariant{}
			}
		}
		e.frames = append(e.frames, &frame{})
		if k, closed := e.propagate(); closed {
			return nil, e.invariant(k)
		}
	}
}

// A solver is made afresh after so many clauses that served one question. That also drops the gates that are no longer asked about.
const maxGuards = 1000

// solver returns that of frame k.
func (e *Engine) solver(k int) *solver {
	f := e.frames[k]
	if f.solver != nil && f.solver.guards < maxGuards {
		return f.solver
	}
	f.solver = e.newSolver()
	for _, l := range e.circuit.Constraints {
		f.solver.Add(f.solver.lit(l))
	}
	if k == 0 {
		for _, l := range aig.Start(e.circuit) {
			f.solver.Add(f.solver.lit(l))
		}
		return f.solver
	}
	for _, later := range e.frames[k:] {
		for _, l := range later.lemmas {
			f.solver.exclude(l.cube)
		}
	}
	return f.solver
}

// next returns what a literal of a latch is after a step.
func (e *Engine) next(l aig.Lit) aig.Lit { return e.circuit.Latch(l.Var()).Next ^ l&1 }

func (e *Engine) after(c cube) []aig.Lit {
	lits := make([]aig.Lit, len(c), len(c)+len(e.circuit.Constraints))
	for i, l := range c {
		lits[i] = e.next(l)
	}
	return lits
}

// falseAtStart tells whether a literal of a latch is.
func (e *Engine) falseAtStart(l aig.Lit) bool { return e.circuit.Latch(l.Var()).Reset == l&1 }

func (e *Engine) meetsStart(c cube) bool { return !slices.ContainsFunc(c, e.falseAtStart) }

// byActivity returns a cube's literals with those first that lemmas have most often.
func (e *Engine) byActivity(c cube) []aig.Lit {
	lits := slices.Clone(c)
	slices.SortFunc(lits, func(a, b aig.Lit) int {
		return cmp.Or(cmp.Compare(e.activity[b.Var()], e.activity[a.Var()]), cmp.Compare(a, b))
	})
	return lits
}

// lift widens the state that s has found to a cube, all of whose states do the same under the same inputs.
func (e *Engine) lift(s *solver, into *obligation) *obligation {
	o, goal := &obligation{next: into}, []aig.Lit{e.circuit.Bad}
	if into != nil {
		goal = e.after(into.states)
	}
	goal = append(goal, e.circuit.Constraints...)
	if e.lifter == nil || e.lifter.guards >= maxGuards {
		e.lifter = e.newSolver()
	}
	for _, l := range goal {
		e.lifter.lit(l)
	}
	var inputs, state []aig.Lit
	o.frame = s.frame()
	for _, v := range e.lifter.leaves[1:] {
		switch l := aig.Signed(v, o.frame[v]); {
		case s.numbers[v] == 0:
		case e.circuit.IsLatch(v):
			state = append(state, l)
		default:
			inputs = append(inputs, l)
		}
	}
	if e.lifter.solve(append(inputs, e.byActivity(state)...), goal) {
		panic("ic3: a state and its inputs do not fix the next state")
	}
	o.states = e.lifter.core(state, func(l aig.Lit) aig.Lit { return l })
	slices.Sort(o.states)
	return o
}

// block takes some bad states out of the last frame, and first their predecessors out of
// the frames before. If that leads back to the start, it returns the obligation that does.
func (e *Engine) block(bad *obligation) *obligation {
	owe := func(k int, o *obligation) { e.frames[k].obligations = append(e.frames[k].obligations, o) }
	owe(e.Depth, bad)
	for k := e.Depth; k <= e.Depth; {
		f := e.frames[k]
		if len(f.obligations) == 0 {
			k++
			continue
		}
		o := f.obligations[len(f.obligations)-1]
		if e.meetsStart(o.states) {
			return o
		}
		until := e.excludedUntil(o.states, k)
		if until < k {
			smaller, ok := e.inductive(o.states, k)
			if !ok {
				k--
				owe(k, e.lift(e.frames[k].solver, o))
				continue
			}
			until = e.learn(e.generalize(smaller, k), k)
		}
		// These states lead to a bad one, so later frames will have to exclude them too.
		if f.obligations = f.obligations[:len(f.obligations)-1]; until < e.Depth {
			owe(until+1, o)
		}
	}
	return nil
}

// excludedUntil returns the last frame from k on that has a lemma against c, or else k-1.
func (e *Engine) excludedUntil(c cube, k int) int {
	wanted := newLemma(c)
	for i := len(e.frames) - 1; i >= k; i-- {
		halt.On(e.spend(len(e.frames[i].lemmas) / 4))
		if slices.ContainsFunc(e.frames[i].lemmas, func(l *lemma) bool { return l.covers(wanted) }) {
			return i
		}
	}
	return k - 1
}

// inductive tells whether no step leads into c from a state of frame k-1 outside it.
// If so it returns a part of the cube of which that is true too. If not, that frame's solver has the step.
func (e *Engine) inductive(c cube, k int) (cube, bool) {
	s := e.solver(k - 1)
	if s.solve(e.after(e.byActivity(c)), c) {
		return nil, false
	}
	smaller := s.core(c, e.next)
	if e.meetsStart(smaller) {
		lits := e.byActivity(c)
		smaller = append(smaller, lits[slices.IndexFunc(lits, e.falseAtStart)])
		slices.Sort(smaller)
	}
	return smaller, true
}

// generalize drops each literal of an inductive cube in turn, if the rest is inductive too: a short clause excludes many states.
func (e *Engine) generalize(c cube, k int) cube {
	// It is cheaper, and brings two frames closer, if a lemma of the frame before will do.
	own, tries := newLemma(c), 3
	for _, l := range e.frames[k-1].lemmas {
		if tries > 0 && l.covers(own) && e.mayAdvance(l, k-1) {
			if smaller, ok := e.inductive(l.cube, k); ok {
				return smaller
			}
			l.entry, tries = e.frames[k-1].solver.frame(), tries-1
		}
	}
	for _, l := range slices.Backward(e.byActivity(c)) {
		if i, found := slices.BinarySearch(c, l); found {
			if rest := slices.Concat(c[:i], c[i+1:]); !e.meetsStart(rest) {
				if smaller, ok := e.inductive(rest, k); ok {
					c = smaller
				}
			}
		}
	}
	return c
}

// learn adds a lemma that holds in frame k to all the frames that it holds in, and returns the last.
func (e *Engine) learn(c cube, k int) int {
	var entry aig.Frame
	for ; k < e.Depth; k++ {
		smaller, ok := e.inductive(c, k+1)
		if !ok {
			entry = e.frames[k].solver.frame()
			break
		}
		c = smaller
	}
	e.Learned++
	for _, l := range c {
		e.activity[l.Var()] += e.bump
	}
	if e.bump *= 1.01; e.bump > 1e100 {
		for v := range e.activity {
			e.activity[v] /= e.bump
		}
		e.bump = 1
	}
	l := newLemma(c)
	l.entry = entry
	e.add(l, 1, k)
	return k
}

// add puts a lemma into the frames from first to last, in place of those that it subsumes.
func (e *Engine) add(l *lemma, first, last int) {
	for _, f := range e.frames[first : last+1] {
		halt.On(e.spend(len(f.lemmas) / 4))
		if f.lemmas = slices.DeleteFunc(f.lemmas, l.covers); f.solver != nil {
			f.solver.exclude(l.cube)
		}
	}
	e.frames[last].lemmas = append(e.frames[last].lemmas, l)
}

// propagate moves each lemma on to the next frame if it holds there. It stops at a frame that is then equal to the next.
func (e *Engine) propagate() (k int, closed bool) {
	for k = 1; k <= e.Depth; k++ {
		f := e.frames[k]
		slices.SortStableFunc(f.lemmas, func(a, b *lemma) int { return len(a.cube) - len(b.cube) })
		for _, l := range slices.Clone(f.lemmas) {
			if slices.Contains(f.lemmas, l) && e.mayAdvance(l, k) {
				e.push(l, k)
			}
		}
		if len(f.lemmas) == 0 {
			return k, true
		}
	}
	return 0, false
}

// mayAdvance tells whether a lemma of frame k has no entry that is still in that frame.
func (e *Engine) mayAdvance(l *lemma, k int) bool {
	excludes := func(other *lemma) bool {
		return !slices.ContainsFunc(other.cube, func(lit aig.Lit) bool { return !l.entry.Holds(lit) })
	}
	return l.entry == nil || slices.ContainsFunc(e.frames[k:], func(f *frame) bool {
		halt.On(e.spend(len(f.lemmas)))
		return slices.ContainsFunc(f.lemmas, excludes)
	})
}

// push moves a lemma of frame k, or a stronger one, to the next frame if it holds there.
func (e *Engine) push(l *lemma, k int) {
	s, first := e.solver(k), k+1
	if l.entry = nil; s.solve(e.after(l.cube), nil) {
		l.entry = s.frame()
		return
	}
	if smaller := s.core(l.cube, e.next); len(smaller) < len(l.cube) && !e.meetsStart(smaller) {
		l, first = newLemma(smaller), 1
	}
	e.frames[k].lemmas = slices.DeleteFunc(e.frames[k].lemmas, l.covers)
	e.add(l, first, k+1)
}

// invariant returns the clauses of frame k.
func (e *Engine) invariant(k int) aig.Invariant {
	b := aig.States(e.circuit)
	var cubes []aig.Lit
	for _, f := range e.frames[k:] {
		for _, l := range f.lemmas {
			cubes = append(cubes, b.And(l.cube...))
		}
	}
	holds := b.Or(cubes...).Not()
	return aig.Invariant{Gates: b.Gates, Holds: holds}
}

func (e *Engine) run(first *obligation) (run []aig.Frame) {
	for o := first; o != nil; o = o.next {
		run = append(run, o.frame)
	}
	for _, l := range first.states {
		run[0][l.Var()] = !l.Negated()
	}
	return run
}
