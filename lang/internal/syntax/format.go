package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	indentWidth = 4
	commentGap  = 2 // spaces between the longest of some lines and their comments
)

// A Layout is what the parser has learned of a file that its text does not show: which `-` is a sign, which
// bracket belongs to a call, which words are a command's. Format therefore knows no command itself.
type Layout struct {
	roles []role      // of the token at each offset
	texts map[int]int // where each free text ends, by where it begins
}

// A role is what the scanner alone cannot tell of a token.
type role uint8

const (
	isCommand role = 1 << iota
	isSign         // a `-` before one operand
	isSuffix       // the bracket of a call or an index
	isTight        // an operator that takes no spaces, or a bracket whose commas take none
)

func (l *Layout) has(t Token, r role) bool { return l.roles[t.Start]&r != 0 }

// NewLayout returns a layout for the [Parser] of f to fill.
func NewLayout(f *File) *Layout { return &Layout{make([]role, len(f.Text)+1), map[int]int{}} }

func (l *Layout) noteRoles(tokens []Token) {
	for i, t := range tokens {
		switch {
		case t.Kind == CommandToken:
			l.roles[t.Start] = isCommand
		case t.Kind == TextToken:
			l.texts[t.Start] = t.End
		case t.is(itemMinus), t.is("-") && (i == 0 || !endsOperand(tokens[i-1])):
			l.roles[t.Start] = isSign
		case t.is(callOpen), t.is(indexOpen):
			l.roles[t.Start] = isSuffix
		}
	}
}

// tighten takes the spaces from an operator or a bracket, if a layout is being made.
func (b *builder) tighten(at Pos) {
	if b.layout != nil {
		b.layout.roles[at-b.base] |= isTight
	}
}

// tightenTerms writes `j-1` for `j - 1` in indices and at the ends of a range, and
// reports whether all of these terms are so short that they need no spaces between them.
func (b *builder) tightenTerms(terms ...Expr) (short bool) {
	long := func(e Expr) bool {
		chain, ok := e.(*Chain)
		return ok && (!isSum(chain) || !isAtom(chain.First) || slices.ContainsFunc(chain.Links, func(l Link) bool { return !isAtom(l.X) }))
	}
	for _, term := range terms {
		if chain, ok := term.(*Chain); ok && !long(chain) {
			for _, link := range chain.Links {
				b.tighten(link.At)
			}
		}
	}
	return !slices.ContainsFunc(terms, long)
}

func isSum(c *Chain) bool { return c.Links[0].Op == Add || c.Links[0].Op == Subtract }

func isAtom(e Expr) bool {
	switch e.(type) {
	case *Name, *Number:
		return true
	}
	return false
}

// An opener is a bracket or a brace that is open, with the indentation of what closes it.
type opener struct {
	Token
	indent int
}

// A line of the output.
type line struct {
	indent        int
	code, comment string
}

// Format lays out the text of the file, which the parser has read without a mistake.
// It changes only the spaces within lines, and ends the last line.
func (l *Layout) Format(text string) string {
	var lines []line
	var open []opener
	var code strings.Builder
	var current line
	var before, last Token // the two tokens that came last, in this line or an earlier one
	for s := (scanner{text: text}); ; {
		t := s.next()
		if end, ok := l.texts[t.Start]; ok {
			t.Kind, t.End, s.at = TextToken, end, end
		} else if l.has(t, isCommand) {
			t.Kind = CommandToken
		}
		switch {
		case t.Kind == EndToken && code.Len() == 0 && current.comment == "":
			return join(lines)
		case t.Kind == NewlineToken, t.Kind == EndToken:
			current.code = code.String()
			lines, current = append(lines, current), line{}
			code.Reset()
			continue
		case code.Len() == 0:
			current.indent = indentation(open, last, t)
			if t.is("-") { // with no space after it, it would be a sign
				l.roles[t.Start] &^= isTight
			}
		case t.Kind != CommentToken && !before.is("def") && l.spaced(open, last, t):
			code.WriteByte(' ')
		}
		if t.Kind == CommentToken {
			current.comment = strings.TrimRightFunc(text[t.Start:t.End], isSpace)
			continue
		}
		switch {
		case t.is("{"):
			open = append(open, opener{t, len(open)}) // only braces can be open here
		case opens(t):
			open = append(open, opener{t, current.indent})
		case closes(t), t.is("}"):
			open = open[:len(open)-1]
		}
		code.WriteString(text[t.Start:t.End])
		before, last = last, t
	}
}

func opens(t Token) bool  { return t.is("(") || t.is("[") }
func closes(t Token) bool { return t.is(")") || t.is("]") }

// indentation gives the levels before a line that begins with t.
func indentation(open []opener, last, t Token) (levels int) {
	if len(open) > 0 {
		top := open[len(open)-1]
		if closes(t) || t.is("}") {
			return top.indent
		} else if levels = top.indent + 1; !top.is("{") {
			return levels
		}
	}
	if goesOn([]Token{last}) && !last.is("{") && !last.is("}") && !last.is(";") {
		levels++
	}
	return levels
}

// spaced reports whether a space stands between two tokens of a line.
func (l *Layout) spaced(open []opener, last, t Token) bool {
	switch {
	case last.Kind == CommandToken && (t.is("(") || last.Text[0] == '='):
		return t.spaced // `print(a)` and `=2` mean something else with a space
	case l.has(t, isSuffix), closes(t), t.is(","), t.is(";"), t.is(":"), t.is("."):
		return false
	case opens(last), l.has(last, isSign), last.is("!"), last.is("."):
		return false
	case last.is(","):
		return len(open) == 0 || !l.has(open[len(open)-1].Token, isTight)
	}
	return !l.has(t, isTight) && !l.has(last, isTight)
}

// join aligns the comments of neighbouring lines, and makes one text.
func join(lines []line) string {
	width := func(l line) int { return l.indent*indentWidth + utf8.RuneCountInString(l.code) }
	trails := func(l line) bool { return l.code != "" && l.comment != "" }
	var b strings.Builder
	column := 0
	for i, l := range lines {
		b.WriteString(strings.Repeat(" ", l.indent*indentWidth) + l.code)
		if trails(l) {
			if i == 0 || !trails(lines[i-1]) {
				column = 0
				for k := i; k < len(lines) && trails(lines[k]); k++ {
					column = max(column, width(lines[k])+commentGap)
				}
			}
			b.WriteString(strings.Repeat(" ", column-width(l)))
		}
		b.WriteString(l.comment + "\n")
	}
	return b.String()
}
