package builtin

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/replay"
	"bdds/lang/internal/show"
	"bdds/lang/internal/typeset"
	"bdds/lang/internal/value"
	"bdds/proofout/cnf"
)

// oneClause begins the examples about the paper's clause.
const oneClause = "var a b c\nclause a -b c\npush input(1)\n"

func explainCommands() []interp.Command {
	return []interp.Command{
		{Name: "steps", Usage: "steps [RANGE]", Max: interp.Many, Needs: interp.ShowsSteps, Run: listSteps,
			Summary: "Lists the proof's steps, or the clauses with these numbers, each with what it is and its hints. N12 is a node and its extension variable, and HD, LD, HU and LU are its defining clauses. Negative numbers count from the end. Of a long proof, a bare `steps` lists the end.",
			Example: oneClause + "steps\nsteps 1..3\nsteps -3..-1"},
		{Name: "explain", Usage: "explain [K]\nexplain \"TEXT\"", Max: 1, Needs: interp.ShowsSteps, Run: explain,
			Summary: "Replays clause K, by default the last step, hint by hint: the unit that each gives, and the conflict. For a definition it shows why the clause is blocked. The step may have been deleted since. `explain -2` is the last step but one, and a text names the latest step that `steps` describes with it.",
			Example: oneClause + "explain\nexplain 4\nexplain -2\nexplain \"HU(N5)\""},
		{Name: "why", Usage: "why [E]", Max: 1, Needs: interp.ShowsSteps, Run: why,
			Summary: "Shows how a proved BDD, by default the top, was derived, and from which of the formula's clauses.",
			Example: SmallFormula + "conjoin input(1..2)\nquantify a\nwhy top"},
	}
}

// Proof reads the proof as it stands, with the user's names.
func Proof(in *interp.Interp) *replay.Proof {
	return replay.New(in.Prover, in.Log, func(v cnf.Var) string { return in.Names.Literal(v.Lit()) })
}

// SubjectProof is Proof, unless an answer with a formula of its own is in force. Numbers of steps refer to it.
func SubjectProof(in *interp.Interp) *replay.Proof {
	prover, log, name := in.Subject()
	if prover == in.Prover {
		return Proof(in)
	}
	return replay.New(prover, log, func(v cnf.Var) string {
		if name != nil && name(v) != "" {
			return name(v)
		}
		return fmt.Sprint("$", v)
	})
}

// noSuchClause is the error for a number that is outside the proof.
func noSuchClause(p *replay.Proof, number string) *show.Fault {
	f := show.Errorf(0, "there is no clause %s", number)
	switch {
	case p.Last() == 0:
		return f.WithHint("the formula has no clauses yet")
	case p.Last() == p.Inputs():
		return f.WithHint(fmt.Sprintf("the formula's clauses are 1..%d, and the proof has no steps yet", p.Inputs()))
	}
	return f.WithHint(fmt.Sprintf("the proof's steps are %d..%d, after the formula's clauses", p.Inputs()+1, p.Last()))
}

// ClauseNumbers gives those of the arguments that number a clause. It is an error if all miss.
// If all are negative they count from the end; a range that only begins below 1 is cut there.
func ClauseNumbers(in *interp.Interp, a interp.Args) ([]cnf.ClauseID, error) {
	list, err := a.List()
	if err == nil {
		err = in.WriteSteps()
	}
	if err != nil {
		return nil, err
	}
	var ids []cnf.ClauseID
	p := SubjectProof(in)
	if list.Len() == 1 && list.At(0).Kind == value.StringKind {
		id, err := latestStep(in, p, list.At(0).Text())
		return []cnf.ClauseID{id}, show.At(a.Pos(0), err)
	}
	offset := int64(p.Last()) + 1
	for v := range list.All() {
		if v.N >= 0 {
			offset = 0
		}
		if !v.IsInt() && v.Kind != value.ClauseKind {
			return nil, show.Errorf(a.Pos(0), "the number of a clause is needed here, and this is %s", v.Noun()).
				WithHint("`steps` lists the numbers, and `why` takes a BDD")
		}
	}
	for v := range list.All() {
		if id := offset + v.N; v.Kind != value.BigKind && 1 <= id && id <= int64(p.Last()) {
			ids = append(ids, cnf.ClauseID(id))
		}
	}
	if list.Len() > 0 && len(ids) == 0 {
		number, _ := in.Format(list.At(0)) // a number's text cannot fail
		return nil, show.At(a.Pos(0), noSuchClause(p, show.Quote(number)))
	}
	return ids, nil
}

