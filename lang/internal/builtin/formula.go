package builtin

import (
	"errors"
	"fmt"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
	"bdds/proofout/formats"
)

const (
	maxVariables = value.MaxList // that `var` declares
	manyRequired = 100_000       // clauses from one `require` that draw a warning
	maxRequired  = 2_000_000     // clauses from one `require`
)

// LoadedFamily names the variables of a file.
const LoadedFamily = "x"

func formulaCommands() []interp.Command {
	return []interp.Command{
		{Name: "var", Usage: "var a b x[1..n, 0..m]", Min: 1, Max: interp.Many, Syntax: interp.Declares, Effect: interp.Extends, Run: declare,
			Summary: "Declares variables, which are numbered in that order, the last index fastest. A family may be declared in parts.",
			Example: "var a x[1..2, 0..1]\nprint x"},
		{Name: "clause", Usage: "clause LITERALS", Max: interp.Many, Syntax: interp.States, Effect: interp.Extends, Check: checkClause, Run: addClause,
			Summary: "Adds a clause; clauses are numbered from 1. A number stands for the literal with that DIMACS number. The empty clause is `clause false`, and a `true` among the literals adds nothing.",
			Example: "var a x[1..3]\nclause -a x\nclause 1 -2\nprint inputs"},
		{Name: "require", Usage: "require E", Min: 1, Max: 1, Syntax: interp.States, Effect: interp.Extends, Run: require,
			Summary: "Adds an irredundant set of prime clauses that says E, with no helper variables. The set and its order do not depend on the BDD order.",
			Example: "var x[1..3]\nrequire exactly(1, x)\nassert len(inputs) == 4"},
		{Name: "group", Usage: "group NAME { ... }\ngroup NAME[i] { ... }", Min: 1, Max: 1, Syntax: interp.Declares | interp.TakesBlock, Run: group,
			Summary: "Names the list of the clauses that are added inside. A second block appends.",
			Example: "var x[1..2, 1..3]\nfor i in 1..2 {\n    group row[i] { require exactly(1, x[i,*]) }\n}\nconjoin row[2]"},
		{Name: "load", Usage: "load \"f.cnf\"", Min: 1, Max: 1, Effect: interp.Extends, Check: checkLoad, Run: load,
			Summary: "Reads a formula in DIMACS, QDIMACS, OPB, WCNF or KNF. Its variables are `x[1..n]`, and the helpers that encode its constraints follow them. A circuit in AIGER is read as a machine: its inputs are `x`, its latches `latch`, and `bad` lists its bad states.",
			Example: "load \"formula.cnf\"\nprint len(x) \"variables\""},
		{Name: "restart", Usage: "restart", Effect: interp.Changes, Needs: interp.Spooled, Run: func(in *interp.Interp, _ interp.Call) error { return in.Restart() },
			Summary: "Opens the formula again. It keeps the formula and the order, drops the proof, the stack and what was defined, and makes derived BDDs plain.",
			Example: "var a b\nclause a b\nlinear\nrestart\nclause -a"},
		{Name: "reset", Usage: "reset", Effect: interp.Changes, Needs: interp.Spooled, Run: func(in *interp.Interp, _ interp.Call) error { return in.Reset() },
			Summary: "Forgets the formula, the order, the proof and the verdict, and the names that hold variables or BDDs. `undo` brings them back. A run's outputs are those of its last formula.",
			Example: "for holes in 2..4 {\n    reset\n    include \"pigeon\" n=holes\n    print holes \"holes:\" steps() \"steps\"\n}"},
	}
}

func declare(in *interp.Interp, c interp.Call) error {
	for _, e := range c.Exprs {
		box := value.Box{}
		if index, ok := e.(*syntax.Index); ok {
			for _, arg := range index.Args {
				side, err := evalSide(in, arg)
				if err != nil {
					return err
				}
				box = append(box, side)
			}
		}
		declared := in.Prover.NumVars()
		size := box.Size(maxVariables)
		if err := roomFor(in, size); err != nil {
			return show.At(e.Pos(), err)
		}
		if err := in.Names.Declare(syntax.TargetName(e), box, cnf.Var(declared+1)); err != nil {
			return err
		}
		if _, err := in.Prover.AddVars(size); err != nil {
			return err
		}
	}
	return nil
}

