package lang

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"time"

	"bdds/lang/internal/builtin"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
)

func (h *history) tryCommands() []interp.Command {
	return []interp.Command{
		{Name: "try", Usage: "try { ... }", Syntax: interp.TakesBlock, Needs: interp.Spooled, Run: h.compare,
			Summary: "Runs the block, reports what its commands cost here, and takes it back. At the prompt it runs once more, unseen, for its cost in the short form, which a script has. A `limit` ends only the block.",
			Example: builtin.SmallFormula + "try { linear }"},
		{Name: "compare", Usage: "compare { ... } { ... }", Syntax: interp.TakesBlocks, Needs: interp.Spooled, Run: h.compare,
			Summary: "Tries each block from the same state, and tabulates nodes, steps and time.",
			Example: builtin.SmallFormula + "compare { linear } { bucket } { order reverse; bucket }"},
	}
}

// A trial is the cost of a block that was taken back.
type trial struct {
	nodes, steps int
	short        int // steps in the short form; as many as steps if that was not measured
	made         int64
	elapsed      time.Duration
	verdict      Verdict
	stopped      string // the limit that ended it
}

// compare is also `try`, which has one block.
func (h *history) compare(in *interp.Interp, c interp.Call) error {
	err := h.settle()
	if err == nil {
		err = in.Sweep()
	}
	if err != nil {
		return err
	}
	start, samples, restoreLocals := h.save(in.Snapshot()), h.current.samples, in.SaveLocals()
	measure := func(block syntax.Block, typed bool) (trial, error) {
		t, err := h.runTrial(block, typed)
		in.Reword(err) // while the names that it speaks of are still there
		start.marks, h.current.samples = h.marks, samples
		h.restore(start)
		restoreLocals()
		return t, err
	}
	// A script has the short form, unless the block would bring the paper's form there too.
	// A block that moves through the history may leave a mark, whose state must be in the session's form.
	mode, typed := in.Mode(), in.TopLevel()
	hasShort := in.AtPrompt && mode.Has(interp.PaperForm) && !h.current.needs.Has(interp.PaperForm) && !h.current.moves
	var trials []trial
	for _, block := range c.Blocks {
		t, err := measure(block, typed)
		if hasShort && err == nil && t.steps > 0 && t.stopped == "" {
			in.SetMode(mode &^ interp.PaperForm)
			in.Muted = true
			short, failure := measure(block, false)
			in.Muted = false
			in.SetMode(mode)
			if failure == nil && short.stopped == "" {
				t.short = short.steps
			} else if show.IsStop(failure) {
				err = failure
			}
		}
		if err != nil && !interp.IsJump(err) {
			return err
		}
		if trials = append(trials, t); err != nil {
			showTrials(in, c.Blocks, trials)
			return err
		}
	}
	showTrials(in, c.Blocks, trials)
	return nil
}

// runTyped runs a block as if each statement stood at the top level, where a lazy conjunction
// cannot wait for the quantification after it, and a snapshot keeps nodes from being collected.
func (h *history) runTyped(block syntax.Block) error {
	in := h.in
	for i := range block.Stmts {
		one := block
		one.Stmts = block.Stmts[i : i+1]
		err := in.ExecBlock(one)
		if err == nil {
			err = h.settle()
		}
		if err == nil {
			err = in.WriteSteps()
		}
		if err != nil {
			return show.At(one.Stmts[0].Extent().Start, err)
		}
		if in.Mode().Has(interp.Snapshots) {
			in.Snapshot()
		}
	}
	return nil
}

