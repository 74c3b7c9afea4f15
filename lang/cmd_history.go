package lang

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"time"

	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// smallFormula begins many examples.
const smallFormula = "var a b\nclause a b; clause -a b\nclause a -b; clause -a -b\n"

func historyCommands() []command {
	return []command{
		{name: "undo", usage: "undo [K]", max: 1, traits: moves, run: (*Session).undo,
			summary: "Takes back the last command that changed something, or the last K: formula, order, names, stack and proof move together. A finished loop is one command.",
			example: smallFormula + "conjoin input(1..2)\nundo\nassert steps() == 0"},
		{name: "redo", usage: "redo [K]", max: 1, traits: moves, run: (*Session).redoCommand,
			summary: "Returns to where the last `undo` or `back` started. Any other change ends that chance.",
			example: "k = 1\nk = 2\nundo\nredo\nassert k == 2"},
		{name: "mark", usage: "mark NAME", min: 1, max: 1, traits: moves | takesWords, run: (*Session).mark,
			summary: "Names the present state, for `back`.",
			example: smallFormula + "mark start\nbucket\nback start"},
		{name: "back", usage: "back NAME", min: 1, max: 1, traits: moves | takesWords, run: (*Session).back,
			summary: "Returns to a marked state, also to one that was taken back. A loop around it goes on.",
			example: smallFormula + "mark start\nfor k in 2..4 {\n    conjoin input(1..k)\n    print k size(top)\n    back start\n}"},
		{name: "try", usage: "try { ... }", traits: looksBack | takesBlock, run: (*Session).compare,
			summary: "Runs the block, reports its cost, and takes it back. A `limit` ends only the block.",
			example: smallFormula + "try { linear }"},
		{name: "compare", usage: "compare { ... } { ... }", traits: looksBack | takesBlocks, run: (*Session).compare,
			summary: "Tries each block from the same state, and tabulates nodes, steps and time.",
			example: smallFormula + "compare { linear } { bucket } { order reverse; bucket }"},
		{name: "limit", usage: "limit", run: (*Session).showLimits,
			summary: "Shows the limits. A command that would pass one fails, and is taken back.",
			example: "limit nodes 100000\nlimit"},
		{name: "limit nodes", usage: "limit nodes N", min: 1, max: 1, run: limitSetter(func(l *Limits, n int64) { l.Nodes = n }),
			summary: "Bounds the living nodes.",
			example: smallFormula + "limit nodes 1000\nbucket"},
		{name: "limit steps", usage: "limit steps N", min: 1, max: 1, run: limitSetter(func(l *Limits, n int64) { l.Steps = n }),
			summary: "Bounds the proof steps that one command may add.",
			example: smallFormula + "limit steps 5\ntry { bucket }"},
		{name: "limit seconds", usage: "limit seconds N", min: 1, max: 1,
			run:     limitSetter(func(l *Limits, n int64) { l.Time = time.Duration(min(n, 1<<32)) * time.Second }),
			summary: "Bounds the time that one command may take.",
			example: smallFormula + "limit seconds 10\nbucket"},
		{name: "limit off", usage: "limit off", run: (*Session).limitOff,
			summary: "Lifts all three limits.",
			example: smallFormula + "limit steps 5\nlimit off\nbucket"},
	}
}

// repeats reads the optional count of a command.
func repeats(c call) (int, error) {
	if c.bare() {
		return 1, nil
	}
	return c.natural(0, "the number of times")
}

// moveTo makes r the head; `redo` will lead to the records in redo, the last first.
func (s *Session) moveTo(r *record, redo []*record) {
	s.head, s.redo = r, redo
	s.restore(r.after)
	s.beginBudget()
}

