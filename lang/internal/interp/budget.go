package interp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"bdds/bddcore"
	"bdds/lang/internal/show"
	"bdds/proofout/cnf"
)

const (
	ticksPerPoll  = 1024
	progressEvery = 100 * time.Millisecond
)

// Limits bound a call of RunScript or Solve, or one command of Eval. Zero is no limit.
type Limits struct {
	Time    time.Duration
	Nodes   int64 // living nodes
	Steps   int64
	Clauses int64 // the formula's clauses and the steps together
	Memory  int64 // bytes of the whole program, asked before a table of the prover grows
}

// A Budget stops work at a limit or at the end of the caller's context, and reports on it meanwhile.
type Budget struct {
	Command Limits // set by `limit`, for each command on its own

	caller  Limits // for the whole call of Eval, RunScript or Solve
	ctx     context.Context
	ended   atomic.Bool // ctx has, so that Tick need not ask it
	unwatch func() bool // stops the watch that sets ended
	prover  *bddcore.Prover
	lifted  bool

	call, command moment // when they began
	commands      int    // begun so far
	ticks         int
	guessPolls    int // if positive, the polls that Guess may still take

	report   func(elapsed time.Duration, added int) // may be nil
	reported time.Time
}

type moment struct {
	time  time.Time
	steps int
}

func (b *Budget) now() moment {
	if b.prover == nil {
		return moment{time: time.Now()}
	}
	return moment{time.Now(), b.prover.Stats().Steps}
}

// Enter starts a call of the API.
func (b *Budget) Enter(ctx context.Context) {
	if b.unwatch != nil {
		b.unwatch()
	}
	b.ended.Store(false)
	b.unwatch = context.AfterFunc(ctx, func() { b.ended.Store(true) })
	b.ctx, b.call, b.lifted = ctx, b.now(), false
	b.reported, b.command.time = b.call.time, b.call.time
}

// BeginCommand starts the steps and the time that `limit` allows a command.
func (b *Budget) BeginCommand() {
	b.command = b.now()
	b.commands++
	b.Apply()
}

// LastBegun tells the last call of BeginCommand from all others, and gives the proof's steps at that time.
func (b *Budget) LastBegun() (serial, steps int) { return b.commands, b.command.steps }

// Limited reports whether `limit` has set any limit.
func (b *Budget) Limited() bool { return b.Command != Limits{} }

// String describes the limits that `limit` has set.
func (b *Budget) String() string {
	describe := func(n int64) string {
		if n == 0 {
			return "off"
		}
		return show.Commas(n)
	}
	return fmt.Sprintf("nodes %s, steps %s, seconds %s", describe(b.Command.Nodes), describe(b.Command.Steps), describe(int64(b.Command.Time.Seconds())))
}

// tighter returns the lower of two limits, of which 0 is none.
func tighter(a, b int64) int64 {
	if a == 0 || b != 0 && b < a {
		return b
	}
	return a
}

// stepBounds gives the number of steps at which each limit is reached.
func (b *Budget) stepBounds() (byCommand, bySteps, byClauses int64) {
	bound := func(limit int64, base int) int64 {
		if limit == 0 {
			return 0
		}
		return max(min(limit, 1<<62)+int64(base), 1)
	}
	return bound(b.Command.Steps, b.command.steps), bound(b.caller.Steps, b.call.steps), bound(b.caller.Clauses, -b.prover.Stats().Clauses)
}

// Apply hands the limits to the prover.
func (b *Budget) Apply() {
	byCommand, bySteps, byClauses := b.stepBounds()
	b.lifted = false
	b.prover.SetLimits(bddcore.Limits{
		Nodes:  int(tighter(b.Command.Nodes, b.caller.Nodes)),
		Steps:  int(tighter(byCommand, tighter(bySteps, byClauses))),
		Memory: b.caller.Memory,
	})
}

// Lift suspends the limits until Apply, for work that is the session's and not a command's.
func (b *Budget) Lift() {
	b.lifted = true
	b.prover.SetLimits(bddcore.Limits{Memory: b.caller.Memory})
}

// Tick is called in every loop of the interpreter, and polls now and then. It sees
// the context's end at once, since a single statement can take megabytes.
func (b *Budget) Tick() error {
	if b.ticks++; b.ticks < ticksPerPoll && !b.ended.Load() {
		return nil
	}
	b.ticks = 0
	return b.Poll()
}

// Heavy counts a step, such as one on big integers, that may take as long as thousands of others.
func (b *Budget) Heavy() { b.ticks += ticksPerPoll / 16 }

var errGuess = errors.New("this is too much work for a guess")

// Guess runs work for at most so many polls, and reports whether it finished within them and within the limits.
func (b *Budget) Guess(polls int, work func() error) (finished bool, err error) {
	b.guessPolls = polls
	err = work()
	b.guessPolls = 0
	if _, limited := errors.AsType[*bddcore.LimitError](err); limited || errors.Is(err, errGuess) {
		return false, nil
	}
	return err == nil, err
}

