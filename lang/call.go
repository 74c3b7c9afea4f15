package lang

import (
	"errors"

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

// evalCall gives the unset value for a function that returns nothing.
func (s *Session) evalCall(e *syntax.Call) (value.Value, error) {
	callee, builtin := s.lookup(e.Func), s.table.functions[e.Func.Text]
	switch {
	case callee.Kind == value.FunctionKind:
		return s.callFunction(callee.Function().(*function), e)
	case callee.Kind != value.Unset:
		hint := "indices stand in `[ ]`"
		if builtin != nil {
			hint = "your name hides the built-in function: choose another"
		}
		return callee, mistake(e.Pos(), "%s is %s, not a function", quote(e.Func.Text), callee.Noun()).hinted(hint)
	case builtin == nil:
		return callee, s.unbound(e.Func)
	}
	if err := builtin.checkCall(e); err != nil {
		return callee, err
	}
	v, err := builtin.apply(s, arguments{s, e.Args})
	return v, at(e.Pos(), err)
}

func (f *builtin) checkCall(e *syntax.Call) error {
	switch {
	case f.bare:
		return mistake(e.Pos(), "%s is a value, and takes no parentheses", quote(f.name))
	case len(e.Args) < f.min:
		return mistake(e.Pos(), "%s needs %s", quote(f.name), plural(f.min, "argument")).hinted("call it as " + forms(f.usage))
	case len(e.Args) > f.max:
		return mistake(e.Args[f.max].Pos(), "too many arguments for %s", quote(f.name)).hinted("call it as " + forms(f.usage))
	}
	return nil
}

func (s *Session) callFunction(f *function, e *syntax.Call) (value.Value, error) {
	def := f.def
	if len(e.Args) != len(def.Params) {
		return value.Value{}, mistake(e.Pos(), "%s takes %s, not %d", quote(f.Name()), plural(len(def.Params), "argument"), len(e.Args))
	}
	if s.calls == maxCalls || s.callNesting+def.Depth > maxCallNesting {
		return value.Value{}, mistake(e.Pos(), "the recursion is too deep: %s calls are under way", commas(s.calls)).
			hinted("a case that ends it may be missing; a loop has no such bound")
	}
	callee := &frame{slots: make([]value.Value, def.Slots), level: f.outer.level + 1, outer: f.outer, caller: s.frame}
	for i, arg := range e.Args {
		var err error
		if callee.slots[i], err = s.eval(arg); err != nil {
			return value.Value{}, err
		}
	}
	// What the caller has half computed is in no slot; a scope of its own keeps it from being swept.
	scope, running := s.scope, s.running
	s.frame, s.scope, s.calls, s.callNesting = callee, s.prover.Scope(), s.calls+1, s.callNesting+def.Depth
	err := s.execBlock(def.Body)
	s.frame, s.scope, s.calls, s.callNesting = callee.caller, scope, s.calls-1, s.callNesting-def.Depth
	s.running = running
	clear(callee.slots) // no sweep will see them again
	if errors.Is(err, errReturn) {
		return s.returned, nil
	}
	if f, ok := errors.AsType[*fault](err); ok {
		f.calledAt = e.Pos()
	}
	return value.Value{}, err
}
