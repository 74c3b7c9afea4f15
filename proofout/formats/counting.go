package formats

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
)

// commentReader is the state of the comments that model counters give a meaning.
type commentReader struct {
	thirdNumber  bool // in the header
	maxShown     cnf.Var
	maxShownLine int

	plainLine, projectedLine int // of `c t mc` and `c t pmc`

	openShowLine    int // the last projection line that lacks its 0
	wrappedShowLine int // the first such line with numbers right below it
}

// comment reads the rest of a comment. Model counters give some a meaning.
func (r *dimacsReader) comment() {
	if r.in.TakeWord("c") {
		switch {
		case r.in.TakeWord("ind"):
			if r.numberFollows() {
				r.showLine()
			}
		case r.in.TakeWord("weights"):
			if r.numberFollows() {
				first(&r.WeightLine, r.in.Line())
				first(&r.weightListLine, r.in.Line())
			}
		case r.in.TakeWord("p"):
			if r.in.TakeWord("show") {
				r.showLine()
			} else if r.in.TakeWord("weight") {
				first(&r.WeightLine, r.in.Line())
				r.weights = append(r.weights, weightLine{r.in.Line(), r.restOfComment(maxHeaderBytes)})
			}
		case r.in.TakeWord("t"):
			r.typeLine()
		case r.in.TakeWord("must") && r.in.TakeWord("multiply") && r.in.TakeWord("by"):
			r.readFactor()
		}
	}
	for r.crLine == 0 && r.in.SkipPastCR() {
		if next := r.in.FirstByte(); next == '-' || next == 'p' || next >= '0' && next <= '9' {
			r.crLine = r.in.Line()
			r.warn(r.crLine, "a lone carriage return does not end this comment, so what follows it on the line is passed over")
		}
	}
}

// numberFollows tells an instruction from prose that begins with the same word.
func (r *dimacsReader) numberFollows() bool {
	next := r.in.FirstByte()
	return next == '-' || next == '.' || next >= '0' && next <= '9'
}

func (r *dimacsReader) restOfComment(limit int) string {
	if r.in.FirstByte() == '\r' {
		return ""
	}
	return r.in.Rest(limit)
}

func (r *dimacsReader) typeLine() {
	switch {
	case r.in.TakeWord("mc"):
		first(&r.plainLine, r.in.Line())
	case r.in.TakeWord("pmc"):
		first(&r.projectedLine, r.in.Line())
	case r.in.TakeWord("wmc") || r.in.TakeWord("pwmc"):
		first(&r.WeightLine, r.in.Line())
	}
}

// maxFactorBytes bounds the text of a factor, since reading it takes quadratic time.
const maxFactorBytes = 1 << 18

// readFactor reads what a preprocessor has taken out of the count: N or B**E, and perhaps a 0.
func (r *dimacsReader) readFactor() {
	text := r.restOfComment(maxFactorBytes)
	words := strings.Fields(text)
	var factor *big.Int
	if len(text) < maxFactorBytes && (len(words) == 1 || len(words) == 2 && words[1] == "0") {
		factor = parsePower(words[0])
	}
	switch {
	case r.factorLine > 0:
		r.factorError = r.fault(r.in.Line(), "a second factor (the first is in line %d): give their product, or the one that holds", r.factorLine)
	case factor == nil:
		r.factorError = r.fault(r.in.Line(), "%.24q is no factor that bdds takes: give a whole number, such as 8 or 2**3, below 2**%d", text, MaxVars)
	}
	r.factor = factor
	first(&r.factorLine, r.in.Line())
}

// parsePower returns nil for what is no whole number, or larger than any count.
func parsePower(word string) *big.Int {
	baseText, exponentText, isPower := strings.Cut(strings.Replace(word, "^", "**", 1), "**")
	base, ok := new(big.Int).SetString(strings.TrimSuffix(baseText, "/1"), 10)
	if !ok || base.Sign() < 0 {
		return nil
	}
	if !isPower {
		return base
	}
	exponent, ok := parseInteger([]byte(exponentText))
	if !ok || exponent < 0 || exponent >= MaxVars/int64(max(base.BitLen()-1, 1)) {
		return nil
	}
	if base.Cmp(big.NewInt(2)) == 0 {
		return base.Lsh(big.NewInt(1), uint(exponent))
	}
	return base.Exp(base, big.NewInt(exponent), nil)
}

// showLine reads the variables of a projection.
func (r *dimacsReader) showLine() {
	if r.shown == nil {
		r.shown = []cnf.Var{}
	}
	r.openShowLine = r.in.Line()
	for next := r.in.FirstByte(); next != '\n' && next != '\r' && r.in.Err() == nil; next = r.in.FirstByte() {
		word := r.in.Word()
		n, ok := parseInteger(word)
		if word == nil || ok && n == 0 {
			r.openShowLine = 0
			continue
		}
		if !ok || n < 0 || n > MaxVars {
			r.badProjection(r.in.Line(), "%.24q is not a variable to project on", word)
			return
		}
		if r.shown = append(r.shown, cnf.Var(n)); cnf.Var(n) > r.maxShown {
			r.maxShown, r.maxShownLine = cnf.Var(n), r.in.Line()
		}
	}
}

