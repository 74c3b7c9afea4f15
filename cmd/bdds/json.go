package main

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"strings"

	"bdds/internal/front"
	"bdds/internal/layout"
	"bdds/lang"
)

// An evaluator runs one input under the limits. SIGINT stops it, and does nothing between inputs.
type evaluator func(ctx context.Context, input lang.Input, after func(lang.Verdict)) error

// serve gives a prompt's session to a front end that another program talks to.
func (a *app) serve(ctx context.Context, options lang.Options, flags limitFlags, frontEnd func(context.Context, *lang.Session, evaluator) error) error {
	defer a.guard.IgnoreInterrupts()()
	_, limits := flags.apply(false)
	options.Interactive, options.Files = true, a.newFiles()
	o, err := a.perform(ctx, job{options: options, limits: flags, work: func(ctx context.Context, session *lang.Session) error {
		return frontEnd(ctx, session, func(ctx context.Context, input lang.Input, after func(lang.Verdict)) error {
			ctx, release := a.guard.Command(ctx, limits)
			defer release()
			return session.EvalEach(ctx, input, after)
		})
	}})
	if err == nil && o.stopped != "" {
		return errors.New(o.stopped)
	}
	return err
}

// A reply is the line that answers a statement. A failed one is taken back, so its figures are those from before.
type reply struct {
	OK      bool    `json:"ok"`
	Output  string  `json:"output"`
	Nodes   int     `json:"nodes"`
	Steps   int64   `json:"steps"`
	Verdict *string `json:"verdict"`
	More    bool    `json:"more,omitempty"` // another statement of the same line is answered next
	Error   string  `json:"error,omitempty"`
	Line    int     `json:"line,omitempty"`
	Column  int     `json:"column,omitempty"`
	Hint    string  `json:"hint,omitempty"`
}

// A replier gathers a session's results into replies.
type replier struct {
	state   reply // the figures and the verdict
	output  strings.Builder
	replies []reply
}

func (r *replier) show(result lang.Result) {
	if status, ok := result.(lang.Status); ok {
		r.state.Nodes, r.state.Steps = status.Nodes, status.Steps
		return
	}
	for _, line := range (layout.Page{}).Result(result) {
		r.output.WriteString(line + "\n")
	}
}

// add ends a reply.
func (r *replier) add() *reply {
	if n := len(r.replies); n > 0 {
		r.replies[n-1].More = true
	}
	r.replies = append(r.replies, r.state)
	added := &r.replies[len(r.replies)-1]
	added.Output = r.output.String()
	r.output.Reset()
	return added
}

func (r *replier) succeed(verdict lang.Verdict) {
	if r.state.Verdict = nil; verdict.Decided() {
		r.state.Verdict = new(verdict.String())
	}
	r.add().OK = true
}

// fail gives an error that has no place in the input, such as one in a data file, that of the input's beginning.
func (r *replier) fail(f front.Failure, input lang.Input) {
	for _, detail := range f.Detail {
		r.show(detail)
	}
	added := r.add()
	added.Error, added.Line, added.Column, added.Hint = f.Message, f.Line, f.Col, f.Hint
	if f.File != input.File {
		added.Error, added.Line, added.Column = f.Headline(), input.Line, 1
	}
}

// answerInJSON is `bdds --json`.
func (a *app) answerInJSON(ctx context.Context, limits limitFlags) error {
	var r replier
	out := json.NewEncoder(os.Stdout)
	out.SetEscapeHTML(false)
	return a.serve(ctx, lang.Options{Output: r.show}, limits, func(ctx context.Context, session *lang.Session, eval evaluator) (err error) {
		reader := front.NewReader(ctx, os.Stdin, session, io.Discard)
		defer reader.Close()
		for input := (lang.Input{File: "<stdin>", Line: 1}); !session.Done() && ctx.Err() == nil; input.Line += 1 + strings.Count(input.Text, "\n") {
			if input.Text, err = reader.Read(); errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
			r.replies = nil
			if err := eval(ctx, input, r.succeed); err != nil {
				r.fail(front.FailureOf(err), input)
				a.status = exitFailure
			}
			for _, reply := range r.replies {
				if err := out.Encode(reply); err != nil {
					return err
				}
			}
		}
		return context.Cause(ctx)
	})
}
