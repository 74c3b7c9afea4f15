package builtin

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/value"
	"bdds/proofout/cnf"
	"bdds/proofout/formats"
)

const paddedFormula = SmallFormula + "var c\nclause a c\n"

func coreFunctions() []interp.Function {
	return []interp.Function{
		{Name: "satisfiable", Usage: "satisfiable()\nsatisfiable(LITERALS)", Max: interp.Many, Apply: satisfiable,
			Summary: "Whether the formula has a model with these literals, by a search that keeps what it has learned for the next call. It writes no step, sets no verdict and leaves the formula open. `solution()` then has that model.",
			Example: "var a b\nclause a b\nassert satisfiable(-a) and solution() == [-a, b]\nassert not satisfiable(-a, -b)"},
		{Name: "core", Usage: "core()\ncore(E)", Max: 1, Needs: interp.Spooled, Apply: core,
			Summary: "The numbers of the formula's clauses that the refutation, or the proved E, rests on, rising. A `wlog` rests on the clauses that its map needs.",
			Example: paddedFormula + "conjoin input(1..4)\nassert core() == 1..4"},
		{Name: "minimal_core", Usage: "minimal_core()", Needs: interp.Spooled,
			Apply: func(in *interp.Interp, _ interp.Args) (value.Value, error) {
				return numberList(in.Prover.MinimalCore())
			},
			Summary: "The refutation's core, cut down by search until each clause is needed. It writes no step.",
			Example: paddedFormula + "linear\nassert len(minimal_core()) == 4"},
	}
}

var writeCoreCommand = interp.Command{Name: "write core", Usage: "write core \"f.cnf\"", Min: 1, Max: 1, Needs: interp.Spooled, Writes: []string{".cnf"}, Check: interp.CheckOutput,
	Run: func(in *interp.Interp, c interp.Call) error {
		_, err := c.WriteFile(func(w io.Writer, _ string) error { return WriteCore(in, w) })
		return adviseOnCore(err)
	},
	Summary: "Saves the clauses that the refutation rests on. The variables keep their numbers.",
	Example: paddedFormula + "search\nwrite core \"core.cnf\""}

// WriteCore writes the core of the refutation as DIMACS.
func WriteCore(in *interp.Interp, w io.Writer) error {
	p, _, names := in.Subject()
	ids, err := p.Core()
	if err != nil {
		return err
	}
	var core cnf.Formula
	f := p.Formula()
	core.AddVars(f.NumVars())
	for _, id := range ids {
		core.Add(f.Clause(id))
	}
	if in.Solving {
		names = nil
	}
	return formats.WriteDIMACS(w, core, names)
}

func adviseOnCore(err error) error {
	if errors.Is(err, bddcore.ErrNotRefuted) {
		return show.Errorf(0, "there is no core, as the formula is not refuted").WithHint("`solve` refutes it, if it has no model")
	}
	return err
}

func numberList(ids []cnf.ClauseID, err error) (value.Value, error) {
	return value.Collect(len(ids), func(i int) value.Value { return value.Int(int64(ids[i])) }).Value(), adviseOnCore(err)
}

func core(in *interp.Interp, a interp.Args) (value.Value, error) {
	if a.Empty() {
		return numberList(in.Prover.Core())
	}
	b, err := a.BDD(0)
	if err != nil {
		return value.Value{}, err
	}
	return numberList(in.Prover.CoreOf(b))
}

// conjuncts gives the arguments as LITERALS that all hold. `true` stands for none.
func conjuncts(in *interp.Interp, a interp.Args) (lits []cnf.Lit, possible bool, err error) {
	possible = true
	err = a.Each(func(v value.Value) error {
		if v.Kind == value.BoolKind {
			possible = possible && v.N != 0
			return nil
		}
		lit, err := in.Literal(v)
		lits = append(lits, lit)
		return err
	})
	return lits, possible, err
}

func satisfiable(in *interp.Interp, a interp.Args) (value.Value, error) {
	lits, possible, err := conjuncts(in, a)
	if err != nil {
		return value.Value{}, err
	}
	in.Changed = true // what `solution()` holds goes back with `undo`
	if !possible {
		in.Prover.SetSolution(nil)
		return value.Bool(false), nil
	}
	found, err := in.Prover.Satisfiable(lits...)
	return value.Bool(found), err
}

// namedGroups yields the lists of the formula's clauses that names hold.
func namedGroups(in *interp.Interp) iter.Seq2[string, []cnf.ClauseID] {
	return func(yield func(string, []cnf.ClauseID) bool) {
		stated, more := int64(in.Prover.Stats().Clauses), true
		offer := func(name string, v value.Value) bool {
			if more && v.Kind == value.ListKind && v.List().Of(value.ClauseKind) {
				var ids []cnf.ClauseID
				for clause := range v.List().All() {
					if clause.N <= stated {
						ids = append(ids, cnf.ClauseID(clause.N))
					}
				}
				more = yield(name, ids)
			}
			return more
		}
		for _, name := range in.Names.Bound() {
			if v := in.Names.Global(name); offer(name, v) && v.Kind == value.FamilyKind && !v.Family().Variables {
				v.Family().Members(func(key []int64, member value.Value) bool { return offer(interp.MemberName(name, key), member) })
			}
		}
	}
}

// groupShares names the groups that have clauses in a core, or is "".
func groupShares(in *interp.Interp, core []cnf.ClauseID) string {
	const most = 24
	var shares []string
	for name, ids := range namedGroups(in) {
		all := len(ids)
		switch n := len(slices.DeleteFunc(ids, func(id cnf.ClauseID) bool { _, found := slices.BinarySearch(core, id); return !found })); n {
		case 0:
		case all:
			shares = append(shares, name)
		default:
			shares = append(shares, fmt.Sprintf("%s (%d of %d)", name, n, all))
		}
	}
	return show.Enumerate(len(shares), most, ", ", func(i int) string { return shares[i] })
}
