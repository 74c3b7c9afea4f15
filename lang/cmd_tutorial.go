package lang

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"bdds/lang/internal/lesson"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/scripts"
)

func tutorialCommands() []command {
	return []command{
		{name: "tutorial", usage: "tutorial [N]", max: 1, run: (*Session).tutorial,
			summary: "Lists the lessons, or begins lesson N from an empty state, and sets a mark on the state before. A lesson sets tasks, and notices when they are solved. In a script it is only shown.",
			example: "tutorial\ntutorial 1"},
		{name: "tutorial stop", usage: "tutorial stop", run: func(s *Session, _ call) error { s.endLesson(); return nil },
			summary: "Leaves the lesson, and keeps the state.",
			example: "tutorial stop"},
		{name: "hint", usage: "hint", run: (*Session).hint,
			summary: "Helps with the lesson's task. Asked again, it gives an answer.",
			example: "hint"},
	}
}

// A course is the lesson under way. Its progress is no part of the history.
type course struct {
	lesson.Lesson
	number int
	stage  int
	posed  bool // the stage has been shown
	hinted bool
}

func readLessons() ([]lesson.Lesson, error) {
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

func (s *Session) tutorial(c call) error {
	lessons, err := readLessons()
	if err != nil {
		return err
	}
	if c.bare() {
		s.listLessons(lessons)
		return nil
	}
	n, err := c.integer(0, "the number of a lesson")
	if err != nil {
		return err
	}
	if n < 1 || n > int64(len(lessons)) {
		return mistake(c.pos(0), "there is no lesson %d: they are numbered from 1 to %d", n, len(lessons))
	}
	begun := &course{Lesson: lessons[n-1], number: int(n)}
	s.emit(styled(StyleHeading, fmt.Sprintf("Lesson %d of %d: %s", n, len(lessons), begun.Title)))
	if !s.atPrompt || s.running != s.unit.stmt {
		for _, stage := range begun.Stages {
			_ = s.present(stage, func(string) error { return nil }) // nothing is run, so nothing fails
		}
		return nil
	}
	s.clearDesk()
	s.course, s.afterCommand = begun, s.tutor
	return s.setTrace(false)
}

func (s *Session) listLessons(lessons []lesson.Lesson) {
	table := Table{Columns: []Column{{Right: true}, {}}}
	for i, l := range lessons {
		table.Rows = append(table.Rows, []Line{{{strconv.Itoa(i + 1), StyleNumber}}, cell(l.Title)})
	}
	s.emit(table)
	if s.course != nil {
		s.pose(s.course.Stages[s.course.stage])
	} else {
		s.emit(s.paragraph("`tutorial N` begins lesson N. If you are new here, type `tutorial 1`.", StyleNote))
	}
}

// clearDesk returns to the empty state, and leaves a new mark on the present one.
func (s *Session) clearDesk() {
	root, worked := s.head, false
	for ; root.parent != nil; root = root.parent {
		worked = worked || root.changes
	}
	if worked {
		name := "work"
		for k := 2; s.marks[name] != nil; k++ {
			name = "work" + strconv.Itoa(k)
		}
		s.setMark(name)
		s.emit(s.paragraph("The lesson begins from an empty state. `back "+name+"` returns to the one before.", StyleFaint))
	}
	s.moveTo(root, nil)
	s.announced = NoVerdict
}

func (s *Session) endLesson() { s.course, s.afterCommand = nil, nil }

func (s *Session) hint(call) error {
	if s.course == nil {
		s.emit(s.paragraph("No lesson is under way. `tutorial` lists them.", StyleNote))
		return nil
	}
	stage := s.course.Stages[s.course.stage]
	if s.course.hinted {
		s.emit(styled(StyleNote, "One answer is:"))
		s.showCode(stage.Answer)
	} else {
		s.emit(s.paragraph("Hint: "+stage.Hint+" (Another `hint` gives an answer.)", StyleNote))
	}
	s.course.hinted = true
	return nil
}

// tutor runs after each command of a lesson, and goes on as far as the tasks are solved.
func (s *Session) tutor() error {
	c, typed := s.course, s.unit.stmt
	// What the lesson runs is no input of the student's: it gets no status line, and does not call the tutor.
	s.atPrompt, s.current = false, &record{}
	defer func() { s.atPrompt = true }()
	for {
		stage := c.Stages[c.stage]
		if !c.posed {
			c.posed, c.hinted, typed = true, false, nil
			err := s.present(stage, s.runLesson)
			if stage.Task == "" {
				s.endLesson()
				s.sayFarewell(c.number)
			}
			if err != nil || stage.Task == "" {
				return err
			}
		}
		if !s.solved(stage.Goal) {
			s.noticeAttempt(typed, stage.Answer)
			return nil
		}
		s.emit(Text{[]Line{nil, {{"Solved.", StyleGood}}}})
		c.stage, c.posed = c.stage+1, false
	}
}

// noticeAttempt answers a statement that has the form of the answer, but missed
// the goal. Anything else may be a look around, or one step of several.
func (s *Session) noticeAttempt(typed syntax.Stmt, answer []string) {
	if len(answer) > 1 {
		return
	}
	switch typed := typed.(type) {
	case *syntax.Assign:
		if strings.HasPrefix(answer[0], syntax.TargetName(typed.Target).Text+" =") {
			s.emit(s.paragraph("Not yet. Try again, or type `hint`.", StyleNote))
		}
	case *syntax.Command:
		if strings.HasPrefix(answer[0]+" ", typed.Name+" ") {
			s.emit(s.paragraph("Not yet: the task asks for something else. `undo` takes this back, and `hint` helps.", StyleNote))
		}
	}
}

func (s *Session) sayFarewell(number int) {
	next := fmt.Sprintf("`tutorial %d` begins the next.", number+1)
	if number == len(scripts.Lessons()) {
		next = "It was the last."
	}
	s.say("")
	s.emit(s.paragraph(fmt.Sprintf("Lesson %d is complete. %s", number, next), StyleGood))
}

// present reads a stage out, has its code run, and poses its task.
// It goes on after a failure, which the student's own commands may have caused.
func (s *Session) present(stage lesson.Stage, run func(source string) error) (first error) {
	for _, passage := range stage.Passages {
		s.say("")
		if passage.Code == nil {
			s.emit(s.paragraph(passage.Prose, StylePlain))
			continue
		}
		s.showCode(passage.Code)
		if err := run(strings.Join(passage.Code, "\n")); first == nil {
			first = err
		}
	}
	if stage.Task != "" {
		s.pose(stage)
	}
	return first
}

func (s *Session) pose(stage lesson.Stage) {
	s.say("")
	s.emit(s.paragraph("Task: "+stage.Task, StyleNote))
	if s.course != nil && s.course.stage == 0 {
		s.emit(s.paragraph("`hint` helps, `undo` takes a command back, and `tutorial stop` leaves the lesson.", StyleFaint))
	}
}

func (s *Session) showCode(lines []string) {
	var text Text
	for _, line := range lines {
		text.Lines = append(text.Lines, Line{{"    " + line, StyleCommand}})
	}
	s.emit(text)
}

// eachUnit checks a piece of the lesson's source, and hands its statements to run one by one.
func (s *Session) eachUnit(source string, run func(unit) error) error {
	file, err := s.sources.Add("<lesson>", ".", source, 1)
	if err != nil {
		return err
	}
	r := s.newResolver(s.ctx, true)
	return r.each(file, func(stmt syntax.Stmt) error {
		u, err := r.topLevel(stmt)
		if err != nil {
			return err
		}
		return run(u)
	})
}

// runLesson runs the lesson's own statements, which enter the history as if they were typed.
func (s *Session) runLesson(source string) error {
	return s.eachUnit(source, func(u unit) error {
		err := s.runUnit(u)
		s.current = &record{} // the prose that follows is no output of that statement
		if failure, ok := errors.AsType[*Error](err); ok && !isStop(err) {
			return mistake(0, "the lesson could not run %s: %s", quote(s.headline(u.stmt.Extent())), failure.Message).
				hinted(fmt.Sprintf("`tutorial %d` begins it afresh", s.course.number))
		}
		return err
	})
}

// solved tests a goal, and leaves no trace of that. A goal that cannot be evaluated is not reached.
func (s *Session) solved(goal string) bool {
	tracer := s.tracer
	s.tracer = nil
	s.lift()
	defer func() {
		s.restore(s.head.after)
		s.tracer = tracer
	}()
	return s.eachUnit("assert "+goal, func(u unit) error {
		s.frame = &frame{slots: make([]value.Value, u.slots)}
		return s.exec(u.stmt)
	}) == nil
}