func (h *history) runTrial(block syntax.Block, typed bool) (trial, error) {
	in, run := h.in, h.in.ExecBlock
	if typed {
		run = h.runTyped
	}
	in.Budget.BeginCommand()
	before, answer, began := in.Prover.Stats(), in.Side(), time.Now()
	var jump error // a block that ends in `break` or `return` has run all the same
	err := run(block)
	if interp.IsJump(err) {
		jump, err = err, nil
	}
	if err == nil {
		err = in.Sweep() // what the block has dropped costs nothing, as in a script
	}
	if err == nil {
		err = in.Prover.Settle()
	}
	after := in.Prover.Stats()
	t := trial{steps: after.Steps - before.Steps, made: after.TotalNodes - before.TotalNodes, elapsed: time.Since(began), verdict: in.Verdict()}
	if side := in.Side(); side != nil && side != answer && side.Prover != nil {
		t.steps += side.Prover.Stats().Steps
	}
	t.short = t.steps
	if stopped := in.Budget.Stopped(err); stopped != nil && stopped.ByCommand {
		t.stopped = stopped.Reason
		return t, nil
	}
	if b, _, ok := in.ResultBDD(); ok && err == nil {
		in.Budget.Lift()
		t.nodes, err = in.Prover.Size(b)
	}
	return t, cmp.Or(err, jump)
}

func (t trial) ending(in *interp.Interp) show.Span {
	switch {
	case t.stopped != "":
		return show.Span{Text: t.stopped, Style: show.Bad}
	case t.verdict == Unsatisfiable:
		return show.Span{Text: "refutes the formula", Style: show.Good}
	case t.verdict == Satisfiable && in.Prover.Quantified():
		return show.Span{Text: "proves the formula true", Style: show.Good}
	case t.verdict == Satisfiable:
		return show.Span{Text: "finds a model", Style: show.Good}
	case t.verdict.Decided():
		return show.Span{Text: "answers " + t.verdict.String(), Style: show.Good}
	}
	return show.Span{}
}

func showTrials(in *interp.Interp, blocks []syntax.Block, trials []trial) {
	if t := trials[0]; len(trials) == 1 {
		steps := show.Added(t.steps, "step")
		if t.short != t.steps {
			steps += fmt.Sprintf(" (%s in the short form)", show.Commas(t.short))
		}
		line := show.Line{{Text: fmt.Sprintf("tried: %s, %s, %s made, %s", show.Plural(t.nodes, "node"), steps, show.Commas(int(t.made)), show.Duration(t.elapsed)), Style: show.Plain}}
		if t.stopped != "" {
			line = show.Line{{Text: fmt.Sprintf("tried: stopped after %s, %s", show.Plural(t.steps, "step"), show.Duration(t.elapsed)), Style: show.Plain}}
		}
		if ending := t.ending(in); ending.Text != "" {
			line = append(line, show.Span{Text: "; "}, ending)
		}
		in.Show(show.Text{Lines: []show.Line{append(line, show.Span{Text: "; taken back", Style: show.Faint})}})
		return
	}
	table := show.Table{Columns: []show.Column{{Title: "", Right: true}, {Title: "block", Right: false}, {Title: "nodes", Right: true}, {Title: "nodes made", Right: true}, {Title: "steps", Right: true}, {Title: "time", Right: true}, {Title: "", Right: false}}}
	fewest := -1
	for i, t := range trials {
		if t.stopped == "" && (fewest < 0 || t.steps < trials[fewest].steps) {
			fewest = i
		}
	}
	for i, t := range trials {
		nodes, steps := show.Cell(show.Commas(t.nodes)), show.Cell(show.Commas(t.steps))
		if t.stopped != "" {
			nodes = show.Cell("-")
		} else if t.steps == trials[fewest].steps {
			steps[0].Style = show.Good
		}
		inside := syntax.Span{Start: blocks[i].Start + 1, End: blocks[i].End - 1}
		table.Rows = append(table.Rows, []show.Line{
			show.Cell(strconv.Itoa(i + 1)), show.Cell(syntax.Shorten(in.Sources.Headline(inside), 36)),
			nodes, show.Cell(show.Commas(int(t.made))), steps, show.Cell(show.Duration(t.elapsed)), {t.ending(in)},
		})
	}
	if slices.ContainsFunc(trials, func(t trial) bool { return t.short != t.steps }) {
		const afterSteps = 5
		table.Columns = slices.Insert(table.Columns, afterSteps, show.Column{Title: "short form", Right: true})
		for i, t := range trials {
			short := show.Cell(show.Commas(t.short))
			if t.stopped != "" {
				short = show.Cell("-")
			}
			table.Rows[i] = slices.Insert(table.Rows[i], afterSteps, short)
		}
	}
	in.Show(table)
}
