package lang

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/resolve"
	"bdds/lang/internal/show"
	"bdds/lang/internal/source"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/tutor"
	"bdds/proofout"
	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
)

// A Session holds a formula, its proof, and the names and history of a script or a prompt.
type Session struct {
	opts     Options
	table    *interp.Table
	in       *interp.Interp
	resolver *resolve.Resolver

	history  history
	monitor  monitor
	outputs  outputs
	tracer   tracer
	exporter exporter
	tutor    tutor.Tutor

	began   time.Time
	failure error     // how the script or Solve ended
	models  int       // how many Finish looks for
	shown   []cnf.Var // the variables on which they must differ; nil for all
	done    bool
}

// NewSession opens the outputs, so that a bad path is reported before any work.
// The caller must Close the session.
func NewSession(opts Options) (*Session, error) {
	s := &Session{opts: opts, began: time.Now(), models: 1}
	s.table = s.newTable()
	hooks := interp.Hooks{Show: s.show, Width: opts.Width, Progress: opts.Progress,
		AfterProving: s.monitor.afterProving, Sample: s.monitor.sample, LastResult: s.history.lastResult, Rewound: s.history.rewound}
	sources := &source.Set{Files: cmp.Or(opts.Files, new(fileio.Files)), Params: opts.Params}
	s.in = interp.New(s.table, sources, opts.Limits, hooks)
	s.in.Quiet, s.in.Images = opts.Output == nil, opts.Images
	s.resolver = resolve.New(s.table, &s.in.Names, sources, s.in.Budget.Tick)
	s.history = history{in: s.in, inLesson: s.tutor.Teaching, takenBack: opts.TakenBack}
	s.monitor = monitor{in: s.in, history: &s.history, verbose: opts.Verbose, output: opts.Output}
	s.tracer = tracer{in: s.in}
	s.exporter = exporter{&s.history, s.resolver}
	s.tutor = tutor.Tutor{Host: classroom{s}}
	if err := s.outputs.open(opts, sources.Files); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Session) show(r Result) {
	if s.opts.Output != nil {
		s.opts.Output(r)
	}
}

// start makes the prover, if there is none yet, for commands with these needs.
func (s *Session) start(mode interp.Mode) {
	if s.in.Prover != nil {
		return
	}
	if s.opts.Interactive {
		mode |= interp.ShowsSteps
	}
	if s.opts.Core != "" {
		mode |= interp.Spooled
	}
	if s.opts.Verbose {
		mode |= interp.Samples
	}
	s.in.Start(mode, s.outputs.sinks())
	s.history.start()
	warnOfNames(s.in, s.opts, proofout.Endings()...)
}

// RunScript checks and runs the script in a file ("-" is standard input), or the
// embedded script of that name if there is no such file. What ran before an
// error stands. It is called at most once, and before any Eval.
func (s *Session) RunScript(ctx context.Context, path string) error {
	in := s.in
	in.Budget.Enter(ctx)
	statements, mode, err := s.readScript(ctx, path)
	s.start(mode)
	err = in.Publish(err)
	for i := 0; err == nil && i < len(statements) && !s.done; i++ {
		err = s.run(statements[i])
		statements[i] = resolve.Statement{} // a long script's tree is freed as it runs
	}
	// A lazy conjunction may be false, and a refutation counts even if the script then failed.
	if !show.IsStop(err) {
		err = cmp.Or(err, in.Publish(in.Prover.Settle()))
	}
	s.failure, s.monitor.announced = err, NoVerdict
	return err
}

func (s *Session) readScript(ctx context.Context, path string) ([]resolve.Statement, interp.Mode, error) {
	file, err := s.in.Sources.Find(ctx, path)
	if err != nil {
		return nil, 0, err
	}
	statements, err := s.resolver.Script(ctx, file, path)
	var mode interp.Mode
	if strings.Contains(file.Text, olderHeader) {
		mode = interp.ShowsSteps
	}
	for _, stmt := range statements {
		mode |= stmt.Needs
	}
	return statements, mode, err
}

var errNotInteractive = errors.New("lang: Eval and Look need Options.Interactive")

// Eval runs prompt input, statement by statement, each followed by its Status.
// The first statement that fails is taken back, and those after it are not run.
func (s *Session) Eval(ctx context.Context, input Input) error {
	return s.EvalEach(ctx, input, func(Verdict) {})
}

