package bddcore

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"bdds/bddcore/internal/engine"
	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/simplify"
	"bdds/bddcore/internal/slice"
	"bdds/bddcore/internal/strategy"
	"bdds/bddcore/internal/working"
)

// Passes lists the names that Simplify takes.
func Passes() []string {
	return slice.Map(simplify.Table[:], func(p simplify.Pass) string { return p.Name })
}

// A Simplification says what Simplify did.
type Simplification struct {
	// Facts has a line for each pass that ran, with its name as the topic.
	Facts []Fact
	// Before and After measure the remaining clauses.
	Before, After Size
}

// Size measures some clauses.
type Size struct{ Variables, Clauses, Literals int }

// Simplify rewrites the remaining clauses into easier ones, by the named passes or
// else by all, under a budget that follows their size. They have a model exactly if
// they had. The stack's variables stay, and a clause that is taken out is still proved.
func (p *Prover) Simplify(names ...string) (s Simplification, err error) {
	defer halt.Catch(&err)
	var passes simplify.Passes
	for _, name := range names {
		i := slices.Index(Passes(), name)
		if i < 0 {
			return s, fmt.Errorf("there is no pass %q", name)
		}
		passes |= simplify.Table[i].Is
	}
	if passes = cmp.Or(passes, simplify.All); p.Quantified() {
		return s, ErrQuantified
	}
	m := p.bdds
	stack, clauses := p.left(working.Working)
	if s.Before = p.sizeOf(clauses); m.Proof.Refuted {
		s.After = s.Before
		return s, nil
	}
	e := engine.New(m)
	draft := strategy.Draft(e, e.Items(nil, clauses), m.Meter())
	for _, v := range m.Support(stack...) {
		draft.Frozen[v] = true
	}
	report := simplify.Run(draft.Database, passes)
	m.Rewrite(draft)
	for i, pass := range simplify.Table {
		if n := report[i]; passes&pass.Is != 0 {
			s.Facts = append(s.Facts, Fact{pass.Name, fmt.Sprintf("%s %s %s", pass.Verb, humanize.Comma(int64(n)), english.PluralWord(n, pass.Noun, ""))})
		}
	}
	s.After = p.sizeOf(m.Remaining(m.Formula.Clauses(working.Working)))
	return s, m.Log.Err()
}

func (p *Prover) sizeOf(clauses []working.Ref) Size {
	size, seen := Size{Clauses: len(clauses)}, make([]bool, p.bdds.Order.Len()+1)
	for _, ref := range clauses {
		for _, lit := range p.bdds.Formula.Lits(ref) {
			if size.Literals++; !seen[lit.Var()] {
				seen[lit.Var()] = true
				size.Variables++
			}
		}
	}
	return size
}