func (r *dimacsReader) badProjection(line int, format string, args ...any) {
	if r.shownError == nil {
		r.shownError = r.fault(line, format, args...)
	}
}

func (r *dimacsReader) fault(line int, format string, args ...any) error {
	return &fileio.Diagnostic{File: r.in.Name(), Line: line, Message: fmt.Sprintf(format, args...)}
}

func (r *dimacsReader) settleComments() {
	slices.Sort(r.shown)
	r.shown = slices.Compact(r.shown)
	if int(r.maxShown) > r.vars {
		r.badProjection(r.maxShownLine, "variable %d is to be projected on, but the formula has only %d", r.maxShown, r.vars)
	}
	if r.wrappedShowLine > 0 && len(r.ends) != r.declaredClauses {
		r.badProjection(r.wrappedShowLine, "this line lacks its 0, and no header's count confirms that the next line is a clause: add the 0, or join the lines")
	}
	if r.projectedLine > 0 && r.shown == nil {
		r.CountWarnings = append(r.CountWarnings, r.warning(r.projectedLine,
			"this asks for a projected count, but no `c p show` line follows: the count is over all variables"))
	} else if r.plainLine > 0 && r.shown != nil && len(r.shown) < r.vars {
		r.CountWarnings = append(r.CountWarnings, r.warning(r.plainLine,
			"this asks for a count over all variables, but `c p show` or `c ind` lists only some: the count is projected on those"))
	}
	if r.thirdNumber && r.shown == nil {
		r.warn(r.headerLine, "the header's third number is passed over")
	}
}

// ToCount is [Instance.Count] for plain clauses with no weights. It returns the variables that the count is projected on.
func (i Instance) ToCount(certify bool) ([]cnf.Var, error) {
	shown, err := i.Shown()
	if len(shown) == i.Variables {
		shown = nil
	}
	switch {
	case i.WeightLine > 0:
		return nil, &fileio.Diagnostic{File: i.name, Line: i.WeightLine, Message: "this asks for a weighted count, which needs Instance.Count"}
	case i.statements != nil:
		return nil, &fileio.Diagnostic{File: i.name, Message: "the count of a file with constraints needs Instance.Count"}
	case i.Formula.Quantified():
		return nil, &fileio.Diagnostic{File: i.name, Message: "a quantified formula is true or false, and has no count: `bdds solve` decides it"}
	case shown != nil && certify:
		return nil, &fileio.Diagnostic{File: i.name, Message: "the file asks for a projected count (`c p show` or `c ind`), and bdds has no certificate for that: " +
			"count with neither --proof nor --check, or delete those lines to count over all variables"}
	}
	return shown, cmp.Or(err, i.factorError)
}

// Shown returns the variables of the `c p show` and `c ind` lines, rising. It is
// nil if there is no such line, and empty if they list nothing. A fault in one
// is reported only here, since to a plain solver they are comments.
func (i Instance) Shown() ([]cnf.Var, error) {
	if i.shownError != nil {
		return nil, i.shownError
	}
	return i.shown, nil
}

// Scale multiplies the number of the clauses' models by the file's factor. If there is one, a note says so.
func (i Instance) Scale(models *big.Int) (count *big.Int, note string) {
	if i.factor == nil || i.factor.Cmp(big.NewInt(1)) == 0 {
		return models, ""
	}
	return new(big.Int).Mul(models, i.factor),
		fmt.Sprintf("the clauses' count, %v, is multiplied by the factor in line %d, which is outside any certificate", models, i.factorLine)
}

// ScaleWeight is Scale for the weight of the clauses' models, which may be nil.
func (i Instance) ScaleWeight(weight *big.Rat) *big.Rat {
	if i.factor == nil || weight == nil {
		return weight
	}
	return new(big.Rat).Mul(weight, new(big.Rat).SetInt(i.factor))
}

// CountComments returns the lines with which a copy of the formula asks for the same count.
func (i Instance) CountComments() string {
	const perLine = 100 // other tools allow a comment 1,000 bytes
	var kind string
	var text strings.Builder
	if i.shown != nil {
		kind = "p"
		for part := range slices.Chunk(i.shown, perLine) {
			fmt.Fprintf(&text, "c p show %s 0\n", strings.Trim(fmt.Sprint(part), "[]"))
		}
		if len(i.shown) == 0 {
			text.WriteString("c p show 0\n")
		}
	}
	if i.WeightLine > 0 {
		kind += "w"
	}
	for _, weight := range i.weights {
		fmt.Fprintf(&text, "c p weight %s\n", safeInComment(weight.text))
	}
	if i.factor != nil {
		fmt.Fprintf(&text, "c MUST MULTIPLY BY %v\n", i.factor)
	}
	if text.Len() == 0 && kind == "" {
		return ""
	}
	return "c t " + kind + "mc\n" + text.String()
}
