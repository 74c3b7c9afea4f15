package syntax

import (
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar of one phrase. It needs one token of lookahead, and it reads an
// expression as a flat run of operands and operators: a rule for each level of
// precedence would cost a dozen calls through reflection for every operand.

type phraseRule struct {
	Command *commandRule `parser:"  Command @@?"`
	Include *includeRule `parser:"| Include @@?"`
	For     *tailRule    `parser:"| (?= 'for') @@"`
	Cond    *exprRule    `parser:"| ('if' | 'while') @@"`
	Def     *defRule     `parser:"| 'def' @@"`
	Return  *exprRule    `parser:"| 'return' @@?"`
	Expr    *exprRule    `parser:"| @@"`
	Value   *exprRule    `parser:"  ('=' @@)?"`
}

type commandRule struct {
	Args  []*itemRule `parser:"(@@ ','?)+"`
	Value *exprRule   `parser:"('=' @@)?"`
}

type includeRule struct {
	File     *exprRule      `parser:"@@"`
	Settings []*settingRule `parser:"(','? @@)*"`
}

type settingRule struct {
	EndPos lexer.Position
	Name   lexer.Token `parser:"@Name '='"`
	Value  *exprRule   `parser:"@@"`
}

type defRule struct {
	Name   lexer.Token `parser:"@Name ('call(' | '(')"`
	Params []*nameRule `parser:"(@@ (',' @@)*)? ')'"`
}

type nameRule struct {
	Name lexer.Token `parser:"@Name"`
}

type itemRule struct {
	Pos, EndPos lexer.Position
	Expr        *exprRule   `parser:"@@"`
	Tails       []*tailRule `parser:"((?= 'for' | 'if') @@)*"`
}

type tailRule struct {
	Vars []*nameRule `parser:"('for' @@ (',' @@)* 'in' | 'if')"`
	Expr *exprRule   `parser:"@@"`
	By   *exprRule   `parser:"('for by' @@)?"`
}

type exprRule struct {
	First *operandRule `parser:"@@"`
	Links []*linkRule  `parser:"@@*"`
}

type linkRule struct {
	Op      lexer.Token  `parser:"@(Operator | '-')"`
	Operand *operandRule `parser:"@@"`
}

type operandRule struct {
	Atom     lexer.Token   `parser:"( @(Literal | Name)"`
	Compound *compoundRule `parser:"| @@ )"`
	Suffixes []*suffixRule `parser:"@@*"`
}

type compoundRule struct {
	Pos      lexer.Position
	Prefix   string       `parser:"  @('-' | 'item-' | '!' | 'not')"`
	Prefixed *operandRule `parser:"  @@"`
	Paren    *exprRule    `parser:"| '(' @@ ')'"`
	List     bool         `parser:"| @'['"`
	Items    []*itemRule  `parser:"  (@@ ','?)* ']'"`
	Binder   string       `parser:"| @('exists' | 'forall')"`
	Vars     []*itemRule  `parser:"  (@@ ','?)+ ':'"`
	Body     *exprRule    `parser:"  @@"`
}

type suffixRule struct {
	Open lexer.Token `parser:"@Open"`
	Args []*itemRule `parser:"(@@ (',' @@?)*)? (')' | ']')"`
}

// The types of tokens that the grammar tells apart.
const (
	otherType lexer.TokenType = -2 - iota
	commandType
	includeType // the one command with a form of its own
	nameType
	literalType // a number, a string, `$7`, true, false, or the index `*`
	operatorType
	openType // of a call or an index
)

// tokenTypes names them for participle, which is only ever given tokens, never text.
type tokenTypes struct{}

func (tokenTypes) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Other": otherType, "Command": commandType, "Include": includeType, "Name": nameType,
		"Literal": literalType, "Operator": operatorType, "Open": openType,
	}
}

func (tokenTypes) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

// grammar is built at its first use, so that a run that reads no script does not wait for it.
var grammar = sync.OnceValue(func() *participle.Parser[phraseRule] {
	return participle.MustBuild[phraseRule](participle.Lexer(tokenTypes{}), participle.UseLookahead(0))
})

