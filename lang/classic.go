package lang

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"bdds/bddcore"
	"bdds/lang/internal/classic"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout"
)

// classicCommands are the commands that read and write classic files.
func classicCommands() []command {
	return []command{
		{name: "schedule", usage: "schedule \"f.schedule\"", min: 1, max: 1, traits: proves, run: (*Session).scheduleFile,
			summary: "Runs a classic schedule file, and at its end goes on with what is left. To run a schedule's lines and no more, `include` it.",
			example: "load \"formula.cnf\"\nschedule \"formula.schedule\""},
		{name: "order from", usage: "order from \"f.order\"", min: 1, max: 1, traits: changes, run: (*Session).orderFile,
			summary: "Takes the order from a classic order file: DIMACS numbers, the root first.",
			example: "load \"formula.cnf\"\norder from \"formula.order\"\norder"},
		{name: "write order", usage: "write order \"f.order\"", min: 1, max: 1, run: (*Session).writeOrder,
			summary: "Saves the order as a classic order file. Variables past the last one in a clause are left out, as tbsat refuses them.",
			example: smallFormula + "order b a\nwrite order \"small.order\""},
		{name: "write schedule", usage: "write schedule \"f.schedule\"", min: 1, max: 1, run: (*Session).writeSchedule,
			summary: "Saves the derivation of the stack, or of false, as a classic schedule that tbsat runs, with strategies spelled out as steps. If tbsat has no form for a step, it says which.",
			example: smallFormula + "bucket\nwrite schedule \"small.schedule\""},
	}
}

func (s *Session) scheduleFile(c call) error {
	path, err := c.inputPath(0)
	if err == nil {
		err = s.runSchedule(path)
	}
	if err != nil || s.prover.Verdict() != bddcore.Unknown {
		return err
	}
	return s.runMode(s.modeFor(Problem{Schedule: path}))
}

// runSchedule runs the lines of a classic schedule file.
func (s *Session) runSchedule(path string) error {
	in, err := s.files.Open(s.ctx, path, proofout.RoleSchedule)
	if err != nil {
		return err
	}
	defer in.Close()
	host := classic.Host{
		Store: func(name string, b bddcore.BDD) error {
			return s.assign(target{name: s.globalName(name)}, value.BDD(b))
		},
		Recall: func(name string) (bddcore.BDD, error) {
			if v := s.global(name); v.IsBDD() {
				return v.BDD(), nil
			}
			return bddcore.False, fmt.Errorf("no BDD is stored under the name %s", quote(name))
		},
		Tidy: func() error {
			if s.prover.Crowded() {
				return s.prover.Sweep(s.scope, s.roots)
			}
			return s.tick()
		},
	}
	if s.opts.Output != nil {
		host.Info = s.sayTopSize
	}
	if err := classic.Run(s.prover, in, host); err != nil {
		return err
	}
	return s.prover.Settle()
}

// storedBySchedule reports whether an `s` line of the script's schedule files binds
// name. The files are read for that only when a name would otherwise be unknown.
func (r *resolver) storedBySchedule(name string) bool {
	for _, path := range r.schedules {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			continue // a pipe can be read only once
		}
		if in, err := r.s.files.Open(r.ctx, path, proofout.RoleSchedule); err == nil {
			for _, stored := range classic.StoredNames(in) {
				r.bound[stored] = true
			}
			in.Close()
		}
	}
	r.schedules = nil
	return r.bound[name]
}

func (s *Session) orderFile(c call) error {
	path, err := c.inputPath(0)
	if err != nil {
		return err
	}
	return s.readOrder(path)
}

// readOrder takes the order from a classic order file.
func (s *Session) readOrder(path string) error {
	in, err := s.files.Open(s.ctx, path, proofout.RoleOrder)
	if err != nil {
		return err
	}
	defer in.Close()
	vars, warning, err := classic.ReadOrder(s.prover, in)
	if err != nil {
		return err
	}
	if warning != nil {
		s.emit(Warning{warning.Error()})
	}
	return s.reorder(vars)
}

func (s *Session) writeOrder(c call) error {
	_, err := c.writeFile(func(w io.Writer, _ string) error { return classic.WriteOrder(w, s.prover) })
	if left := s.prover.Stats().Variables - classic.Listed(s.prover); err == nil && left > 0 {
		s.warn(c.Start, "the order leaves out the last "+plural(left, "variable")+", in no clause, which tbsat would refuse")
	}
	return err
}

func (s *Session) writeSchedule(c call) error {
	if err := s.prover.Settle(); err != nil {
		return err
	}
	text, err := classic.ForTbsat(s.prover)
	if noForm, ok := errors.AsType[*classic.NoFormError](err); ok {
		return mistake(0, "tbsat has no form for %s", noForm.Step).hinted("`write script` saves every kind of step")
	}
	_, err = c.writeFile(func(w io.Writer, _ string) error {
		_, err := w.Write(text)
		return err
	})
	return err
}

// found is what a strategy came up with by itself.
type found struct {
	before, after []*bddcore.Derivation // the stack
	order         []bddcore.Var
	hasModel      bool
	hasDefined    bool // the order holds variables of `define`
}

func (s *Session) findings(before []*bddcore.Derivation) *found {
	p := s.prover
	return &found{before, classic.Derivations(p), p.Order(), p.Verdict() == bddcore.Satisfiable, p.NumVars() > p.Stats().Variables}
}

// spellFound writes the order and the steps of a strategy as lines of a script,
// and reports whether it could. If not, it has written nothing.
func (s *Session) spellFound(w io.Writer, f *found) bool {
	// The number of a defined variable depends on the steps before it, and a replay takes others.
	if len(f.order) >= syntax.MaxTokens/2 || f.hasDefined {
		return false
	}
	if len(f.after) != 1 || slices.Contains(f.before, f.after[0]) {
		return false // arithmetic found a model, with no step
	}
	var names []string
	taken := 0
	text, err := classic.ForScript(s.prover, f.order, f.before, f.after, func() string {
		for {
			taken++
			if _, used := s.slots[fmt.Sprint("part", taken)]; !used {
				names = append(names, fmt.Sprint("part", taken))
				return names[len(names)-1]
			}
		}
	})
	if err != nil {
		return false
	}
	for line := range bytes.Lines(text) {
		// A term is at most four tokens.
		if 4*bytes.Count(line, []byte(" ")) >= syntax.MaxTokens {
			return false
		}
	}
	// Left alive, they would steer a later `order sift`.
	for _, name := range names {
		text = fmt.Appendf(text, "%s = true # no longer needed\n", name)
	}
	if f.hasModel {
		text = append(text, "bucket # reads the model off these steps\n"...)
	}
	fmt.Fprintf(w, "%s", text)
	return true
}
