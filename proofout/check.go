package proofout

import (
	"fmt"

	"bdds/proofout/fileio"
	"bdds/proofout/internal/checking"
	"bdds/proofout/internal/qproof"
)

type (
	// CheckResult tells how far a proof was found to hold.
	CheckResult = checking.Result
	// Failure is the first step of a proof that does not hold. Its Explain replays the step.
	Failure = checking.Failure
	// Propagation is what one hint of that step did.
	Propagation = checking.Propagation
	// Fault is what is wrong with that step.
	Fault = checking.Fault
)

// The faults.
const (
	NotUnit    = checking.NotUnit
	Deleted    = checking.Deleted
	NeverAdded = checking.NeverAdded
	NoConflict = checking.NoConflict
	NotBlocked = checking.NotBlocked
	IDInUse    = checking.IDInUse
)

// CheckProof checks anyone's LRAT refutation of f, in text or binary, from an
// input opened with [RoleProof]. It returns no error only if the proof holds
// and it, or f itself, has the empty clause. A step that does not hold is a *[Failure], and the
// end of the input's context gives its cause; all else is a *[Diagnostic].
// Afterwards the input is good only for closing.
func CheckProof(f Formula, in *Input) (CheckResult, error) { return checking.LRAT(f, in) }

// CheckQPROOF is [CheckProof] for a proof in QPROOF. With no error, the formula
// is false if the result is Refuted, and else true.
func CheckQPROOF(f Formula, in *Input) (CheckResult, error) { return checking.QPROOF(f, in) }

// IsQPROOF reports whether a proof about f is for [CheckQPROOF]: it looks like
// QPROOF, or f has a prefix and it does not look like LRAT.
func IsQPROOF(f Formula, proof *Input) bool {
	return !proof.Binary() && (proof.Resembles() == fileio.RoleQPROOF || f.Quantified() && proof.Resembles() != RoleProof)
}

// Checker is a [Sink] that checks the proof as it comes. A step that does not
// hold is a *[Failure] from the log. A proof that is unfinished is no failure:
// see [CheckResult].
type Checker struct {
	choice
	result CheckResult
	proved bool
}

// NewChecker returns a checker for one proof.
func NewChecker() *Checker {
	c := new(Checker)
	c.choice = choice{&lratChecker{result: &c.result}, &translation{open: c.openQuantified}}
	return c
}

// Result may be called once the log is closed, or its replay has returned.
func (c *Checker) Result() CheckResult { return c.result }

// Proved reports whether a quantified formula was shown to be true. It may be called when Result may.
func (c *Checker) Proved() bool { return c.proved }

func (c *Checker) openQuantified(f *claim) (qproof.Rules, func() error) {
	rules := checking.NewQuantified(f.Formula)
	return rules, func() error {
		c.result, c.proved = rules.Result(), rules.Proved()
		return nil
	}
}

type lratChecker struct {
	proof  *checking.Refutation
	result *CheckResult
}

func (c *lratChecker) start(f *claim) error {
	c.proof = checking.NewRefutation(f.Formula)
	return nil
}

func (c *lratChecker) take(b batch) error {
	for r := range b.records() {
		if r.deleted == 0 {
			if failure := c.proof.Add(r.id, r.lits, r.hints); failure != nil {
				return failure
			}
		}
		for id := r.id; id < r.id+r.deleted; id++ {
			if !c.proof.Delete(id) { // harmless, but stricter checkers refuse it
				return fmt.Errorf("after step %d the proof deletes clause %d, which is not live", c.proof.Clauses, id)
			}
		}
	}
	return nil
}

func (c *lratChecker) finish() error {
	*c.result, c.proof = c.proof.Result, nil
	return nil
}
