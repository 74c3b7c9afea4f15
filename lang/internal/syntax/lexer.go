package syntax

import (
	"fmt"
	"strings"
)

// A Vocabulary tells the lexer what the first name of a statement means.
type Vocabulary interface {
	// IsCommand reports whether name is a command that no function of the user hides.
	IsCommand(name string) bool
}

// A phraser cuts text into phrases: the tokens of a statement up to a line end,
// a semicolon or a brace.
type phraser struct {
	scanner
	words    Vocabulary
	phrase   []Token // reused
	comments func(Token)
	open     []int // offsets of the braces that are open
	unclosed bool  // the last phrase left a bracket open
}

// nextPhrase returns the following phrase, which may be empty, and the token that ends it.
func (l *phraser) nextPhrase() (phrase []Token, end Token) {
	l.phrase = l.phrase[:0]
	depth, broken := 0, false
	for {
		l.unclosed = depth > 0
		t := l.next()
		t.spaced = t.spaced || broken
		broken = false
		switch {
		case t.Kind == CommentToken:
			if l.comments != nil {
				l.comments(t)
			}
			continue
		case t.Kind == NewlineToken && (depth > 0 || goesOn(l.phrase)):
			broken = true
			continue
		case t.is("{"):
			l.open = append(l.open, t.Start)
			return l.phrase, t
		case t.is("}"):
			l.open = l.open[:max(0, len(l.open)-1)]
			return l.phrase, t
		case t.Kind == NewlineToken, t.Kind == EndToken, t.is(";"), len(l.phrase) > MaxTokens:
			return l.phrase, t
		case t.is("("), t.is("["):
			depth++
		case t.is(")"), t.is("]"):
			depth--
		case t.is("in") && len(l.phrase) > 0 && l.phrase[len(l.phrase)-1].is("not"):
			not := &l.phrase[len(l.phrase)-1]
			not.Text, not.End = NotIn.String(), t.End
			continue
		case (t.is("exists") || t.is("forall")) && len(l.phrase) == 1 && l.phrase[0].Kind == CommandToken && l.phrase[0].Text == "prefix":
			t.Kind = NameToken // the second word of the command
		case len(l.phrase) == 0 && t.Kind == NameToken && l.beginsCommand(t):
			t.Kind = CommandToken
			l.phrase = append(l.phrase, t)
			l.freeText(t.Text)
			continue
		}
		l.phrase = append(l.phrase, t)
	}
}

// goesOn reports whether a phrase ends in an operator or a comma, and so goes on in the next line.
func goesOn(phrase []Token) bool {
	if len(phrase) == 0 {
		return false
	}
	last := phrase[len(phrase)-1]
	return last.Kind == SymbolToken && !last.is(")") && !last.is("]") && !last.is(".") ||
		isBinary(last) || last.is("not")
}

func endsPhrase(t Token) bool {
	return t.Kind == EndToken || t.Kind == NewlineToken || t.Kind == CommentToken || t.is(";") || t.is("}")
}

// beginsCommand decides, from what follows it, whether the first name of a statement is a command.
func (l *phraser) beginsCommand(name Token) bool {
	if !l.words.IsCommand(name.Text) {
		return false
	}
	ahead := l.scanner
	t := ahead.next()
	switch {
	case endsPhrase(t):
		return len(name.Text) > 1
	case name.Text == "help" && endsPhrase(ahead.peek()):
		return true // help &
	case t.is("in"), t.is("not") && ahead.peek().is("in"):
		return textCommands{}.IsCommand(name.Text) // i in the first column
	case t.is("="), t.is("+="), t.is("[") && !t.spaced:
		return false
	case t.is("-"):
		return t.spaced && touches(ahead.next())
	case t.is("(") && !t.spaced && ahead.next().is(")"):
		return !isBinary(ahead.next()) // steps() + 1
	}
	return !isBinary(t)
}

// touches reports whether t stands right after the token before it.
func touches(t Token) bool { return !t.spaced && !endsPhrase(t) }

func isBinary(t Token) bool {
	if t.Kind != SymbolToken && t.Kind != KeywordToken {
		return false
	}
	op, ok := binaryOp(t.Text)
	return ok && op != Dot
}

// textCommands is the vocabulary of the commands whose argument is the rest of their line.
type textCommands struct{}

func (textCommands) IsCommand(name string) bool { return name == "i" || name == "help" }

// TakesText reports whether a command's argument is the rest of its line.
func TakesText(command string) bool { return textCommands{}.IsCommand(command) }

