package proofout

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
)

// MaxVars is the most variables that a formula may have. A proof's extension
// variables do not count.
const MaxVars = 50_000_000

// ReadDIMACS reads a formula in any of the forms that docs/formats.md lists.
// It returns warnings about what it had to assume.
func ReadDIMACS(in *Input) (Formula, []*Diagnostic, error) {
	r := &dimacsReader{in: in}
	for in.NextLine() {
		if err := r.line(); err != nil {
			return Formula{}, nil, err
		}
	}
	err := in.Err()
	if err == nil {
		err = r.settle()
	}
	if err != nil {
		return Formula{}, nil, err
	}
	return r.f, r.warnings, nil
}

// A dimacsReader first takes the zeros as the ends of clauses, and notes where
// lines end without one. Only the whole file shows which of the two was meant.
type dimacsReader struct {
	in       *Input
	f        Formula
	warnings []*Diagnostic

	headerLine                    int // 0 if there is no header
	declaredVars, declaredClauses int

	start      int   // where in f.lits the open clause begins
	breaks     []int // where in f.lits a line ended and the clause went on
	sharedLine bool  // some line goes on after a 0

	// The first line of each kind, or 0.
	numbersLine, breakLine, emptyLine, beyondLine, trailerLine int

	lastLine int // the last line with a number
}

func (r *dimacsReader) line() error {
	switch r.in.Peek() {
	case '\n', 'c', 'C', '#':
		return nil
	case 'p', 'P':
		return r.header()
	case '%':
		first(&r.trailerLine, r.in.Line())
		return nil
	}
	return r.numbers()
}

// first sets *line unless it is set.
func first(line *int, to int) {
	if *line == 0 {
		*line = to
	}
}

func (r *dimacsReader) header() error {
	const form = "`p cnf VARIABLES CLAUSES`"
	text := r.in.Rest(maxWordBytes)
	words := strings.Fields(strings.ToLower(text))
	switch {
	case words[0] != "p" && r.numbersLine > 0:
		return r.notANumber([]byte(strings.Fields(text)[0]), true)
	case len(words) > 1 && words[1] == "wcnf":
		return r.in.Errorf("this is a weighted formula (WCNF), and bdds reads plain CNF only")
	case len(words) < 4 || words[0] != "p" || words[1] != "cnf" || len(words) > 4 && words[4][0] != 'c':
		return r.in.Errorf("the header must be %s, not %.40q", form, text)
	case r.headerLine > 0:
		return r.in.Errorf("a second header (the first is in line %d): were two files joined?", r.headerLine)
	case r.numbersLine > 0:
		return r.in.Errorf("the header must stand before the clauses, which begin in line %d", r.numbersLine)
	}
	vars, varsOK := parseInteger([]byte(words[2]))
	clauses, clausesOK := parseInteger([]byte(words[3]))
	switch {
	case !varsOK || !clausesOK || vars < 0 || clauses < 0:
		return r.in.Errorf("the header must be %s with two counts, not %.40q", form, text)
	case vars > MaxVars:
		return r.in.Errorf("the header declares %.24s variables, and the most that bdds takes is %d", words[2], MaxVars)
	case clauses > math.MaxInt32:
		return r.in.Errorf("the header declares %.24s clauses, and the most that bdds takes is %d", words[3], math.MaxInt32)
	}
	r.headerLine, r.declaredVars, r.declaredClauses = r.in.Line(), int(vars), int(clauses)
	return nil
}

// numbers reads a line of clauses.
func (r *dimacsReader) numbers() error {
	line := r.in.Line()
	for count := 0; ; count++ {
		open := len(r.f.lits) > r.start
		if next := r.in.Peek(); !open && (next == 'c' || next == 'C' || next == '#' || next == '%') {
			return nil
		}
		word := r.in.Word()
		if word == nil {
			return nil
		}
		n, ok := parseInteger(word)
		switch {
		case !ok:
			return r.notANumber(word, count == 0)
		case r.trailerLine > 0 && n == 0:
			continue
		case r.trailerLine > 0:
			return r.in.Errorf("a clause follows the `%%` in line %d, which ends the formula (comments begin with `c`)", r.trailerLine)
		case max(n, -n) > MaxVars:
			return r.in.Errorf("the literal %.24s is out of range: the most variables that bdds takes is %d", word, MaxVars)
		case len(r.f.ends) == math.MaxInt32:
			return r.in.Errorf("too many clauses: the most that bdds takes is %d", math.MaxInt32)
		}
		if count == 0 && open && n != 0 {
			r.breaks = append(r.breaks, len(r.f.lits))
			first(&r.breakLine, r.lastLine)
		}
		r.sharedLine = r.sharedLine || count > 0 && !open && n != 0
		first(&r.numbersLine, line)
		r.lastLine = line
		r.add(Lit(n))
	}
}

func (r *dimacsReader) add(l Lit) {
	if l == 0 {
		if len(r.f.lits) == r.start {
			first(&r.emptyLine, r.lastLine)
		}
		r.start = len(r.f.lits)
		r.f.ends = append(r.f.ends, r.start)
		return
	}
	r.f.lits = append(r.f.lits, l)
	if v := int(l.Var()); v > r.f.vars {
		if r.f.vars = v; v > r.declaredVars {
			first(&r.beyondLine, r.lastLine)
		}
	}
}

