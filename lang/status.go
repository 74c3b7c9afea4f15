package lang

import (
	"fmt"
	"slices"
	"time"

	"bdds/bddcore"
	"bdds/lang/internal/builtin"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
)

// A monitor measures what statements do, for status lines and for the history's charts. Measuring writes no step.
type monitor struct {
	in      *interp.Interp
	history *history
	verbose bool
	output  func(Result) // may be nil

	began, sampled time.Time    // the statement, and its last status line
	steps          int          // before the statement
	side           *interp.Side // likewise
	announced      Verdict      // at the prompt
}

func (m *monitor) begin() {
	m.began, m.steps, m.side = time.Now(), m.in.Prover.Stats().Steps, m.in.Side()
	m.sampled = m.began
}

// status gathers the figures after a statement. Its cost follows the result and
// the clauses that are new in the stack, not the formula.
func (m *monitor) status(span syntax.Span, stepsBefore int, began time.Time) Status {
	in := m.in
	status := Status{Command: in.Sources.Headline(span), Depth: in.Prover.Depth(), Proving: in.Prover.Closed(), Elapsed: time.Since(began)}
	in.Budget.Lift()
	defer in.Budget.Apply()
	if b, _, ok := in.ResultBDD(); ok {
		status.Nodes, status.Vars, _ = in.Measure(b) // if this is interrupted, the command has succeeded all the same
	}
	stats := in.Prover.Stats()
	status.Added, status.Steps, status.Live = int64(stats.Steps-stepsBefore), int64(stats.Steps), stats.Live
	status.Used, status.Clauses = in.Prover.Progress()
	status.Variables = stats.Variables
	if side := in.Side(); m.answered() && side.Prover != nil {
		stats = side.Prover.Stats()
		status.Added, status.Steps, status.Live, status.Proving = int64(stats.Steps), int64(stats.Steps), stats.Live, true
	}
	return status
}

// answered reports whether the statement has put another answer in force.
func (m *monitor) answered() bool { return m.in.Side() != nil && m.in.Side() != m.side }

// report shows the status line of the top-level statement that has just run, and announces a verdict.
func (m *monitor) report(quiet bool) {
	in, r := m.in, m.history.current
	shown, differs := in.AtPrompt || m.verbose, m.history.differs()
	result, own, ok := in.ResultBDD()
	if differs {
		r.result, r.hasResult = result, ok
	}
	if !in.Mode().Measures() {
		return
	}
	r.status = m.status(r.span, m.steps, m.began)
	if differs {
		m.history.illustrate(result, r.status.Nodes, func() string { return builtin.NameOf(in, result, "") })
		if last, _ := m.history.lastResult(); shown && ok && (r.status.Added > 0 || result != last) {
			r.status.Notes = m.notes(r, own)
		}
	}
	if quiet {
		return
	}
	if shown && m.output != nil {
		m.output(r.status)
	}
	if verdict := in.Verdict(); in.AtPrompt && (verdict != m.announced || m.answered()) {
		if m.announced = verdict; verdict.Decided() {
			summary := in.Summary()
			summary.Verdict = verdict
			if note := in.GuessNote(); note != "" {
				in.Show(show.Styled(show.Note, note))
			}
			in.Show(summary.Announcement())
		}
	}
}

// afterProving follows each proving command inside a statement, for `plot` and for Options.Verbose.
// The prompt measures only after those that wrote steps, since a lazy conjunction may never be needed.
func (m *monitor) afterProving(c *syntax.Command) error {
	in, r := m.in, m.history.current
	if r == nil || !in.Mode().Measures() {
		return nil
	}
	_, before := in.Budget.LastBegun()
	if len(r.samples) > 0 {
		before = r.samples[len(r.samples)-1].steps
	}
	steps := in.Prover.Stats().Steps
	if steps == before && !in.Mode().Has(interp.Samples) {
		return nil
	}
	top, _ := in.Prover.Top()
	nodes, err := in.Prover.Size(top)
	if err != nil {
		return err
	}
	r.samples = append(r.samples, sample{c.Span, nodes, steps})
	m.history.illustrate(top, nodes, func() string { return "after " + in.Sources.Headline(c.Span) })
	if m.verbose && !in.AtPrompt && m.output != nil {
		m.output(m.status(c.Span, before, m.sampled))
		m.sampled = time.Now()
	}
	return nil
}

