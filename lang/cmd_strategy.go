package lang

import (
	"fmt"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/classic"
)

func strategyCommands() []command {
	return []command{
		{name: "linear", usage: "linear", traits: proves, run: func(s *Session, _ call) error { return s.linear() },
			summary: "Conjoins what is left, with no quantification. What is left is the stack, and the clauses that have gone into none of its entries; if that is satisfiable, every strategy looks for a model of the formula.",
			example: smallFormula + "linear"},
		{name: "bucket", usage: "bucket", traits: proves, run: (*Session).bucket,
			summary: "Bucket elimination on what is left, from the root of the order down.",
			example: smallFormula + "bucket"},
		{name: "bucket by", usage: "bucket by VARS", min: 1, max: many, traits: proves, run: (*Session).bucket,
			summary: "Bucket elimination that takes these variables first, in this order, whatever the BDD order is.",
			example: smallFormula + "bucket by b a"},
		{name: "gauss", usage: "gauss", traits: proves, run: discovery((*Session).gauss),
			summary: "Recovers parity and cardinality constraints from the clauses, proves them, and eliminates. What remains goes to bucket elimination.",
			example: xorFormula + "gauss"},
		{name: "scan", usage: "scan", traits: proves, run: discovery((*Session).scan),
			summary: "Finds columns in the formula and an order across them, and conjoins and quantifies column by column.",
			example: xorFormula + "scan"},
		{name: "solve", usage: "solve", traits: proves, run: discovery((*Session).solve),
			summary: "Tries the strategies without a proof, and proves with the best.",
			example: xorFormula + "solve"},
	}
}

func (s *Session) linear() error { return s.tell(s.prover.Linear()) }
func (s *Session) gauss() error  { return s.tell(s.prover.Gauss()) }
func (s *Session) scan() error   { return s.tell(s.prover.Scan()) }
func (s *Session) solve() error  { return s.tell(s.prover.Solve(s.say)) }

// discovery makes a command of a strategy whose steps are worth keeping for `write script`.
func discovery(strategy func(*Session) error) func(*Session, call) error {
	return func(s *Session, c call) error {
		before, stack := classic.Derivations(s.prover), slices.Clone(s.prover.Stack())
		err := strategy(s)
		// A model that arithmetic finds leaves the stack as it was, and there is no step to spell out.
		if err == nil && s.keepsRecords && c.Span == s.current.span && !slices.Equal(stack, s.prover.Stack()) {
			s.current.found = s.findings(before)
		}
		return err
	}
}

func (s *Session) bucket(c call) error {
	by, err := c.sequence()
	if err != nil {
		return err
	}
	return s.tell(s.prover.Bucket(by))
}

// tell shows what a strategy has found.
func (s *Session) tell(outcome bddcore.Outcome, err error) error {
	if err != nil {
		return err
	}
	for _, finding := range outcome.Findings {
		s.say(finding)
	}
	switch {
	case outcome.Verdict == bddcore.Satisfiable && s.atPrompt && s.running == s.unit.stmt:
		models, err := s.prover.Models(1)
		if err != nil {
			return err
		}
		s.say("model: " + s.literalNames(models[0], shownItems))
	case outcome.Verdict == bddcore.Unknown && outcome.Early != 0:
		s.emit(styled(StyleNote, fmt.Sprintf("no model: %s was quantified too early, before all of its clauses had gone in; the attempt breaks clause %d",
			s.describeVariable(outcome.Early), outcome.Falsified)))
	case outcome.Verdict == bddcore.Unknown:
		s.emit(styled(StyleNote, fmt.Sprintf("no model: a weaker claim has taken the place of its premises; the attempt breaks clause %d", outcome.Falsified)))
	}
	return nil
}

// describeVariable names a variable as a script does, or as a schedule does if there is no script.
func (s *Session) describeVariable(v bddcore.Var) string {
	if s.solving {
		return fmt.Sprintf("variable %d", v)
	}
	return s.variableName(v)
}