// latestStep finds the last step whose label holds the text, and not just as the beginning of a longer number.
func latestStep(in *interp.Interp, p *replay.Proof, text string) (cnf.ClauseID, error) {
	const reach = 20_000
	fits := func(label string) bool {
		_, rest, found := strings.Cut(label, text)
		return found && strings.TrimLeft(rest, "0123456789") == rest
	}
	for id := p.Last(); id > max(p.Inputs(), p.Last()-reach); id-- {
		step, err := p.Step(id)
		if err = cmp.Or(err, in.Budget.Tick()); err != nil || fits(step.Label) {
			return id, err
		}
	}
	return 0, show.Errorf(0, "no recent step is described as %s", show.Quote(text)).WithHint("`steps` lists them, in its column `what it is`")
}

func listSteps(in *interp.Interp, c interp.Call) error {
	const mostAtPrompt, mostInScript = 200, 10_000
	ids, err := ClauseNumbers(in, c.Args)
	if err != nil {
		return err
	}
	p := SubjectProof(in)
	if c.Empty() {
		first, most := p.Inputs()+1, cnf.ClauseID(mostInScript)
		if in.AtPrompt {
			most = mostAtPrompt
		}
		if p.Last() < first {
			in.Say("the proof has no steps yet")
		} else if p.Last()-first >= most {
			in.Show(show.Styled(show.Faint, fmt.Sprintf("the last %s of %s; `steps %d..%d` lists the first",
				show.Commas(int(most)), show.Plural(int(p.Last()-p.Inputs()), "step"), first, first+most-1)))
			first = p.Last() - most + 1
		}
		for id := first; id <= p.Last(); id++ {
			ids = append(ids, id)
		}
	}
	return showSteps(in, p, ids)
}

// showSteps shows a long list in pages, so that it need not be held at once.
func showSteps(in *interp.Interp, p *replay.Proof, ids []cnf.ClauseID) error {
	const page = 1000
	table := show.Table{Columns: []show.Column{{Title: "#", Right: true}, {Title: "clause", Right: false}, {Title: "what it is", Right: false}, {Title: "hints", Right: false}}}
	for i, id := range ids {
		step, err := p.Step(id)
		if err != nil {
			return err
		}
		table.Rows = append(table.Rows, []show.Line{{idSpan(id)}, show.Cell(step.Clause), {{Text: step.Label, Style: show.Name}}, hintList(step.Hints)})
		if len(table.Rows) == page || i == len(ids)-1 {
			in.Show(table)
			table.Rows = nil
			if err := in.Budget.Poll(); err != nil {
				return err
			}
		}
	}
	return nil
}

func idSpan(id cnf.ClauseID) show.Span {
	return show.Span{Text: strconv.Itoa(int(id)), Style: show.Step}
}

func hintList(hints []cnf.ClauseID) show.Line {
	text := show.Enumerate(len(hints), interp.ShownItems, " ", func(i int) string { return idSpan(hints[i]).Text })
	numbers, _, _ := strings.Cut(text, "...")
	return show.Line{{Text: numbers, Style: show.Step}, {Text: text[len(numbers):], Style: show.Faint}}
}

func explain(in *interp.Interp, c interp.Call) error {
	ids, err := ClauseNumbers(in, c.Args)
	if err != nil {
		return err
	}
	p := SubjectProof(in)
	if c.Empty() {
		if p.Last() == p.Inputs() {
			return show.Errorf(0, "the proof has no steps yet").WithHint("`push`, `conjoin` and `derive` write some")
		}
		ids = []cnf.ClauseID{p.Last()}
	}
	for _, id := range ids {
		if err := explainStep(in, p, id); err != nil {
			return err
		}
	}
	return nil
}

func explainStep(in *interp.Interp, p *replay.Proof, id cnf.ClauseID) error {
	r, err := p.Explain(id)
	if err == nil {
		err = in.Budget.Tick()
	}
	if err != nil {
		return err
	}
	noun := "step"
	if id <= p.Inputs() {
		noun = "clause"
	}
	in.Show(show.Text{Lines: []show.Line{{{Text: fmt.Sprintf("%s %d: %s", noun, id, r.Clause), Style: show.Heading}, {Text: "   "}, {Text: r.Label, Style: show.Name}}}})
	in.SayProse(r.About, show.Plain)
	if len(r.Rows) > 0 {
		in.Show(replayTable(r.Rows, r.Blocked))
	}
	if r.Conclusion != "" {
		in.SayProse(r.Conclusion, show.Plain)
	}
	return nil
}