// sample records a result of a strategy.
func (m *monitor) sample(nodes int) {
	if r := m.history.current; r != nil && m.in.Mode().Has(interp.Records) {
		r.samples = append(r.samples, sample{m.in.Running().Extent(), nodes, m.in.Prover.Stats().Steps})
	}
}

// notes gives advice on a command that has added steps or has another result: a BDD of its own, or else the top.
func (m *monitor) notes(r *record, own bool) []string {
	in := m.in
	var notes []string
	sizes := m.recentSizes(r)
	if !looksExponential(sizes) {
		sizes = lastSizes(r)
	}
	if looksExponential(sizes) && in.Prover.Verdict() == bddcore.Unknown {
		notes = append(notes, fmt.Sprintf("growth looks exponential (%s, %s, %s, %s): try another order, or quantify sooner",
			show.Commas(sizes[3]), show.Commas(sizes[2]), show.Commas(sizes[1]), show.Commas(sizes[0])))
	}
	if top, ok := in.Prover.Top(); ok && !own && in.Verdict() != Satisfiable {
		if finished, _ := in.Prover.Finished(top); len(finished) > 0 {
			notes = append(notes, fmt.Sprintf("%s could go (`quantify`): %s", show.Plural(len(finished), "variable"), in.Names.Variables(finished, 4)))
		}
		if reducible, _ := in.Prover.Reducible(top); len(reducible) > 0 {
			notes = append(notes, fmt.Sprintf("%s could go (`reduce`): %s", show.Plural(len(reducible), "universal variable"), in.Names.Variables(reducible, 4)))
		}
	}
	if advice := usedUp(in); advice != "" && !own && len(notes) == 0 && r.status.Depth == 1 {
		notes = append(notes, advice)
	}
	return notes
}

// usedUp gives advice if every clause is on the stack and there is no verdict, and else "".
func usedUp(in *interp.Interp) string {
	switch used, all := in.Prover.Progress(); {
	case in.Verdict() != Unknown || !in.Prover.Closed() || used < all:
		return ""
	case in.Prover.Quantified():
		return "every clause has gone into the stack, and there is no verdict yet: `solve` goes on to one"
	case in.Prover.Depth() > 1:
		return "every clause has gone into the stack: `solve` conjoins its entries, and looks for a model if that is not false"
	}
	return "every clause has gone into the top, and it is not false: `solve` looks for a model"
}

// recentSizes lists the sizes of the last few states, youngest first. A state is
// a result at the present depth of the stack that the next command did not shrink.
func (m *monitor) recentSizes(r *record) []int {
	const wanted, reach = 4, 40
	var sizes []int
	add := func(nodes int) {
		if len(sizes) == 0 || nodes < sizes[len(sizes)-1] {
			sizes = append(sizes, nodes)
		}
	}
	add(r.status.Nodes)
	for depth, seen := r.status.Depth, 0; r != nil && seen < reach && len(sizes) < wanted; r, seen = r.parent, seen+1 {
		for _, earlier := range slices.Backward(r.samples[max(0, len(r.samples)-reach):]) {
			if m.in.Sources.Text(earlier.span) == m.in.Sources.Text(r.samples[len(r.samples)-1].span) {
				add(earlier.nodes)
			}
		}
		if r.changes && r.status.Depth == depth {
			add(r.status.Nodes)
		}
	}
	return sizes
}

// lastSizes lists the sizes of the last few results at any depth of the stack, youngest first.
func lastSizes(r *record) []int {
	const reach = 8
	sizes := []int{r.status.Nodes}
	for seen := 0; r.parent != nil && seen < reach; seen++ {
		if r = r.parent; r.changes {
			sizes = append(sizes, r.status.Nodes)
		}
	}
	return sizes
}

// looksExponential reports whether a BDD of some size has grown by half or more, three times running.
func looksExponential(sizes []int) bool {
	const least = 200
	if len(sizes) < 4 || sizes[0] < least {
		return false
	}
	for i := range 3 {
		if sizes[i+1] == 0 || 2*sizes[i] < 3*sizes[i+1] {
			return false
		}
	}
	// Polynomial growth slows down: 100, 400, 900, 1600.
	return 10*sizes[0]*sizes[3] >= 7*sizes[1]*sizes[2]
}
