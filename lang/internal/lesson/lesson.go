// Package lesson reads the tutorial's lessons. A lesson is an ordinary script
// that solves its own tasks, so running it tests it:
//
//	# The first line is the title.
//
//	# Comments are read out, and statements are run for the student.
//	var a b
//	# Task: what to do, on any number of lines.
//	# Hint: how, likewise.
//	f = a & b
//	# Wrong: what to say to a typical mistake.
//	#   when f == (a | b)
//	#   as after f = a | b
//	# Good: what to say to a step on the way.
//	#   when f == a
//	#   as after f = a
//	assert f == (a & b)
//
// The statements after a hint are the answer, which the student has to find.
// The assertion tells when the task is solved, by that answer or by another.
// Until then the first reply whose condition holds is given. Conditions speak
// of the state and not of what was typed, so any way to that state is judged alike.
package lesson

import (
	"fmt"
	"slices"
	"strings"
)

// A Lesson is a row of stages. Each but the last ends in a task.
type Lesson struct {
	Title  string
	Stages []Stage
}

// A Stage is what comes before a task, and the task.
type Stage struct {
	Passages   []Passage
	Task, Hint string
	Answer     []string // lines of source
	Goal       string   // a condition
	Replies    []Reply
}

// A Reply answers a state that is not the goal.
type Reply struct {
	Good    bool // the state is on the way to the goal
	Text    string
	When    string // a condition
	Example string // input that gets this reply, for the tests
}

// read takes a comment that belongs to the reply.
func (r *Reply) read(comment string) {
	if when, ok := strings.CutPrefix(comment, "  when "); ok {
		r.When = when
	} else if example, ok := strings.CutPrefix(comment, "  as after "); ok {
		r.Example = example
	} else {
		r.Text = join(r.Text, comment)
	}
}

// A Passage is a paragraph to read out, or lines of source to run.
type Passage struct {
	Prose string
	Code  []string
}

// Parse reads a lesson.
func Parse(source string) (Lesson, error) {
	lines := strings.Split(strings.ReplaceAll(source, "\r", ""), "\n")
	lesson := Lesson{Title: strings.TrimPrefix(lines[0], "# ")}
	var stage Stage
	var passage Passage
	endPassage := func() {
		if passage.Prose != "" || passage.Code != nil {
			stage.Passages, passage = append(stage.Passages, passage), Passage{}
		}
	}
	for number, line := range lines[1:] {
		prose, isProse := strings.CutPrefix(line, "# ")
		goal, isGoal := strings.CutPrefix(line, "assert ")
		verdict, reply, _ := strings.Cut(prose, ": ")
		switch {
		case line == "":
			endPassage()
		case isProse && stage.Answer != nil && (verdict == "Good" || verdict == "Wrong"):
			stage.Replies = append(stage.Replies, Reply{Good: verdict == "Good", Text: reply})
		case isProse && stage.Replies != nil:
			stage.Replies[len(stage.Replies)-1].read(prose)
		case isProse && stage.Hint != "" || strings.HasPrefix(line, "# Hint: "):
			stage.Hint = join(stage.Hint, strings.TrimPrefix(prose, "Hint: "))
		case isProse && stage.Task != "" || strings.HasPrefix(line, "# Task: "):
			endPassage()
			stage.Task = join(stage.Task, strings.TrimPrefix(prose, "Task: "))
		case isProse:
			if passage.Code != nil {
				endPassage()
			}
			passage.Prose = join(passage.Prose, prose)
		case stage.Task == "":
			if passage.Prose != "" {
				endPassage()
			}
			passage.Code = append(passage.Code, line)
		case !isGoal:
			stage.Answer = append(stage.Answer, line)
		case stage.Hint == "" || stage.Answer == nil:
			return Lesson{}, fmt.Errorf("lesson %q, line %d: the task lacks a hint or an answer", lesson.Title, number+2)
		case slices.ContainsFunc(stage.Replies, func(r Reply) bool { return r.When == "" || r.Example == "" }):
			return Lesson{}, fmt.Errorf("lesson %q, line %d: a reply lacks its `when` or its `as after`", lesson.Title, number+2)
		default:
			stage.Goal = goal
			lesson.Stages, stage = append(lesson.Stages, stage), Stage{}
		}
	}
	if endPassage(); stage.Task != "" {
		return Lesson{}, fmt.Errorf("lesson %q: the last task has no assertion", lesson.Title)
	}
	lesson.Stages = append(lesson.Stages, stage)
	return lesson, nil
}

func join(paragraph, line string) string { return strings.TrimSpace(paragraph + " " + line) }
