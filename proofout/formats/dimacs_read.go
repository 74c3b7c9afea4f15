package formats

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
)

// MaxVars is the most variables that a formula may have. A proof's extension
// variables do not count.
const MaxVars = 50_000_000

// ReadDIMACS reads a formula in any of the forms that docs/formats.md lists.
// It returns warnings about what it had to assume, and refuses a quantifier prefix.
func ReadDIMACS(in *fileio.Input) (cnf.Formula, []*fileio.Diagnostic, error) {
	if formatOf(in) == OPB {
		return cnf.Formula{}, nil, in.ErrorAt(1, "this looks like a pseudo-Boolean formula (OPB), and only plain CNF is read here")
	}
	instance, err := (&dimacsReader{constraintReader: constraintReader{in: in}, plainOnly: true}).read()
	return instance.Formula, instance.Warnings, err
}

// ReadInstance reads a problem in any format, and DIMACS as tolerantly as [ReadDIMACS] does.
func ReadInstance(in *fileio.Input) (Instance, error) {
	switch formatOf(in) {
	case OPB:
		return readOPB(in)
	case WCNF:
		return readWCNF(in)
	}
	return (&dimacsReader{constraintReader: constraintReader{in: in}}).read()
}

func (r *dimacsReader) read() (Instance, error) {
	for r.in.NextLine() {
		if err := r.line(); err != nil {
			return Instance{}, r.pointToHeader(err)
		}
	}
	err := r.in.Err()
	if err == nil {
		err = r.settle()
	}
	if err != nil {
		return Instance{}, err
	}
	r.settleComments()
	r.Formula, r.Variables = r.formula(), r.vars
	return r.finish()
}

func (r *dimacsReader) formula() cnf.Formula {
	f := cnf.Flat(r.vars, r.lits, r.ends)
	f.SetPrefix(r.prefix)
	return f
}

const maxHeaderBytes = 4096

// maxLogLines bounds the search for a header behind lines that are no comments.
const maxLogLines = 10_000

// pointToHeader replaces err if a header follows, as it does in a program's saved output.
func (r *dimacsReader) pointToHeader(err error) error {
	bad := r.in.Line()
	for r.headerLine == 0 && r.numbersLine == 0 && r.in.Line() < bad+maxLogLines && r.in.NextLine() {
		if bytes.EqualFold(r.in.Word(), []byte("p")) && bytes.EqualFold(r.in.Word(), []byte("cnf")) {
			return &fileio.Diagnostic{File: r.in.Name(), Line: bad, Message: fmt.Sprintf(
				"this line is no comment, and the header is in line %d: delete the lines before that, or begin each with `c`", r.in.Line())}
		}
	}
	return err
}

// A dimacsReader first takes the zeros as the ends of clauses, and notes where
// lines end without one. Only the whole file shows which of the two was meant.
type dimacsReader struct {
	constraintReader
	prefixReader
	commentReader
	vars      int
	lits      []cnf.Lit
	ends      []int // clause k ends before lits[ends[k-1]]
	plainOnly bool  // a prefix or a constraint is an error

	headerLine                    int // 0 if there is no header
	declaredVars, declaredClauses int

	start      int   // where in lits the open clause begins
	breaks     []int // where in lits a line ended and the clause went on
	sharedLine bool  // some line goes on after a 0

	// The first line of each kind, or 0.
	numbersLine, breakLine, emptyLine, beyondLine, trailerLine, crLine int

	lastLine int // the last line with a number
}

