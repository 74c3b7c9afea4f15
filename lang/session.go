package lang

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"bdds/bddcore"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout"
	"bdds/scripts"
)

// A Session holds a formula, its proof, and the names and history of a script or a prompt.
type Session struct {
	opts    Options
	table   *table
	files   *proofout.Files
	outputs outputs
	log     *proofout.Log
	prover  *bddcore.Prover // made by begin, once it is known whether to spool
	began   time.Time

	sources       syntax.FileSet
	edits         map[syntax.Pos]edit // what `write script` changes in the source
	includes      int
	slots         map[string]int32
	slotNames     []string
	boundByCalls  map[string]bool // variables and groups that some function makes
	functionsMove bool            // some function holds a command that moves through the history

	names
	history
	execution
	watch

	tracer *tracer // nil unless `trace` is on
	course *course // nil unless a lesson is under way

	epoch     int     // counts snapshots; a family of an earlier epoch is shared with one
	announced Verdict // at the prompt
	failure   error   // how the script or Solve ended
	models    int     // how many Finish looks for
	solving   bool    // the formula came through Solve
	done      bool
}

// names is the part of the state that the prover does not hold.
type names struct {
	globals      value.Vector
	declarations []declaration
}

// execution is the state of the statement that is running.
type execution struct {
	unit               unit
	running            syntax.Stmt
	atPrompt           bool
	unitBegan, sampled time.Time
	frame              *frame
	loops              []loop
	whiles             int           // `while` loops under way
	scope              bddcore.Scope // sweeps free only what is younger
	calls              int
	callNesting        int
	returned           value.Value
	result             value.Value            // of the last assignment or expression, for the status line
	groups             []*[]proofout.ClauseID // for each open `group`, the clauses defined or derived in it
	literals           []proofout.Lit         // scratch
}

