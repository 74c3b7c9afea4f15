package lang

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/value"
	"bdds/proofout"
)

// Structure ranks all candidates; only the best few are then conjoined, with no
// proof and under a budget of work, so that the answer comes at once.
const (
	groupsTried, groupsShown   = 6, 3
	clausesTried, clausesShown = 24, 3
	effortPerTry               = 60 // polls of the prover
)

// A candidate is clauses that could be conjoined with the top next.
type candidate struct {
	name     string
	clauses  []proofout.ClauseID // those that have not gone into the stack
	shared   int                 // of their variables, those that the top has
	fresh    int                 // and the others
	finishes int                 // variables that could then be quantified
	nodes    int                 // of the conjunction; -1 if that was too much work
}

// An adviser weighs candidates against the top.
type adviser struct {
	s       *Session
	formula proofout.Formula
	top     bddcore.BDD
	support []proofout.Var
	inTop   map[proofout.Var]bool
	carried *bddcore.ClauseSet // by the top
	used    *bddcore.ClauseSet // by the stack
}

func (s *Session) suggest(call) error {
	if s.verdict() == Unsatisfiable {
		s.say("nothing is left to do: the proof is complete")
		return nil
	}
	a := adviser{s: s, formula: s.prover.Formula(), top: bddcore.True, used: s.prover.Used(), inTop: map[proofout.Var]bool{}}
	if top, ok := s.prover.Top(); ok {
		a.top = top
	}
	finished, err := s.prover.Finished(a.top)
	if err == nil {
		a.support, err = s.prover.Support(a.top)
	}
	if err != nil {
		return err
	}
	a.carried = s.prover.Carried(a.top)
	for _, v := range a.support {
		a.inTop[v] = true
	}
	if len(finished) > 0 {
		s.emit(Text{[]Line{{{"quantify", StyleCommand}, {Text: " " + s.variableNames(finished, 12)}, {"   (all their clauses have gone into the top)", StyleFaint}}}})
	} else {
		s.say("nothing can be quantified yet")
	}
	groups, err := a.best(a.groups(), groupsTried, groupsShown)
	if err != nil {
		return err
	}
	clauses, err := a.best(a.clauses(), clausesTried, clausesShown)
	if err == nil {
		a.show(append(groups, clauses...))
	}
	return err
}

// groups lists the named lists of clauses that are not used up.
func (a *adviser) groups() []candidate {
	var found []candidate
	add := func(name string, v value.Value) {
		if v.Kind != value.ListKind || !v.List().Of(value.ClauseKind) {
			return
		}
		c := candidate{name: name}
		for clause := range v.List().All() {
			if id := proofout.ClauseID(clause.N); int(id) <= a.formula.Len() && !a.used.Has(id) {
				c.clauses = append(c.clauses, id)
			}
		}
		if len(c.clauses) > 0 {
			found = append(found, c)
		}
	}
	for _, name := range a.s.boundNames() {
		v := a.s.global(name)
		add(name, v)
		if v.Kind == value.FamilyKind && !v.Family().Variables {
			v.Family().Members(func(key []int64, member value.Value) bool {
				add(memberName(name, key), member)
				return true
			})
		}
	}
	return found
}

// clauses lists the unused clauses that share a variable with the top, or if there are none, the first unused ones.
func (a *adviser) clauses() []candidate {
	const withoutTop = 10_000
	var ids []proofout.ClauseID
	for _, v := range a.support {
		ids = append(ids, a.s.prover.Occurrences(v)...)
	}
	slices.Sort(ids)
	if ids = slices.DeleteFunc(slices.Compact(ids), a.used.Has); len(ids) == 0 {
		for id := proofout.ClauseID(1); int(id) <= a.formula.Len() && len(ids) < withoutTop; id++ {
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
	var vars []proofout.Var
	for _, id := range c.clauses {
		for _, lit := range a.formula.Clause(id) {
			vars = append(vars, lit.Var())
		}
	}
	slices.Sort(vars)
	slices.Sort(c.clauses)
	missing := func(id proofout.ClauseID) bool {
		_, brought := slices.BinarySearch(c.clauses, id)
		return !brought && !a.carried.Has(id)
	}
	for _, v := range slices.Compact(vars) {
		if a.inTop[v] {
			c.shared++
		} else {
			c.fresh++
		}
		if !slices.ContainsFunc(a.s.prover.Occurrences(v), missing) {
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
func (a *adviser) try(ids []proofout.ClauseID) (nodes int, err error) {
	p := a.s.prover
	a.s.effort = effortPerTry
	defer func() {
		a.s.effort = 0
		if _, limited := errors.AsType[*bddcore.LimitError](err); limited || errors.Is(err, errEffort) {
			nodes, err = -1, nil
		}
	}()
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

func (a *adviser) show(candidates []candidate) {
	if len(candidates) == 0 {
		a.s.say("every clause has gone into the stack")
		return
	}
	table := Table{Columns: []Column{{"conjoin next", false}, {"nodes after", true}, {"new vars", true}, {"finishes", true}, {"", false}}}
	for _, c := range candidates {
		nodes, what := "many", plural(len(c.clauses), "clause")
		if c.nodes >= 0 {
			nodes = commas(c.nodes)
		}
		if len(c.clauses) == 1 {
			what = a.s.literalNames(a.formula.Clause(c.clauses[0]), 4)
		}
		table.Rows = append(table.Rows, []Line{{{c.name, StyleName}}, cell(nodes), cell(commas(c.fresh)), cell(commas(c.finishes)), {{what, StyleFaint}}})
	}
	a.s.emit(table)
}
