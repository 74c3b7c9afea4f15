package main

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"bdds/cmd/bdds/internal/guard"
	"bdds/lang"
)

// A job is one session from beginning to end, under limits.
type job struct {
	options lang.Options // except the limits and the width
	limits  limitFlags
	work    func(context.Context, *lang.Session) error
}

// An outcome is the result of a job that did not fail.
type outcome struct {
	lang.Summary
	stopped string // the limit or the signal that ended it early
}

// perform runs a job. It returns within a second of a limit or a signal, whatever the work does.
func (a *app) perform(ctx context.Context, j job) (outcome, error) {
	var limits guard.Limits
	j.options.Limits, limits = j.limits.apply(!j.options.Interactive)
	if !j.options.Interactive { // at the prompt each command has the limits to itself
		var release context.CancelFunc
		ctx, release = guard.Within(ctx, limits)
		defer release()
	}

	var lastSeen atomic.Pointer[lang.Progress]
	var over atomic.Bool
	defer over.Store(true)
	show, log := j.options.Output, j.options.Progress
	j.options.Width = a.console.Width
	j.options.Output = func(result lang.Result) {
		if !over.Load() {
			show(result)
		}
	}
	j.options.Progress = func(progress lang.Progress) {
		if lastSeen.Store(&progress); over.Load() {
			return
		}
		if log != nil {
			log(progress)
		}
		a.console.Progress(progress)
	}

	start := time.Now()
	var summary lang.Summary
	abandoned, err := guard.Run(ctx, func() (err error) {
		summary, err = j.complete(ctx)
		return err
	})
	var o outcome
	if !abandoned {
		o.Summary = summary
	} else if seen := lastSeen.Load(); seen != nil {
		o.Summary = seen.SoFar
	}
	if abandoned && j.options.Proof != "" {
		o.Notes = []string{"no proof was saved in " + j.options.Proof + ": an earlier file is left as it was"}
	}
	o.Elapsed = time.Since(start)
	if err == nil {
		return o, nil
	}
	if !o.noteStop(ctx, err) {
		return o, a.failure(ctx, err, o.Notes)
	}
	if o.Verdict == lang.NoVerdict {
		o.Verdict = lang.Unknown
	}
	return o, nil
}

// complete finishes the session even if the work failed, since a refutation is saved in any case.
func (j job) complete(ctx context.Context) (lang.Summary, error) {
	session, err := lang.NewSession(j.options)
	if err != nil {
		return lang.Summary{}, err
	}
	defer session.Close()
	failure := j.work(ctx, session)
	if ctx.Err() != nil {
		ctx = context.WithoutCancel(ctx) // the guard's grace period bounds what follows
	}
	summary, err := session.Finish(ctx)
	if err == nil {
		return summary, failure
	}
	summary.Verdict, summary.Models, summary.Move, summary.Verified = lang.NoVerdict, nil, nil, false
	if _, stopped := errors.AsType[*lang.Stopped](failure); failure == nil || stopped {
		return summary, err
	}
	return summary, failure
}

// noteStop records which limit or signal lies behind err, and reports whether one does.
func (o *outcome) noteStop(ctx context.Context, err error) bool {
	stopped, bySession := errors.AsType[*lang.Stopped](err)
	stop, byGuard := errors.AsType[*guard.Stop](context.Cause(ctx))
	switch {
	case byGuard && (bySession || errors.Is(err, stop) || errors.Is(err, context.Canceled)):
		o.stopped = stop.Reason
	case bySession && ctx.Err() == nil && !stopped.ByCommand:
		o.stopped = stopped.Reason
	}
	return o.stopped != ""
}

// notedError is a failure, and what became of the outputs.
type notedError struct {
	error
	notes []string
}

func (e notedError) Unwrap() error { return e.error }

func (a *app) failure(ctx context.Context, err error, notes []string) error {
	if cause := context.Cause(ctx); cause != nil && errors.Is(a.console.Flush(), cause) {
		err = cause // the work was stopped because standard output had failed
	}
	return notedError{err, notes}
}