// A feed hands a phrase to participle. The offset of a token's position is its index.
type feed struct {
	tokens []Token
	dots   bool // in a constraint line, where a dot is an operator
	at     int
}

func (f *feed) Next() (lexer.Token, error) {
	out := lexer.Token{Type: lexer.EOF, Pos: lexer.Position{Offset: f.at}}
	if f.at < len(f.tokens) {
		out.Type, out.Value = f.typeOf(f.at), f.tokens[f.at].Text
		f.at++
	}
	return out, nil
}

func (f *feed) typeOf(i int) lexer.TokenType {
	switch t := &f.tokens[i]; {
	case t.Kind == CommandToken && t.Text == "include":
		return includeType
	case t.Kind == CommandToken:
		return commandType
	case t.Kind == NameToken:
		return nameType
	case t.Kind == NumberToken, t.Kind == VariableToken, t.Kind == StringToken, t.Kind == TextToken, t.is("true"), t.is("false"):
		return literalType
	case t.is("*") && i > 0 && (f.tokens[i-1].is(indexOpen) || f.tokens[i-1].is(",")):
		return literalType
	case t.is(callOpen), t.is(indexOpen):
		return openType
	case isBinary(*t), f.dots && t.is("."):
		return operatorType
	}
	return otherType
}

// foldSigns makes a name or a number one token with the `-` or `!` before it. A generated
// script has its signs at random, and would otherwise repeat no shape.
func foldSigns(folded, tokens []Token) []Token {
	for i := 0; i < len(tokens); i++ {
		t := tokens[i]
		sign := t.is("!") || t.is(itemMinus) || t.is("-") && (i == 0 || !endsOperand(tokens[i-1]))
		if sign && i+1 < len(tokens) && (tokens[i+1].Kind == NameToken || tokens[i+1].Kind == NumberToken) {
			i++
			tokens[i].sign, tokens[i].signAt = prefixOp(t.Text), int32(t.Start)
			t = tokens[i]
		}
		folded = append(folded, t)
	}
	return folded
}

// shapes remembers what participle made of each sequence of token types. A rule
// refers to operands and operators only by their index, so it serves every phrase of
// its shape: a generated script has few, and is read twenty times as fast.
type shapes struct {
	rules  map[string]*phraseRule
	tokens int // in all the shapes kept
	key    []byte
}

const maxShapeTokens = 1 << 16

// parse runs participle. If the phrase is wrong, it gives the index of the token at fault.
func (s *shapes) parse(tokens []Token, dots bool) (rule *phraseRule, culprit int) {
	f := feed{tokens: tokens, dots: dots}
	s.key = s.key[:0]
	// The key leaves out what the grammar does not ask: which operator, and whether an operand is a name.
	binds := slices.ContainsFunc(tokens, func(t Token) bool { return t.is("for") || t.is("def") }) || f.typeOf(0) == includeType
	for i, t := range tokens {
		kind := f.typeOf(i)
		if kind == nameType && !binds {
			kind = literalType
		}
		if s.key = append(s.key, byte(-kind)); kind == otherType || kind == openType || t.is("-") || t.is("in") {
			s.key = append(s.key, t.Text...)
		}
	}
	if rule := s.rules[string(s.key)]; rule != nil {
		return rule, 0
	}
	stream, _ := lexer.Upgrade(&feed{tokens: tokens, dots: dots}) // a feed cannot fail
	rule, err := grammar().ParseFromLexer(stream)
	if err != nil {
		if located, ok := errors.AsType[participle.Error](err); ok {
			culprit = located.Position().Offset
		}
		return nil, culprit
	}
	if s.tokens += len(tokens); s.rules == nil || s.tokens > maxShapeTokens {
		s.rules, s.tokens = map[string]*phraseRule{}, len(tokens)
	}
	s.rules[string(s.key)] = rule
	return rule, 0
}
