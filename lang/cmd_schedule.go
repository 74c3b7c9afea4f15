package lang

import (
	"fmt"
	"math"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

const xorFormula = "var x[1..3]\nrequire x[1] ^ x[2]; require x[2] ^ x[3]; require x[1] ^ x[3]\n"

// scheduleCommands are the lines of a classic schedule, as statements.
func scheduleCommands() []command {
	return []command{
		{name: "c", usage: "c K...", min: 1, max: many, traits: proves | putsOff, run: (*Session).pushClauses,
			summary: "Pushes the clauses with these numbers.",
			example: smallFormula + "c 1 2..4\nstack"},
		{name: "a", usage: "a K", min: 1, max: 1, traits: proves | putsOff, run: (*Session).conjunctions,
			summary: "Does K conjunctions: it pops K+1 entries and pushes one.",
			example: smallFormula + "c 1..4\na 3"},
		{name: "q", usage: "q VARS", min: 1, max: many, traits: proves, run: (*Session).quantify,
			summary: "Quantifies these variables out of the top.",
			example: smallFormula + "c 1 2; a 1\nq 1\nassert top == b"},
		{name: "i", usage: "i TEXT\ni \"string\" ARGS", max: many, run: (*Session).inform,
			summary: "Prints the top's node count with the rest of the line, or with the arguments of a `print` if a string comes first.",
			example: smallFormula + "c 1\ni it's the first clause\ni \"clause\" 1"},
		{name: "s", usage: "s NAME", min: 1, max: 1, traits: proves | assigns | putsOff, run: (*Session).storeTop,
			summary: "Assigns the top to a name, and leaves it on the stack.",
			example: smallFormula + "c 1 2; a 1\ns first\nprint first"},
		{name: "r", usage: "r NAME", min: 1, max: 1, traits: proves | putsOff, run: (*Session).push,
			summary: "Pushes the BDD of that name.",
			example: smallFormula + "first = input(1) & input(2)\nr first"},
		{name: "=", usage: "= B A.V...", min: 1, max: many, traits: proves, run: constraint(bddcore.Equal, false),
			summary: "Proves from the top that the sum of the terms is B, and puts that equation in its place. A term is a coefficient, a dot and a variable; an expression stands in parentheses.",
			example: xorFormula + "c 1 2; a 1\n= 1 1.1 1.2"},
		{name: "=M", usage: "=M B A.V...", min: 2, max: many, traits: proves, run: constraint(bddcore.Equal, true),
			summary: "The same modulo M, which touches the `=`.",
			example: xorFormula + "k = 1\nc 1 2; a 1\n=2 (k) 1.(k) 1.(k+1)"},
		{name: ">=", usage: ">= B A.V...", min: 1, max: many, traits: proves, run: constraint(bddcore.AtLeast, false),
			summary: "The same for a sum that is at least B.",
			example: "var a b\nclause -a -b\nc 1\n>= -1 -1.1 -1.2"},
		{name: "g", usage: "g N VARS", min: 1, max: many, traits: proves, run: (*Session).eliminate,
			summary: "Gauss-Jordan elimination modulo 2 on the top N equations. Those that define a listed variable are dropped, and the others pushed.",
			example: xorFormula + "for k in 0..2 { c 2*k+1 2*k+2; a 1; =2 1 1.(support(top)) }\ng 3 x"},
	}
}

// clauseNumbered returns the clause that a number stands for.
func (s *Session) clauseNumbered(k value.Value) (bddcore.BDD, error) {
	if !k.IsInt() {
		return bddcore.False, mistake(0, "the number of a clause is needed here, and this is %s", k.Noun())
	}
	if k.Kind == value.IntKind && 0 < k.N && k.N <= math.MaxInt32 {
		if b, ok := s.prover.Clause(bddcore.ClauseID(k.N)); ok {
			if k.N > int64(s.prover.Stats().Clauses) {
				s.current.counts = true
			}
			return b, nil
		}
	}
	return bddcore.False, mistake(0, "there is no clause %s: the formula has %s",
		syntax.Shorten(k.Big().String(), 30), plural(s.prover.Stats().Clauses, "clause"))
}

func (s *Session) pushClauses(c call) error {
	var clauses []bddcore.BDD
	err := c.each(func(k value.Value) error {
		if k.Kind == value.ClauseKind {
			k = value.Int(k.N)
		}
		b, err := s.clauseNumbered(k)
		clauses = append(clauses, b)
		return err
	})
	if err != nil {
		return err
	}
	return s.prover.Push(clauses...)
}

func (s *Session) conjunctions(c call) error {
	k, err := c.natural(0, "the number of conjunctions")
	if err != nil || k == 0 {
		return err
	}
	return s.conjoinTop(min(k, math.MaxInt-1) + 1)
}

func (s *Session) inform(c call) error {
	words, err := c.words()
	if err != nil {
		return err
	}
	return s.sayTopSize(strings.Join(words, " "))
}

// sayTopSize is the `i` line of a schedule.
func (s *Session) sayTopSize(text string) error {
	top, ok := s.prover.Top()
	if !ok {
		s.say(text + ": the stack is empty")
		return nil
	}
	nodes, err := s.prover.Size(top)
	if err == nil {
		s.say(fmt.Sprintf("%s: %d nodes", text, nodes))
	}
	return err
}

func (s *Session) storeTop(c call) error {
	t, err := s.evalTarget(c.exprs[0])
	if err != nil {
		return err
	}
	top, err := s.top()
	if err != nil {
		return err
	}
	return s.assign(t, value.BDD(top))
}

func constraint(relation bddcore.Relation, modular bool) func(*Session, call) error {
	return func(s *Session, c call) (err error) {
		constraint, args := bddcore.Constraint{Relation: relation}, c.arguments
		if modular {
			if constraint.Modulus, err = args.integer(0, "the modulus"); err != nil {
				return err
			}
			if constraint.Modulus < 1 {
				return mistake(args.pos(0), "the modulus must be 1 or more").hinted("over the integers, a space follows the `=`")
			}
			args = args.from(1)
		}
		if constraint.Bound, err = args.integer(0, "the right side"); err != nil {
			return err
		}
		for _, e := range args.from(1).exprs {
			if constraint.Terms, err = s.appendTerms(constraint.Terms, e); err != nil {
				return err
			}
		}
		return s.replace(1, func(top []bddcore.BDD) (bddcore.BDD, error) { return s.prover.Constrain(constraint, top[0]) })
	}
}

// appendTerms evaluates `A.V`, where V may be a list of variables.
func (s *Session) appendTerms(terms []bddcore.Term, e syntax.Expr) ([]bddcore.Term, error) {
	term, ok := e.(*syntax.Chain)
	if !ok || len(term.Links) != 1 || term.Links[0].Op != syntax.Dot {
		return nil, mistake(e.Pos(), "a term is a coefficient, a dot and a variable, as in `1.7`").
			hinted("an expression stands in parentheses: `(a).(k+1)`")
	}
	coefficient, err := s.evalInt(term.First, "a coefficient")
	if err != nil {
		return nil, err
	}
	vars, err := s.evalVars([]syntax.Expr{term.Links[0].X})
	for _, v := range vars {
		terms = append(terms, bddcore.Term{Coefficient: coefficient, Var: v})
	}
	return terms, err
}

func (s *Session) eliminate(c call) error {
	n, err := c.natural(0, "the number of equations")
	if err != nil {
		return err
	}
	vars, err := c.from(1).vars()
	if err == nil {
		err = s.need(n)
	}
	if err != nil {
		return err
	}
	return s.prover.Eliminate(n, vars)
}
