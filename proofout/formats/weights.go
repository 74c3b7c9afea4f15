package formats

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
)

// A Count is what a model counter is asked.
type Count struct {
	// Formula has one model for each of the file's.
	Formula cnf.Formula
	// Shown has the variables that the count is projected on, or is nil for all.
	Shown []cnf.Var
	// Weights is nil for a plain count. It has both literals of a variable or neither, which then weigh 1.
	Weights map[cnf.Lit]*big.Rat
}

// Count returns what the file asks of a counter. It refuses what bdds cannot count, or with certify cannot certify.
func (i Instance) Count(ctx context.Context, certify bool) (c Count, err error) {
	if c.Weights, err = i.literalWeights(); err != nil {
		return c, err
	}
	if err := i.encode(ctx, true); err != nil {
		return c, err
	}
	i.WeightLine, i.statements = 0, nil
	c.Formula = i.Formula
	if c.Shown, err = i.ToCount(certify); c.Shown != nil {
		maps.DeleteFunc(c.Weights, func(lit cnf.Lit, _ *big.Rat) bool {
			_, shown := slices.BinarySearch(c.Shown, lit.Var())
			return !shown
		})
	}
	return c, err
}

// A weightLine has what follows `c p weight`.
type weightLine struct {
	line int
	text string
}

// The bound on an exponent keeps a short line from taking all memory.
var decimal = regexp.MustCompile(`^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?0*[0-9]{1,4})?$`)

// parseWeight returns nil for what is no decimal, and no fraction of two.
func parseWeight(word string) *big.Rat {
	above, below, isFraction := strings.Cut(word, "/")
	if !isFraction {
		below = "1"
	}
	if !decimal.MatchString(above) || !decimal.MatchString(below) {
		return nil
	}
	weight, _ := new(big.Rat).SetString(above)
	if divisor, _ := new(big.Rat).SetString(below); divisor.Sign() != 0 {
		return weight.Quo(weight, divisor)
	}
	return nil
}

func (i Instance) literalWeights() (map[cnf.Lit]*big.Rat, error) {
	fault := func(line int, format string, args ...any) (map[cnf.Lit]*big.Rat, error) {
		return nil, &fileio.Diagnostic{File: i.name, Line: line, Message: fmt.Sprintf(format, args...)}
	}
	if i.WeightLine == 0 {
		return nil, nil
	} else if i.weightListLine > 0 {
		return fault(i.weightListLine, "bdds takes weights as lines `c p weight LITERAL WEIGHT 0` only")
	}
	weights, lines := map[cnf.Lit]*big.Rat{}, map[cnf.Lit]int{}
	for _, w := range i.weights {
		words := append(strings.Fields(w.text), "", "", "", "")
		n, ok := parseInteger([]byte(words[0]))
		lit, weight := cnf.Lit(n), parseWeight(words[1])
		switch {
		case !ok || weight == nil || words[2] != "" && words[2] != "0" || words[3] != "" && words[3][0] != 'c' || len(w.text) == maxHeaderBytes:
			return fault(w.line, "this must be `c p weight LITERAL WEIGHT 0`, with a weight such as 0.25, 1/4 or 2.5e-1, and an exponent below 10000")
		case n == 0 || int64(lit.Var()) > int64(i.Variables):
			return fault(w.line, "%.24s is not a literal of the formula, which has %d variables", words[0], i.Variables)
		case weights[lit] != nil && weights[lit].Cmp(weight) != 0:
			return fault(w.line, "the literal %d has another weight in line %d", lit, lines[lit])
		}
		weights[lit], lines[lit] = weight, w.line
	}
	for _, lit := range slices.Sorted(maps.Keys(weights)) {
		if weights[-lit] != nil {
			continue
		}
		if weights[-lit] = new(big.Rat).Sub(big.NewRat(1, 1), weights[lit]); weights[lit].Sign() < 0 || weights[-lit].Sign() < 0 {
			return fault(lines[lit], "this weight is not between 0 and 1, so the literal %d needs one too", -lit)
		}
	}
	return weights, nil
}
