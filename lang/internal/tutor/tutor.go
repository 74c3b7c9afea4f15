// Package tutor runs the lessons at the prompt: it sets their tasks, and notices when they are solved.
package tutor

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/lesson"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/proofout/cnf"
	"bdds/scripts"
)

// A Host is the session, as the tutor sees it.
type Host interface {
	// StartOver returns to the empty state. If there was work, it returns the name of a new mark on that.
	StartOver() (mark string, err error)
	// Run runs the lesson's own statements, which enter the history as if they were typed.
	Run(source string) error
	// Holds tests a condition, and leaves no trace of that. One that cannot be evaluated does not hold.
	Holds(condition string) bool
}

// A Tutor holds the lesson under way, if there is one.
type Tutor struct {
	Host   Host
	course *course
	begun  *course // the same, but it stays when the lesson is complete
}

// Teaching tells whether a lesson is under way.
func (t *Tutor) Teaching() bool { return t.course != nil }

// Commands returns the tutor's rows.
func (t *Tutor) Commands() []interp.Command {
	return []interp.Command{
		{Name: "tutorial", Usage: "tutorial [N]", Max: 1, Run: t.tutorial,
			Summary: "Lists the lessons, or begins lesson N from an empty state, and sets a mark on the state before. A lesson sets tasks, and notices when they are solved. In a script it is only shown.",
			Example: "tutorial\ntutorial 1"},
		{Name: "tutorial stop", Usage: "tutorial stop", Run: func(*interp.Interp, interp.Call) error { t.course, t.begun = nil, nil; return nil },
			Summary: "Leaves the lesson, and keeps the state.",
			Example: "tutorial stop"},
		{Name: "hint", Usage: "hint", Run: t.hint,
			Summary: "Helps with the lesson's task. Asked again, it gives an answer.",
			Example: "hint"},
	}
}

// A course is the lesson under way. Its progress is no part of the history.
type course struct {
	lesson.Lesson
	number int
	stage  int
	posed  bool // the stage has been shown
	hinted bool
	reply  *lesson.Reply // the one that fits the state, if any
}

// Lessons parses the embedded lessons.
func Lessons() ([]lesson.Lesson, error) {
	var lessons []lesson.Lesson
	for _, source := range scripts.Lessons() {
		parsed, err := lesson.Parse(source)
		if err != nil {
			return nil, err
		}
		lessons = append(lessons, parsed)
	}
	return lessons, nil
}

func (t *Tutor) tutorial(in *interp.Interp, c interp.Call) error {
	lessons, err := Lessons()
	if err != nil {
		return err
	}
	if c.Empty() {
		t.listLessons(in, lessons)
		return nil
	}
	n, err := c.Int(0, "the number of a lesson")
	if err != nil {
		return err
	}
	if n < 1 || n > int64(len(lessons)) {
		return show.Errorf(c.Pos(0), "there is no lesson %d: they are numbered from 1 to %d", n, len(lessons))
	}
	begun := &course{Lesson: lessons[n-1], number: int(n)}
	in.Show(show.Styled(show.Heading, fmt.Sprintf("Lesson %d of %d: %s", n, len(lessons), begun.Title)))
	if !in.AtPrompt || !in.TopLevel() {
		for _, stage := range begun.Stages {
			_ = t.present(in, stage, func(string) error { return nil }) // nothing is run, so nothing fails
		}
		return nil
	}
	mark, err := t.Host.StartOver()
	if mark != "" {
		in.SayProse("The lesson begins from an empty state. `back "+mark+"` returns to the one before.", show.Faint)
	}
	t.course, t.begun = begun, begun
	return err
}

func (t *Tutor) listLessons(in *interp.Interp, lessons []lesson.Lesson) {
	table := show.Table{Columns: []show.Column{{Right: true}, {}}}
	for i, l := range lessons {
		table.Rows = append(table.Rows, []show.Line{{{Text: strconv.Itoa(i + 1), Style: show.Number}}, show.Cell(l.Title)})
	}
	in.Show(table)
	if t.course != nil {
		t.pose(in, t.course.Stages[t.course.stage])
	} else {
		in.SayProse("`tutorial N` begins lesson N. If you are new here, type `tutorial 1`.", show.Note)
	}
}

func (t *Tutor) hint(in *interp.Interp, _ interp.Call) error {
	if t.course == nil {
		in.SayProse("No lesson is under way. `tutorial` lists them.", show.Note)
		return nil
	}
	stage := t.course.Stages[t.course.stage]
	if t.course.hinted {
		in.Show(show.Styled(show.Note, "One answer is:"))
		showCode(in, stage.Answer)
	} else {
		in.SayProse("Hint: "+stage.Hint+" (Another `hint` gives an answer.)", show.Note)
	}
	t.course.hinted = true
	return nil
}

// AfterCommand follows each statement at the prompt, and goes on as far as the lesson's tasks are solved.
func (t *Tutor) AfterCommand(in *interp.Interp, typed syntax.Stmt) error {
	c := t.course
	if c == nil {
		return nil
	}
	// What the lesson runs is no input of the student's: it gets no status line, and does not call the tutor.
	in.AtPrompt = false
	defer func() { in.AtPrompt = true }()
	for {
		stage := c.Stages[c.stage]
		if !c.posed {
			c.posed, c.hinted, typed = true, false, nil
			err := t.present(in, stage, t.run)
			if stage.Task == "" {
				t.course = nil
				sayFarewell(in, c.number)
			}
			if err != nil || stage.Task == "" {
				return err
			}
		}
		if !t.Host.Holds(stage.Goal) {
			t.judge(in, typed, stage)
			return nil
		}
		in.Show(show.Text{Lines: []show.Line{nil, {{Text: "Solved.", Style: show.Good}}}})
		c.stage, c.posed = c.stage+1, false
	}
}

