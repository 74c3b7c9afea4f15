package lang

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"bdds/lang/internal/spell"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// A resolver makes the checks before running, on a script or on one input at
// the prompt. It gives each name its slot and each command its row, and reads
// the files that are included.
type resolver struct {
	s      *Session
	ctx    context.Context
	prompt bool // a function may mention what will be typed later

	bound     map[string]bool // global names that the statements so far bind
	functions map[string]bool // those of them that `def` binds
	params    []string
	including []string // the files being read, outermost first
	traits    trait    // of all commands

	pending  []use // to be checked when the top-level statement is whole
	deferred []use // in blocks, which may run later or never: to be checked when the script is whole
	unit     unit
	start    syntax.Pos // of the last expression that stood alone
	locals   map[string]*syntax.Local
	frame    frameInfo
	blocks   int  // around the statement
	depth    int  // of the tree
	stating  bool // inside the argument of a command that states a Boolean function

	openEnd   bool     // a schedule file may have bound names that we cannot see
	schedules []string // the files, if they are named in quotes, that have not been searched for such names
}

// A unit is a top-level statement that is ready to run.
type unit struct {
	stmt       syntax.Stmt
	slots      int   // of its frame, for loop variables
	movesInner bool  // a command in one of its blocks moves through the history
	loose      []use // at the prompt: names in its functions that were not bound yet
	calls      bool  // it calls a function of the user
}

// A use is the mention of a name that was not bound when the resolver came to it.
type use struct {
	name    *syntax.Name
	call    *syntax.Call // if it is called
	leading bool         // it begins a statement, and so may be a misspelled command
}

// frameInfo describes the function, or the top-level statement, that is being resolved.
type frameInfo struct {
	level, slots, loops, deepest int
}

func (s *Session) newResolver(ctx context.Context, prompt bool) *resolver {
	return &resolver{
		s: s, ctx: ctx, prompt: prompt,
		bound: map[string]bool{}, functions: map[string]bool{}, locals: map[string]*syntax.Local{},
	}
}

// IsCommand, Defining and NotCommand serve the parser.

func (r *resolver) IsCommand(name string) bool { return !r.functions[name] && r.s.isCommand(name) }

func (r *resolver) Defining(name string) { r.functions[name] = true }

func (r *resolver) NotCommand(name *syntax.Name) error {
	hint := didYouMean(name.Text, r.s.table.commandWords())
	if r.isBound(name.Text) || r.functions[name.Text] || r.s.table.functions[name.Text] != nil {
		return mistake(name.At, "%s is not a command", quote(name.Text)).
			hinted("an operator or `=` may be missing after it; a call or an index takes no space before its bracket")
	}
	return mistake(name.At, "unknown command %s", quote(name.Text)).hinted(hint)
}

func didYouMean(word string, candidates []string) string {
	if nearest := spell.Nearest(word, candidates); nearest != "" {
		return fmt.Sprintf("did you mean `%s`?", nearest)
	}
	return ""
}

func (r *resolver) isBound(name string) bool {
	return r.bound[name] || r.s.boundByCalls[name] || r.s.global(name).Kind != value.Unset
}

// topLevel resolves a statement that stands outside all blocks.
func (r *resolver) topLevel(stmt syntax.Stmt) (unit, error) {
	r.unit, r.frame = unit{stmt: stmt}, frameInfo{}
	if err := r.statement(stmt); err != nil {
		return unit{}, err
	}
	r.unit.slots = r.frame.slots
	if r.prompt {
		r.unit.loose, r.deferred = r.deferred, nil
	}
	return r.unit, r.checkPending()
}

func (r *resolver) checkPending() error {
	uses := r.pending
	r.pending = r.pending[:0]
	return r.check(uses)
}

