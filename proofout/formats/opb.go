package formats

import (
	"bytes"
	"cmp"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
	"bdds/proofout/pb"
)

// An opbReader reads the format of the pseudo-Boolean competition. A statement ends in `;`, on whichever line.
type opbReader struct {
	constraintReader
	word []byte // what is left of the present word

	headerLine, beyondLine, objectiveLine int
	declaredVars, declaredClauses         int // the second is -1 if the header leaves it out
}

var (
	opbToken     = regexp.MustCompile(`^([-+]?[0-9]+|[-+*;]|~?[xX][0-9]+|[<>]?=|(?i:min|max|soft):?|:)`)
	opbVariables = regexp.MustCompile(`#variable=\s*([0-9]+)(\s+#constraint=\s*([0-9]+))?`)
)

func readOPB(in *fileio.Input) (Instance, error) {
	r := &opbReader{constraintReader: constraintReader{in: in}}
	r.Format = OPB
	for token := r.next(); token != ""; token = r.next() {
		if err := r.statement(token); err != nil {
			return Instance{}, err
		}
	}
	switch {
	case in.Err() != nil:
		return Instance{}, in.Err()
	case r.headerLine+r.objectiveLine+len(r.statements) == 0:
		return Instance{}, in.ErrorAt(max(in.Line(), 1), "the file holds no constraint")
	case r.headerLine > 0 && r.declaredClauses >= 0 && r.declaredClauses != len(r.statements):
		r.warn(r.headerLine, "the header declares %d constraints, but the file has %d", r.declaredClauses, len(r.statements))
	}
	if r.headerLine > 0 && r.beyondLine > 0 {
		r.warn(r.beyondLine, "the header declares %d variables, but the constraints go up to %d", r.declaredVars, r.Variables)
	}
	r.Variables = max(r.Variables, r.declaredVars)
	return r.finish()
}

// next returns a token, or the rest of a word that is none, or "" at the end.
func (r *opbReader) next() string {
	for len(r.word) == 0 {
		if r.in.Line() > 0 {
			r.word = r.in.Word()
		}
		if len(r.word) > 0 {
			r.word = bytes.ReplaceAll(r.word, []byte("−"), []byte("-"))
		} else if !r.in.NextLine() {
			return ""
		} else if r.in.Peek() == '*' {
			r.comment()
		}
	}
	n := cmp.Or(len(opbToken.Find(r.word)), len(r.word))
	token := string(r.word[:n])
	r.word = r.word[n:]
	return token
}

// comment passes over the rest of a line, unless it is the header.
func (r *opbReader) comment() {
	found := opbVariables.FindStringSubmatch(r.in.Rest(maxHeaderBytes))
	if found != nil && r.headerLine == 0 && r.Variables == 0 {
		vars, _ := parseInteger([]byte(found[1]))
		clauses, err := strconv.Atoi(found[3])
		if r.headerLine, r.declaredVars, r.declaredClauses = r.in.Line(), int(min(vars, MaxVars+1)), clauses; err != nil {
			r.declaredClauses = -1
		}
	}
	r.word = nil
	r.in.SkipLine()
}

// statement reads an objective or a constraint, from its first token on.
func (r *opbReader) statement(token string) error {
	line, keyword := r.in.Line(), strings.TrimSuffix(strings.ToLower(token), ":")
	isObjective := keyword == "min" || keyword == "max"
	switch {
	case token == "*":
		r.comment()
		return nil
	case keyword == "soft" || token[0] == '[':
		return r.in.Errorf("this is a soft constraint of WBO, which bdds does not read: give each a variable of its own, and state the costs with `min:`")
	case isObjective && r.objectiveLine > 0:
		return r.in.Errorf("a second objective (the first is in line %d)", r.objectiveLine)
	case isObjective:
		if token = r.next(); token == ":" {
			token = r.next()
		}
	}
	sum, token, err := r.sum(token)
	relation, isRelation := map[string]pb.Relation{">=": pb.AtLeast, "<=": pb.AtMost, "=": pb.Equal}[token]
	switch {
	case err != nil:
		return err
	case isObjective:
		r.objectiveLine, r.costs, r.Objective = line, sum, &pb.Objective{Maximize: keyword == "max"}
	case !isRelation:
		return r.unexpected(token, "a term such as `+2 x1`, or one of `>=`, `<=` and `=`")
	default:
		bound, last := r.number(r.next())
		if bound == nil {
			return r.unexpected(last, "a whole number")
		}
		r.statements, token = append(r.statements, statement{sum, relation, bound}), r.next()
	}
	if token != ";" {
		return r.unexpected(token, "the `;` that ends what begins in line "+strconv.Itoa(line))
	}
	return nil
}

// sum reads terms, and returns the token that follows them.
func (r *opbReader) sum(token string) (sum []product, after string, err error) {
	for {
		coef, last := r.number(token)
		if coef == nil && last != token {
			return nil, "", r.unexpected(last, "a coefficient")
		} else if coef == nil {
			return sum, token, nil
		}
		term := product{coef: coef}
		for token = r.next(); token == "*" || isOPBLiteral(token); token = r.next() {
			if token == "*" {
				continue
			}
			v, _ := parseInteger([]byte(strings.TrimLeft(token, "~xX")))
			if v < 1 || v > MaxVars {
				return nil, "", r.in.Errorf("the variable %.24s is out of range: they go from x1 to x%d", token, MaxVars)
			}
			if int(v) > r.declaredVars {
				first(&r.beyondLine, r.in.Line())
			}
			r.Variables, term.lits = max(r.Variables, int(v)), append(term.lits, cnf.Var(v).Signed(token[0] != '~'))
		}
		if term.lits == nil {
			return nil, "", r.unexpected(token, "a variable such as `x1` or `~x1`")
		}
		sum = append(sum, term)
	}
}

func isOPBLiteral(token string) bool {
	digits, ok := strings.CutPrefix(strings.ToLower(strings.TrimPrefix(token, "~")), "x")
	return ok && digits != "" && strings.Trim(digits, "0123456789") == ""
}

// number reads one whose sign may stand apart. If there is none, it returns nil and the token in its place.
func (r *opbReader) number(token string) (_ *big.Int, last string) {
	sign := ""
	if token == "+" || token == "-" {
		sign, token = token, r.next()
	}
	return r.integer(sign + token), token
}

func (r *opbReader) unexpected(token, wanted string) error {
	if token == "" {
		return r.in.Errorf("the file ends where %s should follow: it may be cut off", wanted)
	}
	return r.in.Errorf("%.24q stands in the place of %s", token, wanted)
}