// notANumber names the cause of a word among the numbers. It returns nil for
// a comment in mid-clause.
func (r *dimacsReader) notANumber(word []byte, beginsLine bool) error {
	text := strings.ToLower(string(word))
	shown := fmt.Sprintf("%.24q", word)
	_, numberFollows := parseInteger(word[1:])
	switch {
	case text == "c" && !strings.HasSuffix(" "+r.in.Rest(maxWordBytes), " 0"):
		return nil // in `1 c 0` it is more likely meant as a variable
	case bytes.ContainsFunc(word, unicode.IsControl):
		return r.in.Errorf("this line is not text")
	case !beginsLine || r.in.looksLike != "":
	case text == "x" || text[0] == 'x' && numberFollows:
		return r.in.Errorf("an `x` line is an XOR constraint, and bdds reads plain CNF only: encode it as clauses")
	case text == "a" || text == "e":
		return r.in.Errorf("`%s` begins a quantifier line of QDIMACS, and bdds reads plain CNF only", text)
	case text == "h":
		return r.in.Errorf("`h` begins a hard clause of a weighted formula (WCNF), and bdds reads plain CNF only")
	}
	return r.in.Errorf("%s is not a literal: a clause is whole numbers parted by spaces, and ends in 0", shown)
}

// parseInteger reads a decimal integer. One of over 15 digits comes out as
// some number beyond every bound.
func parseInteger(word []byte) (n int64, ok bool) {
	if len(word) == 0 {
		return 0, false
	}
	negative := word[0] == '-'
	if negative || word[0] == '+' {
		word = word[1:]
	} else if word[0] > '9' {
		word, negative = bytes.CutPrefix(word, []byte("−")) // the true minus sign
	}
	for _, b := range word {
		if b < '0' || b > '9' {
			return 0, false
		}
		n = min(n, 1e15)*10 + int64(b-'0')
	}
	if negative {
		return -n, n != 0
	}
	return n, len(word) > 0
}

// settle decides where the clauses end, and compares them with the header.
func (r *dimacsReader) settle() error {
	sawZero, unended := len(r.f.ends) > 0, len(r.f.lits) > r.start
	if unended {
		r.add(0)
	}
	if r.headerLine == 0 {
		return r.settleWithoutHeader(sawZero)
	}
	// Empty clauses at the end count only as far as the header asks for them.
	solid := len(r.f.ends)
	for solid > 0 && len(r.f.Clause(ClauseID(solid))) == 0 {
		solid--
	}
	spare := len(r.f.ends) - solid
	declared := func(clauses int) bool { return clauses <= r.declaredClauses && r.declaredClauses <= clauses+spare }
	byLines := len(r.breaks) > 0 && !r.sharedLine && declared(solid+len(r.breaks))
	switch {
	case declared(solid) && byLines:
		r.warnOfDoubts(false) // the header fits both readings
	case declared(solid):
	case byLines:
		r.warn(r.breakLine, "this line lacks its 0; each line is read as one clause, which gives the %d of the header", r.declaredClauses)
		r.f.ends = append(r.f.ends, r.breaks...)
		slices.Sort(r.f.ends)
		solid += len(r.breaks)
	case !sawZero && len(r.breaks) > 0:
		return r.in.errorAt(r.breakLine, fmt.Sprintf("no clause ends in 0, and one clause a line gives %d, not the %d of the header: "+
			"add the zeros or mend the header", solid+len(r.breaks), r.declaredClauses))
	}
	r.f.ends = r.f.ends[:min(max(solid, r.declaredClauses), len(r.f.ends))]
	if r.f.Len() != r.declaredClauses {
		r.warn(r.headerLine, "the header declares %d clauses, but the file has %d", r.declaredClauses, r.f.Len())
		r.warnOfDoubts(unended)
	}
	if r.beyondLine > 0 {
		r.warn(r.beyondLine, "the header declares %d variables, but the clauses go up to %d", r.declaredVars, r.f.vars)
	}
	r.f.vars = max(r.f.vars, r.declaredVars)
	return nil
}

// settleWithoutHeader is wary, since any file of numbers gets this far.
func (r *dimacsReader) settleWithoutHeader(sawZero bool) error {
	switch {
	case r.in.Line() == 0:
		return r.in.errorAt(1, "the file is empty")
	case r.numbersLine == 0:
		return r.in.errorAt(r.in.Line(), "the file holds no formula: it has no `p cnf` header and no clause")
	case !sawZero:
		return r.in.errorAt(r.numbersLine, "there is no `p cnf` header, and no clause ends in 0")
	case r.in.looksLike != "":
		return r.in.errorAt(r.numbersLine, "there is no `p cnf` header")
	}
	r.warn(r.numbersLine, "there is no `p cnf` header; read as %d variables and %d clauses", r.f.vars, r.f.Len())
	r.warnOfDoubts(false)
	return nil
}

// warnOfDoubts points to what is legal, but that no count confirms.
func (r *dimacsReader) warnOfDoubts(unended bool) {
	if r.breakLine > 0 {
		r.warn(r.breakLine, "this line does not end in 0, so its clause goes on in the next")
	}
	for id := 1; r.emptyLine > 0 && id <= r.f.Len(); id++ {
		if len(r.f.Clause(ClauseID(id))) == 0 {
			r.warn(r.emptyLine, "a lone 0 is read as the empty clause, which makes the formula unsatisfiable")
			break
		}
	}
	if unended && r.f.Len() < r.declaredClauses {
		r.warn(r.lastLine, "the last clause lacks its 0: the file may be cut off")
	}
}

func (r *dimacsReader) warn(line int, format string, args ...any) {
	warning := r.in.Warnf(format, args...)
	warning.Line = line
	r.warnings = append(r.warnings, warning)
}
