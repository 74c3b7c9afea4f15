package lang

import (
	"fmt"
	"slices"
	"time"

	"bdds/bddcore"
	"bdds/lang/internal/syntax"
)

// resultBDD returns the BDD that a status line speaks of: the statement's own, or else the top.
func (s *Session) resultBDD() (bddcore.BDD, bool) {
	if s.result.IsBDD() {
		return s.result.BDD(), true
	}
	return s.prover.Top()
}

// status gathers the figures after a statement. Its cost follows the result and
// the clauses that are new in the stack, not the formula.
func (s *Session) status(span syntax.Span, stepsBefore int, began time.Time) Status {
	status := Status{Command: s.headline(span), Depth: s.prover.Depth(), Proving: s.prover.Closed(), Elapsed: time.Since(began)}
	s.lift()
	defer s.applyLimits()
	if b, ok := s.resultBDD(); ok {
		status.Nodes, status.Vars, _ = s.measure(b) // if this is interrupted, the command has succeeded all the same
	}
	stats := s.prover.Stats()
	status.Added, status.Steps, status.Live = int64(stats.Steps-stepsBefore), int64(stats.Steps), stats.Live
	status.Used, status.Clauses, status.Variables = s.prover.Used().Len(), stats.Clauses, stats.Variables
	return status
}

// report shows the status line of the top-level statement that has just run, and announces a verdict.
func (s *Session) report(stepsBefore int) {
	r, shown := s.current, s.atPrompt || s.opts.Verbose
	if !shown && !s.keepsSnapshots && !s.charting {
		r.status = Status{Steps: int64(s.prover.Stats().Steps), Proving: s.prover.Closed()}
		return
	}
	r.status = s.status(r.span, stepsBefore, s.unitBegan)
	if s.differs() {
		r.result, _ = s.resultBDD()
		s.illustrate(r.result, r.status.Nodes, func() string { return s.nameOf(r.result, "") })
		if shown && (r.status.Added > 0 || s.result.IsBDD()) {
			r.status.Notes = s.notes(r)
		}
	}
	if c, ok := s.unit.stmt.(*syntax.Command); ok && s.table.commands[c.Row].is(silent) {
		return
	}
	if shown && s.opts.Output != nil {
		s.opts.Output(r.status)
	}
	if verdict := s.verdict(); s.atPrompt && verdict != s.announced {
		if s.announced = verdict; verdict == Satisfiable || verdict == Unsatisfiable {
			s.emit(verdict)
		}
	}
}

// afterProving follows each proving command inside a statement, for `plot` and for Options.Verbose.
func (s *Session) afterProving(row *command, c *syntax.Command) error {
	wanted := s.charting || s.opts.Verbose || s.keepsSnapshots && !row.is(putsOff)
	if !wanted || syntax.Stmt(c) == s.unit.stmt {
		return nil
	}
	if s.charting || s.opts.Verbose {
		if err := s.prover.Settle(); err != nil {
			return err
		}
	}
	samples, steps := s.current.samples, s.commandBase
	if len(samples) > 0 {
		steps = samples[len(samples)-1].steps
	}
	top, _ := s.prover.Top()
	nodes, err := s.prover.Size(top)
	if err != nil {
		return err
	}
	s.current.samples = append(samples, sample{c.Span, nodes, s.prover.Stats().Steps})
	s.illustrate(top, nodes, func() string { return "after " + s.headline(c.Span) })
	if s.opts.Verbose && !s.atPrompt && s.opts.Output != nil {
		s.opts.Output(s.status(c.Span, steps, s.sampled))
		s.sampled = time.Now()
	}
	return nil
}

// notes gives advice on a command that has added steps or made a BDD.
func (s *Session) notes(r *record) []string {
	var notes []string
	sizes := s.recentSizes(r)
	if !looksExponential(sizes) {
		sizes = lastSizes(r)
	}
	if looksExponential(sizes) {
		notes = append(notes, fmt.Sprintf("growth looks exponential (%s, %s, %s, %s): try another order, or quantify sooner",
			commas(sizes[3]), commas(sizes[2]), commas(sizes[1]), commas(sizes[0])))
	}
	if top, ok := s.prover.Top(); ok && r.status.Added > 0 && s.verdict() != Satisfiable {
		if finished, _ := s.prover.Finished(top); len(finished) > 0 {
			notes = append(notes, fmt.Sprintf("%s could go (`quantify`): %s", plural(len(finished), "variable"), s.variableNames(finished, 4)))
		}
	}
	return notes
}

// recentSizes lists the sizes of the last few states, youngest first. A state is
// a result at the present depth of the stack that the next command did not shrink.
func (s *Session) recentSizes(r *record) []int {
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
			if s.sources.Text(earlier.span) == s.sources.Text(r.samples[len(r.samples)-1].span) {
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