// evalSide evaluates what one index of a declaration runs through.
func evalSide(in *interp.Interp, e syntax.Expr) (*value.List, error) {
	v, err := in.Eval(e)
	if errors.Is(err, value.ErrLongList) {
		return nil, show.Errorf(e.Pos(), "a script may declare at most %s variables", show.Commas(maxVariables))
	} else if err != nil {
		return nil, err
	}
	side := value.AsList(v)
	for i := 0; i < side.Len() && !side.Of(value.IntKind); i++ {
		if side.At(i).Kind != value.IntKind {
			return nil, interp.NotInt(e.Pos(), side.At(i), "an index")
		}
	}
	return side, nil
}

func checkClause(_ interp.Checker, c *syntax.Command) error {
	if len(c.Args) == 0 {
		return emptyClause(c.Start)
	}
	return nil
}

func emptyClause(pos syntax.Pos) error {
	return show.Errorf(pos, "this clause has no literals, which would make the formula unsatisfiable").
		WithHint("if the empty clause is meant, write `clause false`")
}

func addClause(in *interp.Interp, c interp.Call) error {
	lits, satisfied, err := c.Clause()
	if errors.Is(err, interp.ErrNoLiterals) {
		return emptyClause(c.Pos(0))
	} else if err != nil || satisfied {
		return err
	}
	if len(lits) == 0 && !slices.ContainsFunc(c.Exprs, isTruthValue) {
		warnOfFalse(in, c.Pos(0))
	}
	_, err = in.Prover.AddClause(lits)
	return err
}

func require(in *interp.Interp, c interp.Call) error {
	return c.EachValue(0, func(v value.Value) error {
		if v.Compared {
			return interp.ComparisonStated(0)
		}
		if !v.IsBDD() {
			return interp.NotBDD(v)
		}
		added, err := in.Prover.Require(v.BDD(), maxRequired)
		if added > manyRequired {
			in.WarnOnce(c.Pos(0), fmt.Sprintf("this adds %s clauses; `require gate(E)` takes at most four for each node of the BDD", show.Commas(added)))
		} else if added == 1 && endsInEmptyClause(in) && !isTruthValue(c.Exprs[0]) {
			warnOfFalse(in, c.Pos(0))
		}
		if errors.Is(err, bddcore.ErrTooManyClauses) {
			return show.Errorf(0, "this takes more than %s clauses, the most that one `require` may add", show.Commas(maxRequired)).
				WithHint("`require gate(E)` encodes it with helper variables")
		}
		return err
	})
}

// endsInEmptyClause reports whether the formula's last clause is empty.
func endsInEmptyClause(in *interp.Interp) bool {
	f := in.Prover.Formula()
	return len(f.Clause(cnf.ClauseID(f.Len()))) == 0
}

func isTruthValue(e syntax.Expr) bool {
	_, ok := e.(*syntax.Bool)
	return ok
}

// warnOfFalse is for an empty clause that was computed, of which a proof shows nothing.
func warnOfFalse(in *interp.Interp, at syntax.Pos) {
	in.WarnOnce(at, "this was computed to be false, so the formula gets the empty clause, and a proof will show nothing of how; "+
		"to have it proved, state each part with `gate(E)`")
}

func groupTarget(in *interp.Interp, c interp.Call) (interp.Target, error) {
	t, err := c.Target(0)
	if err == nil && interp.IsDeclared(in.Names.Own(t.Name)) {
		err = show.Errorf(t.Name.At, "%s is a declared variable, and cannot name a group", show.Quote(t.Name.Text))
	}
	return t, err
}

