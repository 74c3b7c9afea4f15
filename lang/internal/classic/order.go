package classic

import (
	"bufio"
	"io"
	"strconv"

	"bdds/bddcore"
	"bdds/proofout/fileio"
)

// ReadOrder returns the variables of an order file, the root first, and a
// warning if it leaves some of the formula's out.
func ReadOrder(p *bddcore.Prover, in *fileio.Input) (vars []bddcore.Var, warning *fileio.Diagnostic, err error) {
	firstLine := make([]int32, p.NumVars()+1)
	for in.NextLine() {
		for w := word(in); w != nil; w = word(in) {
			v, err := variable(p, in, w)
			if err != nil {
				return nil, nil, err
			}
			if line := firstLine[v]; line != 0 {
				return nil, nil, in.Errorf("variable %d is listed twice, first on line %d", p.Number(v), line)
			}
			firstLine[v], vars = int32(in.Line()), append(vars, v)
		}
	}
	if err := in.Err(); err != nil {
		return nil, nil, err
	}
	missing, example := 0, 0
	for v := p.Stats().Variables; v > 0; v-- {
		if firstLine[v] == 0 {
			missing, example = missing+1, v
		}
	}
	if missing > 0 {
		warning = in.Warnf("the order leaves out %d of the variables, the first of them %d; they follow the others", missing, example)
	}
	return vars, warning, nil
}

// Listed returns the number of variables that WriteOrder lists. tbsat refuses
// an order that goes past the highest variable in a clause.
func Listed(p *bddcore.Prover) int {
	for v := p.Stats().Variables; v > 0; v-- {
		if len(p.Occurrences(bddcore.Var(v))) > 0 {
			return v
		}
	}
	return p.Stats().Variables
}

// WriteOrder writes the order as tbsat wants it, with no comment.
func WriteOrder(w io.Writer, p *bddcore.Prover) error {
	const perLine = 16
	out, formulaVars, written := bufio.NewWriter(w), Listed(p), 0
	for _, v := range p.Order() {
		if int(v) > formulaVars {
			continue
		}
		line := strconv.AppendInt(out.AvailableBuffer(), int64(v), 10)
		if written++; written%perLine == 0 || written == formulaVars {
			line = append(line, '\n')
		} else {
			line = append(line, ' ')
		}
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return out.Flush()
}
