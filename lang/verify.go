package lang

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/dustin/go-humanize/english"

	"bdds/bddcore"
	"bdds/lang/internal/aiger"
	"bdds/lang/internal/builtin"
	"bdds/lang/internal/show"
	"bdds/proofout/fileio"
)

// A Machine is a sequential circuit in a file, and what to ask of it.
type Machine struct {
	AIGER    string // "-" is standard input
	Property *int   // the one bad state that counts, from 0; nil for all
	Trace    string // file for a run to a bad state
	Witness  string // file for a circuit that shows that there is none
}

// Verify reads a circuit and decides whether it can reach a bad state, in place of RunScript. Options.Proof
// refutes the formula of Options.WriteCNF, which says that the invariant has a flaw. Finish gives the verdict and saves the files.
func (s *Session) Verify(ctx context.Context, machine Machine) error {
	s.start(0)
	s.in.Budget.Enter(ctx)
	s.in.Solving = true
	s.failure = s.in.Publish(s.verifyMachine(machine))
	return s.failure
}

// An evidence is a file that only one of the two verdicts has.
type evidence struct {
	what  string
	out   *fileio.Output
	write func(io.Writer) error // nil until there is something to save
}

func (s *Session) createEvidence(what, path string, endings ...string) (e *evidence, err error) {
	if e = (&evidence{what: what}); path != "" {
		if e.out, err = s.in.Sources.Files.Create(path); err == nil {
			s.in.WarnOfName(path, endings...)
			s.outputs.evidence = append(s.outputs.evidence, e)
		}
	}
	return e, err
}

// save writes the file if all is well so far, and else says why there is none.
func (e *evidence) save(summary *Summary, err error) error {
	if err != nil || e.write == nil {
		summary.Notes = append(summary.Notes, notSaved(e.what, e.out))
		return err
	}
	if err := e.write(e.out); err != nil {
		return err
	}
	return e.out.Commit()
}

func (s *Session) verifyMachine(machine Machine) error {
	in := s.in
	trace, err := s.createEvidence("trace", machine.Trace, ".txt")
	if err != nil {
		return err
	}
	witness, err := s.createEvidence("witness", machine.Witness, ".aig", ".aag")
	if err != nil {
		return err
	}
	c, bad, err := s.readMachine(machine)
	if err != nil {
		return err
	}
	in.Budget.BeginCommand()
	safety, side, err := builtin.Verify(in, bddcore.Machine{Circuit: c.Any(bad...)})
	if err != nil {
		return err
	}
	in.Say("decided by " + safety.Finding)
	if safety.Run == nil {
		witness.write = func(w io.Writer) error {
			return aiger.Write(w, safety.Witness, fileio.Extension(machine.Witness) == ".aag", nil)
		}
		return in.Conclude(side)
	}
	reached := slices.IndexFunc(bad, c.Evaluate(safety.Run[len(safety.Run)-1]).Holds)
	if machine.Property != nil {
		reached = *machine.Property
	}
	in.Say(fmt.Sprintf("bad state %d holds in frame %d", reached, len(safety.Run)))
	trace.write = func(w io.Writer) error { return aiger.WriteTrace(w, &c.Circuit, reached, safety.Run) }
	if o := &s.outputs; o.cnf != nil { // there is no invariant to state
		o.evidence, o.cnf = append(o.evidence, &evidence{what: "formula", out: o.cnf}), nil
	}
	return in.Conclude(side)
}

// readMachine returns the circuit, and the bad states that count.
func (s *Session) readMachine(machine Machine) (*aiger.Circuit, []aiger.Lit, error) {
	file, err := s.in.Sources.Files.Open(s.in.Context(), machine.AIGER, fileio.RoleCircuit)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	c, err := builtin.ReadMachine(s.in, file)
	if err != nil {
		return nil, nil, err
	}
	bad := c.Properties()
	s.in.Say(fmt.Sprintf("%s, %s, %s, %s", show.Plural(c.Inputs, "input"), english.Plural(len(c.Latches), "latch", ""),
		show.Plural(len(c.Gates), "gate"), show.Plural(len(bad), "bad state")))
	switch k := machine.Property; {
	case len(bad) == 0:
		return nil, nil, file.ErrorAt(1, "the circuit has no bad state and no output, so there is nothing to verify")
	case k == nil:
		return c, bad, nil
	case *k < 0 || *k >= len(bad):
		return nil, nil, file.ErrorAt(1, fmt.Sprintf("there is no property %d: the circuit has %s, counted from 0", *k, show.Plural(len(bad), "bad state")))
	default:
		return c, bad[*k : *k+1], nil
	}
}