// freeText takes the rest of the line as one token, after the commands that want it so.
func (l *phraser) freeText(command string) {
	if !TakesText(command) {
		return
	}
	ahead := l.scanner
	t := ahead.next()
	if t.Kind == StringToken || t.is("(") && !t.spaced && ahead.next().Kind == StringToken {
		return
	}
	l.at = t.Start
	text := l.restOfLine()
	if command == "help" {
		if end := strings.IndexAny(text, ";#}"); end >= 0 {
			text = text[:end]
		}
	}
	text = strings.TrimRightFunc(text, isSpace)
	// In `for ... { c k; i done }` the brace cannot be meant as text.
	for k := len(l.open) - 1; k >= 0 && !strings.Contains(l.text[l.open[k]:l.at], "\n"); k-- {
		if strings.HasSuffix(text, "}") && strings.Count(text, "}") > strings.Count(text, "{") {
			text = strings.TrimRightFunc(text[:len(text)-1], isSpace)
		}
	}
	if text != "" {
		l.phrase = append(l.phrase, Token{Kind: TextToken, Start: l.at, End: l.at + len(text), Text: `"` + text, spaced: true})
		l.at += len(text)
	}
}

// Tokens lists the tokens of text, which may be unfinished or wrong. Comments come out of order.
func Tokens(text string, words Vocabulary) []Token {
	var all []Token
	l := phraser{scanner: scanner{text: text}, words: words, comments: func(t Token) { all = append(all, t) }}
	for {
		phrase, end := l.nextPhrase()
		for _, i := range loopBys(phrase) {
			phrase[i].Kind = KeywordToken
		}
		all = append(all, phrase...)
		if end.Kind == EndToken {
			return all
		}
	}
}

// Incomplete reports whether text stops inside a bracket or a block, or after an operator or a comma.
func Incomplete(text string) bool {
	l := phraser{scanner: scanner{text: strings.TrimSuffix(lineEnds.Replace(text), "\n") + "\n"}, words: textCommands{}}
	for {
		phrase, end := l.nextPhrase()
		for _, t := range phrase {
			if t.Kind == BadToken {
				return false
			}
		}
		if end.Kind == EndToken {
			return len(phrase) > 0 || len(l.open) > 0
		}
	}
}

// The spellings that the grammar sees for tokens whose meaning depends on spaces.
const (
	callOpen  = "call("
	indexOpen = "index["
	itemMinus = "item-"
)

func endsOperand(t Token) bool {
	return t.Kind == NameToken || t.Kind == NumberToken || t.Kind == VariableToken || t.Kind == StringToken ||
		t.is(")") || t.is("]") || t.is("true") || t.is("false")
}

// markSpaces respells the brackets that touch an operand and the minus signs that
// start an item, so that the grammar need not know of spaces. It also matches the
// brackets and bounds the depth. If items is set, the tokens are a command's arguments.
func markSpaces(tokens []Token, items bool) (culprit Token, message string) {
	type level struct {
		opener Token
		items  bool
		depth  int // with the quantifiers and `not`s so far, each of which may reach to the end
	}
	levels := []level{{items: items}}
	prefixes := 0
	for i := range tokens {
		t, top := &tokens[i], &levels[len(levels)-1]
		afterOperand := i > 0 && endsOperand(tokens[i-1])
		switch {
		case t.Kind == BadToken:
			return *t, t.Text
		case t.is("("), t.is("["):
			tight := afterOperand && !t.spaced
			levels = append(levels, level{*t, t.is("[") && !tight, top.depth + prefixes + 1})
			if tight && t.is("(") {
				t.Text = callOpen
			} else if tight {
				t.Text = indexOpen
			}
		case t.is(")"), t.is("]"):
			if len(levels) == 1 {
				return *t, fmt.Sprintf("this `%s` closes nothing", t.Text)
			}
			if top.opener.is("(") != t.is(")") {
				return *t, fmt.Sprintf("this `%s` does not match the `%s` before it", t.Text, top.opener.Text)
			}
			levels = levels[:len(levels)-1]
		case t.is("-") && afterOperand && top.items && t.spaced && i+1 < len(tokens) && !tokens[i+1].spaced:
			t.Text = itemMinus
		case t.is("="):
			top.items = false
		case t.is("exists"), t.is("forall"), t.is("not") && i > 0 && !tokens[i-1].is("and") && !tokens[i-1].is("or") && !tokens[i-1].is(","):
			top.depth++
		}
		if prefixes++; !t.is("-") && !t.is("!") {
			prefixes = 0
		}
		if levels[len(levels)-1].depth+prefixes > MaxNesting {
			return *t, fmt.Sprintf("an expression may be nested at most %d deep", MaxNesting)
		}
	}
	if len(levels) > 1 {
		opener := levels[len(levels)-1].opener
		return opener, fmt.Sprintf("this `%s` is never closed", opener.Text)
	}
	return Token{}, ""
}
