package lang

import (
	"context"

	"bdds/lang/internal/builtin"
	"bdds/lang/internal/tutor"
	"bdds/proofout/cnf"
)

// A View is what a front end shows beside the prompt.
type View struct {
	Stack   Table    // as `stack` shows it
	Picture []Result // of the top, or with an empty stack of the last result: an [Image], or the profile of a big BDD
	Caption string   // of the picture
	Proof   []Result // the last clauses, or one step explained
	Clauses int64    // the number of the last clause
	Lessons []Lesson

	Quantified bool // the formula has a prefix
}

// A Lesson has a Title and a number of Tasks. The one that was last begun is Active, with so many Solved.
type Lesson = tutor.Progress

// Look describes a session between two calls of Eval, and leaves no trace in its proof or its history.
// If step is not 0, that clause is explained, and the picture marks its nodes.
//
// It is no method, so that programs which never call it do not contain it.
func Look(ctx context.Context, s *Session, step int64) (view View, err error) {
	if !s.opts.Interactive {
		return view, errNotInteractive
	}
	s.start(0)
	in := s.in
	in.Budget.Enter(ctx)
	in.Budget.Lift()
	output, notes := s.opts.Output, in.Notes
	defer func() { s.opts.Output, in.Notes = output, notes }()
	capture := func(into *[]Result) { s.opts.Output = func(r Result) { *into = append(*into, r) } }

	view.Clauses, view.Quantified = int64(builtin.Proof(in).Last()), in.Prover.Quantified()
	if view.Lessons, err = s.tutor.Progress(); err == nil {
		view.Stack, err = builtin.StackTable(in)
	}
	if err == nil {
		capture(&view.Proof)
		err = builtin.ShowProof(in, cnf.ClauseID(step))
	}
	if err == nil {
		capture(&view.Picture)
		view.Caption, err = builtin.ShowPicture(in, cnf.ClauseID(step))
	}
	return view, in.Publish(err)
}
