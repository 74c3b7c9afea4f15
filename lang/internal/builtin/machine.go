package builtin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"bdds/bddcore"
	"bdds/lang/internal/aiger"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/value"
	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
)

// The names that `load` gives the parts of a circuit, besides LoadedFamily.
const (
	latchFamily = "latch"
	badList     = "bad"
)

const smallMachine = "var low high\ninitially -low -high\nupdate low = -low & -high\nupdate high = low\n"

// Machines lists the commands of the section on machines.
func Machines() []interp.Command {
	return []interp.Command{
		{Name: "update", Usage: "update VAR = E", Min: 1, Max: 1, Syntax: interp.TakesValue | interp.States, Effect: interp.Extends, Run: update,
			Summary: "Makes the variable a latch, whose next value is E. Both sides may be lists of one length. Variables with no `update` are inputs. E may mention gates, and the formula's other clauses hold in every frame.",
			Example: "var bit flip\nupdate bit = bit ^ flip"},
		{Name: "initially", Usage: "initially LITERALS", Min: 1, Max: interp.Many, Syntax: interp.States, Effect: interp.Extends, Run: initially,
			Summary: "Gives latches their first values. The others start either way.",
			Example: "var a b\ninitially a\nupdate [a, b] = [b, a]\nassert reachable() == (a | b)"},
		{Name: "verify", Usage: "verify E", Min: 1, Max: 1, Syntax: interp.States, Effect: interp.Changes, Run: verify,
			Summary: "Decides whether E, or each item of a list, holds in all reachable states for all inputs. If so the verdict is `s SAFE`, and the run's outputs are the formula \"this invariant misses the start, can be left, or allows a violation\" and its refutation. If not it is `s UNSAFE`, with a run to a violation. The formula must be open, and stays so.",
			Example: smallMachine + "verify -(low & high)"},
		{Name: "write circuit", Usage: "write circuit \"f.aig\"", Min: 1, Max: 1, Writes: []string{".aig", ".aag"}, Check: interp.CheckOutput, Run: writeCircuit,
			Summary: "Saves the machine in AIGER, with the last `verify`'s violation as its bad state. The ending `.aag` asks for text.",
			Example: smallMachine + "verify -high\nwrite circuit \"count.aag\""},
	}
}

// MachineFunctions lists its functions.
func MachineFunctions() []interp.Function {
	return []interp.Function{
		{Name: "reachable", Usage: "reachable()", Apply: reachable,
			Summary: "The states that the machine can reach, as a plain BDD over the latches.",
			Example: smallMachine + "assert count(reachable(), [low, high]) == 3"},
		{Name: "counterexample", Usage: "counterexample(K)", Min: 1, Max: 1, Apply: counterexample,
			Summary: "The literals of the inputs and latches in frame K, from 1, of the run that `verify` has found. It is empty past the run's end, and once the machine changes.",
			Example: smallMachine + "verify -high\nassert counterexample(3) == [-low, high]"},
	}
}

// ofLatch puts the variable's name into an error about a latch.
func ofLatch(in *interp.Interp, err error) error {
	if e, ok := errors.AsType[*bddcore.LatchError](err); ok {
		return show.Errorf(0, "%s %v", show.Quote(in.Names.Literal(e.Var.Lit())), e.Flaw)
	} else if errors.Is(err, bddcore.ErrQuantified) {
		return show.Errorf(0, "a formula with a quantifier prefix is no machine")
	}
	return err
}

// stated evaluates arguments that state Boolean functions.
func stated(a interp.Args) (bdds []bddcore.BDD, err error) {
	err = a.Each(func(v value.Value) error {
		if v.Compared {
			return interp.ComparisonStated(0)
		} else if !v.IsBDD() {
			return interp.NotBDD(v)
		}
		bdds = append(bdds, v.BDD())
		return nil
	})
	return bdds, err
}

