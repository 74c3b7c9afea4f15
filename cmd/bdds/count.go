package main

import (
	"fmt"
	"math"
	"math/big"

	"github.com/spf13/cobra"

	"bdds/lang"
	"bdds/proofout"
	"bdds/proofout/fileio"
	"bdds/proofout/formats"
)

func (a *app) countCommand() *cobra.Command {
	var f questionFlags
	var order fileFlag
	cmd := &cobra.Command{
		Use:   "count [FORMULA]",
		Short: "Count a formula's models, with a certificate",
		Long: `Count the models of a formula in DIMACS CNF, which may be compressed. With "-" or
no formula it reads standard input. The whole formula must fit one BDD.

Lines "c p show" or "c ind" ask for a projected count, which has no certificate.
Lines "c p weight" ask for a weighted one. OPB, WCNF and KNF are read too.

The count is in the line "c s exact arb int N", or with weights "frac N/D".
The exit status is 0.`,
		Example: `  bdds count f.cnf
  bdds count f.cnf --check --proof f.scpog`,
		Args: takes(0, 1, "one formula (--proof names the certificate)"),
		RunE: func(cmd *cobra.Command, args []string) error {
			problem := lang.Problem{CNF: append(args, "-")[0], Order: string(order)}
			return a.answer(cmd.Context(), question{(*lang.Session).Count, a.printCount}, problem, &f)
		},
	}
	flags := cmd.Flags()
	flags.VarP(&order, "order", "p", "try the variable order of a classic order file too")
	f.register(flags)
	flags.Lookup("proof").Usage = "write the certificate, in SCPOG"
	flags.Lookup("check").Usage = "check the certificate as it is made"
	return cmd
}

// printCount prints the lines of the model counting competition.
func (a *app) printCount(o outcome) (status int) {
	kind := "mc"
	if o.Weighted {
		kind = "w" + kind
	}
	if o.Projected {
		kind = "p" + kind
	}
	a.console.Println(lang.StylePlain, "c s type "+kind)
	if o.Count == nil {
		return exitOK
	}
	number, exact := new(big.Rat).SetInt(o.Count), "int "
	if o.Weighted {
		number, exact = o.Weight, "frac "
	}
	estimate := "log10-estimate -inf"
	if number.Sign() != 0 {
		estimate = fmt.Sprintf("log10-estimate %.6f", log10(new(big.Int).Abs(number.Num()))-log10(number.Denom()))
	}
	if number.Sign() < 0 {
		estimate = "neg" + estimate
	}
	a.console.Println(lang.StylePlain, "c s "+estimate)
	a.console.Println(lang.StyleGood, "c s exact arb "+exact+number.RatString())
	return exitOK
}

// log10 takes the leading bits apart from the rest, as a count may be far beyond a float64.
func log10(n *big.Int) float64 {
	rest := max(0, n.BitLen()-63)
	leading := new(big.Int).Rsh(n, uint(rest)).Int64()
	return math.Log10(float64(leading)) + float64(rest)*math.Log10(2)
}

// checkCount checks a certificate of a count.
func (j *judgement) checkCount(instance formats.Instance, proof *fileio.Input) {
	var asked formats.Count
	if asked, j.refusal = instance.Count(proof.Context(), true); j.refusal != nil {
		return
	}
	var c proofout.Certificate
	if c, j.refusal = proofout.Weights(asked.Weights).CheckCertificate(asked.Formula, proof); j.refusal != nil {
		return
	}
	j.CheckResult = proofout.CheckResult{Steps: c.Clauses - int64(asked.Formula.Len()), Clauses: c.Clauses, MaxLive: c.MaxLive}
	count, note := instance.Scale(c.Count)
	j.verdict, j.note = "COUNT "+count.String(), note
	if c.Weight != nil {
		j.verdict = "COUNT " + instance.ScaleWeight(c.Weight).RatString()
	}
}