func (s *Session) undo(c call) error {
	n, err := repeats(c)
	to, redo := s.head, slices.Clip(s.redo)
	var last *record
	for i := 0; err == nil && i < n; i++ {
		for last = to; last.parent != nil && !last.changes; {
			last = last.parent
		}
		if last.parent == nil && i == 0 {
			return mistake(0, "there is nothing to undo")
		} else if last.parent == nil {
			return mistake(c.pos(0), "only %s can be undone", plural(i, "command"))
		}
		to, redo = last.parent, append(redo, to)
	}
	if err != nil || last == nil {
		return err
	}
	s.moveTo(to, redo)
	s.aside("took back " + quote(s.headline(last.span)))
	return nil
}

func (s *Session) redoCommand(c call) error {
	n, err := repeats(c)
	switch left := len(s.redo) - n; {
	case err != nil || n == 0:
		return err
	case len(s.redo) == 0:
		return mistake(0, "there is nothing to redo")
	case left < 0:
		return mistake(c.pos(0), "only %s can be redone", plural(len(s.redo), "command"))
	default:
		s.current.redoes = s.current.redoes || slices.Contains(s.redoable, s.redo[left])
		s.moveTo(s.redo[left], s.redo[:left])
		return nil
	}
}

func (s *Session) mark(c call) error {
	name, err := c.word(0)
	if err != nil {
		return err
	}
	s.setMark(name)
	return nil
}

func (s *Session) setMark(name string) {
	marks := map[string]*bookmark{}
	maps.Copy(marks, s.marks)
	marks[name] = &bookmark{at: s.head, by: s.current}
	s.marks, s.current.mark = marks, name
}

func (s *Session) back(c call) error {
	name, err := c.word(0)
	if err != nil {
		return err
	}
	mark := s.marks[name]
	if mark == nil {
		return mistake(c.pos(0), "there is no mark %s", quote(name)).hinted(didYouMean(name, s.markNames()))
	}
	if mark.by != s.current && !slices.Contains(s.current.markers, mark.by) {
		s.current.markers = append(s.current.markers, mark.by)
	}
	to := mark.at
	if to.within != nil && to.within != s.current {
		// Only the whole of that statement can be written to a script, so this command has to stand after it.
		to = &record{parent: to.within, span: c.Span, after: to.after, changes: true,
			setting: setting{serial: s.serial, markers: []*record{mark.by}, backTo: name}}
	}
	s.moveTo(to, append(slices.Clip(s.redo), s.head))
	return nil
}

// A trial is the cost of a block that was taken back.
type trial struct {
	nodes, steps int
	made         int64
	elapsed      time.Duration
	verdict      Verdict
	stopped      string // the limit that ended it
}

// compare is also `try`, which has one block.
func (s *Session) compare(c call) error {
	if err := s.sweep(); err != nil {
		return err
	}
	changed, position, samples, found := s.changed, s.position, s.current.samples, s.current.found
	limit, frames := s.limit, s.frames()
	locals := make([][]value.Value, len(frames))
	for i, f := range frames {
		locals[i] = slices.Clone(f.slots)
	}
	start := s.snapshot()
	var trials []trial
	for _, block := range c.Blocks {
		s.changed = changed
		t, err := s.runTrial(block)
		if f, ok := errors.AsType[*fault](err); ok && f.message == "" {
			s.reword(f) // while the names that it speaks of are still there
		}
		s.restore(start)
		s.limit = limit
		s.beginBudget()
		s.changed, s.head, s.redo = changed, position.head, position.redo
		s.current.samples, s.current.found = samples, found
		for i, f := range frames {
			copy(f.slots, locals[i])
		}
		if err != nil && !isJump(err) {
			return err
		}
		if trials = append(trials, t); err != nil {
			s.showTrials(c.Blocks, trials)
			return err
		}
	}
	s.showTrials(c.Blocks, trials)
	return nil
}

