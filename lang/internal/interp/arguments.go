package interp

import (
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout/cnf"
)

// Args are the arguments of a command or a built-in function. Each method evaluates
// the ones that it names, and puts their place into its errors.
type Args struct {
	in    *Interp
	Exprs []syntax.Expr
}

// A Call is a command that is being run.
type Call struct {
	Args
	*syntax.Command
}

// Args returns expressions as arguments, to be evaluated by the same methods.
func (in *Interp) Args(exprs ...syntax.Expr) Args { return Args{in, exprs} }

// Len counts the arguments as they were written.
func (a Args) Len() int { return len(a.Exprs) }

// Empty reports whether no argument was written, which is not the same as an empty list.
func (a Args) Empty() bool { return len(a.Exprs) == 0 }

// Rest returns the arguments from number i on, counted from 0.
func (a Args) Rest(i int) Args { return Args{a.in, a.Exprs[i:]} }

// Only returns argument i alone.
func (a Args) Only(i int) Args { return Args{a.in, a.Exprs[i : i+1]} }

// Pos, Eval, BDD, Int, Condition and Target are about argument i. A role names it in messages.

func (a Args) Pos(i int) syntax.Pos { return a.Exprs[i].Pos() }

func (a Args) Eval(i int) (value.Value, error) { return a.in.Eval(a.Exprs[i]) }

func (a Args) BDD(i int) (bddcore.BDD, error) { return a.in.evalBDD(a.Exprs[i]) }

func (a Args) Int(i int, role string) (int64, error) { return a.in.evalInt(a.Exprs[i], role) }

func (a Args) Condition(i int, command string) (bool, error) {
	return a.in.evalCondition(a.Exprs[i], command)
}

func (a Args) Target(i int) (Target, error) { return a.in.evalTarget(a.Exprs[i]) }

// Times evaluates the optional count of a command, which is 1 if it is left out.
func (a Args) Times() (int, error) {
	if a.Empty() {
		return 1, nil
	}
	return a.Natural(0, "the number of times")
}

// EachValue calls visit with the value of argument i, or with each value that its `for` and `if` let through.
func (a Args) EachValue(i int, visit func(value.Value) error) error {
	return a.in.eachValue(a.Exprs[i], visit)
}

// Natural evaluates a number that must not be negative.
func (a Args) Natural(i int, role string) (int, error) {
	n, err := a.Int(i, role)
	if err == nil && n < 0 {
		return 0, show.Errorf(a.Pos(i), "%s cannot be negative", role)
	}
	return int(n), err
}

// Text evaluates a string, such as a file's name.
func (a Args) Text(i int, role string) (string, error) {
	v, err := a.Eval(i)
	if err != nil {
		return "", err
	}
	if v.Kind != value.StringKind {
		return "", show.Errorf(a.Pos(i), "%s must be a string in quotes, and this is %s", role, v.Noun())
	}
	return v.Text(), nil
}

// Word returns a plain name as it is written, and evaluates anything else to a string or a number.
func (a Args) Word(i int) (string, error) {
	if name, ok := a.Exprs[i].(*syntax.Name); ok {
		return name.Text, nil
	}
	v, err := a.Eval(i)
	if err != nil {
		return "", err
	}
	return a.in.Format(v)
}

// List gives the items of all arguments.
func (a Args) List() (*value.List, error) { return a.in.evalItems(a.Exprs) }

