package formats

import (
	"context"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
	"bdds/proofout/pb"
)

// A Format is a family of files, whose answers are spelled alike.
type Format uint8

// The formats.
const (
	DIMACS Format = iota // also with a prefix, or with the `k` lines of KNF and with XOR lines
	OPB
	WCNF
)

var (
	headerLine = regexp.MustCompile(`(?im)^[ \t]*p[ \t]+(w?)[ck]nf\b`)
	opbStart   = regexp.MustCompile(`(?i)^\s*(\*|(min|max|soft)\s*:|([-+−]\s*)?[0-9]+\s*\*?\s*~?x[0-9])`)
	hardLine   = regexp.MustCompile(`(?im)^[ \t]*h[ \t]+-?[0-9]`)
)

// formatOf goes by the content, and by the name where that cannot tell. It takes nothing from the input.
func formatOf(in *fileio.Input) Format {
	const usual, most = 1 << 12, 1 << 22
	for _, size := range [...]int{usual, most} {
		switch head := in.Ahead(size); {
		case headerLine.Match(head) && len(headerLine.FindSubmatch(head)[1]) == 0:
			return DIMACS
		case headerLine.Match(head), hardLine.Match(head):
			return WCNF
		case opbStart.Match(head):
			return OPB
		}
	}
	return map[string]Format{".opb": OPB, ".wcnf": WCNF}[fileio.Extension(in.Name())]
}

// A product is a coefficient times a conjunction.
type product struct {
	coef *big.Int
	lits []cnf.Lit
}

// A statement is a constraint as a file has it.
type statement struct {
	sum      []product
	relation pb.Relation
	bound    *big.Int
}

// A constraintReader gathers what is more than clauses. That is encoded
// at the end, since the helpers are numbered after all of the file's variables.
type constraintReader struct {
	Instance
	in      *fileio.Input
	numbers map[string]*big.Int // short ones, which are shared
}

// integer returns nil for what is no decimal integer.
func (r *constraintReader) integer(word string) *big.Int {
	const short = 4
	n := r.numbers[word]
	if n != nil {
		return n
	}
	if n, _ = new(big.Int).SetString(word, 10); n != nil && len(word) <= short {
		if r.numbers == nil {
			r.numbers = map[string]*big.Int{}
		}
		r.numbers[word] = n
	}
	return n
}

// literals reads up to a 0 in the same line. The first word may have been taken already.
func (r *constraintReader) literals(word []byte) (lits []cnf.Lit, err error) {
	if len(word) == 0 {
		word = r.in.Word()
	}
	for ; word != nil; word = r.in.Word() {
		switch n, ok := parseInteger(word); {
		case !ok:
			return nil, r.in.Errorf("%.24q is not a literal: those are whole numbers parted by spaces, and end in 0", word)
		case max(n, -n) > MaxVars:
			return nil, r.in.Errorf("the literal %.24s is out of range: the most variables that bdds takes is %d", word, MaxVars)
		case n == 0:
			return lits, nil
		default:
			lits, r.Variables = append(lits, cnf.Lit(n)), max(r.Variables, int(max(n, -n)))
		}
	}
	return nil, r.in.Errorf("this line does not end in 0: it may be cut off, and it cannot go on in the next")
}

// constraintLine reads an `x` line, whose literals have an odd sum, or a `k` line, which begins with their least sum.
func (r *dimacsReader) constraintLine() error {
	word := r.in.Word()
	if word == nil {
		return r.in.Err()
	} else if _, numbered := parseInteger(word[1:]); len(word) > 1 && !numbered {
		return r.notANumber(word, true)
	}
	s := statement{relation: pb.SameParity, bound: r.integer("1")}
	isXOR := word[0] == 'x' || word[0] == 'X'
	if word = word[1:]; !isXOR {
		if len(word) == 0 {
			word = r.in.Word()
		}
		if s.relation, s.bound, word = pb.AtLeast, r.integer(string(word)), nil; s.bound == nil {
			return r.in.Errorf("a `k` line begins with a whole number: so many of its literals are true at least")
		}
	}
	lits, err := r.literals(word)
	switch {
	case err != nil:
		return err
	case len(r.lits) > r.start:
		return r.in.ErrorAt(r.lastLine, "this clause lacks its 0, and a constraint follows")
	case r.trailerLine > 0:
		return r.in.Errorf("a constraint follows the `%%` in line %d, which ends the formula", r.trailerLine)
	case r.prefix != nil:
		return r.in.Errorf("a formula with a quantifier prefix can have clauses only")
	case !strings.ContainsRune("\ncC#", rune(r.in.Peek())):
		return r.in.Errorf("this line goes on after its 0")
	}
	for i := range lits {
		s.sum = append(s.sum, product{r.integer("1"), lits[i : i+1]})
	}
	r.statements = append(r.statements, s)
	r.declare(cnf.Var(r.Variables))
	first(&r.numbersLine, r.in.Line())
	return nil
}

func (r *constraintReader) warn(line int, format string, args ...any) {
	r.Warnings = append(r.Warnings, r.warning(line, format, args...))
}

func (r *constraintReader) warning(line int, format string, args ...any) *fileio.Diagnostic {
	warning := r.in.Warnf(format, args...)
	warning.Line = line
	return warning
}

// finish encodes the statements, after the file's clauses.
func (r *constraintReader) finish() (Instance, error) {
	r.Formula.AddVars(r.Variables - r.Formula.NumVars())
	r.name, r.clauses = r.in.Name(), r.Formula
	if err := r.encode(r.in.Context(), false); err != nil {
		return Instance{}, err
	}
	return r.Instance, nil
}

// encode sets Formula and the objective's terms. For a count the encoding is exact, and the objective is left out.
func (i *Instance) encode(ctx context.Context, toCount bool) error {
	i.Formula = i.clauses
	i.Formula.Clip()
	e := pb.Encoder{Formula: &i.Formula, Exact: toCount}
	conjunctions := map[string]cnf.Lit{}
	linear := func(sum []product) (terms []pb.Term) {
		for _, p := range sum {
			if len(p.lits) == 1 {
				terms = append(terms, pb.Term{Coef: p.coef, Lit: p.lits[0]})
				continue
			}
			key := fmt.Sprint(p.lits)
			if conjunctions[key] == 0 {
				conjunctions[key] = e.And(p.lits...)
			}
			terms = append(terms, pb.Term{Coef: p.coef, Lit: conjunctions[key]})
		}
		return terms
	}
	for k := 0; k < len(i.statements) && i.Formula.NumVars() <= MaxVars && ctx.Err() == nil; k++ {
		s := i.statements[k]
		e.Add(pb.Constraint{Terms: linear(s.sum), Relation: s.relation, Bound: s.bound})
	}
	if i.Objective != nil && !toCount {
		i.Objective.Terms = linear(i.costs)
	}
	if i.Formula.NumVars() > MaxVars {
		return &fileio.Diagnostic{File: i.name, Message: fmt.Sprintf("with its encoding this has more than %d variables, the most that bdds takes", MaxVars)}
	}
	return context.Cause(ctx)
}

// Bound puts the constraint "better than this" in the objective's place.
func (i *Instance) Bound(than *big.Int) error {
	if i.Objective == nil {
		return &fileio.Diagnostic{File: i.name, Message: "there is no objective that a bound could take the place of"}
	}
	i.Formula, i.Objective = i.Objective.Bounded(i.Formula, than), nil
	return nil
}
