package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// diagnose says in the user's terms why a phrase cannot go on with tokens[at].
func (p *Parser) diagnose(tokens []Token, at int) error {
	if at >= len(tokens) {
		last := tokens[len(tokens)-1]
		if last.Kind == KeywordToken && tokens[0].Text == "var" {
			return p.errorAt(last, "a reserved word cannot be used as a name", "")
		}
		return &Error{p.pos(last.End), fmt.Sprintf("something is missing after `%s`", p.spell(last)), shapeHint(tokens)}
	}
	t := tokens[at]
	if t.Kind == KeywordToken && at+1 < len(tokens) && tokens[at+1].is("=") || t.is("=") && at == 1 && tokens[0].Kind == KeywordToken {
		return p.errorAt(t, "a reserved word cannot be used as a name", "")
	}
	return p.errorAt(t, fmt.Sprintf("unexpected `%s`", p.spell(t)), cure(tokens, at))
}

func (p *Parser) spell(t Token) string { return printable(Shorten(p.text[t.Start:t.End], 40)) }

// strayAdvice has the cure for a token that is wrong where it stands.
var strayAdvice = map[string]string{
	"&&":   "`&` conjoins BDDs, and `and` joins conditions",
	"||":   "`|` disjoins BDDs, and `or` joins conditions",
	"~":    "negation is `-` or `!`",
	"=>":   "implication is `->`",
	"<=>":  "equivalence is `<->`",
	"**":   "a power is `pow(2, n)`",
	by:     ByAdvice,
	loopBy: "the form is `for part in L by K`",
	"+=":   "write `k = k + 1`",
	"//":   "`/` divides and rounds down, and `#` starts a comment",
	".":    "numbers are whole, a range is `1..n`, and a file's name stands in quotes",
	"=":    "`==` compares, and `<->` is the equivalence of BDDs",
}

// cure guesses what was meant by an unexpected token.
func cure(tokens []Token, at int) string {
	t := tokens[at]
	afterOperand := at > 0 && endsOperand(tokens[at-1])
	if advice := WordOperator(t.Text); afterOperand && advice != "" {
		return advice
	}
	if advice := strayAdvice[t.Text]; advice != "" {
		return advice
	}
	switch opener := enclosing(tokens, at); {
	case afterOperand && (t.is("(") || t.is("[")) && tokens[at-1].Kind == NameToken:
		return "no space may stand before the bracket of a call or an index"
	case afterOperand && beginsOperand(t) && (opener == callOpen || opener == indexOpen):
		return "function arguments and indices need commas"
	case t.is(",") && opener == "(":
		return "a list stands in `[ ]`, and no space may stand before the bracket of a call"
	case shapeHint(tokens) != "":
		return shapeHint(tokens)
	case afterOperand && beginsOperand(t):
		return "an operator or a `;` may be missing before it"
	case t.Kind == KeywordToken:
		return fmt.Sprintf("`%s` is a reserved word", t.Text)
	}
	return ""
}

// ByAdvice is the hint for a `by` that was taken for a name.
const ByAdvice = "`for part in L by K` works as a statement and inside brackets, while `by` is no name of yours"

// WordOperator says what to write for an operator that other languages spell as this word, or "".
func WordOperator(word string) string {
	switch strings.ToLower(word) {
	case "xor":
		return "exclusive or is `a ^ b`, and that of a list `xor(L)`"
	case "implies":
		return "implication is `a -> b`"
	case "iff", "equiv", "xnor":
		return "equivalence is `a <-> b`"
	case "nand", "nor":
		return "write `-(a & b)` or `-(a | b)`"
	case "mod", "div":
		return "the remainder is `k % n`, and the quotient `k / n`"
	}
	return ""
}

// enclosing returns the innermost bracket around tokens[at], or "".
func enclosing(tokens []Token, at int) string {
	depth := 0
	for _, t := range slices.Backward(tokens[:at]) {
		switch {
		case t.is(")"), t.is("]"):
			depth++
		case t.is("("), t.is("["), t.is(callOpen), t.is(indexOpen):
			if depth--; depth < 0 {
				return t.Text
			}
		}
	}
	return ""
}

// shapeHint shows the form of the construct that a phrase seems to be.
func shapeHint(tokens []Token) string {
	has := func(text string) bool {
		return slices.ContainsFunc(tokens, func(t Token) bool { return t.is(text) })
	}
	switch {
	case tokens[0].is("for"):
		return "a loop is `for v in L { ... }`"
	case tokens[0].Kind == CommandToken && tokens[0].Text == "include":
		return "the form is `include \"file\" n=8 k=3`"
	case tokens[0].is("def"):
		return "a function is `def name(a, b) { ... }`"
	case (has("exists") || has("forall")) && !has(":"):
		return "a quantifier is `exists VARS: E`"
	case tokens[0].is("if"), tokens[0].is("while"):
		return fmt.Sprintf("the form is `%s COND { ... }`", tokens[0].Text)
	}
	return ""
}

// recovered reports a mistake in the statement whose first token is first, and moves on to where the
// next one may begin. If a block follows, it returns a stand-in with that block, so that the
// mistakes and the names in it are found too. open is what p.open was before the statement.
func (p *Parser) recovered(err error, first Token, open []int) (Stmt, error) {
	if p.Report == nil || p.depth > MaxNesting {
		return nil, err
	}
	if !first.is("else") || !p.wasWrong { // the `else` of a wrong `if` is no further mistake
		if err := p.Report(err); err != nil {
			return nil, err
		}
	}
	defer func() { p.wasWrong = true }()
	if p.unclosed { // the bracket may have swallowed the lines that follow
		again := scanner{p.text, first.Start}
		if wrong, ok := errors.AsType[*Error](err); ok {
			again.at = int(wrong.At - p.base)
		}
		if again.at += len(again.restOfLine()); again.at < p.end.Start {
			p.scanner, p.open, p.pending, p.end = again, open, false, Token{Kind: NewlineToken}
		}
	}
	if !p.end.is("{") {
		return nil, nil
	}
	body, err := p.block(first)
	span := Span{p.pos(first.Start), body.End}
	switch {
	case first.is("def"):
		return &Def{Span: span, Name: &Name{At: span.Start}, Body: body}, err
	case first.is("for"), first.is("while"):
		return &While{Span: span, Body: body}, err
	}
	return &If{Span: span, Blocks: []Block{body}}, err
}

// NamesNear lists the names in the line of p.
func (fs *FileSet) NamesNear(p Pos) (names []string) {
	f := fs.File(p)
	s := scanner{f.Text, strings.LastIndexByte(f.Text[:p-f.base], '\n') + 1}
	for t := s.next(); t.Kind != NewlineToken && t.Kind != EndToken; t = s.next() {
		if t.Kind == NameToken {
			names = append(names, t.Text)
		}
	}
	return names
}
