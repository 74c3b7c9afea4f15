package lang

import (
	"errors"
	"fmt"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/value"
)

func byHandCommands() []command {
	return []command{
		{name: "define", usage: "define NAME = E\ndefine NAME[i,j] = E", min: 1, max: 1,
			traits: proves | putsOff | declares | takesValue | states, run: (*Session).define,
			summary: "The extension rule: adds a new variable at the bottom of the order, and the clauses of `NAME <-> E` to the proof. They are proved BDDs like the formula's clauses, and a `group` collects them. The variable is no part of the formula.",
			example: "var a b\nclause a; clause b\ngroup both { define e = a & b }\nderive e\nassert len(both) == 3"},
		{name: "derive", usage: "derive LITERALS [from L]", min: 1, max: many,
			traits: proves | putsOff | takesFrom | states, run: (*Session).derive,
			summary: "Adds a clause that follows by unit propagation from the clauses in L, by default from the formula and all that was defined or derived. `false` is the empty clause. Outside loops and functions it shows the hints. If the clause does not follow, the error shows where propagation stops.",
			example: smallFormula + "derive b from input(1..2)\nderive false"},
	}
}

func byHandFunctions() []builtin {
	return []builtin{
		{name: "derived", usage: "derived", bare: true,
			apply: func(s *Session, _ arguments) (value.Value, error) {
				clauses := s.prover.ByHand()
				return value.Collect(len(clauses), func(i int) value.Value { return value.BDD(clauses[i]) }).Value(), nil
			},
			summary: "The clauses that were defined or derived, oldest first.",
			example: smallFormula + "derive b\nconjoin derived input(3..4)"},
	}
}

// narrating reports whether a command may tell what it did. In a loop or a function it would say too much.
func (s *Session) narrating() bool { return len(s.loops) == 0 && s.whiles == 0 && s.calls == 0 }

func (s *Session) define(c call) error {
	v, err := s.eval(c.Value)
	switch {
	case err != nil:
		return err
	case v.Compared:
		return comparisonStated(c.Value.Pos())
	case !v.IsBDD():
		return at(c.Value.Pos(), notBDD(v))
	}
	t, err := s.evalTarget(c.exprs[0])
	if err == nil {
		err = s.checkFresh(t)
	}
	if err != nil {
		return err
	}
	e, clauses, err := s.prover.Define(v.BDD(), maxRequired)
	if errors.Is(err, bddcore.ErrTooManyClauses) {
		return mistake(c.Value.Pos(), "this takes more than %s clauses, the most that one `define` may add", commas(maxRequired)).
			hinted("define its parts first")
	} else if err != nil {
		return err
	}
	if err := s.nameVariable(t, e); err != nil {
		return err
	}
	table := Table{Columns: []Column{{Right: true}, {}}}
	for _, clause := range clauses {
		id, _, _ := s.prover.AsClause(clause)
		s.collect(id)
		if s.atPrompt && s.narrating() && len(clauses) <= shownItems {
			table.Rows = append(table.Rows, []Line{{idSpan(id)}, cell(s.proof().HandMade(clause, nil).Clause)})
		}
	}
	if len(table.Rows) > 0 {
		s.emit(table)
	}
	return nil
}

func (s *Session) derive(c call) error {
	lits, satisfied, err := c.before().clause(nil)
	if err != nil {
		return adviseOnDerive(err)
	}
	if satisfied {
		return mistake(c.pos(0), "this clause holds `true`, so there is nothing to derive")
	}
	var from []bddcore.BDD
	if !c.after().bare() {
		if from, err = c.after().provedBDDs(); err != nil {
			return err
		}
		from = append([]bddcore.BDD{}, from...) // an empty list allows no hint, and nil allows all
	}
	clause, hints, err := s.prover.Derive(lits, from)
	if stuck, ok := errors.AsType[*bddcore.StuckError](err); ok {
		return s.refuse(stuck)
	} else if errors.Is(err, bddcore.ErrNoClause) {
		return mistake(c.after().pos(0), "%v", err).hinted("`prove E from L` takes any proved BDDs")
	} else if err != nil {
		return err
	}
	id, _, _ := s.prover.AsClause(clause)
	s.collect(id)
	if s.narrating() {
		p := s.proof()
		line := Line{{Text: fmt.Sprintf("step %d: %s   hints %s", id, p.HandMade(clause, hints).Clause, hintList(hints))}}
		if id > p.Last() {
			line = append(line, Span{"   (not written: the proof has ended)", StyleFaint})
		}
		s.emit(Text{[]Line{line}})
	}
	return nil
}

// adviseOnDerive replaces the advice that would send the user to `clause` or `require`.
func adviseOnDerive(err error) error {
	f, ok := errors.AsType[*fault](err)
	switch {
	case ok && f.message == emptyClause(0).Error():
		return mistake(f.at, "this clause has no literals").hinted("if the empty clause is meant, write `derive false`")
	case ok && strings.Contains(f.hint, "`clause a -b`"):
		return f.hinted("part the literals by spaces: `derive a -b` gives the clause `a | -b`; `prove` takes any BDD")
	}
	return err
}

// refuse is the error of a clause that does not follow, with the propagation as far as it got.
func (s *Session) refuse(stuck *bddcore.StuckError) error {
	const mostRows = 40
	const advice = "it may be false, or need a step before it: derive it with one more literal first"
	if len(stuck.Units) == 0 {
		return mistake(0, "this does not follow by unit propagation, which stops at once: no clause is a unit").hinted(advice)
	}
	rows, err := s.proof().Stuck(stuck.Units)
	if err != nil {
		return err
	}
	units := enumerate(len(stuck.Units), 12, ", ", func(i int) string { return s.literalName(stuck.Units[i].Lit) })
	f := mistake(0, "this does not follow by unit propagation, which stops at %s with no conflict", units)
	f.detail = []Result{replayTable(rows[:min(len(rows), mostRows)], false)}
	if len(rows) > mostRows {
		f.detail = append(f.detail, styled(StyleFaint, fmt.Sprintf("... and %s", plural(len(rows)-mostRows, "more unit"))))
	}
	return f.hinted(advice)
}
