package lang

import (
	"errors"

	"bdds/bddcore"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout"
)

const (
	maxVariables = value.MaxList // that `var` declares
	maxRequired  = 2_000_000     // clauses from one `require`
	loadedFamily = "x"
)

func formulaCommands() []command {
	return []command{
		{name: "var", usage: "var a b x[1..n, 0..m]", min: 1, max: many, traits: changes | extends | declares, run: (*Session).declare,
			summary: "Declares variables, which are numbered in that order, the last index fastest. A family may be declared in parts.",
			example: "var a x[1..2, 0..1]\nprint x"},
		{name: "clause", usage: "clause LITERALS", min: 1, max: many, traits: changes | extends | states, run: (*Session).addClause,
			summary: "Adds a clause; clauses are numbered from 1. A number stands for the literal with that DIMACS number. The empty clause is `clause false`, and a `true` among the literals adds nothing.",
			example: "var a x[1..3]\nclause -a x\nclause 1 -2\nprint inputs"},
		{name: "require", usage: "require E", min: 1, max: 1, traits: changes | extends | states, run: (*Session).require,
			summary: "Adds an irredundant set of prime clauses that says E, with no helper variables. The set and its order do not depend on the BDD order.",
			example: "var x[1..3]\nrequire exactly(1, x)\nassert len(inputs) == 4"},
		{name: "group", usage: "group NAME { ... }\ngroup NAME[i] { ... }", min: 1, max: 1, traits: declares | takesBlock, run: (*Session).group,
			summary: "Names the list of the clauses that are added inside. A second block appends.",
			example: "var x[1..2, 1..3]\nfor i in 1..2 {\n    group row[i] { require exactly(1, x[i,*]) }\n}\nconjoin row[2]"},
		{name: "load", usage: "load \"f.cnf\"", min: 1, max: 1, traits: changes | extends, run: (*Session).load,
			summary: "Reads a formula in DIMACS. Its variables are `x[1..n]`.",
			example: "load \"formula.cnf\"\nprint len(x) \"variables\""},
		{name: "restart", usage: "restart", traits: changes | looksBack, run: (*Session).restart,
			summary: "Opens the formula again. It keeps the formula and the order, drops the proof, the stack and what was defined, and makes derived BDDs plain.",
			example: "var a b\nclause a b\nlinear\nrestart\nclause -a"},
	}
}

func (s *Session) declare(c call) error {
	for _, e := range c.exprs {
		box := value.Box{}
		if index, ok := e.(*syntax.Index); ok {
			for _, arg := range index.Args {
				side, err := s.evalSide(arg)
				if err != nil {
					return err
				}
				box = append(box, side)
			}
		}
		declared := s.prover.NumVars()
		size := box.Size(maxVariables)
		if declared+size > maxVariables {
			return mistake(e.Pos(), "a script may declare at most %s variables", commas(maxVariables))
		}
		if err := s.nameVariables(syntax.TargetName(e), box, proofout.Var(declared+1)); err != nil {
			return err
		}
		if _, err := s.prover.AddVars(size); err != nil {
			return err
		}
	}
	return nil
}

// evalSide evaluates what one index of a declaration runs through.
func (s *Session) evalSide(e syntax.Expr) (*value.List, error) {
	v, err := s.eval(e)
	if errors.Is(err, value.ErrLongList) {
		return nil, mistake(e.Pos(), "a script may declare at most %s variables", commas(maxVariables))
	} else if err != nil {
		return nil, err
	}
	side := value.AsList(v)
	for i := 0; i < side.Len() && !side.Of(value.IntKind); i++ {
		if side.At(i).Kind != value.IntKind {
			return nil, notInt(e.Pos(), side.At(i), "an index")
		}
	}
	return side, nil
}

func (s *Session) addClause(c call) error {
	// An argument may call a function that adds clauses itself.
	scratch := s.literals[:0]
	s.literals = nil
	lits, satisfied, err := c.clause(scratch)
	if s.literals = lits; err != nil || satisfied {
		return err
	}
	_, err = s.prover.AddClause(lits)
	return err
}

func (s *Session) require(c call) error {
	return s.eachValue(c.exprs[0], func(v value.Value) error {
		if v.Compared {
			return comparisonStated(0)
		}
		if !v.IsBDD() {
			return notBDD(v)
		}
		_, err := s.prover.Require(v.BDD(), maxRequired)
		if errors.Is(err, bddcore.ErrTooManyClauses) {
			return mistake(0, "this takes more than %s clauses, the most that one `require` may add", commas(maxRequired)).
				hinted("split it up with helper variables")
		}
		return err
	})
}