func group(in *interp.Interp, c interp.Call) error {
	t, err := groupTarget(in, c)
	if err != nil {
		return err
	}
	first, earlier := in.Prover.Stats().Clauses+1, groupSoFar(in, t)
	derived, ending := in.ExecGroup(c.Blocks[0])
	if ending != nil && !interp.IsJump(ending) {
		return ending
	}
	var b value.Builder
	added := value.Progression(value.ClauseKind, int64(first), 1, max(0, in.Prover.Stats().Clauses+1-first))
	err = errors.Join(b.Add(earlier.Value()), b.Add(added.Value()))
	for _, id := range derived {
		if clause, ok := in.Prover.Clause(id); ok && err == nil {
			err = b.Add(value.BDD(clause))
		}
	}
	if err == nil {
		err = in.Assign(t, b.List().Value())
	}
	if err != nil {
		return err
	}
	return ending
}

// groupSoFar returns the clauses that a group has from earlier blocks.
func groupSoFar(in *interp.Interp, t interp.Target) *value.List {
	v := in.Names.Own(t.Name)
	if v.Kind == value.FamilyKind && t.Key != nil && v.Family().Rank == len(t.Key) {
		v = v.Family().Get(t.Key)
	} else if t.Key != nil {
		v = value.Value{}
	}
	if v.Kind == value.ListKind && v.List().Len() > 0 && v.List().At(0).IsBDD() {
		return v.List()
	}
	return value.Progression(value.ClauseKind, 0, 0, 0)
}

func checkLoad(checker interp.Checker, _ *syntax.Command) error {
	checker.Bind(LoadedFamily)
	checker.MayBind(circuitNames)
	return nil
}

func load(in *interp.Interp, c interp.Call) error {
	path, err := c.InputPath(0)
	if err != nil {
		return err
	}
	if x := in.Names.Global(LoadedFamily); interp.IsDeclared(x) && (x.Family().Rank != 1 || x.Family().Get([]int64{1}).Kind != value.Unset) {
		return show.Errorf(0, "a file's variables are called %s, which is declared already", show.Quote(LoadedFamily)).
			WithHint("`reset` forgets the present formula, so that another can be loaded")
	}
	file, err := in.Sources.Files.Open(in.Context(), path, fileio.RoleFormulaOrCircuit)
	if err != nil {
		return err
	}
	defer file.Close()
	if file.Resembles() == fileio.RoleCircuit {
		return loadMachine(in, file)
	}
	instance, err := readInstance(in, file)
	if err != nil {
		return err
	}
	return AddInstance(in, instance)
}

// Load adds the clauses and the prefix of a file, over new variables.
func Load(in *interp.Interp, path string) (formats.Instance, error) {
	instance, err := ReadInstance(in, path)
	if err == nil {
		err = AddInstance(in, instance)
	}
	return instance, err
}

// ReadInstance is the first half of Load.
func ReadInstance(in *interp.Interp, path string) (formats.Instance, error) {
	file, err := in.Sources.Files.Open(in.Context(), path, fileio.RoleFormula)
	if err != nil {
		return formats.Instance{}, err
	}
	defer file.Close()
	return readInstance(in, file)
}

func readInstance(in *interp.Interp, file *fileio.Input) (formats.Instance, error) {
	instance, err := formats.ReadInstance(file)
	for _, warning := range instance.Warnings {
		in.WarnOfGuess(warning, true)
	}
	return instance, err
}

// AddInstance is the second.
func AddInstance(in *interp.Interp, instance formats.Instance) error {
	box, before := value.Box{value.Progression(value.IntKind, 1, 1, instance.Variables)}, cnf.Var(in.Prover.NumVars())
	if err := in.Names.Declare(in.Names.GlobalName(LoadedFamily), box, before+1); err != nil {
		return err
	}
	if in.Objective.Loaded = instance.Objective; instance.Objective != nil {
		for i, t := range instance.Objective.Terms {
			instance.Objective.Terms[i].Lit = (t.Lit.Var() + before).Signed(t.Lit > 0)
		}
	}
	in.Budget.Apply() // `bdds solve` has begun no command yet
	_, err := in.Prover.AddFormula(instance.Formula)
	return err
}