// EvalEach is Eval, and calls after with the verdict so far when a statement has succeeded and shown all its results.
func (s *Session) EvalEach(ctx context.Context, input Input, after func(Verdict)) error {
	if !s.opts.Interactive {
		return errNotInteractive
	}
	s.start(0)
	s.in.Budget.Enter(ctx)
	s.in.AtPrompt, s.failure, s.done = true, nil, false
	return s.eachTyped(input, func(stmt resolve.Statement) error {
		s.in.Budget.Enter(ctx)
		if err := ctx.Err(); err != nil { // a short statement would never ask
			return s.in.Publish(show.At(stmt.Extent().Start, err))
		}
		if err := s.run(stmt); err != nil {
			return err
		}
		if err := s.tutor.AfterCommand(s.in, stmt.Stmt); err != nil {
			return s.in.Publish(show.At(stmt.Extent().Start, err))
		}
		after(s.monitor.announced)
		return nil
	})
}

// eachTyped hands the statements of some input to run, until that fails or the session is done.
func (s *Session) eachTyped(input Input, run func(resolve.Statement) error) (failure error) {
	file, err := s.in.Sources.Add(input.File, ".", input.Text, max(input.Line, 1))
	if err != nil {
		return err
	}
	err = s.resolver.Input(s.in.Context(), file, func(stmt resolve.Statement) error {
		if failure = run(stmt); failure != nil || s.done {
			return interp.ErrQuit
		}
		return nil
	})
	if errors.Is(err, interp.ErrQuit) {
		return failure
	}
	return s.in.Publish(err)
}

// run runs a top-level statement, which is what `undo` takes back and a `limit` bounds.
func (s *Session) run(stmt resolve.Statement) error {
	in, h := s.in, &s.history
	before := h.save(h.head.after)
	afterInner := h.begin(stmt, s.resolver.MovesInside(stmt))
	defer func() { h.current = nil }()
	in.Budget.BeginCommand()
	s.monitor.begin()
	err := in.Run(stmt.Stmt, stmt.Slots, afterInner)
	if errors.Is(err, interp.ErrQuit) {
		err, s.done = nil, true
	}
	if err == nil {
		err = h.settle()
	}
	if err == nil && in.Changed {
		err = in.WriteSteps()
	}
	if err == nil {
		s.tracer.showSteps()
		err = in.Budget.Tick()
	}
	if err == nil {
		c, isCommand := stmt.Stmt.(*syntax.Command)
		s.monitor.report(isCommand && s.table.Commands[c.Row].Effect == interp.Quits)
		h.commit(before.head)
		return nil
	}
	err = in.Publish(show.At(stmt.Extent().Start, err))
	// A script's refutation is kept even if the statement that found it fails later.
	if in.AtPrompt || s.opts.Interactive && !in.ProofIsWhole() {
		h.restore(before)
	} else if s.opts.Interactive {
		h.commit(before.head)
	}
	return err
}

// Done reports whether `quit` has ended the script or the last input.
func (s *Session) Done() bool { return s.done }

// Incomplete reports whether prompt input needs another line: a bracket or a
// block is open, or it ends in an operator or a comma.
func Incomplete(text string) bool { return syntax.Incomplete(text) }

// A classroom is a session as a [tutor.Host].
type classroom struct{ s *Session }

func (c classroom) StartOver() (mark string, err error) {
	c.s.monitor.announced = NoVerdict
	return c.s.history.startOver(), c.s.tracer.set(false)
}

func (c classroom) Run(source string) error {
	return c.s.eachTyped(Input{File: "<lesson>", Text: source}, func(stmt resolve.Statement) error {
		err := c.s.run(stmt)
		if head := c.s.history.head; head.span == stmt.Extent() {
			head.byLesson = true
		}
		return err
	})
}

func (c classroom) Holds(condition string) bool {
	in, h := c.s.in, &c.s.history
	defer h.restore(h.save(h.head.after))
	defer func(on bool) { c.s.tracer.on = on }(c.s.tracer.on)
	c.s.tracer.on = false
	in.Budget.Lift()
	return c.s.eachTyped(Input{File: "<lesson>", Text: "assert " + condition}, func(stmt resolve.Statement) error {
		return in.Run(stmt.Stmt, stmt.Slots, nil)
	}) == nil
}