func update(in *interp.Interp, c interp.Call) error {
	latches, err := c.Vars()
	if err != nil {
		return err
	}
	next, err := stated(c.Assigned())
	if err == nil && len(next) != len(latches) {
		err = show.Errorf(c.Value.Pos(), "%s cannot take %s", show.Plural(len(latches), "variable"), show.Plural(len(next), "value"))
	}
	for i := 0; err == nil && i < len(latches); i++ {
		err = in.Prover.Update(latches[i], next[i])
	}
	return ofLatch(in, err)
}

func initially(in *interp.Interp, c interp.Call) error {
	return c.Each(func(v value.Value) error {
		lit, err := in.Literal(v)
		if err != nil {
			return err
		}
		return ofLatch(in, in.Prover.Initially(lit))
	})
}

func reachable(in *interp.Interp, _ interp.Args) (value.Value, error) {
	states, err := in.Prover.Reachable()
	return interp.BDDValue(0, states, ofLatch(in, err))
}

func counterexample(in *interp.Interp, a interp.Args) (value.Value, error) {
	k, err := a.Natural(0, "the number of a frame")
	if err == nil && k == 0 {
		err = show.Errorf(a.Pos(0), "frames are counted from 1")
	}
	var frame []cnf.Lit
	if side := in.Side(); err == nil && side != nil && k <= len(side.Run) {
		frame = side.Run[k-1]
	}
	return value.Collect(len(frame), func(i int) value.Value { return value.Literal(frame[i]) }).Value(), err
}

func verify(in *interp.Interp, c interp.Call) error {
	property, err := stated(c.Args)
	if err == nil {
		err = in.Prover.Expect(property...)
	}
	var m bddcore.Machine
	if err == nil {
		m, err = in.Prover.Machine()
	}
	if err != nil {
		return cmp.Or(withdraw(in), ofLatch(in, err))
	}
	safety, side, err := Verify(in, m)
	if err != nil {
		return err
	}
	for _, nodes := range safety.Images {
		in.Sample(nodes)
	}
	if sizes := safety.Images; len(sizes) > 0 {
		in.Remark("nodes of the states so far, at each image: " + show.Enumerate(len(sizes), 40, " ", func(i int) string { return strconv.Itoa(sizes[i]) }))
	}
	in.Remark("decided by " + safety.Finding)
	side.Name = func(v cnf.Var) string {
		if int(v) < len(m.Vars) {
			return in.Names.Variable(m.Vars[v])
		}
		return ""
	}
	for _, frame := range safety.Run {
		lits := make([]cnf.Lit, len(frame)-1)
		for i := range lits {
			lits[i] = m.Vars[i+1].Signed(frame[i+1])
		}
		slices.SortFunc(lits, func(a, b cnf.Lit) int { return cmp.Compare(a.Var(), b.Var()) })
		side.Run, side.Prover = append(side.Run, lits), nil
	}
	if safety.Run != nil && in.Narrating() {
		showRun(in, m, safety.Run)
	}
	return in.Conclude(side)
}

// withdraw keeps an earlier answer from being taken for that of a question which was stopped.
func withdraw(in *interp.Interp) error { return in.Conclude(&interp.Side{Verdict: show.Unknown}) }

// Verify decides a machine, and returns an answer for Conclude. If it is stopped, it says how far it came.
func Verify(in *interp.Interp, m bddcore.Machine) (safety bddcore.Safety, side *interp.Side, err error) {
	if err := withdraw(in); err != nil {
		return safety, nil, err
	}
	side, err = in.Aside(func(p *bddcore.Prover) (err error) {
		safety, err = p.Verify(m)
		return err
	})
	if show.IsStop(err) {
		in.Say(fmt.Sprintf("depth %d reached: no run has a violation in its first %s", safety.Depth, show.Plural(safety.Depth, "frame")))
	}
	if side.Verdict = show.Safe; safety.Run != nil {
		side.Verdict = show.Unsafe
	}
	return safety, side, err
}