func (s *Session) runTrial(block syntax.Block) (trial, error) {
	s.beginBudget()
	before, began := s.prover.Stats(), time.Now()
	var jump error // a block that ends in `break` or `return` has run all the same
	err := s.execBlock(block)
	if isJump(err) {
		jump, err = err, nil
	}
	if err == nil {
		err = s.prover.Settle()
	}
	after := s.prover.Stats()
	t := trial{steps: after.Steps - before.Steps, made: after.TotalNodes - before.TotalNodes, elapsed: time.Since(began), verdict: s.verdict()}
	if stopped := s.asStopped(err); stopped != nil && stopped.ByCommand {
		t.stopped = stopped.Reason
		return t, nil
	}
	if b, ok := s.resultBDD(); ok && err == nil {
		s.lift()
		t.nodes, err = s.prover.Size(b)
	}
	return t, cmp.Or(err, jump)
}

func (t trial) ending() Span {
	switch {
	case t.stopped != "":
		return Span{t.stopped, StyleBad}
	case t.verdict == Unsatisfiable:
		return Span{"refutes the formula", StyleGood}
	case t.verdict == Satisfiable:
		return Span{"finds a model", StyleGood}
	}
	return Span{}
}

func (s *Session) showTrials(blocks []syntax.Block, trials []trial) {
	if t := trials[0]; len(trials) == 1 {
		line := Line{{fmt.Sprintf("tried: %s nodes, %s steps, %s made, %s", commas(t.nodes), signedCommas(t.steps), commas(int(t.made)), duration(t.elapsed)), StylePlain}}
		if t.stopped != "" {
			line = Line{{fmt.Sprintf("tried: stopped after %s steps, %s", commas(t.steps), duration(t.elapsed)), StylePlain}}
		}
		if ending := t.ending(); ending.Text != "" {
			line = append(line, Span{Text: "; "}, ending)
		}
		s.emit(Text{[]Line{append(line, Span{"; taken back", StyleFaint})}})
		return
	}
	table := Table{Columns: []Column{{"", true}, {"block", false}, {"nodes", true}, {"nodes made", true}, {"steps", true}, {"time", true}, {"", false}}}
	fewest := -1
	for i, t := range trials {
		if t.stopped == "" && (fewest < 0 || t.steps < trials[fewest].steps) {
			fewest = i
		}
	}
	for i, t := range trials {
		nodes, steps := cell(commas(t.nodes)), cell(commas(t.steps))
		if t.stopped != "" {
			nodes = cell("-")
		} else if t.steps == trials[fewest].steps {
			steps[0].Style = StyleGood
		}
		inside := syntax.Span{Start: blocks[i].Start + 1, End: blocks[i].End - 1}
		table.Rows = append(table.Rows, []Line{
			cell(strconv.Itoa(i + 1)), cell(syntax.Shorten(s.headline(inside), 36)),
			nodes, cell(commas(int(t.made))), steps, cell(duration(t.elapsed)), {t.ending()},
		})
	}
	s.emit(table)
}

func limitSetter(set func(*Limits, int64)) func(*Session, call) error {
	return func(s *Session, c call) error {
		n, err := c.integer(0, "a limit")
		if err != nil {
			return err
		}
		if n < 1 {
			return mistake(c.pos(0), "a limit must be 1 or more").hinted("`limit off` lifts the limits")
		}
		// What was put off belongs to the commands before this one.
		if err := s.prover.Settle(); err != nil {
			return err
		}
		set(&s.limit, n)
		s.beginBudget()
		return s.prover.Sweep(s.scope, s.roots) // only a sweep can tell which nodes live
	}
}

func (s *Session) limitOff(call) error {
	s.limit = Limits{}
	s.beginBudget()
	return nil
}

func (s *Session) showLimits(call) error {
	s.say(s.describeLimits())
	return nil
}

func (s *Session) describeLimits() string {
	describe := func(n int64) string {
		if n == 0 {
			return "off"
		}
		return commas(int(n))
	}
	return fmt.Sprintf("nodes %s, steps %s, seconds %s", describe(s.limit.Nodes), describe(s.limit.Steps), describe(int64(s.limit.Time.Seconds())))
}
