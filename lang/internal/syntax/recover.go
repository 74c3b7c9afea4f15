package syntax

import (
	"errors"
	"strings"
)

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
