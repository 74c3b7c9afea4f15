package formats

import (
	"slices"
	"strings"

	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
)

// NamesQBF reports whether a file's name asks whether its formula is true, even if that has no prefix.
func NamesQBF(path string) bool { return fileio.Extension(path) == ".qdimacs" }

// prefixReader is the state of the quantifier lines.
type prefixReader struct {
	prefix       []cnf.Block
	quantifiedIn map[cnf.Var]int // the line of each variable's block

	openLine int  // the last quantifier line, if it lacks its 0
	doubted  bool // the numbers after it, up to the first 0, may be its rest or a clause
	doubtful []cnf.Lit
}

// prefixLine reads `a VARS 0` or `e VARS 0`, where the line's end may do for the 0.
func (r *dimacsReader) prefixLine() error {
	word := r.in.Word()
	if word == nil {
		return r.in.Err()
	} else if len(word) > 1 {
		return r.notANumber(word, true)
	}
	block := cnf.Block{Universal: word[0] == 'a' || word[0] == 'A'}
	if r.numbersLine > 0 {
		return r.in.Errorf("a quantifier line must stand before the clauses, which begin in line %d", r.numbersLine)
	}
	if r.doubted {
		r.unwrap("another follows")
	}
	if r.prefix == nil {
		r.quantifiedIn = map[cnf.Var]int{}
	}
	for word = r.in.Word(); word != nil && string(word) != "0"; word = r.in.Word() {
		n, ok := parseInteger(word)
		if !ok || n <= 0 || n > MaxVars {
			return r.in.Errorf("%.24q is not a variable: a quantifier line is `a` or `e`, numbers from 1 to %d, and 0", word, MaxVars)
		}
		v := cnf.Var(n)
		if line := r.quantifiedIn[v]; line > 0 {
			return r.in.Errorf("variable %d is quantified in line %d already", v, line)
		}
		r.quantifiedIn[v] = r.in.Line()
		r.declare(v)
		block.Vars = append(block.Vars, v)
	}
	if r.prefix, r.openLine = append(r.prefix, block), 0; word == nil {
		r.openLine = r.in.Line()
	}
	if next := r.in.Peek(); !strings.ContainsRune("\ncC#", rune(next)) {
		return r.in.Errorf("this quantifier line goes on after its 0")
	}
	return nil
}

// doubt sets the first clause aside if it could as well be the rest of a wrapped quantifier line.
func (r *dimacsReader) doubt() bool {
	if r.openLine == 0 || r.doubted || len(r.ends) > 0 {
		return false
	}
	if slices.ContainsFunc(r.lits, func(l cnf.Lit) bool { return l < 0 || r.quantifiedIn[l.Var()] > 0 }) ||
		len(slices.Compact(slices.Sorted(slices.Values(r.lits)))) < len(r.lits) {
		return false
	}
	r.doubted, r.doubtful = true, r.lits
	r.lits, r.breaks, r.breakLine, r.numbersLine = nil, nil, 0, 0
	return true
}

// unwrap gives the doubtful numbers to the last quantifier line.
func (r *dimacsReader) unwrap(evidence string) {
	block := &r.prefix[len(r.prefix)-1]
	for _, l := range r.doubtful {
		block.Vars, r.quantifiedIn[l.Var()] = append(block.Vars, l.Var()), r.openLine
	}
	r.warn(r.openLine, "this quantifier line is read as going on to the next 0, since %s", evidence)
	r.doubted, r.doubtful = false, nil
}

// settlePrefix lets the header's count tell whether the last quantifier line is wrapped.
func (r *dimacsReader) settlePrefix() error {
	switch missing := r.declaredClauses - len(r.ends); {
	case r.openLine == 0 || !r.doubted && len(r.ends) == 0:
		return nil
	case !r.doubted:
	case r.headerLine > 0 && missing == 0:
		r.unwrap("that leaves as many clauses as the header declares")
		return nil
	case r.headerLine > 0 && missing == 1:
		r.lits, r.ends = slices.Insert(r.lits, 0, r.doubtful...), slices.Insert(r.ends, 0, 0)
		for _, places := range [][]int{r.ends, r.breaks} {
			for i := range places {
				places[i] += len(r.doubtful)
			}
		}
	default:
		return r.in.ErrorAt(r.openLine, "this quantifier line lacks its 0, and no header's count tells whether the next line is its rest or a clause: "+
			"add the 0, or join the lines")
	}
	r.warn(r.openLine, "this quantifier line lacks its 0; the next line is read as a clause")
	return nil
}
