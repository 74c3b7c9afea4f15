package checking

import (
	"fmt"
	"slices"

	"bdds/proofout/fileio"
	"bdds/proofout/internal/checker"
)

// Fault is what is wrong with a step.
type Fault string

// The faults.
const (
	NotUnit    Fault = "not unit"    // a hint has several open literals
	Deleted    Fault = "deleted"     // a hint's clause was deleted
	NeverAdded Fault = "never added" // no clause has had a hint's id
	NoConflict Fault = "no conflict" // the hints end without a conflict
	NotBlocked Fault = "not blocked" // a clause with the negated pivot is not accounted for
	IDInUse    Fault = "id in use"   // a live clause has the step's id
)

// Failure is the first step of a proof that does not hold.
type Failure struct {
	File string // empty for a proof that is checked as it is made
	Line int    // in a binary proof, steps and deletions are counted as lines

	ID          int64
	Lits, Hints []int64
	Fault       Fault
	Culprit     int64 // the id of the clause at fault; 0 for NoConflict

	// Trace is the propagation that leads to the fault, from the assumption
	// that all of Lits are false.
	Trace []Propagation

	looksLike string
}

// Propagation is what one hint did.
type Propagation struct {
	Hint   int64   // negative for a resolution candidate, whose other literals are then assumed false
	Clause []int64 // nil if it is not live
	Open   []int64 // its literals that had no value; just one is a unit
	True   int64   // a literal of it that was true already, or 0
}

// explain replays a step up to its fault. It is kept apart from the checker,
// so that steps which hold pay nothing, and the checker stays small.
func explain(clauses *checker.Checker, fault *checker.Fault, id int64, lits, hints []int64) *Failure {
	f := &Failure{ID: id, Lits: slices.Clone(lits), Hints: slices.Clone(hints)}
	shared := slices.IndexFunc(hints, func(hint int64) bool { return hint < 0 })
	ratMeant := shared >= 0 || len(hints) == 0
	if shared < 0 {
		shared = len(hints)
	}
	path := slices.Clone(hints[:min(shared, fault.At)])
	if fault.Candidate != 0 && fault.Problem != checker.Unlisted {
		from := fault.At - 1
		for hints[from] > 0 {
			from--
		}
		path = append(path, hints[from:fault.At]...)
	}
	switch fault.Problem {
	case checker.IDInUse:
		f.Fault, f.Culprit = IDInUse, id
	case checker.NotUnit:
		f.Fault, f.Culprit, path = NotUnit, hints[fault.At], append(path, hints[fault.At])
	case checker.NotLive:
		f.Fault, f.Culprit, path = Deleted, max(hints[fault.At], -hints[fault.At]), append(path, hints[fault.At])
		if clauses.NeverAdded(f.Culprit) {
			f.Fault = NeverAdded
		}
	case checker.NoConflict:
		if f.Fault = NoConflict; fault.Candidate != 0 && path[len(path)-1] < 0 {
			f.Fault, f.Culprit = NotBlocked, fault.Candidate
		}
	case checker.Unlisted:
		if f.Fault = NoConflict; ratMeant {
			f.Fault, f.Culprit, path = NotBlocked, fault.Candidate, append(path, -fault.Candidate)
		}
	}
	f.replay(clauses, path)
	return f
}

func (f *Failure) replay(clauses *checker.Checker, path []int64) {
	isFalse := map[int64]bool{}
	for _, l := range f.Lits {
		isFalse[l] = true
	}
	for _, hint := range path {
		p := Propagation{Hint: hint}
		p.Clause, _ = clauses.AppendClause(nil, max(hint, -hint))
		for _, l := range p.Clause {
			if !isFalse[l] && !isFalse[-l] {
				p.Open = append(p.Open, l)
			} else if isFalse[-l] && hint > 0 {
				p.True = l
			}
		}
		if hint < 0 {
			for _, l := range p.Open {
				isFalse[l] = true
			}
		} else if len(p.Open) == 1 && p.True == 0 {
			isFalse[-p.Open[0]] = true
		}
		f.Trace = append(f.Trace, p)
	}
}

// Error returns the place, the step and its fault in one line.
func (f *Failure) Error() string {
	message := fmt.Sprintf("step %d does not hold: %s", f.ID, f.reason())
	if f.looksLike != "" {
		message += "; " + f.looksLike
	}
	if f.File == "" {
		return message
	}
	return (&fileio.Diagnostic{File: f.File, Line: f.Line, Message: message}).Error()
}

func (f *Failure) reason() string {
	switch f.Fault {
	case NotUnit:
		return fmt.Sprintf("hint %d is not unit", f.Culprit)
	case Deleted:
		return fmt.Sprintf("hint %d was deleted", f.Culprit)
	case NeverAdded:
		return fmt.Sprintf("hint %d was never added", f.Culprit)
	case NotBlocked:
		return fmt.Sprintf("it is not blocked on %d, because of clause %d", f.Lits[0], f.Culprit)
	case IDInUse:
		return "a live clause already has its id"
	}
	if len(f.Hints) == 0 {
		return "it has no hints, and so no conflict"
	}
	return "its hints end with no conflict"
}
