package syntax

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A Kind is a class of tokens.
type Kind uint8

// The kinds of tokens.
const (
	EndToken Kind = iota
	NewlineToken
	NameToken
	KeywordToken
	NumberToken
	StringToken
	SymbolToken
	CommentToken
	TextToken // the free text of `i` and `help`
	BadToken
	VariableToken // `$7`
	CommandToken  // a name that the lexer has found to be a command
)

// A Token is a word of the source.
type Token struct {
	Kind       Kind
	spaced     bool   // space stands before it
	sign       Op     // Minus or Bang, if foldSigns has joined one to it
	signAt     int32  // the offset of that sign
	Start, End int    // byte offsets
	Text       string // in its plain ASCII spelling, if it has one; for a BadToken, what is wrong
}

func (t Token) is(text string) bool {
	return t.Text == text && (t.Kind == SymbolToken || t.Kind == KeywordToken)
}

var keywords = [...]string{
	"if", "else", "for", "in", "while", "break", "continue", "def", "return",
	"and", "or", "not", "exists", "forall", "true", "false",
}

// Keywords lists the reserved words.
func Keywords() []string { return slices.Clone(keywords[:]) }

// symbols has the longer before the shorter. Some are there only to be refused with a hint.
var symbols = [...]string{
	"<->", "<=>", "->", "=>", "==", "!=", "<=", ">=", "..", "&&", "||", "**", "+=", "//",
	"(", ")", "[", "]", "{", "}", ",", ";", ":", "=", "<", ">", "|", "^", "&", "+", "-", "*", "/", "%", "!", ".", "~",
}

// symbolsFrom lists them by their first byte.
var symbolsFrom = func() (from [256][]string) {
	for _, symbol := range symbols {
		from[symbol[0]] = append(from[symbol[0]], symbol)
	}
	return from
}()

// typeset gives the plain spelling of what comes from a web page or a PDF.
var typeset = map[rune]string{
	'−': "-", '–': "-", '‐': "-", '‑': "-",
	'¬': "!",
	'∧': "&",
	'∨': "|",
	'⊕': "^", '⊻': "^",
	'→': "->", '⇒': "->", '⟶': "->",
	'↔': "<->", '⇔': "<->", '⟷': "<->",
	'≤': "<=",
	'≥': ">=",
	'≠': "!=",
	'×': "*", '∗': "*",
	'…': "..", '‥': "..",
	'∈': "in",
	'∃': "exists",
	'∀': "forall",
	'⊤': "true",
	'⊥': "false",
}

func isSpace(r rune) bool {
	return r != '\n' && (unicode.IsSpace(r) || r == '\u200b' || r == '\u2060' || r == '\ufeff')
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

// InName reports whether r may be a part of a name.
func InName(r rune) bool { return startsName(r) || unicode.IsNumber(r) || unicode.IsMark(r) }

func isQuote(r rune) bool { return r == '"' || r == '“' || r == '”' || r == '„' }

// A scanner cuts text into tokens with no regard to their context. A copy of it looks ahead.
type scanner struct {
	text string
	at   int
}

func (s *scanner) skip(in func(rune) bool) {
	for s.at < len(s.text) {
		r, size := utf8.DecodeRuneInString(s.text[s.at:])
		if !in(r) {
			return
		}
		s.at += size
	}
}

func (s *scanner) restOfLine() string {
	line, _, _ := strings.Cut(s.text[s.at:], "\n")
	return line
}

func (s scanner) peek() Token { return s.next() }

func (s *scanner) next() Token {
	from := s.at
	s.skip(isSpace)
	t := Token{Start: s.at, spaced: s.at > from}
	t.Kind, t.Text = s.word()
	t.End = s.at
	return t
}

func (s *scanner) word() (Kind, string) {
	start := s.at
	r, size := utf8.DecodeRuneInString(s.text[start:])
	switch {
	case size == 0:
		return EndToken, ""
	case r == '\n':
		s.at++
		return NewlineToken, ""
	case r == '#':
		s.at += len(s.restOfLine())
		return CommentToken, ""
	case isDigit(r):
		return s.number()
	case r == '$':
		return s.variable()
	case startsName(r):
		s.skip(InName)
		return classify(plainName(s.text[start:s.at]), NameToken)
	case isQuote(r):
		s.at += size
		return s.quoted(r != '"')
	}
	for _, symbol := range symbolsFrom[s.text[start]] {
		if strings.HasPrefix(s.text[start:], symbol) {
			s.at += len(symbol)
			return SymbolToken, symbol
		}
	}
	s.at += size
	switch plain := typeset[r]; {
	case plain != "":
		return classify(plain, SymbolToken)
	case r == utf8.RuneError:
		return BadToken, "this is not UTF-8 text: save the script as UTF-8"
	case r == '\'' || r == '‘' || r == '’':
		return BadToken, `a string stands in double quotes: "..."`
	}
	return BadToken, fmt.Sprintf("unexpected character %q", r)
}

func classify(text string, otherwise Kind) (Kind, string) {
	if slices.Contains(keywords[:], text) {
		return KeywordToken, text
	}
	return otherwise, text
}

// plainName makes names that look alike equal: it composes accents and parts the ligatures of a PDF.
func plainName(name string) string {
	if len(name) == utf8.RuneCountInString(name) {
		return name
	}
	var b strings.Builder
	for _, r := range norm.NFC.String(name) {
		if 'ﬀ' <= r && r <= 'ﬆ' {
			b.WriteString(norm.NFKC.String(string(r)))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

func (s *scanner) number() (Kind, string) {
	start := s.at
	s.skip(isDigit)
	end := s.at
	s.skip(InName)
	switch {
	case s.at > end:
		return BadToken, fmt.Sprintf("`%s` is neither a decimal number nor a name", Shorten(s.text[start:s.at], 40))
	case end-start > MaxDigits:
		return BadToken, fmt.Sprintf("a number may have at most %d digits", MaxDigits)
	}
	return NumberToken, s.text[start:end]
}

func (s *scanner) variable() (Kind, string) {
	s.at++
	if kind, digits := s.number(); kind == NumberToken && digits != "" && len(digits) <= 10 {
		return VariableToken, digits
	}
	return BadToken, "`$` stands before the number of a variable, as in `$7`; a name needs none"
}

// quoted reads a string after its opening quote. The token's text is the value
// with a quote before it, so that no string is taken for a symbol.
func (s *scanner) quoted(curly bool) (Kind, string) {
	value := []byte{'"'}
	for s.at < len(s.text) && s.text[s.at] != '\n' {
		r, size := utf8.DecodeRuneInString(s.text[s.at:])
		s.at += size
		switch {
		case r == '"' && strings.HasPrefix(s.text[s.at:], `"`), curly && isQuote(r) && startsWithQuote(s.text[s.at:]):
			_, size = utf8.DecodeRuneInString(s.text[s.at:])
			s.at += size
			value = append(value, '"')
		case r == '"', curly && isQuote(r):
			return StringToken, string(value)
		default:
			value = append(value, s.text[s.at-size:s.at]...)
		}
	}
	return BadToken, "this string does not end on its line"
}

func startsWithQuote(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return isQuote(r)
}

// Quote spells a string as the language does.
func Quote(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }

// IsName reports whether text is one name, as the scanner would spell it.
func IsName(text string) bool {
	t := (&scanner{text: text}).next()
	return t.Kind == NameToken && t.Text == text
}
