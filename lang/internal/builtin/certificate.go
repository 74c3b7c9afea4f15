package builtin

import (
	"errors"
	"fmt"
	"io"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/proofout"
)

// Certify writes the certificate of a count. With check the checker reads it, and must count the same.
func Certify(in *interp.Interp, w io.Writer, count *bddcore.ModelCount, weights proofout.Weights, check bool) (proofout.Certificate, error) {
	certificate, err := weights.WriteCertificate(in.Context(), w, in.Prover.Formula(), check, count.Prove)
	if err == nil && check && certificate.Count.Cmp(count.Count) != 0 {
		err = fmt.Errorf("the checker counts %v models, and the BDD has %v", certificate.Count, count.Count)
	} else if err == nil && check && weights != nil && certificate.Weight.Cmp(count.Weight) != 0 {
		err = fmt.Errorf("the checker finds the weight %v, and the BDD has %v", certificate.Weight, count.Weight)
	}
	return certificate, err
}

func checkCountCommand() interp.Command {
	return interp.Command{Name: "check count", Usage: "check count", Effect: interp.Inspects,
		Run:     func(in *interp.Interp, _ interp.Call) error { return writeCertificate(in, io.Discard) },
		Summary: "Certifies the formula's number of models, and has the built-in checker count them from the certificate. The top must be the conjunction of all clauses. `write proof \"f.scpog\"` also saves the certificate.",
		Example: "var x[1..5]\nrequire exactly(2, x)\nconjoin inputs\ncheck count"}
}

// writeCertificate certifies the count of the top. It always checks, as --check sees only the session's own proof.
func writeCertificate(in *interp.Interp, w io.Writer) error {
	if in.Prover.Quantified() {
		return show.Errorf(0, "a formula with a quantifier prefix has no count of models")
	}
	top, ok := in.Prover.Top()
	count, err := in.Prover.CountOf(top)
	if !ok || errors.Is(err, bddcore.ErrNotConjunction) {
		if in.Verdict() != show.Unsatisfiable {
			return show.Errorf(0, "a certificate of a count needs the conjunction of all clauses on top of the stack").
				WithHint("`conjoin inputs` puts it there; nothing in it may be quantified, or defined or derived by hand")
		}
		count, err = in.Prover.CountModels(bddcore.CountOptions{Certify: true})
	}
	if err == nil {
		_, err = Certify(in, w, count, nil, true)
	}
	if err == nil {
		in.Say(fmt.Sprint("the checker has verified the count: ", count.Count))
	}
	return err
}
