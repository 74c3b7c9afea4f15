// Package interp evaluates expressions and runs statements on a prover.
//
// An [Interp] is all that a command or a built-in function gets besides its
// arguments. It knows nothing of the history, the output files or the tutor:
// the session that owns those hears of what happens through [Hooks].
package interp

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/picture"
	"bdds/lang/internal/show"
	"bdds/lang/internal/source"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout"
	"bdds/proofout/cnf"
	"bdds/proofout/formats"
	"bdds/proofout/pb"
)

// ShownItems is the most variables or clauses that a message lists.
const ShownItems = 200

// An Interp is the state that statements work on.
type Interp struct {
	Prover  *bddcore.Prover // nil until Start
	Log     *proofout.Log
	Names   Names
	Budget  Budget
	Sources *source.Set

	AtPrompt  bool // statements are typed, and do not come from a script
	Quiet     bool // the caller shows no result, so a costly one can be spared
	Images    bool // the caller shows pictures as SVG
	Solving   bool // the formula came from the command line, so its variables are known by number
	Changed   bool // formula, order, names, stack or proof differ from the history's last record
	Muted     bool // a block runs for the second time, only to be measured: it shows nothing and writes no file
	Notes     Notes
	Asked     Asked
	Objective Objective

	Piped map[string]any // by path, the graphs and circuits that came from pipes

	BarePictures bool // they leave out the 0 leaf and the nodes' names

	side        *Side // the last answer; see Side
	sideLogs    []*proofout.Log
	proofWanted bool // by a sink

	guesses []guess
	mode    Mode
	table   *Table
	hooks   Hooks
	execution
}

// Asked is how a formula from the command line is to be answered, which is said even at a limit.
type Asked struct {
	Projected bool           // by a projected count
	Weighted  bool           // by a weighted count
	QBF       bool           // as a quantified formula, even with no prefix
	Format    formats.Format // whose spelling a model takes
	Helpers   int            // the formula's last variables, which encode constraints and are left out of a model
}

// Objective is what outlasts a `minimize` or `maximize`. Each part may be nil.
type Objective struct {
	Loaded  *pb.Objective // that of a file
	Optimum *big.Int      // the last one that was proved
}

// Hooks are the calls that go up to the session.
type Hooks struct {
	Show         func(show.Result)
	Width        func() int          // columns of the terminal; may be nil
	Progress     func(show.Progress) // may be nil
	AfterProving func(*syntax.Command) error
	Sample       func(nodes int)            // of a result inside the running command
	LastResult   func() (bddcore.BDD, bool) // the BDD of the last status line
	Rewound      func()                     // the proof has begun anew
}

// Notes are what the commands of a top-level statement leave for its record in the history.
type Notes struct {
	UsesStepNumbers bool
	Shown           []Exhibit // the beginning of what it showed
	Unlisted        bool      // a report has what it showed, and not the statement
	Source          string    // if set, a report shows it in place of the statement
	// Expand, if set, writes the steps that a strategy found as statements, and reports whether it could.
	Expand func(io.Writer) bool
}

// An Exhibit is one thing that a report shows: a result, a paragraph or a picture.
type Exhibit struct {
	Result  show.Result
	Note    string
	Picture *picture.Graph
}

// execution is the state of the top-level statement that is running.
type execution struct {
	top, running syntax.Stmt
	afterInner   func(syntax.Stmt) error // if set, follows each statement in a block
	loops        []loop
	settings     []Setting // of the includes under way
	warned       []syntax.Pos
	whiles       int           // `while` loops under way
	scope        bddcore.Scope // sweeps free only what is younger
	calls        int
	callNesting  int
	returned     value.Value
	result       value.Value       // of the last assignment or expression, for the status line
	groups       []*[]cnf.ClauseID // for each open `group`, the clauses defined or derived in it
	literals     []cnf.Lit         // scratch
}

// New returns an interpreter that has names, and no prover yet: the log depends on what the script needs.
func New(table *Table, sources *source.Set, limits Limits, hooks Hooks) *Interp {
	in := &Interp{Sources: sources, Piped: map[string]any{}, Names: Names{slots: map[string]int32{}}, Budget: Budget{caller: limits}, table: table, hooks: hooks}
	if hooks.Progress != nil {
		in.Budget.report = in.reportProgress
	}
	return in
}

// Start makes the prover. A log that the mode does not want spooled goes to the sinks as it is written.
func (in *Interp) Start(mode Mode, sinks []proofout.Sink) {
	if in.Log = proofout.NewStream(sinks...); mode.Has(Spooled) {
		in.Log = proofout.NewSpool()
	}
	in.Prover = bddcore.New(bddcore.Options{Log: in.Log, Watch: in.Budget.Poll})
	in.Budget.prover, in.proofWanted = in.Prover, len(sinks) > 0
	if in.SetMode(mode); mode.Has(AsStated) {
		in.Prover.LeaveOut(bddcore.Lemmas | bddcore.Simplifying | bddcore.Symmetry)
	}
}

// Mode returns how the session runs at present.
func (in *Interp) Mode() Mode { return in.mode }