// Each calls visit with each item of each argument.
func (a Args) Each(visit func(value.Value) error) error {
	for _, e := range a.Exprs {
		err := a.in.eachValue(e, func(v value.Value) error {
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

// BDDs gives the items of all arguments, which must be BDDs.
func (a Args) BDDs() ([]bddcore.BDD, error) { return a.bdds(false) }

// ProvedBDDs gives the items of all arguments, which must be proved BDDs.
func (a Args) ProvedBDDs() ([]bddcore.BDD, error) { return a.bdds(true) }

func (a Args) bdds(onlyProved bool) ([]bddcore.BDD, error) {
	var bdds []bddcore.BDD
	err := a.Each(func(v value.Value) error {
		if !v.IsBDD() {
			return NotBDD(v)
		}
		if onlyProved && v.Kind != value.ClauseKind && !a.in.Prover.Proved(v.BDD()) {
			return NotProved()
		}
		bdds = append(bdds, v.BDD())
		return nil
	})
	return bdds, err
}

func (in *Interp) evalBDD(e syntax.Expr) (bddcore.BDD, error) {
	v, err := in.Eval(e)
	if err != nil {
		return bddcore.False, err
	}
	if !v.IsBDD() {
		return bddcore.False, show.At(e.Pos(), NotBDD(v))
	}
	return v.BDD(), nil
}

// Literal takes a value where LITERALS are asked for: a number stands for the literal with that DIMACS number.
func (in *Interp) Literal(v value.Value) (cnf.Lit, error) {
	switch {
	case v.Kind == value.LiteralKind:
		return cnf.Lit(v.N), nil
	case v.Kind == value.IntKind && v.N == 0:
		return 0, show.Errorf(0, "there is no variable 0").WithHint("variables count from 1, and no 0 ends the line")
	case v.IsInt():
		if n := max(v.N, -v.N); v.Kind == value.IntKind && 0 < n {
			if variable, ok := in.Prover.VarNumbered(cnf.Var(n)); ok {
				return variable.Lit() * cnf.Lit(v.N/n), nil
			}
		}
		return 0, show.Errorf(0, "there is no variable %s: the formula has %s",
			syntax.Shorten(v.Big().String(), 30), show.Plural(in.Prover.Stats().Variables, "variable"))
	case v.IsBDD():
		if lit, err := in.Prover.AsLiteral(v.BDD()); lit != 0 || err != nil {
			return lit, err
		}
		return 0, &show.Fault{Cause: ErrNotLiteral, Message: "a literal is needed here, and this is " + v.Noun(),
			Hint: "part the literals by spaces, as in `clause a -b`; `require` takes any BDD, and `support(E)` lists its variables"}
	}
	return 0, show.Errorf(0, "a literal is needed here, and this is %s", v.Noun())
}

// Variable takes a value where VARS are asked for.
func (in *Interp) Variable(v value.Value) (cnf.Var, error) {
	if v.Kind == value.BoolKind || v.Kind == value.StringKind {
		return 0, show.Errorf(0, "a variable is needed here, and this is %s", v.Noun())
	}
	lit, err := in.Literal(v)
	if err == nil && lit < 0 {
		return 0, show.Errorf(0, "a variable is needed here, and %s is a negated one", show.Quote(in.Names.Literal(lit)))
	}
	return lit.Var(), err
}

// Vars gives the arguments as VARS.
func (a Args) Vars() ([]cnf.Var, error) {
	vars := []cnf.Var{}
	err := a.Each(func(v value.Value) error {
		variable, err := a.in.Variable(v)
		vars = append(vars, variable)
		return err
	})
	return vars, err
}

// Sequence gives the arguments as VARS whose order matters, so that none may come twice.
func (a Args) Sequence() ([]cnf.Var, error) {
	vars, err := a.Vars()
	sorted := slices.Sorted(slices.Values(vars))
	for i := 1; err == nil && i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			err = show.Errorf(0, "%s is listed twice", show.Quote(a.in.Names.Literal(sorted[i].Lit())))
		}
	}
	return vars, err
}

// Clause gives the arguments as LITERALS, in a slice that is good until the next call.
// `false` stands for no literal, and `true` satisfies the clause. If there is no item at all, the error is ErrNoLiterals.
func (a Args) Clause() (lits []cnf.Lit, satisfied bool, err error) {
	// An argument may call a function that adds clauses itself.
	lits, a.in.literals = a.in.literals[:0], nil
	constants := false
	err = a.Each(func(v value.Value) error {
		if v.Compared {
			return ComparisonStated(0)
		}
		if v.Kind == value.BoolKind {
			constants, satisfied = true, satisfied || v.N != 0
			return nil
		}
		lit, err := a.in.Literal(v)
		lits = append(lits, lit)
		return err
	})
	if a.in.literals = lits; err == nil && len(lits) == 0 && !constants {
		err = ErrNoLiterals
	}
	return lits, satisfied, err
}

// Before returns the arguments that stand before `from`, or all if there is none.
func (c Call) Before() Args {
	if c.From == 0 {
		return c.Args
	}
	return Args{c.in, c.Exprs[:c.From]}
}

// After returns the arguments that follow `from`; they are bare if there is none.
func (c Call) After() Args { return c.Rest(c.Before().Len()) }

// Assigned returns what follows `=`, as one argument.
func (c Call) Assigned() Args { return Args{c.in, []syntax.Expr{c.Value}} }

// Words writes each argument as `print` does.
func (a Args) Words() ([]string, error) { return a.words(a.in.display) }

// Strings writes each argument as `str` does.
func (a Args) Strings() ([]string, error) { return a.words(a.in.Format) }

func (a Args) words(format func(value.Value) (string, error)) ([]string, error) {
	var words []string
	for _, e := range a.Exprs {
		err := a.in.eachValue(e, func(v value.Value) error {
			word, err := format(v)
			words = append(words, word)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return words, nil
}

// ListAt evaluates an argument that must be a list.
func (a Args) ListAt(i int) (*value.List, error) {
	v, err := a.Eval(i)
	if err != nil {
		return nil, err
	}
	if v.Kind != value.ListKind {
		return nil, show.Errorf(a.Pos(i), "a list is needed here, and this is %s", v.Noun())
	}
	return v.List(), nil
}

// Integers calls visit with each item of the arguments, which must be integers.
func (a Args) Integers(visit func(value.Value) error) error {
	return a.Each(func(v value.Value) error {
		if !v.IsInt() {
			return show.Errorf(0, "an integer is needed here, and this is %s", v.Noun())
		}
		return visit(v)
	})
}

// AnyInt evaluates an argument that must be an integer, of any size.
func (a Args) AnyInt(i int) (value.Value, error) {
	v, err := a.Eval(i)
	if err == nil && !v.IsInt() {
		err = show.Errorf(a.Pos(i), "an integer is needed here, and this is %s", v.Noun())
	}
	return v, err
}
