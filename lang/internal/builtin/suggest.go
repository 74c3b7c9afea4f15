package builtin

import (
	"cmp"
	"fmt"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/proofout/cnf"
)

// Structure ranks all candidates; only the best few are then conjoined, with no
// proof and under a budget of work, so that the answer comes at once.
const (
	groupsTried, groupsShown   = 6, 3
	clausesTried, clausesShown = 24, 3
	pollsPerTry                = 60
)

// A candidate is clauses that could be conjoined with the top next.
type candidate struct {
	name     string
	clauses  []cnf.ClauseID // those that have not gone into the stack
	shared   int            // of their variables, those that the top has
	fresh    int            // and the others
	finishes int            // variables that could then be quantified
	nodes    int            // of the conjunction; -1 if that was too much work
}

// An adviser weighs candidates against the top.
type adviser struct {
	in      *interp.Interp
	formula cnf.Formula
	top     bddcore.BDD
	support []cnf.Var
	inTop   map[cnf.Var]bool
	carried *bddcore.ClauseSet // by the top
	used    *bddcore.ClauseSet // by the stack
}

func suggest(in *interp.Interp, _ interp.Call) error {
	if err := SettleIfFalse(in); err != nil {
		return err
	}
	if in.ProofIsWhole() {
		in.Say("nothing is left to do: the proof is complete")
		return nil
	}
	a := adviser{in: in, formula: in.Prover.Formula(), top: bddcore.True, used: in.Prover.Used(), inTop: map[cnf.Var]bool{}}
	if top, ok := in.Prover.Top(); ok {
		a.top = top
	}
	if in.Prover.Depth() == 0 && a.formula.Len() > 0 && len(a.groups()) == 0 {
		if err := suggestStart(in); err != nil {
			return err
		}
	}
	finished, err := in.Prover.Finished(a.top)
	if err == nil {
		a.support, err = in.Prover.Support(a.top)
	}
	if err != nil {
		return err
	}
	a.carried = in.Prover.Carried(a.top)
	for _, v := range a.support {
		a.inTop[v] = true
	}
	if len(finished) > 0 {
		in.Show(show.Text{Lines: []show.Line{{{Text: "quantify", Style: show.Command}, {Text: " " + in.Names.Variables(finished, 12)}, {Text: "   (all their clauses have gone into the top)", Style: show.Faint}}}})
	} else if in.Prover.Depth() > 0 {
		in.Say("nothing can be quantified yet")
	}
	if reducible, _ := in.Prover.Reducible(a.top); len(reducible) > 0 {
		in.Show(show.Text{Lines: []show.Line{{{Text: "reduce", Style: show.Command}, {Text: " " + in.Names.Variables(reducible, 12)}, {Text: "   (the top has no variable of a later block)", Style: show.Faint}}}})
	}
	if in.Prover.Rewritten() { // its clauses have no names to suggest
		in.SayProse("The formula was rewritten: `absorb clauses(VAR)` and `eliminate VAR` take its clauses by their variables, and `remaining` lists them.", show.Plain)
		return nil
	}
	groups, err := a.best(a.groups(), groupsTried, groupsShown)
	if err != nil {
		return err
	}
	clauses, err := a.best(a.clauses(), clausesTried, clausesShown)
	if err == nil {
		a.print(append(groups, clauses...))
	}
	return err
}

// suggestStart gives the first steps for a formula that has no groups, such as one that was just loaded.
func suggestStart(in *interp.Interp) error {
	d, err := in.Prover.Describe()
	if err != nil {
		return err
	}
	in.SayProse(fmt.Sprintf("`%s` is likely to suit this formula: %s. `describe` says more, and `solve` tries every strategy.", d.Strategy, d.Reason), show.Plain)
	byHand := "`group column by scan`, and then `absorb` and `quantify` column by column; or `eliminate` variable by variable"
	if d.Strategy == "bucket" {
		byHand = "`order auto`, and then `eliminate` the variables in that order"
	}
	in.SayProse("By hand: "+byHand+".", show.Plain)
	return nil
}

// groups lists the named lists of clauses that are not used up.
func (a *adviser) groups() []candidate {
	var found []candidate
	for name, ids := range namedGroups(a.in) {
		if ids = slices.DeleteFunc(ids, a.used.Has); len(ids) > 0 {
			found = append(found, candidate{name: name, clauses: ids})
		}
	}
	return found
}

