package lang

import (
	"fmt"
	"strconv"
	"strings"

	"bdds/lang/internal/replay"
	"bdds/lang/internal/typeset"
	"bdds/lang/internal/value"
	"bdds/proofout"
)

// oneClause begins the examples about the paper's clause.
const oneClause = "var a b c\nclause a -b c\npush input(1)\n"

func explainCommands() []command {
	return []command{
		{name: "steps", usage: "steps [RANGE]", max: many, traits: looksBack, run: (*Session).listSteps,
			summary: "Lists the proof's steps, or the clauses with these numbers, each with what it is and its hints. N12 is a node and its extension variable, and HD, LD, HU and LU are its defining clauses. Of a long proof, a bare `steps` lists the end.",
			example: oneClause + "steps\nsteps 1..3"},
		{name: "explain", usage: "explain [K]", max: 1, traits: looksBack, run: (*Session).explain,
			summary: "Replays clause K, by default the last step, hint by hint: the unit that each gives, and the conflict. For a definition it shows why the clause is blocked. The step may have been deleted since.",
			example: oneClause + "explain\nexplain 4"},
		{name: "why", usage: "why [E]", max: 1, traits: looksBack, run: (*Session).why,
			summary: "Shows how a proved BDD, by default the top, was derived, and from which of the formula's clauses.",
			example: smallFormula + "conjoin input(1..2)\nquantify a\nwhy top"},
	}
}

// proof reads the proof as it stands, with the user's names.
func (s *Session) proof() *replay.Proof {
	return replay.New(s.prover, s.log, func(v proofout.Var) string { return s.literalName(v.Lit()) })
}

// catchUp writes the steps that the prover puts off until they are needed: those of
// conjunctions, and of clauses that were only pushed. A reader expects to find them.
func (s *Session) catchUp() error {
	const entries = 16 // what lies deeper is a schedule's, and nobody reads the steps of each
	if err := s.prover.Settle(); err != nil {
		return err
	}
	return s.prover.ProveTop(entries)
}

// noSuchClause is the error for a number that is outside the proof.
func noSuchClause(p *replay.Proof, number string) *fault {
	f := mistake(0, "there is no clause %s", number)
	switch {
	case p.Last() == 0:
		return f.hinted("the formula has no clauses yet")
	case p.Last() == p.Inputs():
		return f.hinted(fmt.Sprintf("the formula's clauses are 1..%d, and the proof has no steps yet", p.Inputs()))
	}
	return f.hinted(fmt.Sprintf("the proof's steps are %d..%d, after the formula's clauses", p.Inputs()+1, p.Last()))
}

// clauseNumbers gives those of the arguments that number a clause. It is an error if all miss.
func (a arguments) clauseNumbers() ([]proofout.ClauseID, error) {
	list, err := a.list()
	if err == nil {
		err = a.s.catchUp()
	}
	if err != nil {
		return nil, err
	}
	var ids []proofout.ClauseID
	p := a.s.proof()
	for v := range list.All() {
		if !v.IsInt() && v.Kind != value.ClauseKind {
			return nil, mistake(a.pos(0), "the number of a clause is needed here, and this is %s", v.Noun()).
				hinted("`steps` lists the numbers, and `why` takes a BDD")
		}
		if v.Kind != value.BigKind && 1 <= v.N && v.N <= int64(p.Last()) {
			ids = append(ids, proofout.ClauseID(v.N))
		}
	}
	if list.Len() > 0 && len(ids) == 0 {
		number, _ := a.s.format(list.At(0)) // a number's text cannot fail
		return nil, at(a.pos(0), noSuchClause(p, quote(number)))
	}
	return ids, nil
}

func (s *Session) listSteps(c call) error {
	const mostAtPrompt, mostInScript = 200, 10_000
	ids, err := c.clauseNumbers()
	if err != nil {
		return err
	}
	p := s.proof()
	if c.bare() {
		first, most := p.Inputs()+1, proofout.ClauseID(mostInScript)
		if s.atPrompt {
			most = mostAtPrompt
		}
		if p.Last() < first {
			s.say("the proof has no steps yet")
		} else if p.Last()-first >= most {
			s.emit(styled(StyleFaint, fmt.Sprintf("the last %s of %s; `steps %d..%d` lists the first",
				commas(int(most)), plural(int(p.Last()-p.Inputs()), "step"), first, first+most-1)))
			first = p.Last() - most + 1
		}
		for id := first; id <= p.Last(); id++ {
			ids = append(ids, id)
		}
	}
	return s.showSteps(p, ids)
}

// showSteps shows a long list in pages, so that it need not be held at once.
func (s *Session) showSteps(p *replay.Proof, ids []proofout.ClauseID) error {
	const page = 1000
	table := Table{Columns: []Column{{"#", true}, {"clause", false}, {"what it is", false}, {"hints", false}}}
	for i, id := range ids {
		step, err := p.Step(id)
		if err != nil {
			return err
		}
		table.Rows = append(table.Rows, []Line{{idSpan(id)}, cell(step.Clause), {{step.Label, StyleName}}, {{hintList(step.Hints), StyleFaint}}})
		if len(table.Rows) == page || i == len(ids)-1 {
			s.emit(table)
			table.Rows = nil
			if err := s.poll(); err != nil {
				return err
			}
		}
	}
	return nil
}

func idSpan(id proofout.ClauseID) Span { return Span{strconv.Itoa(int(id)), StyleNumber} }

func hintList(hints []proofout.ClauseID) string {
	return enumerate(len(hints), shownItems, " ", func(i int) string { return strconv.Itoa(int(hints[i])) })
}

