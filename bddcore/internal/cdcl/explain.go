package cdcl

import "bdds/bddcore/internal/slice"

// An explainer finds the hints of a RUP step. It walks the implication graph
// back from a conflict, depth first, and lists each reason after the reasons of
// its false literals. So each hint is unit when a checker reaches it.
type explainer struct {
	hints     []name // the conflict is last
	implied   []lit  // the literal that each of the other hints makes true
	decisions []lit  // the false literals at which the walk ended for lack of a reason

	visited []bool // by variable
	stack   []lit  // a false literal is yet to be entered, a true one to be listed
}

func (e *explainer) reserve(v int) { e.visited = slice.Grown(e.visited, v+1) }

// explain does not walk past the variables of known. The hints then prove the
// clause of known and the decisions.
func (e *explainer) explain(conflict ref, known []lit, clauses *arena, t *trail) {
	e.hints, e.implied, e.decisions = e.hints[:0], e.implied[:0], e.decisions[:0]
	e.mark(known, true)
	visited, stack := e.visited, e.stack[:0]
	for c := conflict; c != none; {
		for _, l := range clauses.Lits(c) {
			if !visited[l>>1] {
				stack = append(stack, l)
			}
		}
		for c = none; c == none && len(stack) > 0; {
			l := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			switch reason := t.of(l).reason; {
			case t.isTrue(l):
				e.hints, e.implied = append(e.hints, clauses.Name(reason)), append(e.implied, l)
			case visited[l>>1]:
			case reason == none:
				visited[l>>1], e.decisions = true, append(e.decisions, l)
			default:
				visited[l>>1], stack, c = true, append(stack, l.Not()), reason
			}
		}
	}
	e.hints, e.stack = append(e.hints, clauses.Name(conflict)), stack
	e.mark(known, false)
	e.mark(e.implied, false)
	e.mark(e.decisions, false)
}

func (e *explainer) mark(lits []lit, visited bool) {
	for _, l := range lits {
		e.visited[l>>1] = visited
	}
}
