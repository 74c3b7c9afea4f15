// Package resolve makes the checks before running, so that a mistake in a
// script's last line is found before the work. It gives each name its slot and
// each command its row, reads the files that are included, and finds the mode
// that the script needs.
package resolve

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/source"
	"bdds/lang/internal/spell"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// Names is what the resolver needs to know of the session's global names.
type Names interface {
	Slot(name string) int32
	Global(name string) value.Value
	Bound() []string
}

// A Resolver serves one session.
type Resolver struct {
	table   *interp.Table
	names   Names
	sources *source.Set
	tick    func() error // reports why the work must stop

	boundByCalls  map[string]bool // variables and groups that some function makes
	functionsMove bool            // some function holds a command that moves through the history
}

// New returns a resolver that calls tick for each statement of a file.
func New(table *interp.Table, names Names, sources *source.Set, tick func() error) *Resolver {
	return &Resolver{table: table, names: names, sources: sources, tick: tick, boundByCalls: map[string]bool{}}
}

// A Statement is a top-level statement that is ready to run.
type Statement struct {
	syntax.Stmt
	Slots      int         // of its frame, for loop variables
	Needs      interp.Mode // of its commands
	Unresolved []Use       // at the prompt: names in its functions that were not bound yet
	movesInner bool
	calls      bool // it calls a function of the user
}

// A Use is the mention of a name that was not bound when the resolver came to it.
type Use struct {
	name    *syntax.Name
	call    *syntax.Call // if it is called
	leading bool         // it begins a statement, and so may be a misspelled command
}

// A pass resolves one script, or one input at the prompt.
type pass struct {
	*Resolver
	ctx    context.Context
	prompt bool    // a function may mention what will be typed later
	review *Review // if set, the pass goes on after a mistake

	bound     map[string]bool // global names that the statements so far bind
	functions map[string]bool // those of them that `def` binds
	params    []string
	strings   map[string]*string // the values of those that are known to be strings
	settings  map[string]*string // the same for the settings of the includes under way
	including []string           // the files being read, outermost first
	includes  int

	pending  []Use // to be checked when the top-level statement is whole
	deferred []Use // in blocks, which may run later or never: to be checked when the script is whole
	current  Statement
	start    syntax.Pos  // of the last expression that stood alone
	extent   syntax.Span // of the innermost statement
	locals   map[string]*syntax.Local
	frame    frameInfo
	blocks   int  // around the statement
	depth    int  // of the tree
	stating  bool // inside the argument of a command that states a Boolean function

	openEnd bool                             // a file may have bound names that we cannot see
	unread  []func(context.Context) []string // lists of such names that have not been asked for
}

func (r *Resolver) newPass(ctx context.Context, prompt bool) *pass {
	return &pass{Resolver: r, ctx: ctx, prompt: prompt, bound: map[string]bool{}, functions: map[string]bool{}, locals: map[string]*syntax.Local{},
		strings: map[string]*string{}, settings: map[string]*string{}}
}

// Script parses and resolves a whole script, which must have a parameter for each name that -D sets.
func (r *Resolver) Script(ctx context.Context, file *syntax.File, path string) ([]Statement, error) {
	p := r.newPass(ctx, false)
	p.including = []string{source.RealPath(path)}
	var statements []Statement
	err := p.each(file, func(stmt syntax.Stmt) error {
		s, err := p.topLevel(stmt)
		statements = append(statements, s)
		return cmp.Or(err, r.tick())
	})
	if err == nil {
		err = p.check(p.deferred)
	}
	given := slices.Sorted(maps.Keys(r.sources.Params))
	for i := 0; err == nil && i < len(given); i++ {
		if !slices.Contains(p.params, given[i]) {
			err = unknownParam(file.Name, given[i], p.params)
		}
	}
	if err != nil {
		return nil, err
	}
	return statements, nil
}

func unknownParam(file, name string, params []string) error {
	hint := show.DidYouMean(name, params)
	if hint == "" && len(params) > 0 {
		hint = "it has " + syntax.Shorten(strings.Join(params, ", "), 200)
	} else if hint == "" {
		hint = "it has none"
	}
	return fmt.Errorf("%s: unknown parameter %s; %s", file, show.Quote(name), hint)
}

// Input resolves what was typed, and has each statement run before it reads the next.
func (r *Resolver) Input(ctx context.Context, file *syntax.File, run func(Statement) error) error {
	p := r.newPass(ctx, true)
	return p.each(file, func(stmt syntax.Stmt) error {
		s, err := p.topLevel(stmt)
		if err != nil {
			return err
		}
		clear(p.bound) // once it has run the session knows better, also after an undo
		clear(p.functions)
		return run(s)
	})
}

// MovesInside reports whether a command in one of the statement's blocks, or in a function, may move through the history.
func (r *Resolver) MovesInside(s Statement) bool { return s.movesInner || s.calls && r.functionsMove }

// Unbound returns the name of a use that the prompt let pass, if a script's checks would refuse it now, and else "".
func (r *Resolver) Unbound(u Use) string {
	if r.newPass(context.Background(), false).check([]Use{u}) == nil {
		return ""
	}
	return u.name.Text
}

// firstCommands are the commands of the first release, which only a function of the user hides.
// Any name hides a later one, so that a new command never changes what a script means.
var firstCommands = strings.Fields(`
	a assert back bucket c check clause compare conjoin define draw drop dup exit explain g gauss help hint i include
	limit linear load mark names order param plot print profile prove push q quantify quit r redo report require
	restart s scan schedule solve stack status steps suggest swap trace try tutorial undo var why write`)

// IsCommand reports whether a statement that begins with this word can be a command.
func (r *Resolver) IsCommand(word string) bool {
	kind := r.names.Global(word).Kind
	return r.table.IsCommand(word) && kind != value.FunctionKind && (kind == value.Unset || slices.Contains(firstCommands, word))
}

// frameInfo describes the function, or the top-level statement, that is being resolved.
type frameInfo struct {
	level, slots, loops, deepest int
}

// IsCommand, Yields, Binds, Defining and NotCommand serve the parser.

func (r *pass) IsCommand(word string) bool {
	return r.Resolver.IsCommand(word) && !r.functions[word] && (!r.Binds(word) || !r.Yields(word))
}

func (r *pass) Binds(word string) bool { return r.isBound(word) || r.locals[word] != nil }

func (r *pass) Yields(word string) bool {
	return r.table.IsCommand(word) && !slices.Contains(firstCommands, word)
}

func (r *pass) Defining(name string) { r.functions[name] = true }

func (r *pass) NotCommand(name *syntax.Name) error {
	hint := cmp.Or(spell.Foreign(name.Text), show.DidYouMean(name.Text, r.table.CommandWords()))
	if f := r.table.Functions[name.Text]; f != nil && !f.Bare && !r.isBound(name.Text) {
		return show.Errorf(name.At, "%s is a function, not a command", show.Quote(name.Text)).
			WithHint("call it as " + show.Forms(f.Usage) + ", with no space before the bracket")
	}
	if r.isBound(name.Text) || r.functions[name.Text] || r.table.Functions[name.Text] != nil {
		return show.Errorf(name.At, "%s is not a command", show.Quote(name.Text)).
			WithHint("an operator or `=` may be missing after it; a call or an index takes no space before its bracket")
	}
	return show.Errorf(name.At, "unknown command %s", show.Quote(name.Text)).WithHint(hint)
}
