package working

import (
	"cmp"
	"math"
	"slices"

	"bdds/bddcore/internal/slice"
	"bdds/proofout/cnf"
)

// A Draft is a copy of some clauses of a Formula, for passes to rewrite.
type Draft struct {
	*Database
	refs []Ref // by name
}

// Draft copies some working clauses, whose variables go up to vars. The variables of all other needed clauses are frozen.
func (f *Formula) Draft(refs []Ref, vars int, spend func(ticks int)) Draft {
	d := Draft{Load(f.Problem(refs, vars), Trace{Limit: math.MaxInt}, spend), refs}
	for c := range d.Without(Garbage) {
		if n := int(d.Name(c)); n < len(refs) && f.Role(refs[n]) == Redundant {
			d.Set(c, Learned)
		}
	}
	for _, ref := range f.Clauses(Needed) {
		if _, copied := slices.BinarySearch(refs, ref); !copied {
			for _, lit := range f.Lits(ref) {
				d.Frozen[lit.Var()] = true
			}
		}
	}
	return d
}

// Given returns the clause that a name of the draft's given ones stands for.
func (d Draft) Given(i int) Ref { return d.refs[i] }

// Rewrite puts what has become of a draft in the place of the clauses that it
// was made from. The steps that lead there go to proof, unless that is nil.
func (f *Formula) Rewrite(d Draft, proof Proof) {
	roles := make([]Role, f.End())
	for ref := Ref(1); ref < f.End(); ref++ {
		roles[ref] = f.Role(ref)
	}
	for _, ref := range d.refs {
		roles[ref] = Retired
	}
	type derived struct {
		name Name
		role Role
		lits []Lit
	}
	var fresh []derived
	keep := func(n Name, role Role, lits []Lit) {
		if int(n) < len(d.refs) {
			roles[d.refs[n]] = role
		} else {
			fresh = append(fresh, derived{n, role, lits})
		}
	}
	removed := Extension{slices.Clone(d.Removed.words)}
	if d.Refuted {
		removed = Extension{}
		keep(d.Trace.Next()-1, Needed, nil)
	} else {
		for c := range d.Without(Garbage) {
			keep(d.Name(c), [...]Role{Needed, Redundant}[d.Info(c)&Learned], d.Lits(c))
		}
	}
	// A removed clause stays proved too, so that it can be brought back.
	for lits, tag := range removed.latestFirst {
		keep(Name(*tag), Retired, lits)
	}
	slices.SortFunc(fresh, func(a, b derived) int { return cmp.Compare(a.name, b.name) })
	names, ids := slice.Map(fresh, func(c derived) Name { return c.name }), make([]cnf.ClauseID, len(fresh))
	if proof != nil {
		ids = d.Trace.Write(proof, names...)
	}
	for _, tag := range removed.latestFirst {
		if i, isFresh := slices.BinarySearch(names, Name(*tag)); isFresh {
			*tag = Lit(f.End()) + Lit(i)
		} else {
			*tag = Lit(d.refs[*tag])
		}
	}
	for i, c := range fresh {
		f.Add(Simplified, slice.Map(c.lits, Lit.Dimacs), ids[i])
		roles = append(roles, c.role)
	}
	f.roles, f.occurs = roles, nil
	f.Removed.words = slices.Concat(f.Removed.words, removed.words)
}

// Rewritten tells whether a pass has been at work, or a needed clause was added.
func (f *Formula) Rewritten() bool { return f.roles != nil || f.Narrowed() }

// Revert takes back the rewriting since an earlier snapshot. The clauses that
// it added are retired, and those that anything else added stay. It reports whether there was any.
func (f *Formula) Revert(before *Formula) bool {
	if len(f.roles) == len(before.roles) && (f.roles == nil || &f.roles[0] == &before.roles[0]) {
		return false
	}
	f.roles, f.Removed, f.occurs = before.roles, before.Removed, nil
	return true
}