// showRun shows the true variables of each frame, since most are false in most.
func showRun(in *interp.Interp, m bddcore.Machine, run []bddcore.Frame) {
	const mostFrames, mostVars = 40, 24
	names := func(frame bddcore.Frame, first, last int) show.Line {
		var vars []cnf.Var
		for v := first; v <= last; v++ {
			if frame[v] {
				vars = append(vars, m.Vars[v])
			}
		}
		return show.Line{{Text: in.Names.Variables(vars, mostVars), Style: show.Name}}
	}
	c := m.Circuit
	table := show.Table{Columns: []show.Column{{Title: "frame", Right: true}, {Title: "true latches"}, {Title: "true inputs"}}}
	for t, frame := range run {
		if t < mostFrames/2 || t >= len(run)-mostFrames/2 {
			table.Rows = append(table.Rows, []show.Line{{{Text: strconv.Itoa(t + 1)}}, names(frame, c.Inputs+1, c.Leaves()), names(frame, 1, c.Inputs)})
		} else if t == mostFrames/2 {
			table.Rows = append(table.Rows, []show.Line{{{Text: "...", Style: show.Faint}}, nil, nil})
		}
	}
	in.Show(table)
}

func writeCircuit(in *interp.Interp, c interp.Call) error {
	m, err := in.Prover.Machine()
	if err != nil {
		return ofLatch(in, err)
	}
	_, err = c.WriteFile(func(w io.Writer, path string) error {
		return aiger.Write(w, m.Circuit, fileio.Extension(path) == ".aag", func(v int) string { return in.Names.Variable(m.Vars[v]) })
	})
	return err
}

// circuitNames is for the checks before running, which do not read what `load` will.
func circuitNames(context.Context) []string { return []string{latchFamily, badList} }

// ReadMachine reads a circuit that is to be verified.
func ReadMachine(in *interp.Interp, file *fileio.Input) (*aiger.Circuit, error) {
	c, err := aiger.Read(file)
	if err != nil {
		return nil, err
	}
	if c.Warning != nil {
		in.WarnOfGuess(c.Warning, true)
	}
	if c.Leaves() > maxVariables {
		return nil, file.ErrorAt(1, fmt.Sprintf("a circuit may have at most %s inputs and latches", show.Commas(maxVariables)))
	}
	return c, nil
}

// loadMachine declares a circuit's inputs and latches, and states its gates, updates and constraints.
func loadMachine(in *interp.Interp, file *fileio.Input) error {
	c, err := ReadMachine(in, file)
	if err != nil {
		return err
	}
	first := cnf.Var(in.Prover.NumVars() + 1)
	declare := func(family string, n int, first cnf.Var) error {
		return in.Names.Declare(in.Names.GlobalName(family), value.Box{value.Progression(value.IntKind, 1, 1, n)}, first)
	}
	if err := cmp.Or(roomFor(in, c.Leaves()), declare(LoadedFamily, c.Inputs, first), declare(latchFamily, len(c.Latches), first+cnf.Var(c.Inputs))); err != nil {
		return err
	}
	wires := wiring{value.Bool(false)}
	for v := range cnf.Var(c.Leaves()) {
		wires = append(wires, value.Literal((first + v).Lit()))
	}
	_, err = in.Prover.AddVars(c.Leaves())
	if err == nil {
		wires, err = wires.extend(in, c.Gates)
	}
	for i := 0; err == nil && i < len(c.Latches); i++ {
		latch, v := c.Latches[i], first+cnf.Var(c.Inputs+i)
		if err = in.Prover.Update(v, wires.of(latch.Next).BDD()); err == nil && latch.Reset.Var() == 0 {
			err = in.Prover.Initially(v.Signed(latch.Reset.Negated()))
		}
	}
	for i := 0; err == nil && i < len(c.Constraints); i++ {
		_, err = in.Prover.Require(wires.of(c.Constraints[i]).BDD(), 1)
	}
	if err != nil {
		return ofLatch(in, err)
	}
	return in.Assign(interp.Target{Name: in.Names.GlobalName(badList)}, wires.all(c.Properties()))
}
