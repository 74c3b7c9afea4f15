package simplify

import (
	"bdds/bddcore/internal/cdcl"
	"bdds/bddcore/internal/working"
)

// maxGrowth is the most clauses that an elimination may add.
const maxGrowth = 16

// A formula with more words for each variable is hardly a circuit, and slow to search for one.
const wordsPerGate = 48

// BetweenTurns has a search run some passes, and then eliminate all the
// variables that it can. Together they take about a tenth of its work.
func BetweenTurns(passes Passes) cdcl.Simplifier {
	return func(db *working.Database) func(searched int64) bool {
		var growth int        // raised after each round that comes to its end
		var ended, cost int64 // the search's ticks at the last round, and those that it took
		due := passes &^ Gates
		if len(db.Words) > wordsPerGate*db.Vars() {
			due &= Cheap
		}
		return func(searched int64) bool {
			effort := (searched - ended) / 10
			if growth > maxGrowth && effort < 4*cost || effort < cost/2 {
				return false
			}
			s := newSimplifier(db, max(effort, leastEffort)+4*int64(len(db.Words)))
			s.run(due)
			due &= Cheap // elimination leaves few gates whole
			s.limit = s.ticks + s.effort
			s.subsumption()
			s.eliminate(bound{clauses: func(now int) int { return now + min(growth, maxGrowth) }}, &s.readForGates)
			if s.going() {
				growth = max(1, 2*min(growth, maxGrowth))
			}
			ended, cost = searched, min(s.ticks, 2*s.effort)
			return true
		}
	}
}