// replayTable is one of the paper's tables turned on its side, so that it fits
// a terminal. Literals that are false when their clause is reached are faint.
func replayTable(rows []replay.Row, blocked bool) show.Table {
	table := show.Table{Columns: []show.Column{{Title: "", Right: false}, {Title: "#", Right: true}, {Title: "clause", Right: false}, {Title: "units", Right: false}}}
	if blocked {
		table.Columns[3].Title = "resolvent"
	}
	roles := 0
	for _, row := range rows[1:] {
		roles = max(roles, len(row.Role))
	}
	for i, row := range rows {
		name, number := show.Line{{Text: row.Role, Style: show.Heading}}, show.Line{idSpan(row.ID)}
		if i == 0 {
			number = nil
		} else if row.Role == "" {
			name = show.Line{{Text: row.Label, Style: show.Name}}
		} else {
			name = show.Line{{Text: typeset.Pad(row.Role, roles+2), Style: show.Heading}, {Text: row.Label, Style: show.Name}}
		}
		var clause show.Line
		for k, lit := range row.Literals {
			if k > 0 {
				clause = append(clause, show.Span{Text: " | ", Style: show.Faint})
			}
			if lit.False {
				clause = append(clause, show.Span{Text: lit.Text, Style: show.Faint})
			} else {
				clause = append(clause, show.Span{Text: lit.Text})
			}
		}
		if clause == nil {
			clause = show.Cell(row.Clause)
		}
		gives := show.Span{Text: row.Gives, Style: show.Good}
		if row.Conflict {
			gives.Style = show.Bad
		}
		table.Rows = append(table.Rows, []show.Line{name, number, clause, {gives}})
	}
	return table
}

func why(in *interp.Interp, c interp.Call) error {
	const mostOperations, mostClauses = 40, 20
	if side := in.Side(); c.Empty() && side != nil && side.Verdict.Refutes() {
		stats := side.Prover.Stats()
		in.SayProse(fmt.Sprintf("%s rests on the refutation of a formula of its own, which has %s. `write cnf` saves it, and `steps` and `explain` show the %s.",
			side.Verdict, show.Plural(stats.Clauses, "clause"), show.Plural(stats.Steps, "step")), show.Plain)
		return nil
	}
	b, label, err := subject(in, c)
	if err != nil {
		return err
	}
	if !in.Prover.Proved(b) {
		return show.At(c.Start, interp.NotProved())
	}
	if err := in.WriteSteps(); err != nil {
		return err
	}
	head := show.Line{{Text: label + " is proved", Style: show.Heading}}
	if _, _, isClause := in.Prover.AsClause(b); !isClause {
		if unit, err := in.Prover.UnitStep(b); err != nil {
			return err
		} else if unit != 0 {
			head = append(head, show.Span{Text: " by step ", Style: show.Heading}, idSpan(unit))
		}
	}
	p := Proof(in)
	account, err := p.Why(in.Prover.Derivation(b), in.Budget.Tick)
	if err == nil && in.Prover.HasMoved() { // a clause over the copies rests on more than itself
		account.Clauses, err = in.Prover.CoreOf(b)
	}
	if err != nil {
		return err
	}
	lines := []show.Line{head}
	skipped := max(0, len(account.Operations)-mostOperations)
	if skipped > 0 {
		lines = append(lines, show.Line{{Text: fmt.Sprintf("  ... %s", show.Plural(skipped, "earlier operation")), Style: show.Faint}})
	}
	for i := skipped; i < len(account.Operations); i++ {
		lines = append(lines, show.Line{{Text: fmt.Sprintf("  (%d) ", i+1), Style: show.Number}, {Text: account.Operations[i]}})
	}
	in.Show(show.Text{Lines: lines})
	if len(account.Clauses) == 0 {
		in.Say("It rests on no clause of the formula.")
		return nil
	}
	in.SayProse(fmt.Sprintf("It rests on %s of the formula.", replay.ClauseRuns(account.Clauses, interp.ShownItems)), show.Plain)
	if shares := groupShares(in, account.Clauses); shares != "" {
		in.SayProse("By group: "+shares+".", show.Plain)
	}
	if len(account.Clauses) > mostClauses {
		return nil
	}
	return showClauses(in, p, account.Clauses)
}

// showClauses lists a few clauses under their numbers.
func showClauses(in *interp.Interp, p *replay.Proof, ids []cnf.ClauseID) error {
	table := show.Table{Columns: []show.Column{{Right: true}, {}}}
	for _, id := range ids {
		step, err := p.Step(id)
		if err != nil {
			return err
		}
		table.Rows = append(table.Rows, []show.Line{{idSpan(id)}, show.Cell(step.Clause)})
	}
	in.Show(table)
	return nil
}
