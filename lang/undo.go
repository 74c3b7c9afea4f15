package lang

import (
	"maps"
	"slices"
	"strconv"

	"bdds/lang/internal/builtin"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
)

func (h *history) undoCommands() []interp.Command {
	return []interp.Command{
		{Name: "undo", Usage: "undo [K]", Max: 1, Needs: interp.Moves, Run: h.undo,
			Summary: "Takes back the last command that changed something, or the last K: formula, order, names, stack and proof move together. A finished loop is one command.",
			Example: builtin.SmallFormula + "conjoin input(1..2)\nundo\nassert steps() == 0"},
		{Name: "redo", Usage: "redo [K]", Max: 1, Needs: interp.Moves, Run: h.redoLast,
			Summary: "Returns to where the last `undo` or `back` started. Any other change ends that chance.",
			Example: "k = 1\nk = 2\nundo\nredo\nassert k == 2"},
		{Name: "mark", Usage: "mark NAME", Min: 1, Max: 1, Syntax: interp.TakesWords, Needs: interp.Moves, Run: h.mark,
			Summary: "Names the present state, for `back`.",
			Example: builtin.SmallFormula + "mark start\nbucket\nback start"},
		{Name: "back", Usage: "back NAME", Min: 1, Max: 1, Syntax: interp.TakesWords, Needs: interp.Moves, Run: h.back,
			Summary: "Returns to a marked state, also to one that was taken back. A loop around it goes on.",
			Example: builtin.SmallFormula + "mark start\nfor k in 2..4 {\n    conjoin input(1..k)\n    print k size(top)\n    back start\n}"},
	}
}

// moveTo makes r the head; `redo` will lead to the records in redo, the last first.
func (h *history) moveTo(r *record, redo []*record) {
	if h.takenBack != nil {
		h.keepOnly(h.sharedClauses(r))
	}
	h.head, h.redo = r, redo
	h.in.Restore(r.after)
	h.in.Budget.BeginCommand()
}

func (h *history) undo(in *interp.Interp, c interp.Call) error {
	n, err := c.Times()
	to, redo := h.head, slices.Clip(h.redo)
	var last *record
	var undone []string
	for i := 0; err == nil && i < n; i++ {
		for last = to; last.parent != nil && !last.changes; {
			last = last.parent
		}
		if last.parent == nil && i == 0 {
			return show.Errorf(0, "there is nothing to undo")
		} else if last.parent == nil {
			return show.Errorf(c.Pos(0), "only %s can be undone", show.Plural(i, "command"))
		} else if last.byLesson && h.inLesson() {
			return show.Errorf(0, "that would take back %s, which the lesson has set up", show.Quote(in.Sources.Headline(last.span))).
				WithHint("`tutorial stop` leaves the lesson")
		}
		to, redo, undone = last.parent, append(redo, to), append(undone, show.Quote(in.Sources.Headline(last.span)))
	}
	if err != nil || last == nil {
		return err
	}
	h.moveTo(to, redo)
	in.Remark("took back " + show.Enumerate(len(undone), 6, ", ", func(i int) string { return undone[i] }))
	return nil
}

func (h *history) redoLast(_ *interp.Interp, c interp.Call) error {
	n, err := c.Times()
	switch left := len(h.redo) - n; {
	case err != nil || n == 0:
		return err
	case len(h.redo) == 0:
		return show.Errorf(0, "there is nothing to redo")
	case left < 0:
		return show.Errorf(c.Pos(0), "only %s can be redone", show.Plural(len(h.redo), "command"))
	default:
		h.current.redoes = h.current.redoes || slices.Contains(h.redoable, h.redo[left])
		h.moveTo(h.redo[left], h.redo[:left])
		return nil
	}
}

func (h *history) mark(_ *interp.Interp, c interp.Call) error {
	name, err := c.Word(0)
	if err != nil {
		return err
	}
	h.setMark(name)
	return nil
}

func (h *history) setMark(name string) {
	marks := map[string]*bookmark{}
	maps.Copy(marks, h.marks)
	marks[name] = &bookmark{at: h.head, by: h.current}
	h.marks, h.current.mark = marks, name
}

func (h *history) back(_ *interp.Interp, c interp.Call) error {
	name, err := c.Word(0)
	if err != nil {
		return err
	}
	mark := h.marks[name]
	if mark == nil {
		return show.Errorf(c.Pos(0), "there is no mark %s", show.Quote(name)).WithHint(show.DidYouMean(name, h.markNames()))
	}
	if mark.by != h.current && !slices.Contains(h.current.markers, mark.by) {
		h.current.markers = append(h.current.markers, mark.by)
	}
	to := mark.at
	if to.within != nil && to.within != h.current {
		// Only the whole of that statement can be written to a script, so this command has to stand after it.
		to = &record{parent: to.within, span: c.Span, after: to.after, steps: to.steps, closed: to.closed, changes: true,
			rerun: rerun{serial: h.serial, markers: []*record{mark.by}, backTo: name}}
	}
	h.moveTo(to, append(slices.Clip(h.redo), h.head))
	return nil
}

func (h *history) markNames() []string { return slices.Sorted(maps.Keys(h.marks)) }

// freeMark returns a name that begins with stem, and that no mark has.
func (h *history) freeMark(stem string) string {
	name := stem
	for k := 2; h.marks[name] != nil; k++ {
		name = stem + strconv.Itoa(k)
	}
	return name
}

// startOver returns to the empty state. If there was work, it returns the name of a new mark on that.
func (h *history) startOver() (mark string) {
	root, worked := h.head, false
	for ; root.parent != nil; root = root.parent {
		worked = worked || root.changes
	}
	if worked {
		mark = h.freeMark("work")
		h.setMark(mark)
	}
	h.moveTo(root, nil)
	return mark
}
