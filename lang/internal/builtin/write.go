package builtin

import (
	"fmt"
	"io"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/proofout"
)

func writeCommands() []interp.Command {
	return []interp.Command{
		{Name: "write cnf", Usage: "write cnf \"f.cnf\"", Min: 1, Max: 1, Writes: []string{".cnf"}, Check: interp.CheckOutput, Run: writeCNF,
			Summary: "Saves the formula as strict DIMACS, with the names of the variables in comments. Files are written from the working folder.",
			Example: SmallFormula + "write cnf \"small.cnf\""},
		{Name: "write proof", Usage: "write proof \"f.lrat\"", Min: 1, Max: 1, Needs: interp.Spooled, Writes: append(ProofEndings(), ".scpog"), Check: interp.CheckOutput, Run: writeProof,
			Summary: "Saves the proof so far. The endings `.lrat`, `.lratb`, `.drat` and `.dratb` choose the format. With `.scpog` it checks and saves a certificate of the number of models; the top must be the conjunction of all clauses.",
			Example: SmallFormula + "bucket\nwrite proof \"small.lrat\""},
	}
}

// ProofEndings lists the endings that choose a format for the proof's log.
func ProofEndings() []string { return []string{".lrat", ".lratb", ".drat", ".dratb"} }

func writeCNF(in *interp.Interp, c interp.Call) error {
	_, err := c.WriteFile(func(w io.Writer, _ string) error {
		return proofout.WriteDIMACS(w, in.Prover.Formula(), in.Names.Variable)
	})
	return err
}

func writeProof(in *interp.Interp, c interp.Call) error {
	finished := false
	path, err := c.WriteFile(func(w io.Writer, path string) error {
		if finished = proofout.Extension(path) == ".scpog"; finished {
			return writeCertificate(in, w)
		}
		if !in.Prover.Closed() {
			return nil
		}
		return in.WithWholeProof(func() error {
			finished = in.Verdict() == show.Unsatisfiable
			return in.Log.Replay(in.Context(), proofout.NewWriter(w, proofout.FormatOf(path)))
		})
	})
	if err == nil && !finished {
		in.Warn(c.Start, fmt.Sprintf("%s is an unfinished proof: it has no empty clause", path))
	}
	return err
}
