package lang

import (
	"bdds/bddcore"
	"bdds/proofout"
)

// proves are the traits of a command that works on the stack.
const proves = changes | closes

func stackCommands() []command {
	return []command{
		{name: "push", usage: "push L", min: 1, max: many, traits: proves | putsOff, run: (*Session).push,
			summary: "Puts proved BDDs on the stack, the last on top.",
			example: smallFormula + "push input(1) input(2)\nstack"},
		{name: "drop", usage: "drop [K]", max: 1, traits: proves | putsOff, run: (*Session).drop,
			summary: "Takes the top off the stack, or the top K entries.",
			example: smallFormula + "push inputs\ndrop 3\nstack"},
		{name: "dup", usage: "dup", traits: proves | putsOff, run: (*Session).dup,
			summary: "Pushes the top again.",
			example: smallFormula + "push input(1)\ndup\nstack"},
		{name: "swap", usage: "swap", traits: proves | putsOff, run: (*Session).swap,
			summary: "Exchanges the top two entries.",
			example: smallFormula + "push input(1) input(2)\nswap\nassert top == input(1)"},
		{name: "conjoin", usage: "conjoin L\nconjoin", max: many, traits: proves | putsOff, run: (*Session).conjoin,
			summary: "Pushes the conjunction of a list of proved BDDs. Bare, it replaces the top two by their conjunction.",
			example: smallFormula + "conjoin input(1..2)\nconjoin input(3..4)\nconjoin"},
		{name: "quantify", usage: "quantify VARS\nquantify", max: many, traits: proves, run: (*Session).quantify,
			summary: "Replaces the top by its existential quantification. Bare, it takes every variable all of whose clauses have gone into the top.",
			example: "var a b c\nclause a b; clause -b c\nconjoin inputs\nquantify b\nassert top == (a | c)"},
		{name: "prove", usage: "prove E [from L]", min: 1, max: many, traits: proves | takesFrom | states, run: (*Session).prove,
			summary: "Pushes E if the proved BDDs in L, by default the top, imply it. If they do not, the error shows a counterexample.",
			example: smallFormula + "prove b from input(1..2)\nassert proved(top)"},
		{name: "check", usage: "check", traits: looksBack, run: (*Session).check,
			summary: "Checks the proof so far with the built-in checker.",
			example: smallFormula + "bucket\ncheck"},
	}
}

// need reports that the stack has fewer than n entries, if it has.
func (s *Session) need(n int) error {
	switch depth := s.prover.Depth(); {
	case depth >= n:
		return nil
	case depth == 0:
		return mistake(0, "the stack is empty").hinted("`conjoin L` or `push L` puts clauses on it")
	case depth == 1:
		return mistake(0, "this needs %s entries on the stack, and there is only 1", commas(n))
	default:
		return mistake(0, "this needs %s entries on the stack, and there are only %s", commas(n), commas(depth))
	}
}

func (s *Session) top() (bddcore.BDD, error) {
	top, _ := s.prover.Top()
	return top, s.need(1)
}

// replace puts what operation makes of the top n entries in their place. If it fails, they stay.
func (s *Session) replace(n int, operation func([]bddcore.BDD) (bddcore.BDD, error)) error {
	if err := s.need(n); err != nil {
		return err
	}
	operands, err := s.prover.Pop(n)
	if err != nil {
		return err
	}
	result, err := operation(operands)
	if err != nil {
		_ = s.prover.Push(operands...) // they were there, so they are proved
		return err
	}
	return s.prover.Push(result)
}

func (s *Session) conjoinTop(n int) error {
	return s.replace(n, func(bs []bddcore.BDD) (bddcore.BDD, error) { return s.prover.And(bs...) })
}

func (s *Session) quantifyTop(vars []proofout.Var) error {
	return s.replace(1, func(top []bddcore.BDD) (bddcore.BDD, error) { return s.prover.Exists(vars, top[0]) })
}

func (s *Session) push(c call) error {
	bdds, err := c.provedBDDs()
	if err != nil {
		return err
	}
	return s.prover.Push(bdds...)
}

func (s *Session) drop(c call) error {
	n, err := repeats(c)
	if err == nil {
		err = s.need(n)
	}
	if err == nil {
		_, err = s.prover.Pop(n)
	}
	return err
}

func (s *Session) dup(call) error {
	top, err := s.top()
	if err != nil {
		return err
	}
	return s.prover.Push(top)
}

func (s *Session) swap(call) error {
	if err := s.need(2); err != nil {
		return err
	}
	pair, err := s.prover.Pop(2)
	if err != nil {
		return err
	}
	return s.prover.Push(pair[1], pair[0])
}

func (s *Session) conjoin(c call) error {
	if c.bare() {
		return s.conjoinTop(2)
	}
	bdds, err := c.provedBDDs()
	if err != nil {
		return err
	}
	return s.replace(0, func([]bddcore.BDD) (bddcore.BDD, error) { return s.prover.And(bdds...) })
}

func (s *Session) quantify(c call) error {
	vars, err := c.vars()
	if err != nil {
		return err
	}
	if c.bare() {
		top, err := s.top()
		if err != nil {
			return err
		}
		if vars, err = s.prover.Finished(top); err != nil {
			return err
		}
		if len(vars) == 0 {
			s.aside("no variable is finished: each has a clause that has not gone into the top")
		}
	}
	return s.quantifyTop(vars)
}

func (s *Session) prove(c call) error {
	if c.From > 1 {
		return mistake(c.pos(1), "`prove` takes one BDD before `from`").hinted("a clause is written `a | -b` here")
	}
	b, err := proveFrom(s, c.arguments)
	if err != nil {
		return err
	}
	return s.prover.Push(b)
}

// proveFrom proves its first argument from the others, or from the top.
func proveFrom(s *Session, a arguments) (bddcore.BDD, error) {
	goal, err := a.bdd(0)
	if err != nil {
		return goal, err
	}
	premises, err := a.from(1).provedBDDs()
	if a.count() == 1 {
		premises = make([]bddcore.BDD, 1)
		premises[0], err = s.top()
	}
	if err != nil {
		return goal, err
	}
	proved, err := s.prover.Prove(goal, premises...)
	return proved, at(a.pos(0), err)
}

func (s *Session) check(call) error {
	if err := s.prover.Settle(); err != nil {
		return err
	}
	if !s.prover.Closed() {
		s.say("verified: the proof has no steps yet")
		return nil
	}
	checker := proofout.NewChecker()
	if err := s.log.Replay(s.ctx, checker); err != nil {
		return err
	}
	result, ending := checker.Result(), "the proof is not finished"
	if result.Refuted {
		ending = "they end in the empty clause"
	}
	s.emit(Text{[]Line{{{"verified", StyleGood}, {Text: " " + plural(int(result.Steps), "step") + "; " + ending}}}})
	return nil
}