// judge answers a statement that has not solved the task, if it was an attempt or
// has led to a state for which the lesson has another reply. Anything else may be a
// look around. typed is nil when the task has only just been set.
func (t *Tutor) judge(in *interp.Interp, typed syntax.Stmt, stage lesson.Stage) {
	c, before := t.course, t.course.reply
	c.reply = nil
	if i := slices.IndexFunc(stage.Replies, func(r lesson.Reply) bool { return t.Host.Holds(r.When) }); i >= 0 {
		c.reply = &stage.Replies[i]
	}
	if c.reply != nil && c.reply.Good && deadEnd(in.Prover) {
		c.reply = &tooEarly
	}
	switch attempt := isAttempt(typed, stage.Answer); {
	case typed == nil || !attempt && (c.reply == nil || c.reply == before):
	case c.reply == nil && len(stage.Answer) > 1: // it may be one step of several
	case c.reply == nil:
		in.SayProse("Not yet. `undo` takes this back, and `hint` helps.", show.Note)
	case c.reply.Good:
		in.SayProse("Good so far. "+c.reply.Text, show.Good)
	default:
		in.SayProse("Not yet. "+c.reply.Text, show.Note)
	}
}

// tooEarly takes the place of praise, which looks at the top alone.
var tooEarly = lesson.Reply{Text: "A variable went too early: what is left no longer leads to false. `undo` until it is back."}

// deadEnd tells whether the formula is contradictory, but the stack with the clauses that have not gone into it is not.
func deadEnd(p *bddcore.Prover) bool {
	defer p.Restore(p.Checkpoint())
	contradictory := func(bs []bddcore.BDD) bool {
		for i, b := range bs {
			bs[i], _ = p.Plain(b) // a limit that is reached here leaves the praise as it is
		}
		all, _ := p.And(bs...)
		equal, err := p.Equal(all, bddcore.False)
		return equal && err == nil
	}
	var formula []bddcore.BDD
	left, used := p.Stack(), p.Used()
	for id := cnf.ClauseID(1); int(id) <= p.Stats().Clauses; id++ {
		if formula = append(formula, bddcore.Input(id)); !used.Has(id) {
			left = append(left, bddcore.Input(id))
		}
	}
	return !contradictory(left) && contradictory(formula)
}

// isAttempt tells whether a statement begins as a line of the answer does.
func isAttempt(typed syntax.Stmt, answer []string) bool {
	var start string
	switch typed := typed.(type) {
	case *syntax.Assign:
		start = syntax.TargetName(typed.Target).Text + " ="
	case *syntax.Command:
		start = typed.Name + " "
	}
	return start != "" && slices.ContainsFunc(answer, func(line string) bool { return strings.HasPrefix(line+" ", start) })
}

func sayFarewell(in *interp.Interp, number int) {
	next := fmt.Sprintf("`tutorial %d` begins the next.", number+1)
	if number == len(scripts.Lessons()) {
		next = "It was the last."
	}
	in.Say("")
	in.SayProse(fmt.Sprintf("Lesson %d is complete. %s", number, next), show.Good)
}

// present reads a stage out, has its code run, and poses its task.
// It goes on after a failure, which the student's own commands may have caused.
func (t *Tutor) present(in *interp.Interp, stage lesson.Stage, run func(source string) error) (first error) {
	for _, passage := range stage.Passages {
		in.Say("")
		if passage.Code == nil {
			in.SayProse(passage.Prose, show.Plain)
			continue
		}
		showCode(in, passage.Code)
		if err := run(strings.Join(passage.Code, "\n")); first == nil {
			first = err
		}
	}
	if stage.Task != "" {
		t.pose(in, stage)
	}
	return first
}

func (t *Tutor) pose(in *interp.Interp, stage lesson.Stage) {
	in.Say("")
	in.SayProse("Task: "+stage.Task, show.Note)
	if t.course != nil && t.course.stage == 0 {
		in.SayProse("`hint` helps, `undo` takes a command back, and `tutorial stop` leaves the lesson.", show.Faint)
	}
}

func showCode(in *interp.Interp, lines []string) {
	var text show.Text
	for _, line := range lines {
		text.Lines = append(text.Lines, show.Line{{Text: "    " + line, Style: show.Command}})
	}
	in.Show(text)
}

func (t *Tutor) run(source string) error {
	err := t.Host.Run(source)
	if failure, ok := errors.AsType[*show.Error](err); ok && !show.IsStop(err) {
		return show.Errorf(0, "the lesson could not run %s: %s", show.Quote(strings.TrimSpace(failure.Source)), failure.Message).
			WithHint(fmt.Sprintf("`tutorial %d` begins it afresh", t.course.number))
	}
	return err
}

// Progress says how far the student is in a lesson.
type Progress struct {
	Title         string
	Tasks, Solved int
	Active        bool // it was the last to be begun, and has not been left; it may be complete
}

// Progress lists the lessons. It remembers only the active one.
func (t *Tutor) Progress() ([]Progress, error) {
	lessons, err := Lessons()
	all := make([]Progress, len(lessons))
	for i, l := range lessons {
		all[i] = Progress{Title: l.Title, Tasks: len(l.Stages) - 1}
		if c := t.begun; c != nil && c.number == i+1 {
			all[i].Solved, all[i].Active = c.stage, true
		}
	}
	return all, err
}
