package formats

import (
	"math/big"
	"strings"

	"bdds/proofout/fileio"
	"bdds/proofout/pb"
)

// A wcnfReader reads both forms of the MaxSAT evaluation.
type wcnfReader struct {
	constraintReader
	top                           *big.Int // the weight from which a clause is hard; may be nil
	headerLine, count             int
	declaredVars, declaredClauses int
}

func readWCNF(in *fileio.Input) (Instance, error) {
	r := &wcnfReader{constraintReader: constraintReader{in: in}}
	r.Format, r.Objective = WCNF, new(pb.Objective)
	for in.NextLine() {
		if err := r.line(); err != nil {
			return Instance{}, err
		}
	}
	switch {
	case in.Err() != nil:
		return Instance{}, in.Err()
	case in.Line() == 0:
		return Instance{}, in.ErrorAt(1, "the file is empty")
	case r.headerLine > 0 && r.count != r.declaredClauses:
		r.warn(r.headerLine, "the header declares %d clauses, but the file has %d", r.declaredClauses, r.count)
	}
	if r.headerLine > 0 && r.Variables > r.declaredVars {
		r.warn(r.headerLine, "the header declares %d variables, but the clauses go up to %d", r.declaredVars, r.Variables)
	}
	r.Variables = max(r.Variables, r.declaredVars)
	return r.finish()
}

func (r *wcnfReader) line() error {
	for !strings.ContainsRune("\ncC#", rune(r.in.Peek())) {
		word := string(r.in.Word())
		if word == "p" || word == "P" {
			return r.header()
		}
		weight, hard := r.integer(word), word == "h" || word == "H"
		if !hard && (weight == nil || weight.Sign() < 0) {
			return r.in.Errorf("%.24q is no weight: a clause begins with `h` or a whole number that is not negative", word)
		}
		lits, err := r.literals(nil)
		if err != nil {
			return err
		}
		if r.count++; hard || r.top != nil && weight.Cmp(r.top) >= 0 {
			r.Formula.Add(lits)
			continue
		}
		for i := range lits { // it costs its weight where all are false
			lits[i] = -lits[i]
		}
		r.costs = append(r.costs, product{weight, lits})
	}
	return nil
}

func (r *wcnfReader) header() error {
	text := r.in.Rest(maxHeaderBytes)
	words := append(strings.Fields(strings.ToLower(text)), "", "", "", "", "")
	vars, varsOK := parseInteger([]byte(words[1]))
	clauses, clausesOK := parseInteger([]byte(words[2]))
	switch r.top = r.integer(words[3]); {
	case r.headerLine > 0:
		return r.in.Errorf("a second header (the first is in line %d): were two files joined?", r.headerLine)
	case r.count > 0:
		return r.in.Errorf("the header must stand before the clauses")
	case words[0] != "wcnf" || !varsOK || !clausesOK || vars < 0 || clauses < 0 || words[4] != "" || words[3] != "" && (r.top == nil || r.top.Sign() <= 0):
		return r.in.Errorf("the header must be `p wcnf VARIABLES CLAUSES TOP`, not %.40q", "p "+text)
	}
	r.headerLine, r.declaredVars, r.declaredClauses = r.in.Line(), int(min(vars, MaxVars+1)), int(min(clauses, 1<<31-1))
	return nil
}
