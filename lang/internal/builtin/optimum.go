package builtin

import (
	"errors"
	"math/big"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/value"
	"bdds/proofout/cnf"
	"bdds/proofout/pb"
)

func optimumCommands() []interp.Command {
	return []interp.Command{
		{Name: "minimize", Usage: "minimize LITERALS [by WEIGHTS]\nminimize", Max: interp.Many, Syntax: interp.TakesBy | interp.States, Effect: interp.Changes, Run: optimizeCommand(false),
			Summary: "Finds a model with the fewest true literals, or their least weight, and proves that none is better. Alone it takes the objective of the file that was loaded. The formula must be open, and stays as it was. Until it changes, the run's outputs are the formula with \"better than that\" added, and its refutation.",
			Example: "var a b c\nclause a b; clause a c\nminimize a b c by 5 2 2\nassert optimum() == 4"},
		{Name: "maximize", Usage: "maximize LITERALS [by WEIGHTS]\nmaximize", Max: interp.Many, Syntax: interp.TakesBy | interp.States, Effect: interp.Changes, Run: optimizeCommand(true),
			Summary: "As `minimize`, for the most true literals or their greatest weight.",
			Example: "var y[1..5]\nfor i in 1..4 { clause -y[i] -y[i+1] }\nmaximize y\nassert optimum() == 3"},
	}
}

var optimumFunction = interp.Function{Name: "optimum", Usage: "optimum()", Apply: optimum,
	Summary: "The value that the last `minimize` or `maximize` has proved best. `solution()` has the model.",
	Example: "var a b\nclause a b\nminimize a b by 3 (-1)\nassert optimum() == -1"}

func optimum(in *interp.Interp, _ interp.Args) (value.Value, error) {
	if in.Objective.Optimum == nil {
		return value.Value{}, show.Errorf(0, "no optimum is known").WithHint("`minimize` and `maximize` find one, if the formula has a model")
	}
	return value.Big(in.Objective.Optimum), nil
}

func optimizeCommand(maximize bool) func(*interp.Interp, interp.Call) error {
	return func(in *interp.Interp, c interp.Call) error {
		if in.Prover.Closed() {
			return bddcore.ErrClosed
		}
		objective, err := objectiveOf(in, c, maximize)
		if err == nil {
			err = Optimize(in, objective, "solve")
		}
		if side := in.Side(); in.AtPrompt && side != nil && side.Objective != nil && (side.Verdict == show.Satisfiable || err == nil && in.TopLevel()) {
			in.Say(map[bool]string{true: "model: ", false: "the best model so far: "}[err == nil] + in.Names.Literals(side.Model, interp.ShownItems))
		}
		return err
	}
}

func objectiveOf(in *interp.Interp, c interp.Call, maximize bool) (pb.Objective, error) {
	o := pb.Objective{Maximize: maximize, Constant: new(big.Int)}
	switch loaded := in.Objective.Loaded; {
	case c.Empty() && loaded == nil:
		return o, show.Errorf(0, "`%s` needs literals, since no file with an objective was loaded", c.Name)
	case c.Empty():
		o.Terms = loaded.Terms
		return o, nil
	}
	var items []value.Value
	var weights []*big.Int
	err := c.Before().Each(func(v value.Value) error { items = append(items, v); return nil })
	if err == nil {
		err = c.After().Integers(func(v value.Value) error { weights = append(weights, v.Big()); return nil })
	}
	if err != nil {
		return o, err
	}
	if c.From != 0 && len(weights) != len(items) {
		return o, show.Errorf(c.After().Pos(0), "each literal needs one weight: this is %s for %s", show.Plural(len(weights), "weight"), show.Plural(len(items), "literal"))
	}
	for i, v := range items {
		t := pb.Term{Coef: big.NewInt(1)}
		if c.From != 0 {
			t.Coef = weights[i]
		}
		switch {
		case v.Compared:
			return o, interp.ComparisonStated(0)
		case v.Kind == value.BoolKind: // as a gate may turn out to be
			o.Constant.Add(o.Constant, new(big.Int).Mul(t.Coef, big.NewInt(v.N)))
			continue
		}
		if t.Lit, err = in.Literal(v); errors.Is(err, interp.ErrNotLiteral) {
			return o, show.Errorf(0, "a literal is needed here, and this is %s", v.Noun()).WithHint("`gate(E)` gives a literal for any BDD")
		} else if err != nil {
			return o, err
		}
		o.Terms = append(o.Terms, t)
	}
	return o, nil
}

// Optimize finds a best model, and has the strategy of this name prove that. Each better
// model is the session's answer at once, so that a limit leaves the best one so far.
func Optimize(in *interp.Interp, objective pb.Objective, strategy string) error {
	if in.Prover.Quantified() {
		return show.Errorf(0, "a formula with a quantifier prefix has no models, and so no optimum")
	}
	best := interp.Side{Verdict: show.Unknown}
	in.Objective.Optimum = nil
	if err := in.Conclude(new(best)); err != nil {
		return err
	}
	var refuted *interp.Side
	var findings []string
	err := in.Prover.Optimize(bddcore.Optimization{
		Objective: objective,
		Better: func(model []cnf.Lit, value *big.Int) error {
			best = interp.Side{Verdict: show.Satisfiable, Model: model, Objective: value}
			if line := show.Styled(show.Plain, "o "+value.String()); in.Solving {
				in.Show(show.Improvement{Text: line})
			} else if in.Narrating() {
				in.Show(line)
			}
			return in.Conclude(new(best))
		},
		Decide: func(f cnf.Formula) (model []cnf.Lit, err error) {
			refuted, err = in.Aside(func(p *bddcore.Prover) (err error) {
				model, findings, err = decide(in, p, f, strategy)
				return err
			})
			return model, err
		},
	})
	if err != nil {
		return err
	}
	refuted.Verdict, refuted.Model, refuted.Objective, refuted.Name = show.Optimum, best.Model, best.Objective, in.Names.Variable
	if best.Objective == nil {
		refuted.Verdict = show.Unsatisfiable
	}
	for i := 0; i < len(findings) && in.Narrating(); i++ {
		in.Say(findings[i])
	}
	if err = in.Conclude(refuted); err == nil {
		in.Objective.Optimum = best.Objective
	}
	return err
}

// decide runs a strategy in an empty prover, on a formula that extends the session's.
func decide(in *interp.Interp, p *bddcore.Prover, f cnf.Formula, strategy string) (model []cnf.Lit, findings []string, err error) {
	p.LeaveOut(in.Prover.LeftOut())
	if _, err := p.AddFormula(f); err != nil {
		return nil, nil, err
	}
	if err := p.Reorder(in.Prover.Order(), nil); err != nil {
		return nil, nil, err
	}
	outcome, err := p.Run(strategy, nil)
	if err != nil || outcome.Verdict != bddcore.Satisfiable {
		return nil, outcome.Findings, err
	}
	models, err := p.Models(1)
	return models[0], nil, err
}
