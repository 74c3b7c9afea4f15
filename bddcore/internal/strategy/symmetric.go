package strategy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/race"
	"bdds/bddcore/internal/simplify"
	"bdds/bddcore/internal/symmetry"
	"bdds/bddcore/internal/working"
)

// Break plans what the symmetries of the working formula allow. The variables of all that is no clause among the items stay.
func Break(v View, items []BDD, likely func(share float64), spend halt.Meter) symmetry.Breaking {
	f, vars := v.Formula(), len(v.Order(nil))
	spend(vars + int(f.End()))
	frozen, isItem := make([]bool, vars+1), make([]bool, f.End())
	freeze := func(b BDD) {
		for _, x := range v.Vars(b) {
			frozen[x] = true
		}
	}
	for _, b := range items {
		if b.IsClause() {
			isItem[b] = true
		} else {
			freeze(b)
		}
	}
	clauses := f.Clauses(working.Working)
	for _, ref := range clauses {
		if !isItem[ref] {
			freeze(BDD(ref))
		}
	}
	return symmetry.Break(f.Problem(clauses, vars), frozen, likely, spend)
}

// assuming takes some steps, and returns the items that there are then.
func assuming(e Engine, items []BDD, plan symmetry.Breaking, spend halt.Meter) []BDD {
	items = slices.Clone(items)
	for _, step := range plan.Steps {
		items = append(items, e.Assume(step))
	}
	if plan.Refuted {
		return items[len(items)-1:]
	}
	items = slices.DeleteFunc(items, func(b BDD) bool { return b.IsClause() && e.Formula().HasLapsed(working.Ref(b)) })
	if !e.May(Simplifying) {
		return items
	}
	draft := Draft(e, items, spend)
	simplify.Run(draft.Database, simplify.Units)
	return rewritten(e, items, draft)
}

// Most formulas have no symmetry, and should pay little for the search for one.
const unlikely = 12

// To save one variable in so many is worth a lane of full speed.
const worthwhile = 32

// bySymmetry makes the variant in which symmetries are broken. It wins only if that refutes the formula.
func (p *portfolio) bySymmetry(lane *race.Lane) Strategy {
	result := new(variant)
	defer func() { p.symmetric = result }()
	if !p.engine.May(Symmetry) {
		race.Withdraw()
	}
	lane.Handicap = unlikely
	plan := Break(p.engine, p.items, func(share float64) { lane.Handicap = min(lane.Handicap, 1/(2*share*share)) }, lane.Meter())
	if plan.Steps == nil {
		race.Withdraw()
	}
	finding := describeBreaking(plan)
	var fork Engine
	result.enter = func(s Strategy) Strategy {
		return func(e Engine, items []BDD) (found Result) {
			if result.portfolio != nil && result.satisfied {
				found = s(e, nil)
				found.Formula = fork.Formula()
			} else {
				found = s(e, assuming(e, items, plan, Meter(e)))
			}
			found.Findings = slices.Insert(found.Findings, 0, finding)
			return found
		}
	}
	if plan.Refuted {
		// Its proof is long. The others may use a part of what that would cost to find a cheaper one.
		lane.Handicap = 1
		halt.On(lane.Idle(proofCost(p.engine, plan)))
		return result.enter(Linear)
	}
	fork = p.fork(lane)
	items := assuming(fork, p.items, plan, lane.Meter())
	result.portfolio = p.on(fork, items)
	result.handicap = min(max(float64(len(variables(p.engine, p.items)))/float64(worthwhile*plan.Worth+1), favourite/outsider), 2*unlikely)
	race.Withdraw()
	return nil
}

// proofCost is about the number of literals in the clauses that a plan carries over.
func proofCost(v View, plan symmetry.Breaking) (cost int) {
	for _, step := range plan.Steps {
		for _, pair := range step.Map {
			if refs := v.Formula().Occurrences(pair.From.Var()); len(refs) > 0 {
				lits, _ := v.Clause(BDD(refs[0]))
				cost += len(refs) * max(1, len(lits)-1)
			}
		}
	}
	return cost
}

// bySearch searches a variant, as the rival does the formula as it is.
func (p *portfolio) bySearch(lane *race.Lane) Strategy {
	fork := p.fork(lane)
	cnf := fork.Encode(p.items)
	cnf.Admit, lane.Handicap = p.cnf.Admit, 1.0/2
	found := search(cnf, lane.Spend)
	switch {
	case found.model != nil:
		p.satisfied = true
		decided := variables(fork, p.items)
		return func(e Engine, _ []BDD) Result { return found.satisfied(e, []BDD{e.Adopt(fork, p.items)}, decided) }
	case slices.ContainsFunc(p.items, func(b BDD) bool { return !b.IsClause() }):
		return Search // the fork's nodes are not the engine's
	}
	return func(e Engine, items []BDD) Result {
		found.cnf = e.Encode(items)
		return found.run(e, items)
	}
}

func describeBreaking(plan symmetry.Breaking) string {
	var parts []string
	if n := len(plan.Fixed); n > 0 {
		parts = append(parts, english.Plural(n, "literal", "")+" taken as true")
	}
	if n := len(plan.Rows); n > 0 {
		parts = append(parts, english.Plural(n, "row", "")+" sorted")
	}
	return "by symmetry, " + strings.Join(parts, " and ")
}

func (d *describer) symmetries(spend halt.Meter) string {
	o := symmetry.Survey(d.view.Formula().Problem(d.clauses, len(d.view.Order(nil))), spend)
	if o.Symmetries == 0 {
		return "none found"
	}
	text := fmt.Sprintf("%s in %s, of up to %d", english.Plural(o.Variables, "variable", ""), english.Plural(o.Orbits, "orbit", ""), o.Largest)
	if o.Negating {
		text += "; some go to their negations"
	}
	if 2*o.Variables > len(d.view.Order(nil)) {
		d.advise("solve", "most variables have symmetries, which it may break first")
	}
	return text
}