// collect adds a defined or derived clause to the groups that are open.
func (s *Session) collect(id proofout.ClauseID) {
	for _, ids := range s.groups {
		*ids = append(*ids, id)
	}
}

func (s *Session) group(c call) error {
	t, err := s.evalTarget(c.exprs[0])
	if err != nil {
		return err
	}
	if isDeclared(s.own(t.name)) {
		return mistake(t.name.At, "%s is a declared variable, and cannot name a group", quote(t.name.Text))
	}
	first, earlier := s.prover.Stats().Clauses+1, s.groupSoFar(t)
	var derived []proofout.ClauseID
	s.groups = append(s.groups, &derived)
	ending := s.execBlock(c.Blocks[0])
	s.groups = s.groups[:len(s.groups)-1]
	if ending != nil && !isJump(ending) {
		return ending
	}
	var b value.Builder
	added := value.Progression(value.ClauseKind, int64(first), 1, max(0, s.prover.Stats().Clauses+1-first))
	err = errors.Join(b.Add(earlier.Value()), b.Add(added.Value()))
	for _, id := range derived {
		if clause, stands := s.prover.Clause(id); stands && err == nil {
			err = b.Add(value.BDD(clause))
		}
	}
	if err == nil {
		err = s.assign(t, b.List().Value())
	}
	if err != nil {
		return err
	}
	return ending
}

// groupSoFar returns the clauses that a group has from earlier blocks.
func (s *Session) groupSoFar(t target) *value.List {
	v := s.own(t.name)
	if v.Kind == value.FamilyKind && t.key != nil && v.Family().Rank == len(t.key) {
		v = v.Family().Get(t.key)
	} else if t.key != nil {
		v = value.Value{}
	}
	if v.Kind == value.ListKind && v.List().Len() > 0 && v.List().At(0).IsBDD() {
		return v.List()
	}
	return value.Progression(value.ClauseKind, 0, 0, 0)
}

func (s *Session) load(c call) error {
	path, err := c.inputPath(0)
	if err != nil {
		return err
	}
	name := s.globalName(loadedFamily)
	name.At = c.Start
	return s.loadFormula(path, name)
}

// loadFormula adds the clauses of a DIMACS file, over new variables that form the family name.
func (s *Session) loadFormula(path string, name *syntax.Name) error {
	in, err := s.files.Open(s.ctx, path, proofout.RoleFormula)
	if err != nil {
		return err
	}
	defer in.Close()
	formula, warnings, err := proofout.ReadDIMACS(in)
	for _, warning := range warnings {
		s.emit(Warning{warning.Error()})
	}
	if err != nil {
		return err
	}
	box := value.Box{value.Progression(value.IntKind, 1, 1, formula.NumVars())}
	if err := s.nameVariables(name, box, proofout.Var(s.prover.NumVars()+1)); err != nil {
		return err
	}
	_, err = s.prover.AddFormula(formula)
	return err
}

func (s *Session) restart(call) error {
	variables := proofout.Var(s.prover.Stats().Variables)
	for slot := range s.slotNames {
		if gone, err := s.mentionsDefined(s.globals.Get(slot)); err != nil {
			return err
		} else if gone {
			s.globals.Set(slot, value.Value{})
		}
	}
	kept := len(s.declarations)
	for kept > 0 && s.declarations[kept-1].first > variables && s.declarations[kept-1].box.Size(1) > 0 {
		kept--
	}
	// The members of a family that were declared, and not defined, stay.
	declarations := s.declarations[:kept]
	s.declarations = nil
	for _, d := range declarations {
		s.store(s.globalName(d.name), value.Value{})
	}
	for _, d := range declarations {
		if err := s.nameVariables(s.globalName(d.name), d.box, d.first); err != nil {
			return err
		}
	}
	err := s.prover.Restart()
	s.beginBudget()
	return err
}

// mentionsDefined reports whether any BDD in v depends on a defined variable.
func (s *Session) mentionsDefined(v value.Value) (mentions bool, err error) {
	switch {
	case s.prover.NumVars() == s.prover.Stats().Variables:
	case v.IsBDD():
		return s.prover.MentionsDefined(v.BDD())
	case v.Kind == value.ListKind:
		for i := 0; i < v.List().Len() && !mentions && err == nil; i++ {
			mentions, err = s.mentionsDefined(v.List().At(i))
		}
	case v.Kind == value.FamilyKind:
		v.Family().Members(func(_ []int64, member value.Value) bool {
			mentions, err = s.mentionsDefined(member)
			return !mentions && err == nil
		})
	}
	return mentions, err
}
