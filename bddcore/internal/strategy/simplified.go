package strategy

import (
	"fmt"
	"math"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/race"
	"bdds/bddcore/internal/simplify"
	"bdds/bddcore/internal/working"
)

// Draft copies the clauses among the items for passes to rewrite. The variables of the other items stay.
func Draft(v View, items []BDD, spend halt.Meter) working.Draft {
	var refs []working.Ref
	for _, b := range items {
		if b.IsClause() {
			refs = append(refs, working.Ref(b))
		}
	}
	slices.Sort(refs)
	d := v.Formula().Draft(slices.Compact(refs), len(v.Order(nil)), spend)
	for _, b := range items {
		if !b.IsClause() {
			for _, x := range v.Vars(b) {
				d.Frozen[x] = true
			}
		}
	}
	return d
}

// rewritten puts a draft of the items into e's working formula, and returns the items that there are then.
func rewritten(e Engine, items []BDD, d working.Draft) []BDD {
	f := e.Formula()
	first := f.End()
	e.Rewrite(d)
	items = slices.Clone(items)
	for ref := first; ref < f.End(); ref++ {
		items = append(items, BDD(ref))
	}
	return slices.DeleteFunc(items, func(b BDD) bool { return b.IsClause() && f.Role(working.Ref(b)) == working.Retired })
}

// size counts the literals of the clauses among the items.
func size(v View, items []BDD) (literals int) {
	for _, b := range items {
		lits, _ := v.Clause(b)
		literals += len(lits)
	}
	return literals
}

// A variant is the formula in another form, on which the candidates race too.
type variant struct {
	*portfolio                         // nil if it has come to nothing
	enter      func(Strategy) Strategy // makes one for the items as they were
}

// on has a candidate wait for a variant, and work on that.
func on(v **variant, try func(*portfolio, *race.Lane) Strategy) func(*portfolio, *race.Lane) Strategy {
	return func(_ *portfolio, lane *race.Lane) Strategy {
		v := race.Await(lane, v)
		if v.portfolio == nil {
			race.Withdraw()
		}
		lane.Team = &v.handicap
		return v.enter(try(v.portfolio, lane))
	}
}

// bySimplifying makes the variant that the cheap passes leave. It wins only if they refute the formula.
func (p *portfolio) bySimplifying(lane *race.Lane) Strategy {
	result := new(variant)
	defer func() { p.simplified = result }()
	if !p.engine.May(Simplifying) {
		race.Withdraw()
	}
	var draft working.Draft
	spend, before := lane.Meter(), size(p.engine, p.items)
	glance := firstGlance * before
	draft = Draft(p.engine, p.items, func(ticks int) {
		switch glance -= ticks; {
		case draft.Database != nil && draft.Changes() > len(p.items)/muchOf:
			lane.Handicap = favourite / outsider
		case glance < 0:
			lane.Handicap = 2 * outsider
		}
		spend(ticks * unitsPerTick)
	})
	simplify.Run(draft.Database, simplify.Cheap)
	after := 0
	for c := range draft.Without(working.Garbage) {
		after += draft.Size(c)
	}
	if !draft.Refuted && after == before {
		race.Withdraw()
	}
	fork := p.root.Fork(func(int, int64) error { return p.root.Poll() })
	items := rewritten(fork, p.items, draft)
	finding := fmt.Sprintf("simplified from %s to %s", literals(before), humanize.Comma(int64(size(fork, items))))
	result.enter = func(s Strategy) Strategy {
		return func(e Engine, items []BDD) Result {
			var found Result
			if result.satisfied {
				found = s(e, nil)
				found.Formula = fork.Formula()
			} else {
				found = s(e, rewritten(e, items, draft))
			}
			found.Findings = slices.Insert(found.Findings, 0, finding)
			return found
		}
	}
	if result.portfolio = p.on(fork, items); draft.Refuted {
		return result.enter(Linear)
	}
	// The form that is less likely to suit goes slower.
	if after < before-before/muchOf {
		p.handicap = min(outsider, math.Pow(float64(before)/float64(after+1), outsider))
	} else {
		result.handicap = 2 * outsider
	}
	race.Withdraw()
	return nil
}

const (
	// To change one clause in so many, or to lose one literal, is to do much.
	muchOf       = 20
	unitsPerTick = 4
	// Passes that have done little in so many ticks for each literal go on slowly.
	firstGlance = 8
)

func literals(n int) string {
	return humanize.Comma(int64(n)) + " " + english.PluralWord(n, "literal", "")
}