// NewSession opens the outputs, so that a bad path is reported before any work.
// The caller must Close the session.
func NewSession(opts Options) (*Session, error) {
	s := &Session{
		opts: opts, table: newTable(), files: opts.Files, began: time.Now(), models: 1,
		edits: map[syntax.Pos]edit{}, slots: map[string]int32{}, boundByCalls: map[string]bool{},
	}
	if s.files == nil {
		s.files = new(proofout.Files)
	}
	if err := s.openOutputs(); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// begin makes the prover, if there is none yet, for commands with these traits.
func (s *Session) begin(traits trait) {
	if s.prover != nil {
		return
	}
	s.charting = traits&charts != 0
	if s.opts.Interactive {
		traits |= moves
	}
	if traits&(looksBack|moves) != 0 {
		s.log = proofout.NewSpool()
	} else {
		s.log = proofout.NewStream(s.outputs.sinks()...)
	}
	s.prover = bddcore.New(bddcore.Options{Log: s.log, Watch: s.poll})
	s.keepsSnapshots = traits&moves != 0
	s.keepsRecords = traits&(moves|recalls|charts) != 0
	s.head = &record{}
	if s.keepsSnapshots {
		s.head.after = s.snapshot()
	}
}

// readScript reads the text of a file.
func (s *Session) readScript(ctx context.Context, path string) (*syntax.File, error) {
	in, err := s.files.Open(ctx, path, proofout.RoleScript)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	text, err := in.Text(syntax.MaxSource)
	if err != nil {
		return nil, err
	}
	return s.sources.Add(in.Name(), filepath.Dir(path), text, 1)
}

// findScript reads a file, or takes the example of that name if there is no such file.
func (s *Session) findScript(ctx context.Context, path string) (*syntax.File, error) {
	info, err := os.Stat(path)
	missing := errors.Is(err, fs.ErrNotExist) && path != "-"
	if text, ok := scripts.Source(path); ok && (missing || err == nil && info.IsDir()) {
		return s.sources.Add(strings.TrimSuffix(path, ".bdds")+".bdds", ".", text, 1)
	}
	file, err := s.readScript(ctx, path)
	if hint := didYouMean(strings.TrimSuffix(path, ".bdds"), scripts.Names()); missing && hint != "" {
		err = fmt.Errorf("%w; %s", err, hint)
	}
	return file, err
}

// RunScript checks and runs the script in a file ("-" is standard input), or the
// embedded script of that name if there is no such file. What ran before an
// error stands. It is called at most once, and before any Eval.
func (s *Session) RunScript(ctx context.Context, path string) error {
	s.enter(ctx)
	units, traits, err := s.checkScript(ctx, path)
	s.begin(traits)
	err = s.publish(err)
	for i := 0; err == nil && i < len(units) && !s.done; i++ {
		err = s.runUnit(units[i])
		units[i] = unit{} // a long script's tree is freed as it runs
	}
	// A conjunction that was put off may be false, and a refutation counts even if the script then failed.
	if !isStop(err) {
		if settling := s.publish(s.prover.Settle()); err == nil {
			err = settling
		}
	}
	s.failure, s.announced = err, NoVerdict
	return err
}

// checkScript parses and resolves a whole script, so that a slip in its last line is found before the work.
func (s *Session) checkScript(ctx context.Context, path string) ([]unit, trait, error) {
	file, err := s.findScript(ctx, path)
	if err != nil {
		return nil, 0, err
	}
	r := s.newResolver(ctx, false)
	r.including = []string{realPath(path)}
	var units []unit
	err = r.each(file, func(stmt syntax.Stmt) error {
		u, err := r.topLevel(stmt)
		units = append(units, u)
		return cmp.Or(err, s.tick())
	})
	if err == nil {
		err = r.check(r.deferred)
	}
	if err != nil {
		return nil, 0, err
	}
	for _, name := range slices.Sorted(maps.Keys(s.opts.Params)) {
		if !slices.Contains(r.params, name) {
			return nil, 0, unknownParam(file.Name, name, r.params)
		}
	}
	return units, r.traits, nil
}

func unknownParam(file, name string, params []string) error {
	hint := didYouMean(name, params)
	if hint == "" && len(params) > 0 {
		hint = "it has " + syntax.Shorten(strings.Join(params, ", "), 200)
	} else if hint == "" {
		hint = "it has none"
	}
	return fmt.Errorf("%s: unknown parameter %s; %s", file, quote(name), hint)
}

// Eval runs prompt input, statement by statement, each followed by its Status.
// The first statement that fails is taken back, and those after it are not run.
func (s *Session) Eval(ctx context.Context, in Input) error {
	if !s.opts.Interactive {
		return errors.New("lang: Eval needs Options.Interactive")
	}
	s.begin(0)
	s.enter(ctx)
	s.atPrompt, s.failure, s.includes = true, nil, 0
	file, err := s.sources.Add(in.File, ".", in.Text, max(in.Line, 1))
	if err != nil {
		return err
	}
	r := s.newResolver(ctx, true)
	var failed error
	err = r.each(file, func(stmt syntax.Stmt) error {
		u, err := r.topLevel(stmt)
		if err != nil {
			return err
		}
		s.enter(ctx)
		if failed = s.runUnit(u); failed != nil || s.done {
			return errQuit
		}
		clear(r.bound) // the session knows better now, also after an undo
		clear(r.functions)
		return nil
	})
	if errors.Is(err, errQuit) {
		return failed
	}
	return s.publish(err)
}

// runUnit runs a top-level statement, which is what `undo` takes back and a `limit` bounds.
func (s *Session) runUnit(u unit) error {
	before, steps := s.position, s.prover.Stats().Steps
	s.unit, s.running, s.frame, s.result = u, u.stmt, &frame{slots: make([]value.Value, u.slots)}, value.Value{}
	s.stepwise = u.movesInner || u.calls && s.functionsMove
	s.serial, s.redoable = s.serial+1, s.redo
	s.current = &record{span: u.stmt.Extent(), parent: s.head, loose: u.loose, setting: setting{serial: s.serial, moves: s.stepwise}}
	s.beginBudget()
	s.unitBegan, s.sampled = s.commandTime, s.commandTime
	err := s.exec(u.stmt)
	if errors.Is(err, errQuit) {
		err, s.done = nil, true
	}
	if err == nil && (s.keepsSnapshots || s.charting || s.opts.Verbose || s.limited()) {
		err = s.sweep()
	}
	if err == nil && s.changed && (s.keepsSnapshots || s.charting || s.tracer != nil) {
		err = s.catchUp()
	}
	if err == nil {
		s.traceSteps()
		err = s.tick()
	}
	if err != nil {
		err = s.publish(at(u.stmt.Extent().Start, err))
		// A script's refutation is kept even if the statement that found it fails later.
		if s.atPrompt || s.opts.Interactive && s.verdict() != Unsatisfiable {
			s.position = before
			s.restore(s.head.after)
		} else if s.opts.Interactive {
			s.conclude(before)
		}
		return err
	}
	s.report(steps)
	s.conclude(before)
	if s.atPrompt && s.afterCommand != nil {
		return s.publish(at(u.stmt.Extent().Start, s.afterCommand()))
	}
	return nil
}

// sweep works out what was put off and frees what nobody holds, as a snapshot and a status line need.
func (s *Session) sweep() error {
	if err := s.prover.Settle(); err != nil {
		return err
	}
	if !s.differs() && !s.prover.Crowded() {
		return nil
	}
	return s.prover.Sweep(s.scope, s.roots)
}

// Done reports whether `quit` has been run.
func (s *Session) Done() bool { return s.done }

// Incomplete reports whether prompt input needs another line: a bracket or a
// block is open, or it ends in an operator or a comma.
func Incomplete(text string) bool { return syntax.Incomplete(text) }
