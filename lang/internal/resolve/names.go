package resolve

import (
	"fmt"
	"maps"
	"slices"

	"bdds/lang/internal/show"
	"bdds/lang/internal/spell"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

func (r *pass) isBound(name string) bool {
	return r.bound[name] || r.boundByCalls[name] || r.names.Global(name).Kind != value.Unset
}

func (r *pass) checkPending() error {
	uses := r.pending
	r.pending = r.pending[:0]
	return r.check(uses)
}

// check reports the first of the names that is neither the user's nor built in.
func (r *pass) check(uses []Use) error {
	for _, u := range uses {
		if err := r.report(r.checkUse(u)); err != nil {
			return err
		}
	}
	return nil
}

func (r *pass) checkUse(u Use) error {
	switch f := r.table.Functions[u.name.Text]; {
	case r.isBound(u.name.Text):
	case f == nil && (r.boundByFile(u.name.Text) || r.excuses(u.name.Text)):
	case u.call == nil && syntax.WordOperator(u.name.Text) != "":
		return noOperator(u.name)
	case f == nil:
		return r.unknown(u)
	case u.call == nil && !f.Bare:
		return show.Errorf(u.name.At, "%s is a function", show.Quote(f.Name)).
			WithHint(fmt.Sprintf("call it as %s, with no space before the bracket", show.Forms(f.Usage)))
	case u.call != nil:
		return f.CheckCall(u.call)
	}
	return nil
}

// boundByFile reports whether a file that the script runs binds name.
func (r *pass) boundByFile(name string) bool {
	for _, list := range r.unread {
		for _, bound := range list(r.ctx) {
			r.bound[bound] = true
		}
	}
	r.unread = nil
	return r.bound[name]
}

func (r *pass) unknown(u Use) error {
	what, candidates := "name", slices.AppendSeq(r.names.Bound(), maps.Keys(r.table.Functions))
	if r.review == nil || len(r.review.Mistakes)*len(r.bound) < mostCandidates {
		candidates = slices.AppendSeq(candidates, maps.Keys(r.bound))
	}
	candidates = slices.AppendSeq(candidates, maps.Keys(r.locals))
	slices.Sort(candidates)
	if u.call != nil {
		what = "function"
	}
	hint := show.DidYouMean(u.name.Text, candidates)
	if command := show.DidYouMean(u.name.Text, r.table.CommandWords()); u.leading && command != "" && len(u.name.Text) > 1 {
		what, hint = "command", command
	} else if _, wasLocal := r.locals[u.name.Text]; wasLocal {
		hint = "a loop's variable ends with the loop, and what a function assigns is local to it"
	} else if u.name.Text == "by" {
		hint = syntax.ByAdvice
	} else if r.table.IsCommand(u.name.Text) && (u.leading || len(u.name.Text) > 1) {
		hint = fmt.Sprintf("as a command it begins a statement: %s", r.table.Forms(u.name.Text))
	}
	if advice := spell.Foreign(u.name.Text); advice != "" && (u.leading || u.call != nil) {
		hint = advice
	}
	return show.Errorf(u.name.At, "unknown %s %s", what, show.Quote(u.name.Text)).WithHint(hint)
}

// link gives a name its slots.
func (r *pass) link(name *syntax.Name) {
	name.Global, name.Local = r.names.Slot(name.Text), r.locals[name.Text]
}

func (r *pass) use(u Use) {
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

// pushLocal gives name a new slot, until popLocal, and within scope.
func (r *pass) pushLocal(name *syntax.Name, scope syntax.Span) {
	r.noteBinding(name, scope)
	r.locals[name.Text] = &syntax.Local{Level: r.frame.level, Slot: r.frame.slots, Outer: r.locals[name.Text]}
	r.frame.slots++
	r.link(name)
}

func (r *pass) popLocal(name *syntax.Name) { r.locals[name.Text] = name.Local.Outer }

// target resolves what is bound: by an assignment, or for the whole session if global is set.
func (r *pass) target(target syntax.Expr, global bool) error {
	name := syntax.TargetName(target)
	if name == nil {
		return show.Errorf(target.Pos(), "a name is needed here, alone or with indices as in `x[i,j]`").WithHint("no space may stand before the bracket")
	}
	if r.link(name); global {
		name.Local = nil
	}
	if name.Local == nil {
		if !r.bound[name.Text] {
			r.noteBinding(name, syntax.Span{})
		}
		r.bound[name.Text] = true
		if r.frame.level > 0 {
			r.boundByCalls[name.Text] = true
		}
	}
	if index, ok := target.(*syntax.Index); ok {
		return r.exprs(index.Args...)
	}
	return nil
}

// pushLoop gives the names of a `for` their slots, until popLoop. Only `_` may come twice.
func (r *pass) pushLoop(vars []*syntax.Name, scope syntax.Span) error {
	first := r.frame.slots
	for _, v := range vars {
		if l := r.locals[v.Text]; l != nil && l.Level == r.frame.level && l.Slot >= first && v.Text != "_" {
			return show.Errorf(v.At, "this loop has the name %s twice", show.Quote(v.Text))
		}
		r.pushLocal(v, scope)
	}
	return nil
}

func (r *pass) popLoop(vars []*syntax.Name) {
	for _, v := range slices.Backward(vars) {
		r.popLocal(v)
	}
}