// SetMode is for a change of the proof's form; the rest must stay as it was at Start.
func (in *Interp) SetMode(mode Mode) {
	in.mode = mode
	in.Prover.SetShortForm(!mode.Has(PaperForm))
}

// Run runs a top-level statement, whose loops need so many slots. afterInner may be nil.
func (in *Interp) Run(stmt syntax.Stmt, slots int, afterInner func(syntax.Stmt) error) error {
	in.top, in.afterInner, in.result, in.Notes, in.warned = stmt, afterInner, value.Value{}, Notes{}, nil
	in.Names.frame = &frame{slots: make([]value.Value, slots)}
	return in.exec(stmt)
}

// Running returns the innermost statement under way.
func (in *Interp) Running() syntax.Stmt { return in.running }

// TopLevel reports whether the running command is a whole top-level statement.
func (in *Interp) TopLevel() bool { return in.running == in.top }

// Narrating reports whether a command may tell what it did. In a loop or a function it would say too much.
func (in *Interp) Narrating() bool { return len(in.loops) == 0 && in.whiles == 0 && in.calls == 0 }

// Context ends when the caller wants the work to stop.
func (in *Interp) Context() context.Context { return in.Budget.ctx }

// Show hands a result to the caller, and keeps it for a report.
func (in *Interp) Show(r show.Result) {
	in.Keep(Exhibit{Result: r})
	in.ShowOnly(r)
}

// ShowOnly is Show for a result that has no place in a report.
func (in *Interp) ShowOnly(r show.Result) {
	if !in.Muted {
		in.hooks.Show(r)
	}
}

// Keep adds to what a report shows of the running statement.
func (in *Interp) Keep(e Exhibit) {
	const most = 200
	if in.mode.Has(Records) && !in.Muted && len(in.Notes.Shown) < most {
		in.Notes.Shown = append(in.Notes.Shown, e)
	}
}

// Say shows a line of plain text.
func (in *Interp) Say(text string) { in.Show(show.Styled(show.Plain, text)) }

// SayProse shows a paragraph, wrapped to the terminal.
func (in *Interp) SayProse(prose string, style show.Style) {
	in.Show(show.Paragraph(prose, style, in.Width()-1))
}

// Remark tells the user at the prompt what a top-level command has done; a script stays quiet.
func (in *Interp) Remark(text string) {
	if in.AtPrompt && in.TopLevel() {
		in.ShowOnly(show.Styled(show.Faint, text))
	}
}

// Warn shows a warning with its place.
func (in *Interp) Warn(pos syntax.Pos, text string) {
	place := in.Sources.Place(pos)
	in.Show(show.Warning{Text: fmt.Sprintf("%s:%d: warning: %s", place.File, place.Line, text)})
}

// WarnOnce is Warn for a command that may stand in a loop.
func (in *Interp) WarnOnce(pos syntax.Pos, text string) {
	if !slices.Contains(in.warned, pos) {
		in.warned = append(in.warned, pos)
		in.Warn(pos, text)
	}
}

// Width returns the columns that a result may take.
func (in *Interp) Width() int {
	if in.hooks.Width != nil && in.hooks.Width() > 0 {
		return in.hooks.Width()
	}
	return 80
}

// Verdict says what has been shown of the formula.
func (in *Interp) Verdict() show.Verdict {
	switch {
	case in.Side() != nil:
		return in.side.Verdict
	case in.Prover.Verdict() == bddcore.Unsatisfiable:
		return show.Unsatisfiable
	case in.Prover.Stats().Clauses == 0 && !in.Solving && !in.Prover.Quantified():
		return show.NoVerdict
	case in.Prover.Verdict() == bddcore.Satisfiable:
		return show.Satisfiable
	}
	return show.Unknown
}

// VerdictWord names the verdict for a reader.
func (in *Interp) VerdictWord() string {
	if in.Prover.Quantified() && in.ProofIsWhole() {
		return map[show.Verdict]string{show.Satisfiable: "TRUE", show.Unsatisfiable: "FALSE"}[in.Verdict()]
	}
	return in.Verdict().String()
}

// ProofIsWhole reports whether the proof shows the verdict: it is a refutation, or a proof that a quantified formula is true.
func (in *Interp) ProofIsWhole() bool {
	verdict := in.Verdict()
	return verdict.Refutes() || verdict == show.Satisfiable && in.Prover.Quantified()
}

// ResultBDD returns the BDD that a status line speaks of: the statement's own, or else the top.
func (in *Interp) ResultBDD() (b bddcore.BDD, own, ok bool) {
	if in.result.IsBDD() {
		return in.result.BDD(), true, true
	}
	b, ok = in.Prover.Top()
	return b, false, ok
}

// Follow has each result of the prover sampled for `plot`, until stop is called. It is for commands that do many operations.
func (in *Interp) Follow() (stop func()) {
	if in.mode.Measures() {
		in.Prover.SetObserver(in.hooks.Sample)
	}
	return func() { in.Prover.SetObserver(nil) }
}

// Sample records the size of a result for `plot`.
func (in *Interp) Sample(nodes int) { in.hooks.Sample(nodes) }

// LastResult returns the BDD of the last status line, if the history has kept it.
func (in *Interp) LastResult() (bddcore.BDD, bool) { return in.hooks.LastResult() }