func (s *Session) explain(c call) error {
	ids, err := c.clauseNumbers()
	if err != nil {
		return err
	}
	p := s.proof()
	if c.bare() {
		if p.Last() == p.Inputs() {
			return mistake(0, "the proof has no steps yet").hinted("`push`, `conjoin` and `derive` write some")
		}
		ids = []proofout.ClauseID{p.Last()}
	}
	for _, id := range ids {
		r, err := p.Explain(id)
		if err == nil {
			err = s.tick()
		}
		if err != nil {
			return err
		}
		noun := "step"
		if id <= p.Inputs() {
			noun = "clause"
		}
		s.emit(Text{[]Line{{{fmt.Sprintf("%s %d: %s", noun, id, r.Clause), StyleHeading}, {Text: "   "}, {r.Label, StyleName}}}})
		s.emit(s.paragraph(r.About, StylePlain))
		if len(r.Rows) > 0 {
			s.emit(replayTable(r.Rows, r.Blocked))
		}
		if r.Conclusion != "" {
			s.emit(s.paragraph(r.Conclusion, StylePlain))
		}
	}
	return nil
}

// replayTable is one of the paper's tables turned on its side, so that it fits
// a terminal. Literals that are false when their clause is reached are faint.
func replayTable(rows []replay.Row, blocked bool) Table {
	table := Table{Columns: []Column{{"", false}, {"#", true}, {"clause", false}, {"units", false}}}
	if blocked {
		table.Columns[3].Title = "resolvent"
	}
	roles := 0
	for _, row := range rows[1:] {
		roles = max(roles, len(row.Role))
	}
	for i, row := range rows {
		name, number := Line{{row.Role, StyleHeading}}, Line{idSpan(row.ID)}
		if i == 0 {
			number = nil
		} else if row.Role == "" {
			name = Line{{row.Label, StyleName}}
		} else {
			name = Line{{typeset.Pad(row.Role, roles+2), StyleHeading}, {row.Label, StyleName}}
		}
		var clause Line
		for k, lit := range row.Literals {
			if k > 0 {
				clause = append(clause, Span{" | ", StyleFaint})
			}
			if lit.False {
				clause = append(clause, Span{lit.Text, StyleFaint})
			} else {
				clause = append(clause, Span{Text: lit.Text})
			}
		}
		if clause == nil {
			clause = cell(row.Clause)
		}
		gives := Span{row.Gives, StyleGood}
		if row.Conflict {
			gives.Style = StyleBad
		}
		table.Rows = append(table.Rows, []Line{name, number, clause, {gives}})
	}
	return table
}

func (s *Session) why(c call) error {
	const mostOperations, mostClauses = 40, 20
	b, label, err := c.subject()
	if err != nil {
		return err
	}
	if !s.prover.Proved(b) {
		return at(c.Start, notProved())
	}
	if err := s.catchUp(); err != nil {
		return err
	}
	head := label + " is proved"
	if _, _, isClause := s.prover.AsClause(b); !isClause {
		if unit, err := s.prover.UnitStep(b); err != nil {
			return err
		} else if unit != 0 {
			head += fmt.Sprintf(" by step %d", unit)
		}
	}
	p := s.proof()
	account, err := p.Why(s.prover.Derivation(b), s.tick)
	if err != nil {
		return err
	}
	lines := []Line{{{head, StyleHeading}}}
	skipped := max(0, len(account.Operations)-mostOperations)
	if skipped > 0 {
		lines = append(lines, Line{{fmt.Sprintf("  ... %s", plural(skipped, "earlier operation")), StyleFaint}})
	}
	for i := skipped; i < len(account.Operations); i++ {
		lines = append(lines, Line{{fmt.Sprintf("  (%d) ", i+1), StyleNumber}, {Text: account.Operations[i]}})
	}
	s.emit(Text{lines})
	if len(account.Clauses) == 0 {
		s.say("It rests on no clause of the formula.")
		return nil
	}
	s.emit(s.paragraph(fmt.Sprintf("It rests on %s of the formula.", replay.ClauseRuns(account.Clauses, shownItems)), StylePlain))
	if len(account.Clauses) > mostClauses {
		return nil
	}
	return s.showClauses(p, account.Clauses)
}

// showClauses lists a few clauses under their numbers.
func (s *Session) showClauses(p *replay.Proof, ids []proofout.ClauseID) error {
	table := Table{Columns: []Column{{Right: true}, {}}}
	for _, id := range ids {
		step, err := p.Step(id)
		if err != nil {
			return err
		}
		table.Rows = append(table.Rows, []Line{{idSpan(id)}, cell(step.Clause)})
	}
	s.emit(table)
	return nil
}

// paragraph breaks prose into lines, but not inside `code`, which it sets off.
func (s *Session) paragraph(prose string, style Style) Text {
	const widest = 88
	width := min(widest, s.width()-1)
	var words []string
	for _, word := range strings.Fields(prose) {
		if last := len(words) - 1; last >= 0 && strings.Count(words[last], "`")%2 == 1 {
			words[last] += " " + word
		} else {
			words = append(words, word)
		}
	}
	var text Text
	for len(words) > 0 {
		filled := words[0]
		for words = words[1:]; len(words) > 0 && len(filled)+1+len(words[0]) <= width; words = words[1:] {
			filled += " " + words[0]
		}
		var line Line
		for i, piece := range strings.Split(filled, "`") {
			if i%2 == 1 {
				line = append(line, Span{"`" + piece + "`", StyleCommand})
			} else {
				line = append(line, Span{piece, style})
			}
		}
		text.Lines = append(text.Lines, line)
	}
	return text
}
