package strategy

import (
	"cmp"
	"math"
	"slices"

	"github.com/dustin/go-humanize/english"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/recovery"
)

// The pairwise clauses of a long at-most-one constraint make every column a
// neighbour of every other, as the holes do in the direct pigeonhole formula. A
// scan gets its columns back if such a constraint is restated in Sinz's
// encoding. That takes the extension rule: for the literals p[1], p[2], ... in
// the order of the columns, it defines the prefix variables s[j] = s[j-1] ∨ p[j]
// and derives ¬s[j-1] ∨ ¬p[j].

// minCrossing is the fewest literals of a constraint that is worth restating.
const minCrossing = 8

// A crossing is an at-most-one constraint in pairwise clauses, with each literal in another column.
type crossing struct {
	lits    []Lit // by column
	columns []Var // each known by one of its variables, rising
	clauses []BDD
	exact   bool // a clause says that at least one is true
}

// findCrossings chooses disjoint constraints. The columns are the components that remain without them.
func findCrossings(v View, items []BDD, spend halt.Meter) []crossing {
	taken := map[Var]bool{}
	var chosen []crossing
	for _, c := range longAtMostOnes(v, items, spend) {
		if !slices.ContainsFunc(c.lits, func(l Lit) bool { return taken[l.Var()] }) {
			chosen = append(chosen, c)
			for _, l := range c.lits {
				taken[l.Var()] = true
			}
		}
	}
	if chosen == nil {
		return nil
	}
	columns := make(forest, len(v.Order(nil))+1)
	for _, b := range without(items, chosen) {
		vars := v.Vars(b)
		for _, x := range vars {
			columns.join(x, vars[0])
		}
	}
	for i := range chosen {
		c := &chosen[i]
		slices.SortFunc(c.lits, func(a, b Lit) int { return cmp.Compare(columns.root(a.Var()), columns.root(b.Var())) })
		for _, l := range c.lits {
			c.columns = append(c.columns, columns.root(l.Var()))
		}
		c.columns = slices.Compact(c.columns)
	}
	return slices.DeleteFunc(chosen, func(c crossing) bool { return len(c.columns) < len(c.lits) })
}

// isGrid tells whether constraints that share a column share all. Then a scan's
// state need not tell them apart, and only counts.
func isGrid(crossings []crossing) bool {
	shared := map[Var][]Var{}
	for _, c := range crossings {
		if slices.Equal(shared[c.columns[0]], c.columns) {
			continue
		}
		for _, column := range c.columns {
			if shared[column] != nil {
				return false
			}
			shared[column] = c.columns
		}
	}
	return len(crossings) > 0
}

// longAtMostOnes lists the constraints that could cross the columns. The likeliest
// holes come first: those that are not exact, and then the longest.
func longAtMostOnes(v View, items []BDD, spend halt.Meter) (found []crossing) {
	f := v.Formula()
	excluded, most := make([]int, len(v.Order(nil))+1), 0
	for _, b := range items {
		if lits, _ := v.Clause(b); len(lits) == 2 {
			for _, l := range lits {
				excluded[l.Var()]++
				most = max(most, excluded[l.Var()])
			}
		}
	}
	if most < minCrossing-1 { // which spares most formulas the recovery
		return nil
	}
	for _, r := range recovery.Find(v.Conjuncts(items), f.Lits, spend) {
		if r.Kind != recovery.AtMostOne && r.Kind != recovery.ExactlyOne || len(r.Row.Terms) < minCrossing {
			continue
		}
		c := crossing{exact: r.Kind == recovery.ExactlyOne}
		for _, id := range r.Clauses {
			if c.clauses = append(c.clauses, BDD(id)); len(f.Lits(id)) == 2 {
				c.lits = append(c.lits, -f.Lits(id)[0], -f.Lits(id)[1])
			}
		}
		// Any further literal is an auxiliary variable's, and then the clauses are not pairwise.
		slices.Sort(c.lits)
		if c.lits = slices.Clone(slices.Compact(c.lits)); len(c.lits) == len(r.Row.Terms) {
			found = append(found, c)
		}
	}
	rank := func(c crossing) int {
		if c.exact {
			return -len(c.lits)
		}
		return math.MinInt/2 - len(c.lits)
	}
	slices.SortStableFunc(found, func(a, b crossing) int { return cmp.Compare(rank(a), rank(b)) })
	return found
}

// without returns the items that belong to none of the constraints.
func without(items []BDD, crossings []crossing) []BDD {
	gone := map[BDD]bool{}
	for _, c := range crossings {
		for _, b := range c.clauses {
			gone[b] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(items), func(b BDD) bool { return gone[b] })
}

// scanWithPrefixes restates the constraints, and scans.
func scanWithPrefixes(crossings []crossing) Strategy {
	return func(e Engine, items []BDD) Result {
		items = without(items, crossings)
		for _, c := range crossings {
			items = append(items, c.restate(e)...)
		}
		spend := Meter(e)
		scan, _ := planScan(e, items, graphOf(e, items, spend), spend)
		result := scan(e, items)
		finding := "prefix variables for " + english.Plural(len(crossings), "at-most-one constraint", "") + " across the columns"
		result.Findings = slices.Insert(result.Findings, 0, finding)
		return result
	}
}

// restate returns clauses with prefix variables that say as much as the constraint.
func (c crossing) restate(e Engine) (clauses []BDD) {
	var prefix []Lit // s[j-1], or none
	last := len(c.lits) - 1
	for j, p := range c.lits[:last] {
		s, definition := e.DefineOr(append(prefix, p))
		prefix, clauses = []Lit{s}, append(append(clauses, definition...), e.Derive([]Lit{-s, -c.lits[j+1]}))
	}
	if c.exact {
		clauses = append(clauses, e.Derive(append(prefix, c.lits[last])))
	}
	return clauses
}
