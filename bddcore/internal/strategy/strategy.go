// Package strategy decides which operations to do on a formula: linear
// conjunction, bucket elimination, the column scan, constraint elimination,
// conflict-driven search, and a portfolio that races them.
//
// A strategy works through an [Engine], which it calls once for each operation
// and never for a node. It sees no node and writes no step, and the engine
// evaluates every model, so a mistake here can cost time but never a verdict.
//
// An engine stops an operation by package halt, so no call here returns an error.
package strategy

import (
	"iter"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/linear"
	"bdds/bddcore/internal/redundancy"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/working"
	"bdds/proofout"
)

// Var is a variable, of the formula or defined.
type Var = proofout.Var

// Lit is a variable or its negation.
type Lit = proofout.Lit

// BDD names a proved BDD of an Engine. A positive one is the working formula's clause with that ref.
type BDD int

// True is the constant.
const True BDD = 0

// IsClause tells whether b is a clause of the working formula.
func (b BDD) IsClause() bool { return b > 0 }

// Reasoning is a set of the ways in which a strategy may go beyond the stated clauses.
type Reasoning uint8

// Package bddcore describes them.
const (
	Lemmas Reasoning = 1 << iota
	Simplifying
	Symmetry
)

// An Entry is a row of the table of strategies.
type Entry struct {
	Name string
	// Roles says which clauses of the working formula are among its items.
	Roles working.Role
	// New takes a function, which may be nil, that is told how a race goes.
	New func(note func(string)) Strategy
}

// Table lists the strategies.
var Table = []Entry{
	{"linear", working.Needed, silent(Linear)},
	{"bucket", working.Needed, silent(Bucket(nil))},
	{"gauss", working.Working, silent(Gauss)},
	{"scan", working.Working, silent(Scan)},
	{"search", working.Working, silent(Search)},
	{"gates", working.Working, silent(Gates)},
	{"solve", working.Working, Portfolio},
}

func silent(s Strategy) func(func(string)) Strategy { return func(func(string)) Strategy { return s } }

// A View shows a formula and some BDDs, and changes nothing.
type View interface {
	Formula() *working.Formula
	// May tells whether the user allows this reasoning.
	May(Reasoning) bool
	// Clause returns b's literals, if b is a clause. The caller must not change them.
	Clause(b BDD) ([]Lit, bool)
	// Vars lists b's variables, of a clause perhaps with repeats. The list is valid until the next call.
	Vars(b BDD) []Var
	// Root returns the first of those in the order, or 0 if there is none.
	Root(b BDD) Var
	IsFalse(b BDD) bool
	// Row returns the constraint that b was proved as, if any.
	Row(b BDD) (linear.Row, bool)
	// Conjuncts lists the clauses that went into bs by conjunction alone.
	Conjuncts(bs []BDD) []working.Ref
	// Order lists the variables: first these, then the others from the root down.
	Order(first []Var) []Var
	// Poll returns an error if a limit is reached or the user wants to stop.
	Poll() error
}

// An Engine computes BDDs and justifies them. It belongs to one goroutine.
type Engine interface {
	View
	// AndExists returns ∃ vars: the conjunction of bs. The small operands go
	// first, so that the large ones meet only in the last step.
	AndExists(bs []BDD, vars []Var) BDD
	// AndExistsBottomUp is AndExists for many operands along the order, such
	// as a column's clauses. They are conjoined from the deepest root upward.
	AndExistsBottomUp(bs []BDD, vars []Var) BDD
	// Constrain proves each row of a system.
	Constrain(s System) []BDD
	// Holds evaluates b under values, which are indexed by variable.
	Holds(b BDD, values []bool) bool
	// Refute carries out a plan that ends in a contradiction, and returns false.
	Refute(s System, plan *linear.Plan) BDD
	// Project carries out an elimination of vars, and returns the equations that remain.
	Project(s System, projection *linear.Projection, vars []Var) []BDD
	// Counts returns b as one or two proved constraints, if it only bounds how many of some literals are true.
	Counts(b BDD) []BDD
	// Encode states the items as clauses, for a search.
	Encode(items []BDD) CNF
	// DefineOr returns a new variable, and the clauses that make it the disjunction of lits.
	DefineOr(lits []Lit) (Lit, []BDD)
	// Derive adds a clause that follows by unit propagation from the formula and the added clauses.
	Derive(lits []Lit) BDD
	// Assume adds a clause without loss of generality, until the strategy has ended. Satisfied clauses may lapse.
	Assume(redundancy.Step) BDD
	// Rewrite puts a draft into the working formula, until the strategy has ended.
	Rewrite(working.Draft)
	// Release frees those of bs that the strategy has made.
	Release(bs ...BDD)
	// Reorder moves these variables to the root.
	Reorder(root []Var)
	// Fork returns an engine with the same formula, order and BDDs that writes
	// no proof. As it works it tells watch its nodes and its recursive calls so far.
	Fork(watch func(nodes int, calls int64) error) Engine
	// Adopt takes over a fork's order, and returns true as derived from its results.
	// That needs no proof, and is enough for models. The fork must have defined no variable.
	Adopt(fork Engine, results []BDD) BDD
}

// A Strategy decides the conjunction of some items: the stack's entries, and
// the clauses that have gone into none of them.
type Strategy func(e Engine, items []BDD) Result

// A Result is what a strategy hands back for the engine to draw the verdict from.
type Result struct {
	// BDDs are derived from all the items together, or else one of them is false.
	BDDs []BDD
	// Models, if set, yields all models of BDDs over the variables in Decided, by
	// variable, and at least one. Without BDDs they are models of the needed clauses.
	Models  iter.Seq[[]bool]
	Decided []Var
	// Formula, if set, is the form of the working formula that has turned out satisfiable. No step was written for it.
	Formula *working.Formula
	// Findings says, in a few words each, what structure the strategy found.
	Findings []string
}

// itemsOf names clauses as BDDs.
func itemsOf(refs []working.Ref) []BDD {
	return slice.Map(refs, func(ref working.Ref) BDD { return BDD(ref) })
}

// Meter lets work outside the kernel be stopped. It has no budget.
func Meter(v View) halt.Meter { return halt.NewMeter(func(int) error { return v.Poll() }) }