// clauses lists the unused clauses that share a variable with the top, or if there are none, the first unused ones.
func (a *adviser) clauses() []candidate {
	const withoutTop = 10_000
	ids := slices.DeleteFunc(a.in.Prover.Mentioning(a.support), a.used.Has)
	if len(ids) == 0 {
		for id := cnf.ClauseID(1); int(id) <= a.formula.Len() && len(ids) < withoutTop; id++ {
			if !a.used.Has(id) {
				ids = append(ids, id)
			}
		}
	}
	found := make([]candidate, len(ids))
	for i, id := range ids {
		found[i] = candidate{name: fmt.Sprintf("input(%d)", id), clauses: ids[i : i+1]}
	}
	return found
}

// weigh counts the variables that a candidate shares, brings and finishes.
func (a *adviser) weigh(c *candidate) {
	var vars []cnf.Var
	for _, id := range c.clauses {
		for _, lit := range a.formula.Clause(id) {
			vars = append(vars, lit.Var())
		}
	}
	slices.Sort(vars)
	slices.Sort(c.clauses)
	missing := func(id cnf.ClauseID) bool {
		_, brought := slices.BinarySearch(c.clauses, id)
		return !brought && !a.carried.Has(id)
	}
	for _, v := range slices.Compact(vars) {
		if a.inTop[v] {
			c.shared++
		} else {
			c.fresh++
		}
		if !slices.ContainsFunc(a.in.Prover.Occurrences(v), missing) {
			c.finishes++
		}
	}
}

// apart is 1 for a candidate that shares no variable with the top, which is seldom the way on.
func (c *candidate) apart() int { return 1 - min(c.shared, 1) }

func (a *adviser) best(candidates []candidate, tried, shown int) ([]candidate, error) {
	for i := range candidates {
		a.weigh(&candidates[i])
	}
	slices.SortStableFunc(candidates, func(c, d candidate) int {
		return cmp.Or(c.apart()-d.apart(), (c.fresh-c.finishes)-(d.fresh-d.finishes))
	})
	candidates = candidates[:min(tried, len(candidates))]
	for i := range candidates {
		var err error
		if candidates[i].nodes, err = a.try(candidates[i].clauses); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(candidates, func(c, d candidate) int {
		return cmp.Or(c.apart()-d.apart(), cmp.Compare(uint(c.nodes), uint(d.nodes)))
	})
	return candidates[:min(shown, len(candidates))], nil
}

// try gives the size of the top's conjunction with some clauses, or -1.
func (a *adviser) try(ids []cnf.ClauseID) (nodes int, err error) {
	finished, err := a.in.Budget.Guess(pollsPerTry, func() (err error) {
		nodes, err = a.sizeWith(ids)
		return err
	})
	if !finished {
		return -1, err
	}
	return nodes, nil
}

func (a *adviser) sizeWith(ids []cnf.ClauseID) (int, error) {
	p := a.in.Prover
	// One plain operand makes the whole conjunction plain, and free of steps.
	plain, err := p.Plain(bddcore.Input(ids[0]))
	if err != nil || p.Proved(plain) {
		return -1, err
	}
	operands := []bddcore.BDD{plain}
	for _, id := range ids[1:] {
		operands = append(operands, bddcore.Input(id))
	}
	all, err := p.And(operands...)
	if err == nil && !p.Proved(all) {
		all, err = p.And(all, a.top)
	} else if err == nil {
		all = a.top
	}
	if err != nil {
		return -1, err
	}
	return p.Size(all)
}

func (a *adviser) print(candidates []candidate) {
	if len(candidates) == 0 {
		a.in.Say("every clause has gone into the stack")
		return
	}
	table := show.Table{Columns: []show.Column{{Title: "conjoin next", Right: false}, {Title: "nodes after", Right: true}, {Title: "new vars", Right: true}, {Title: "finishes", Right: true}, {Title: "holds"}}}
	for _, c := range candidates {
		nodes, what := "many", show.Plural(len(c.clauses), "clause")
		if c.nodes >= 0 {
			nodes = show.Commas(c.nodes)
		}
		if len(c.clauses) == 1 {
			what = a.in.Names.Literals(a.formula.Clause(c.clauses[0]), 4)
		}
		table.Rows = append(table.Rows, []show.Line{{{Text: c.name, Style: show.Name}}, show.Cell(nodes), show.Cell(show.Commas(c.fresh)), show.Cell(show.Commas(c.finishes)), {{Text: what, Style: show.Faint}}})
	}
	a.in.Show(table)
}
