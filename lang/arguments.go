package lang

import (
	"math"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout"
)

// arguments are those of a command or a built-in function. Each method evaluates
// the ones that it names, and puts their place into its errors.
type arguments struct {
	s     *Session
	exprs []syntax.Expr
}

// A call is a command that is being run.
type call struct {
	arguments
	*syntax.Command
}

func (a arguments) count() int { return len(a.exprs) }

// bare reports whether no argument was written, which is not the same as an empty list.
func (a arguments) bare() bool { return len(a.exprs) == 0 }

// from returns the arguments from number i on, counted from 0.
func (a arguments) from(i int) arguments { return arguments{a.s, a.exprs[i:]} }

// only returns argument i alone.
func (a arguments) only(i int) arguments { return arguments{a.s, a.exprs[i : i+1]} }

func (a arguments) pos(i int) syntax.Pos { return a.exprs[i].Pos() }

func (a arguments) value(i int) (value.Value, error) { return a.s.eval(a.exprs[i]) }

func (a arguments) bdd(i int) (bddcore.BDD, error) { return a.s.evalBDD(a.exprs[i]) }

func (a arguments) integer(i int, role string) (int64, error) { return a.s.evalInt(a.exprs[i], role) }

// natural evaluates a number that must not be negative.
func (a arguments) natural(i int, role string) (int, error) {
	n, err := a.integer(i, role)
	if err == nil && n < 0 {
		return 0, mistake(a.pos(i), "%s cannot be negative", role)
	}
	return int(n), err
}

// text evaluates a string, such as a file's name.
func (a arguments) text(i int, role string) (string, error) {
	v, err := a.value(i)
	if err != nil {
		return "", err
	}
	if v.Kind != value.StringKind {
		return "", mistake(a.pos(i), "%s must be a string in quotes, and this is %s", role, v.Noun())
	}
	return v.Text(), nil
}

// word returns a plain name as it is written, and evaluates anything else to a string or a number.
func (a arguments) word(i int) (string, error) {
	if name, ok := a.exprs[i].(*syntax.Name); ok {
		return name.Text, nil
	}
	v, err := a.value(i)
	if err != nil {
		return "", err
	}
	return a.s.format(v)
}

// list gives the items of all arguments.
func (a arguments) list() (*value.List, error) { return a.s.evalItems(a.exprs) }

