package builtin

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/proofout"
	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
	"bdds/proofout/formats"
)

func writeCommands() []interp.Command {
	return []interp.Command{
		{Name: "write cnf", Usage: "write cnf \"f.cnf\"", Min: 1, Max: 1, Writes: []string{".cnf"}, Check: interp.CheckOutput, Run: writeCNF,
			Summary: "Saves the formula as strict DIMACS or QDIMACS, with the names of the variables in comments. Files are written from the working folder.",
			Example: SmallFormula + "write cnf \"small.cnf\""},
		{Name: "write proof", Usage: "write proof \"f.lrat\" [\"f.cnf\"]", Min: 1, Max: 2, Needs: interp.Spooled, Writes: append(proofout.Endings(), ".scpog"), Check: interp.CheckOutput, Run: writeProof,
			Summary: "Saves the proof so far. The endings `" + strings.Join(proofout.Endings(), "`, `") + "` choose the format. With `.scpog` it checks and saves a certificate of the number of models; the top must be the conjunction of all clauses. A second file gets the formula that the proof refers to, which a refutation in QRAT needs.",
			Example: SmallFormula + "bucket\nwrite proof \"small.lrat\""},
	}
}

func writeCNF(in *interp.Interp, c interp.Call) error {
	_, err := c.WriteFile(func(w io.Writer, _ string) error {
		subject, _, names := in.Subject()
		return formats.WriteDIMACS(w, subject.Formula(), names)
	})
	return err
}

func writeProof(in *interp.Interp, c interp.Call) error {
	finished := false
	subject, _, names := in.Subject()
	path, err := c.WriteFile(func(w io.Writer, path string) (err error) {
		if finished = fileio.Extension(path) == ".scpog"; finished {
			return writeCertificate(in, w)
		}
		if subject.Closed() {
			finished, err = in.Replay(proofout.NewWriter(w, proofout.FormatOf(path)))
		}
		return err
	})
	if err == nil && !finished {
		in.Warn(c.Start, fmt.Sprintf("%s is an unfinished proof: it has no empty clause", path))
	}
	if err != nil {
		return err
	}
	if note := ProofNote(in, path, c.Len() > 1, "a second file name"); note != "" {
		in.Warn(c.Start, note)
	}
	if c.Len() > 1 {
		_, err = c.Rest(1).WriteFile(func(w io.Writer, _ string) error {
			return formats.WriteDIMACS(w, FormulaFor(in, path), names)
		})
	}
	return err
}

// FormulaFor returns the formula that a proof file of this name refers to.
func FormulaFor(in *interp.Interp, proof string) cnf.Formula {
	subject, _, _ := in.Subject()
	f, _ := proofout.FormatOf(proof).Subject(subject.Formula(), subject.Verdict() == bddcore.Satisfiable)
	return f
}

// ProofNote returns what the user must know about a proof file of this name, if anything.
// The remedy is what has the formula written beside the proof.
func ProofNote(in *interp.Interp, proof string, hasFormula bool, remedy string) string {
	format := proofout.FormatOf(proof)
	switch f, difference := format.Subject(in.Prover.Formula(), in.Prover.Verdict() == bddcore.Satisfiable); {
	case !hasFormula && difference != "":
		return fmt.Sprintf("%s refers to the formula %s: %s writes that", proof, difference, remedy)
	case f.Quantified() && !format.Quantified() && slices.Contains(proofout.Endings(), fileio.Extension(proof)):
		return proof + " is in QPROOF, whatever its name: LRAT and DRAT cannot hold the proof of a quantified formula"
	}
	return ""
}