func (r *dimacsReader) line() error {
	switch r.in.Peek() {
	case 'c', 'C', '#':
		r.comment()
		return nil
	case 'a', 'e', 'A', 'E':
		if !r.plainOnly && r.in.Mismatch() == "" {
			return r.prefixLine()
		}
	case 'x', 'k', 'X', 'K':
		if !r.plainOnly && r.in.Mismatch() == "" {
			return r.constraintLine()
		}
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

// otherProblems names what else a `p` line may announce.
var otherProblems = map[string]string{
	"wcnf":   "a weighted formula (WCNF)",
	"inccnf": "an incremental formula with assumptions (iCNF)",
	"knf":    "a formula with cardinality constraints (KNF)",
	"gcnf":   "a formula in groups (GCNF)",
	"sat":    "a formula that is not in clauses (DIMACS SAT)",
}

func (r *dimacsReader) header() error {
	const form = "`p cnf VARIABLES CLAUSES`"
	text := r.in.Rest(maxHeaderBytes)
	words := strings.Fields(strings.ToLower(text))
	if len(words) > 4 && (len(words) == 5 || words[5][0] == 'c') {
		// Projected counting once gave the number of shown variables here.
		n, ok := parseInteger([]byte(words[4]))
		if r.thirdNumber = ok && n >= 0; r.thirdNumber {
			words = words[:4]
		}
	}
	if len(words) > 1 && words[1] == "knf" && !r.plainOnly {
		words[1] = "cnf"
	}
	switch {
	case words[0] != "p" && r.numbersLine > 0:
		return r.notANumber([]byte(strings.Fields(text)[0]), true)
	case len(words) > 1 && otherProblems[words[1]] != "":
		return r.in.Errorf("this is %s, which is not read here", otherProblems[words[1]])
	case len(words) < 4 || words[0] != "p" || words[1] != "cnf" || len(words) > 4 && words[4][0] != 'c':
		return r.in.Errorf("the header must be %s, not %.40q", form, text)
	case r.headerLine > 0:
		return r.in.Errorf("a second header (the first is in line %d): were two files joined?", r.headerLine)
	case r.numbersLine > 0 || r.doubted:
		return r.in.Errorf("the header must stand before the clauses, which begin in line %d", cmp.Or(r.numbersLine, r.lastLine))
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
	return r.numbers() // which may follow a lone CR
}

// numbers reads a line of clauses.
func (r *dimacsReader) numbers() error {
	line := r.in.Line()
	for count := 0; ; count++ {
		open := len(r.lits) > r.start
		if next := r.in.Peek(); !open && (next == 'c' || next == 'C' || next == '#' || next == '%') {
			r.comment()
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
		case len(r.ends) == math.MaxInt32:
			return r.in.Errorf("too many clauses: the most that bdds takes is %d", math.MaxInt32)
		}
		if count == 0 && open && n != 0 {
			r.breaks = append(r.breaks, len(r.lits))
			first(&r.breakLine, r.lastLine)
		}
		r.sharedLine = r.sharedLine || count > 0 && !open && n != 0
		first(&r.numbersLine, line)
		if line == r.openShowLine+1 && r.openShowLine > 0 {
			first(&r.wrappedShowLine, r.openShowLine)
		}
		r.lastLine = line
		r.add(cnf.Lit(n))
	}
}

func (r *dimacsReader) add(l cnf.Lit) {
	if l == 0 {
		if r.doubt() {
			return
		}
		if len(r.lits) == r.start {
			first(&r.emptyLine, r.lastLine)
		}
		r.start = len(r.lits)
		r.ends = append(roomFor(r, r.ends), r.start)
		return
	}
	r.lits = append(roomFor(r, r.lits), l)
	r.declare(l.Var())
}

// roomFor returns s with room for one more item. It copies a large slice piece by
// piece, since append's one copy would keep a watch on memory from running in time.
func roomFor[T cnf.Lit | int](r *dimacsReader, s []T) []T {
	const piece = 1 << 17
	if len(s) < cap(s) || len(s) < piece {
		return s
	}
	// Aim at the size that the header suggests, in steps small enough that a wrong header costs little.
	size := 1.02 * float64(len(s)) * float64(r.declaredClauses) / float64(len(r.ends)+1)
	for size > 5*float64(len(s)) {
		size /= 4
	}
	grown := make([]T, 0, max(int(size), len(s)+len(s)/4))
	for part := range slices.Chunk(s, piece) {
		grown = append(grown, part...)
		runtime.Gosched()
	}
	return grown
}

func (r *dimacsReader) declare(v cnf.Var) {
	if int(v) > r.vars {
		if r.vars = int(v); int(v) > r.declaredVars {
			first(&r.beyondLine, r.in.Line())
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
	case text == "c" && !strings.HasSuffix(" "+r.in.Rest(maxHeaderBytes), " 0"):
		r.comment()
		return nil // in `1 c 0` it is more likely meant as a variable
	case bytes.ContainsFunc(word, unicode.IsControl):
		return r.in.Errorf("this line is not text")
	case !beginsLine || r.in.Mismatch() != "":
	case text == "x" || text[0] == 'x' && numberFollows:
		return r.in.Errorf("an `x` line is an XOR constraint, and only plain CNF is read here")
	case text == "a" || text == "e":
		return r.in.Errorf("`%s` begins a quantifier line of QDIMACS, and only plain CNF is read here", text)
	case text == "d" && r.headerLine > 0:
		return r.in.Errorf("`d` begins a dependency line of DQDIMACS, which bdds does not read")
	case text == "h":
		return r.in.Errorf("`h` begins a hard clause of a weighted formula (WCNF), which has no `p cnf` header, and whose name should end in .wcnf")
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