// Poll reports why the work must stop, if it must. The prover calls it too.
func (b *Budget) Poll() error {
	if b.ctx.Err() != nil {
		return b.ctx.Err()
	}
	if b.guessPolls == 1 {
		return errGuess
	}
	b.guessPolls = max(0, b.guessPolls-1)
	now := time.Now()
	switch {
	case b.lifted:
	case b.caller.Time > 0 && now.Sub(b.call.time) > b.caller.Time:
		return &show.Stopped{Reason: fmt.Sprintf("the time limit of %g s is reached", b.caller.Time.Seconds())}
	case b.Command.Time > 0 && now.Sub(b.command.time) > b.Command.Time:
		return &show.Stopped{Reason: fmt.Sprintf("the limit of %s is reached", show.Plural(int(b.Command.Time.Seconds()), "second")), ByCommand: true}
	}
	if b.report != nil && b.prover != nil && now.Sub(b.reported) >= progressEvery {
		b.reported = now
		b.report(now.Sub(b.call.time), b.prover.Stats().Steps-b.call.steps)
	}
	return nil
}

// Stopped returns what a limit or the end of the context has to say, if err is one of these.
func (b *Budget) Stopped(err error) *show.Stopped {
	if stopped, ok := errors.AsType[*show.Stopped](err); ok {
		return stopped
	}
	if ended := b.ctx.Err(); ended != nil && (errors.Is(err, ended) || errors.Is(err, context.Cause(b.ctx))) {
		reason := context.Cause(b.ctx)
		if errors.Is(reason, context.Canceled) {
			reason = errors.New("interrupted")
		}
		return &show.Stopped{Reason: reason.Error(), Interrupted: errors.Is(ended, context.Canceled)}
	}
	limit, ok := errors.AsType[*bddcore.LimitError](err)
	if !ok {
		return nil
	}
	reached := func(n int64, what string, byCommand bool) *show.Stopped {
		return &show.Stopped{Reason: fmt.Sprintf("the limit of %s %s is reached", show.Commas(n), what), ByCommand: byCommand}
	}
	switch byCommand, bySteps, _ := b.stepBounds(); {
	case limit.Resource == bddcore.Nodes:
		return reached(limit.Limit, "nodes", limit.Limit == b.Command.Nodes)
	case limit.Resource == bddcore.Memory:
		return reached(limit.Limit>>20, "MB of memory", false)
	case limit.Limit == byCommand:
		return reached(b.Command.Steps, "steps", true)
	case limit.Limit == bySteps:
		return reached(b.caller.Steps, "steps", false)
	}
	return reached(b.caller.Clauses, "clauses", false)
}

// Summary gives the figures so far, with no verdict.
func (in *Interp) Summary() show.Summary {
	subject, _, _ := in.Subject()
	if in.Budget.prover != in.Prover { // one that is at work aside
		subject = in.Budget.prover
	}
	stats := subject.Stats()
	return show.Summary{
		Variables: stats.Variables, Clauses: stats.Clauses, Quantified: in.Prover.Quantified() || in.Asked.QBF, Projected: in.Asked.Projected,
		Weighted: in.Asked.Weighted, Format: in.Asked.Format,
		ProofClauses: int64(stats.Clauses + stats.Steps), MaxLive: stats.MaxLive, PeakNodes: stats.PeakNodes,
	}
}

// PlainModel returns a model as a Summary has it.
func (in *Interp) PlainModel(model []cnf.Lit) []int32 {
	plain := slices.Grow([]int32(nil), len(model))
	for _, lit := range model[:len(model)-in.Asked.Helpers] {
		plain = append(plain, int32(lit))
	}
	return plain
}

func (in *Interp) reportProgress(elapsed time.Duration, added int) {
	stats := in.Budget.prover.Stats()
	p := show.Progress{Nodes: stats.Nodes, Steps: int64(stats.Steps), Added: int64(added), Elapsed: elapsed, SoFar: in.Summary()}
	if side := in.Side(); side != nil && side.Verdict == show.Satisfiable {
		p.SoFar.Verdict, p.SoFar.Objective, p.SoFar.Models = side.Verdict, side.Objective, [][]int32{in.PlainModel(side.Model)}
	}
	if in.running != nil {
		p.Command = in.Sources.Headline(in.running.Extent())
	}
	var rounds []string
	for _, l := range in.loops[:min(len(in.loops), 2)] {
		round := fmt.Sprintf("(%d/%d)", l.round+1, l.rounds())
		if item := l.list.At(l.round * l.width); !l.parts && item.IsInt() && item.Big().IsInt64() {
			round = fmt.Sprintf("= %d %s", item.N, round)
		}
		rounds = append(rounds, l.vars[0].Text+" "+round)
	}
	p.Position = strings.Join(rounds, ", ")
	in.hooks.Progress(p)
}