// check reports the first of the names that is neither the user's nor built in.
func (r *resolver) check(uses []use) error {
	for _, u := range uses {
		f := r.s.table.functions[u.name.Text]
		switch {
		case r.isBound(u.name.Text):
		case f == nil && r.storedBySchedule(u.name.Text):
		case f == nil:
			return r.unknown(u)
		case u.call == nil && !f.bare:
			return mistake(u.name.At, "%s is a function", quote(f.name)).
				hinted(fmt.Sprintf("call it as %s, with no space before the bracket", forms(f.usage)))
		case u.call != nil:
			if err := f.checkCall(u.call); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *resolver) unknown(u use) error {
	what, candidates := "name", r.s.boundNames()
	candidates = slices.AppendSeq(slices.AppendSeq(candidates, maps.Keys(r.bound)), maps.Keys(r.s.table.functions))
	candidates = slices.AppendSeq(candidates, maps.Keys(r.locals))
	slices.Sort(candidates)
	if u.call != nil {
		what = "function"
	}
	hint := didYouMean(u.name.Text, candidates)
	if command := didYouMean(u.name.Text, r.s.table.commandWords()); u.leading && command != "" && len(u.name.Text) > 1 {
		what, hint = "command", command
	} else if _, wasLocal := r.locals[u.name.Text]; wasLocal {
		hint = "a loop's variable ends with the loop, and what a function assigns is local to it"
	} else if r.s.table.IsCommand(u.name.Text) && (u.leading || len(u.name.Text) > 1) {
		hint = fmt.Sprintf("as a command it begins a statement: %s", r.s.table.forms(u.name.Text))
	}
	return mistake(u.name.At, "unknown %s %s", what, quote(u.name.Text)).hinted(hint)
}

// link gives a name its slots.
func (r *resolver) link(name *syntax.Name) {
	name.Global, name.Local = r.s.slot(name.Text), r.locals[name.Text]
}

func (r *resolver) use(u use) {
	r.link(u.name)
	u.leading = u.name.At == r.start
	switch {
	case u.name.Local != nil || r.isBound(u.name.Text):
	case r.blocks == 0 || r.prompt && r.frame.level == 0:
		r.pending = append(r.pending, u)
	default:
		r.deferred = append(r.deferred, u)
	}
}

// pushLocal gives name a new slot, until popLocal.
func (r *resolver) pushLocal(name *syntax.Name) {
	r.locals[name.Text] = &syntax.Local{Level: r.frame.level, Slot: r.frame.slots, Outer: r.locals[name.Text]}
	r.frame.slots++
	r.link(name)
}

func (r *resolver) popLocal(name *syntax.Name) { r.locals[name.Text] = name.Local.Outer }

// target resolves what is bound: by an assignment, or for the whole session if global is set.
func (r *resolver) target(target syntax.Expr, global bool) error {
	name := syntax.TargetName(target)
	if name == nil {
		return mistake(target.Pos(), "a name is needed here, alone or with indices as in `x[i,j]`").hinted("no space may stand before the bracket")
	}
	if r.link(name); global {
		name.Local = nil
	}
	if name.Local == nil {
		r.bound[name.Text] = true
		if r.frame.level > 0 {
			r.s.boundByCalls[name.Text] = true
		}
	}
	if index, ok := target.(*syntax.Index); ok {
		return r.exprs(index.Args...)
	}
	return nil
}

func (r *resolver) block(b syntax.Block) error {
	r.blocks++
	r.depth++
	defer func() { r.blocks--; r.depth-- }()
	for _, stmt := range b.Stmts {
		if err := r.statement(stmt); err != nil {
			return err
		}
	}
	return nil
}

func (r *resolver) loop(body syntax.Block) error {
	r.frame.loops++
	defer func() { r.frame.loops-- }()
	return r.block(body)
}

func (r *resolver) statement(stmt syntax.Stmt) error {
	r.frame.deepest = max(r.frame.deepest, r.depth)
	switch stmt := stmt.(type) {
	case *syntax.Show:
		r.start = stmt.Start
		return r.expr(stmt.X)
	case *syntax.Assign:
		if err := r.expr(stmt.Value); err != nil {
			return err
		}
		if r.blocks == 0 { // `k = k + 1` cannot be the first mention of k
			if err := r.checkPending(); err != nil {
				return err
			}
		}
		return r.target(stmt.Target, false)
	case *syntax.Command:
		return r.command(stmt)
	case *syntax.If:
		err := r.exprs(stmt.Conds...)
		for i := 0; err == nil && i < len(stmt.Blocks); i++ {
			err = r.block(stmt.Blocks[i])
		}
		return err
	case *syntax.For:
		if err := r.expr(stmt.X); err != nil {
			return err
		}
		r.pushLocal(stmt.Var)
		defer r.popLocal(stmt.Var)
		return r.loop(stmt.Body)
	case *syntax.While:
		if err := r.expr(stmt.Cond); err != nil {
			return err
		}
		return r.loop(stmt.Body)
	case *syntax.Def:
		return r.function(stmt)
	case *syntax.Branch:
		if r.frame.loops == 0 {
			return mistake(stmt.Start, "`%s` stands in no loop", r.s.sources.Text(stmt.Span))
		}
	case *syntax.Return:
		if r.frame.level == 0 {
			return mistake(stmt.Start, "`return` stands in no function")
		}
		return r.expr(stmt.X)
	}
	return nil
}

func (r *resolver) function(def *syntax.Def) error {
	if err := r.target(def.Name, false); err != nil {
		return err
	}
	outer := r.frame
	r.frame = frameInfo{level: outer.level + 1}
	var locals []*syntax.Name
	declare := func(name *syntax.Name) bool {
		if l := r.locals[name.Text]; l != nil && l.Level == r.frame.level {
			return false
		}
		r.pushLocal(name)
		locals = append(locals, &syntax.Name{Text: name.Text, Local: name.Local})
		return true
	}
	for _, param := range def.Params {
		if !declare(param) {
			return mistake(param.At, "two parameters have the name %s", quote(param.Text))
		}
	}
	r.assigned(def.Body, declare)
	err := r.block(def.Body)
	for _, name := range locals {
		r.popLocal(name)
	}
	def.Slots, def.Depth = r.frame.slots, r.frame.deepest-r.depth+1
	r.frame = outer
	return err
}

// assigned calls found with each name that a function's block assigns: these are its local names.
func (r *resolver) assigned(block syntax.Block, found func(*syntax.Name) bool) {
	for _, stmt := range block.Stmts {
		var target syntax.Expr
		var inner []syntax.Block
		switch stmt := stmt.(type) {
		case *syntax.Assign:
			target = stmt.Target
		case *syntax.Def:
			target = stmt.Name
		case *syntax.Command:
			if inner = stmt.Blocks; len(stmt.Args) > 0 && r.s.table.commands[r.s.table.rows(stmt.Name)[0]].is(assigns) {
				target = stmt.Args[0]
			}
		case *syntax.If:
			inner = stmt.Blocks
		case *syntax.For:
			inner = []syntax.Block{stmt.Body}
		case *syntax.While:
			inner = []syntax.Block{stmt.Body}
		}
		if name := syntax.TargetName(target); name != nil {
			found(name)
		}
		for _, b := range inner {
			r.assigned(b, found)
		}
	}
}
