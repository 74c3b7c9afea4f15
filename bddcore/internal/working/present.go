package working

import (
	"cmp"
	"errors"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/proofout/cnf"
)

// A step "without loss of generality" moves variables: from then on the proof
// writes each as a copy, and has their clauses anew. Refs and variables stay, and
// only what stands for them in the proof changes. A clause that is not carried over lapses.

const pageSize = 256

// A paged array shares with its older versions the pages that did not change. Its items start as 0.
type paged[T any] []*[pageSize]T

func (p paged[T]) at(i int) (item T) {
	if n := uint(i) / pageSize; n < uint(len(p)) && p[n] != nil {
		item = p[n][uint(i)%pageSize]
	}
	return item
}

// set changes p, which began as a clone of old.
func (p *paged[T]) set(old paged[T], i int, item T) {
	n := i / pageSize
	for len(*p) <= n {
		*p = append(*p, nil)
	}
	if page := (*p)[n]; page == nil {
		(*p)[n] = new([pageSize]T)
	} else if n < len(old) && page == old[n] {
		(*p)[n] = new(*page)
	}
	(*p)[n][i%pageSize] = item
}

// Lapsed is the ID of a clause that the proof no longer has.
const Lapsed cnf.ClauseID = -1

// A Helper is an extension variable that is neither a node's nor the user's.
type Helper struct {
	Number cnf.Var // in the proof
	Of     cnf.Var // the variable that it is a copy of, if any
	Primes int     // 1 for the first copy of that, and so on
	Guard  bool    // it says that a supposition holds; with neither, that a step's clause is false
}

// AddHelper notes one. Their numbers must rise.
func (f *Formula) AddHelper(h Helper) { f.helpers = append(f.helpers, h) }

// HelperNumbered finds one by its number.
func (f *Formula) HelperNumbered(number cnf.Var) (Helper, bool) {
	i, ok := slices.BinarySearchFunc(f.helpers, number, func(h Helper, n cnf.Var) int { return cmp.Compare(h.Number, n) })
	if !ok {
		return Helper{}, false
	}
	return f.helpers[i], true
}

// ID returns the step that proves a clause at present, or Lapsed.
func (f *Formula) ID(ref Ref) cnf.ClauseID { return cmp.Or(f.ids.at(int(ref)), f.FirstID(ref)) }

// HasLapsed tells whether a clause is no longer proved.
func (f *Formula) HasLapsed(ref Ref) bool { return f.ids.at(int(ref)) == Lapsed }

// Numbered returns a literal as the proof writes it at present.
func (f *Formula) Numbered(lit cnf.Lit) cnf.Lit {
	return cmp.Or(f.copies.at(int(lit.Var())), f.Number(lit.Var())).Signed(lit > 0)
}

// LastCopy is the number of the youngest copy in use, or 0.
func (f *Formula) LastCopy() cnf.Var { return f.lastCopy }

// MovedSince tells whether v has been moved since LastCopy gave this number.
func (f *Formula) MovedSince(v, lastCopy cnf.Var) bool { return f.copies.at(int(v)) > lastCopy }

// Move puts copies in the place of some variables. Their numbers must rise.
func (f *Formula) Move(vars, numbers []cnf.Var) {
	copies := slices.Clone(f.copies)
	for i, v := range vars {
		older, _ := f.HelperNumbered(copies.at(int(v)))
		f.AddHelper(Helper{Number: numbers[i], Of: v, Primes: older.Primes + 1})
		copies.set(f.copies, int(v), numbers[i])
		f.lastCopy = numbers[i]
	}
	f.copies = copies
}

// Restate gives clauses other ids.
func (f *Formula) Restate(refs []Ref, id func(i int) cnf.ClauseID) {
	ids := slices.Clone(f.ids)
	for i, ref := range refs {
		ids.set(f.ids, int(ref), id(i))
	}
	f.ids, f.occurs = ids, nil
}

// Lapse takes clauses out for good.
func (f *Formula) Lapse(refs []Ref) { f.Restate(refs, func(int) cnf.ClauseID { return Lapsed }) }

// Narrowed tells whether a needed clause was added, which may cut off models of the stated formula.
func (f *Formula) Narrowed() bool { return f.narrowings > 0 }

// NarrowedSince tells whether one was added since an earlier snapshot.
func (f *Formula) NarrowedSince(before *Formula) bool { return f.narrowings != before.narrowings }

// Retract returns to the clauses of an earlier snapshot, and to its names in the
// proof. All clauses that were added since lapse, and their ids are lowered to at most last.
func (f *Formula) Retract(before *Formula, last cnf.ClauseID) {
	f.roles, f.Removed, f.narrowings = before.roles, before.Removed, before.narrowings
	f.ids, f.copies, f.lastCopy = before.ids, before.copies, before.lastCopy
	var since []Ref
	for ref := before.End(); ref < f.End(); ref++ {
		since = append(since, ref)
	}
	if f.Lapse(since); len(since) == 0 || f.FirstID(f.End()-1) <= last {
		return
	}
	f.added = slices.Clone(f.added)
	for i := len(before.added); i < len(f.added); i++ {
		c := *f.added[i]
		c.ID, f.added[i] = min(c.ID, last), &c
	}
}

// ErrLapsed is the error of naming a variable whose clauses cannot be brought back.
var ErrLapsed = errors.New("this names a variable that simplifying has removed, and its clauses cannot come back: a variable of theirs has been moved since")

// BringBack makes needed again the removed clauses whose witness is among vars, or in a
// clause that comes back (Fazekas, Biere and Scholl, SAT 2019). It reports whether there were any.
func (f *Formula) BringBack(vars []cnf.Var) bool {
	if f.Removed.Empty() {
		return false
	}
	type entry struct {
		lits []Lit
		ref  Ref
	}
	var entries []entry
	for lits, tag := range f.Removed.latestFirst {
		entries = append(entries, entry{lits, Ref(*tag)})
	}
	named := make([]bool, f.NumVars()+1)
	for _, v := range vars {
		named[v] = true
	}
	var kept Extension
	roles := slices.Clone(f.roles)
	for _, e := range slices.Backward(entries) {
		switch {
		case !named[e.lits[0].Var()]:
			kept.push(e.lits, uint32(e.ref))
		case f.HasLapsed(e.ref):
			halt.On(ErrLapsed)
		default:
			roles[e.ref] = Needed
			for _, l := range e.lits {
				named[l.Var()] = true
			}
		}
	}
	if len(kept.words) == len(f.Removed.words) {
		return false
	}
	f.roles, f.Removed, f.occurs = roles, kept, nil
	return true
}
