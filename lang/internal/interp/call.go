package interp

import (
	"errors"
	"slices"

	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

const (
	maxCalls = 10_000 // under way at once
	// maxCallNesting bounds the depths of their trees together, and so Go's stack, whose overflow cannot be caught.
	maxCallNesting = 300_000
)

// A function is one that the user defined.
type function struct {
	def   *syntax.Def
	outer *frame
}

func (f *function) Name() string { return f.def.Name.Text }

// evalCall gives the unset value for a function that returns nothing. Only a function hides a built-in
// one from a call, so a script may have a list `vertices` and include one that calls `vertices`.
func (in *Interp) evalCall(e *syntax.Call) (value.Value, error) {
	callee, builtin := in.Names.Lookup(e.Func), in.table.Functions[e.Func.Text]
	switch {
	case callee.Kind == value.FunctionKind:
		return in.callFunction(callee.Function().(*function), e)
	case callee.Kind != value.Unset && (builtin == nil || builtin.Bare):
		return callee, show.Errorf(e.Pos(), "%s is %s, not a function", show.Quote(e.Func.Text), callee.Noun()).WithHint("indices stand in `[ ]`")
	case builtin == nil:
		return callee, in.unbound(e.Func)
	}
	if err := builtin.CheckCall(e); err != nil {
		return callee, err
	}
	v, err := builtin.Apply(in, Args{in, e.Args})
	return v, show.At(e.Pos(), err)
}

// CheckCall compares a call with what the function takes.
func (f *Function) CheckCall(e *syntax.Call) error {
	switch {
	case f.Bare:
		return show.Errorf(e.Pos(), "%s is a value, and takes no parentheses", show.Quote(f.Name))
	case len(e.Args) < f.Min:
		return show.Errorf(e.Pos(), "%s needs %s", show.Quote(f.Name), show.Plural(f.Min, "argument")).WithHint("call it as " + show.Forms(f.Usage))
	case len(e.Args) > f.Max:
		return show.Errorf(e.Args[f.Max].Pos(), "too many arguments for %s", show.Quote(f.Name)).WithHint("call it as " + show.Forms(f.Usage))
	}
	return nil
}

func (in *Interp) callFunction(f *function, e *syntax.Call) (value.Value, error) {
	def := f.def
	if len(e.Args) != len(def.Params) {
		return value.Value{}, show.Errorf(e.Pos(), "%s takes %s, not %d", show.Quote(f.Name()), show.Plural(len(def.Params), "argument"), len(e.Args))
	}
	if in.calls == maxCalls || in.callNesting+def.Depth > maxCallNesting {
		return value.Value{}, show.Errorf(e.Pos(), "the recursion is too deep: %s calls are under way", show.Commas(in.calls)).
			WithHint("a case that ends it may be missing; a loop has no such bound")
	}
	callee := &frame{slots: make([]value.Value, def.Slots), level: f.outer.level + 1, outer: f.outer, caller: in.Names.frame}
	for i, arg := range e.Args {
		var err error
		if callee.slots[i], err = in.Eval(arg); err != nil {
			return value.Value{}, err
		}
	}
	// What the caller has half computed is in no slot; a scope of its own keeps it from being swept.
	scope, running := in.scope, in.running
	in.Names.frame, in.scope, in.calls, in.callNesting = callee, in.Prover.Scope(), in.calls+1, in.callNesting+def.Depth
	err := in.ExecBlock(def.Body)
	in.Names.frame, in.scope, in.calls, in.callNesting = callee.caller, scope, in.calls-1, in.callNesting-def.Depth
	in.running = running
	clear(callee.slots) // no sweep will see them again
	if errors.Is(err, errReturn) {
		return in.returned, nil
	}
	if f, ok := errors.AsType[*show.Fault](err); ok {
		f.CalledAt = e.Pos()
	}
	return value.Value{}, err
}

// A Setting is the value that an `include` under way gives to a parameter.
type Setting struct {
	Name  *syntax.Name
	Value value.Value
}

// ExecWith runs an included script with settings for its parameters.
func (in *Interp) ExecWith(settings []Setting, block syntax.Block) error {
	outer := len(in.settings)
	in.settings = append(in.settings, settings...)
	defer func() { in.settings = in.settings[:outer] }()
	return in.ExecBlock(block)
}

// Setting returns the innermost setting of a parameter.
func (in *Interp) Setting(name string) (Setting, bool) {
	for _, s := range slices.Backward(in.settings) {
		if s.Name.Text == name {
			return s, true
		}
	}
	return Setting{}, false
}
