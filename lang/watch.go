package lang

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"bdds/bddcore"
)

const (
	ticksPerPoll  = 1024
	progressEvery = 100 * time.Millisecond
)

// watch is what can stop a command, and what reports on it meanwhile.
type watch struct {
	ctx        context.Context
	entered    time.Time // the present call of Eval, RunScript or Solve
	stepsEntry int
	reported   time.Time
	ticks      int

	limit       Limits // of the `limit` command, for each command on its own
	commandTime time.Time
	commandBase int // steps before the command
	lifted      bool

	effort int // if positive, the polls that a guess may still take
}

var errEffort = errors.New("this is too much work for a guess")

// enter starts a call of the API.
func (s *Session) enter(ctx context.Context) {
	s.ctx, s.entered, s.lifted = ctx, time.Now(), false
	s.reported, s.commandTime = s.entered, s.entered
	if s.prover != nil {
		s.stepsEntry = s.prover.Stats().Steps
	}
}

func (s *Session) limited() bool { return s.limit != Limits{} }

// beginBudget starts the steps and the time that `limit` allows a command.
func (s *Session) beginBudget() {
	s.commandTime, s.commandBase = time.Now(), s.prover.Stats().Steps
	s.applyLimits()
}

// tighter returns the lower of two limits, of which 0 is none.
func tighter(a, b int64) int64 {
	if a == 0 || b != 0 && b < a {
		return b
	}
	return a
}

// stepBounds gives the number of steps at which each limit is reached.
func (s *Session) stepBounds() (byCommand, bySteps, byClauses int64) {
	bound := func(limit int64, base int) int64 {
		if limit == 0 {
			return 0
		}
		return max(min(limit, 1<<62)+int64(base), 1)
	}
	return bound(s.limit.Steps, s.commandBase), bound(s.opts.Limits.Steps, s.stepsEntry), bound(s.opts.Limits.Clauses, -s.prover.Stats().Clauses)
}

func (s *Session) applyLimits() {
	byCommand, bySteps, byClauses := s.stepBounds()
	s.lifted = false
	s.prover.SetLimits(bddcore.Limits{
		Nodes:  int(tighter(s.limit.Nodes, s.opts.Limits.Nodes)),
		Steps:  int(tighter(byCommand, tighter(bySteps, byClauses))),
		Memory: s.opts.Limits.Memory,
	})
}

// lift suspends the limits, for work that is the session's and not a command's.
func (s *Session) lift() {
	s.lifted = true
	s.prover.SetLimits(bddcore.Limits{Memory: s.opts.Limits.Memory})
}

// tick is called in every loop of the interpreter.
func (s *Session) tick() error {
	if s.ticks++; s.ticks < ticksPerPoll {
		return nil
	}
	s.ticks = 0
	return s.poll()
}

// poll reports why the work must stop, if it must. The prover calls it too.
func (s *Session) poll() error {
	if s.ctx.Err() != nil {
		return s.ctx.Err()
	}
	if s.effort > 0 {
		if s.effort == 1 {
			return errEffort
		}
		s.effort--
	}
	now := time.Now()
	switch limit := s.opts.Limits.Time; {
	case s.lifted:
	case limit > 0 && now.Sub(s.entered) > limit:
		return &Stopped{Reason: fmt.Sprintf("the time limit of %g s is reached", limit.Seconds())}
	case s.limit.Time > 0 && now.Sub(s.commandTime) > s.limit.Time:
		return &Stopped{Reason: fmt.Sprintf("the limit of %s is reached", plural(int(s.limit.Time.Seconds()), "second")), ByCommand: true}
	}
	if s.opts.Progress != nil && s.prover != nil && now.Sub(s.reported) >= progressEvery {
		s.reported = now
		s.opts.Progress(s.progress(now))
	}
	return nil
}

func (s *Session) progress(now time.Time) Progress {
	stats := s.prover.Stats()
	p := Progress{Nodes: stats.Nodes, Steps: int64(stats.Steps), Added: int64(stats.Steps - s.stepsEntry), Elapsed: now.Sub(s.entered)}
	p.SoFar = summarize(stats)
	if s.running != nil {
		p.Command = s.headline(s.running.Extent())
	}
	var rounds []string
	for _, l := range s.loops[:min(len(s.loops), 2)] {
		round := fmt.Sprintf("(%d/%d)", l.round+1, l.list.Len())
		if item := l.list.At(l.round); item.IsInt() && item.Big().IsInt64() {
			round = fmt.Sprintf("= %d %s", item.N, round)
		}
		rounds = append(rounds, l.name+" "+round)
	}
	p.Position = strings.Join(rounds, ", ")
	return p
}

func isStop(err error) bool {
	_, stopped := errors.AsType[*Stopped](err)
	return stopped
}

// asStopped returns what a limit or the end of the context has to say, if err is one of these.
func (s *Session) asStopped(err error) *Stopped {
	if stopped, ok := errors.AsType[*Stopped](err); ok {
		return stopped
	}
	if ended := s.ctx.Err(); ended != nil && (errors.Is(err, ended) || errors.Is(err, context.Cause(s.ctx))) {
		reason := context.Cause(s.ctx)
		if errors.Is(reason, context.Canceled) {
			reason = errors.New("interrupted")
		}
		return &Stopped{Reason: reason.Error(), Interrupted: errors.Is(ended, context.Canceled)}
	}
	limit, ok := errors.AsType[*bddcore.LimitError](err)
	if !ok {
		return nil
	}
	reached := func(n int64, what string, byCommand bool) *Stopped {
		return &Stopped{Reason: fmt.Sprintf("the limit of %s %s is reached", commas(int(n)), what), ByCommand: byCommand}
	}
	switch byCommand, bySteps, _ := s.stepBounds(); {
	case limit.Resource == bddcore.Nodes:
		return reached(limit.Limit, "nodes", limit.Limit == s.limit.Nodes)
	case limit.Resource == bddcore.Memory:
		return reached(limit.Limit>>20, "MB of memory", false)
	case limit.Limit == byCommand:
		return reached(s.limit.Steps, "steps", true)
	case limit.Limit == bySteps:
		return reached(s.opts.Limits.Steps, "steps", false)
	}
	return reached(s.opts.Limits.Clauses, "clauses", false)
}