// each calls visit with each item of each argument.
func (a arguments) each(visit func(value.Value) error) error {
	for _, e := range a.exprs {
		err := a.s.eachValue(e, func(v value.Value) error {
			if v.Kind != value.ListKind {
				return visit(v)
			}
			for list, i := v.List(), 0; i < list.Len(); i++ {
				if err := visit(list.At(i)); err != nil {
					return err
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// bdds gives the items of all arguments, which must be BDDs.
func (a arguments) bdds() ([]bddcore.BDD, error) {
	var bdds []bddcore.BDD
	err := a.each(func(v value.Value) error {
		if !v.IsBDD() {
			return notBDD(v)
		}
		bdds = append(bdds, v.BDD())
		return nil
	})
	return bdds, err
}

// provedBDDs gives the items of all arguments, which must be proved BDDs.
func (a arguments) provedBDDs() ([]bddcore.BDD, error) {
	var bdds []bddcore.BDD
	err := a.each(func(v value.Value) error {
		if !v.IsBDD() {
			return notBDD(v)
		}
		if v.Kind != value.ClauseKind && !a.s.prover.Proved(v.BDD()) {
			return notProved()
		}
		bdds = append(bdds, v.BDD())
		return nil
	})
	return bdds, err
}

func (s *Session) evalBDD(e syntax.Expr) (bddcore.BDD, error) {
	v, err := s.eval(e)
	if err != nil {
		return bddcore.False, err
	}
	if !v.IsBDD() {
		return bddcore.False, at(e.Pos(), notBDD(v))
	}
	return v.BDD(), nil
}

func notBDD(v value.Value) error {
	hint := ""
	switch {
	case v.IsInt():
		hint = "a number is no BDD: name the variable, as in `x[3]`, or the clause, as in `input(3)`"
	case v.Kind == value.ListKind:
		hint = "`conjoin(L)` and `any(L)` make one BDD of a list"
	}
	return mistake(0, "a BDD is needed here, and this is %s", v.Noun()).hinted(hint)
}

// literal takes a value where LITERALS are asked for: a number stands for the literal with that DIMACS number.
func (s *Session) literal(v value.Value) (proofout.Lit, error) {
	switch {
	case v.Kind == value.LiteralKind:
		return proofout.Lit(v.N), nil
	case v.Kind == value.IntKind && v.N == 0:
		return 0, mistake(0, "there is no variable 0").hinted("variables count from 1, and no 0 ends the line")
	case v.IsInt():
		if n := max(v.N, -v.N); v.Kind == value.IntKind && 0 < n && n <= math.MaxInt32 {
			if variable, ok := s.prover.VarNumbered(proofout.Var(n)); ok {
				return variable.Lit() * proofout.Lit(v.N/n), nil
			}
		}
		return 0, mistake(0, "there is no variable %s: the formula has %s",
			syntax.Shorten(v.Big().String(), 30), plural(s.prover.Stats().Variables, "variable"))
	case v.IsBDD():
		if lit, err := s.prover.AsLiteral(v.BDD()); lit != 0 || err != nil {
			return lit, err
		}
		return 0, mistake(0, "a literal is needed here, and this is %s", v.Noun()).
			hinted("part the literals by spaces, as in `clause a -b`; `require` takes any BDD, and `support(E)` lists its variables")
	}
	return 0, mistake(0, "a literal is needed here, and this is %s", v.Noun())
}

func (s *Session) variable(v value.Value) (proofout.Var, error) {
	if v.Kind == value.BoolKind || v.Kind == value.StringKind {
		return 0, mistake(0, "a variable is needed here, and this is %s", v.Noun())
	}
	lit, err := s.literal(v)
	if err == nil && lit < 0 {
		return 0, mistake(0, "a variable is needed here, and %s is a negated one", quote(s.literalName(lit)))
	}
	return lit.Var(), err
}

// vars gives the arguments as VARS.
func (a arguments) vars() ([]proofout.Var, error) { return a.s.evalVars(a.exprs) }

// sequence gives the arguments as VARS whose order matters, so that none may come twice.
func (a arguments) sequence() ([]proofout.Var, error) {
	vars, err := a.vars()
	sorted := slices.Sorted(slices.Values(vars))
	for i := 1; err == nil && i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			err = mistake(0, "%s is listed twice", quote(a.s.variableName(sorted[i])))
		}
	}
	return vars, err
}

func (s *Session) evalVars(exprs []syntax.Expr) ([]proofout.Var, error) {
	vars := []proofout.Var{}
	err := arguments{s, exprs}.each(func(v value.Value) error {
		variable, err := s.variable(v)
		vars = append(vars, variable)
		return err
	})
	return vars, err
}

// clause appends the arguments, as LITERALS, to lits. `false` stands for no
// literal, and is the only way to the empty clause; `true` satisfies the clause.
func (a arguments) clause(lits []proofout.Lit) (_ []proofout.Lit, satisfied bool, err error) {
	constants := false
	err = a.each(func(v value.Value) error {
		if v.Compared {
			return comparisonStated(0)
		}
		if v.Kind == value.BoolKind {
			constants, satisfied = true, satisfied || v.N != 0
			return nil
		}
		lit, err := a.s.literal(v)
		lits = append(lits, lit)
		return err
	})
	if err == nil && len(lits) == 0 && !constants {
		err = emptyClause(a.pos(0))
	}
	return lits, satisfied, err
}

func emptyClause(pos syntax.Pos) error {
	return mistake(pos, "this clause has no literals, which would make the formula unsatisfiable").
		hinted("if the empty clause is meant, write `clause false`")
}

// before returns the arguments that stand before `from`, or all if there is none.
func (c call) before() arguments {
	if c.From == 0 {
		return c.arguments
	}
	return arguments{c.s, c.exprs[:c.From]}
}

// after returns the arguments that follow `from`; they are bare if there is none.
func (c call) after() arguments { return c.from(c.before().count()) }
