package syntax

import (
	"fmt"
	"slices"
)

// A Parser reads the statements of a file one by one.
type Parser struct {
	// Report, if set, is told of each mistake, and the parser goes on unless it returns an error.
	Report func(error) error
	Layout *Layout // if set, is filled in

	phraser
	base Pos
	scope
	shapes  *shapes
	folded  []Token // reused
	end     Token   // what ended the last phrase
	depth   int     // of blocks
	pending bool    // end is a `}` that its block has not seen yet

	wasWrong bool // the last statement had a mistake
	soughtBy bool // lastBy is known
	lastBy   int  // where the last statement that binds the name `by` ends
}

// Hooks let the caller follow a file while it is parsed, since what a statement
// means depends on the functions that have been defined before it.
type Hooks interface {
	Vocabulary
	// Defining announces a function before its body is read.
	Defining(name string)
	// Yields reports whether a command gives way to any name of the user, and not only to a function.
	Yields(word string) bool
	// Binds reports whether the earlier statements have made a word a name of the user.
	Binds(word string) bool
	// NotCommand gives the error for a name that is used as a command and is none.
	NotCommand(name *Name) error
}

// NewParser returns a parser for f.
func NewParser(f *File, hooks Hooks) *Parser {
	p := &Parser{phraser: phraser{scanner: scanner{text: f.Text}}, base: f.base, shapes: f.shapes, scope: scope{hooks: hooks}}
	p.words = &p.scope
	return p
}

func (p *Parser) pos(offset int) Pos { return p.base + Pos(offset) }

func (p *Parser) errorAt(t Token, message, hint string) error {
	return &Error{p.pos(t.Start), message, hint}
}

// Next returns the next top-level statement, or nil at the end.
func (p *Parser) Next() (Stmt, error) {
	p.hiding = p.hiding[:0] // the hooks know of the earlier statements by now
	for {
		stmt, err := p.statement()
		if err != nil || stmt != nil || !p.end.is("}") {
			return stmt, err
		}
		if err := p.report(p.errorAt(p.end, "this `}` closes nothing", "")); err != nil {
			return nil, err
		}
	}
}

func (p *Parser) report(err error) error {
	if p.Report == nil {
		return err
	}
	return p.Report(err)
}

// statement returns nil at the end of a block or of the file.
func (p *Parser) statement() (Stmt, error) {
	for !p.pending {
		var tokens []Token
		var stmt Stmt
		var err error
		open := p.open
		tokens, p.end = p.nextPhrase()
		p.pending = p.end.is("}")
		first := p.end
		switch {
		case len(tokens) > 0:
			first = tokens[0]
			if stmt, err = p.phraseStatement(tokens); err == nil && p.end.is("{") {
				err = p.errorAt(p.end, "a block cannot follow this statement", "")
			}
			p.wasWrong = p.wasWrong && err != nil
		case p.end.is("{"):
			err = p.errorAt(p.end, "this block belongs to no statement", "")
		case p.end.Kind == EndToken:
			return nil, nil
		}
		if err != nil {
			stmt, err = p.recovered(err, first, open)
		}
		if stmt != nil || err != nil {
			return stmt, err
		}
	}
	p.pending = false
	return nil, nil
}

// upcoming returns the next token that is no comment or line end, and a scanner that stands after it.
func (p *Parser) upcoming() (Token, scanner) {
	ahead := p.scanner
	for {
		if t := ahead.next(); t.Kind != NewlineToken && t.Kind != CommentToken {
			return t, ahead
		}
	}
}

// atBlock reports whether a block comes next, on this line or a later one, and moves into it.
func (p *Parser) atBlock() bool {
	if p.end.is("{") {
		return true
	}
	t, ahead := p.upcoming()
	if p.pending || p.end.is(";") || !t.is("{") {
		return false
	}
	p.scanner, p.end, p.open = ahead, t, append(p.open, t.Start)
	return true
}

// block reads the block of the statement that begins with keyword.
func (p *Parser) block(keyword Token) (Block, error) {
	if !p.atBlock() {
		return Block{}, p.errorAt(p.end, fmt.Sprintf("`%s` needs a block in `{ }` here", keyword.Text), "")
	}
	opener := p.end
	if p.depth++; p.depth > MaxNesting {
		return Block{}, p.errorAt(opener, fmt.Sprintf("blocks may be nested at most %d deep", MaxNesting), "")
	}
	var stmts []Stmt
	for {
		stmt, err := p.statement()
		switch {
		case err != nil:
			return Block{}, err
		case stmt != nil:
			stmts = append(stmts, stmt)
		case p.end.Kind == EndToken:
			p.depth--
			return Block{Span{p.pos(opener.Start), p.pos(p.end.End)}, stmts}, p.report(p.errorAt(opener, "this `{` is never closed", ""))
		default:
			p.depth--
			return Block{Span{p.pos(opener.Start), p.pos(p.end.End)}, stmts}, nil
		}
	}
}

func (p *Parser) phraseStatement(tokens []Token) (Stmt, error) {
	first := tokens[0]
	span := Span{p.pos(first.Start), p.pos(tokens[len(tokens)-1].End)}
	switch {
	case first.is("else"):
		return nil, p.errorAt(first, "this `else` follows no `if`", "at the prompt, write `} else {` on one line")
	case len(tokens) == 1 && (first.is("break") || first.is("continue")):
		return &Branch{span, first.is("break")}, nil
	case first.is("="), first.is(">="):
		tokens[0].Kind = CommandToken
		if first.is("=") && len(tokens) > 1 && !tokens[1].spaced {
			tokens[0].Text = "=M"
		}
	case first.Kind == NameToken && len(tokens) > 1 && tokens[1].spaced && beginsOperand(tokens[1]):
		if advice := WordOperator(tokens[1].Text); advice != "" && len(tokens) > 2 && beginsOperand(tokens[2]) && tokens[2].spaced {
			return nil, p.errorAt(tokens[1], fmt.Sprintf("`%s` is no operator", tokens[1].Text), advice)
		}
		return nil, p.hooks.NotCommand(&Name{At: span.Start, Text: first.Text})
	}
	rule, b, err := p.parse(tokens)
	if err != nil {
		return nil, err
	}
	stmt, err := p.build(rule, b, span)
	if b.err != nil {
		return nil, b.err
	}
	return stmt, err
}

func beginsOperand(t Token) bool {
	return endsOperand(t) && t.Kind != SymbolToken || t.is("(") || t.is("[") || t.is("!") || t.is("exists") || t.is("forall")
}

func (p *Parser) parse(tokens []Token) (*phraseRule, *builder, error) {
	if len(tokens) > MaxTokens {
		return nil, nil, p.errorAt(tokens[0], fmt.Sprintf("a statement may have at most %d words and signs", MaxTokens), "")
	}
	command := tokens[0].Kind == CommandToken
	constraint := command && (tokens[0].Text[0] == '=' || tokens[0].Text == ">=")
	written := len(tokens)
	if command && !constraint {
		tokens = unwrap(tokens)
	}
	p.markBys(tokens)
	if culprit, message := markSpaces(tokens, command && minusParts(tokens[0].Text, len(tokens) < written)); message != "" {
		return nil, nil, p.errorAt(culprit, message, "")
	}
	if p.Layout != nil {
		p.Layout.noteRoles(tokens)
	}
	p.folded = foldSigns(p.folded[:0], tokens)
	rule, _ := p.shapes.parse(p.folded, constraint)
	if rule == nil {
		_, culprit := p.shapes.parse(tokens, constraint) // it may be a sign
		return nil, nil, p.diagnose(tokens, culprit)
	}
	return rule, &builder{base: p.base, tokens: p.folded, layout: p.Layout}, nil
}

// minusParts reports whether a `-` can start a new argument of a command. In the form of a call it
// subtracts, as in any call, unless the arguments are literals; and a condition is never a list of items.
func minusParts(command string, called bool) bool {
	return command == "clause" || command == "derive" || !called && command != "assert"
}

// unwrap drops the parentheses of `print(a, b)`, but not those of `print(a + b) * 2` or `print (a -b)`.
func unwrap(tokens []Token) []Token {
	last := len(tokens) - 1
	if last < 2 || !tokens[1].is("(") || !tokens[last].is(")") {
		return tokens
	}
	depth, comma := 0, false
	for _, t := range tokens[2:last] {
		switch {
		case t.is("("), t.is("["):
			depth++
		case t.is(")"), t.is("]"):
			if depth--; depth < 0 {
				return tokens
			}
		case t.is(",") && depth == 0:
			comma = true
		}
	}
	if tokens[1].spaced && !comma {
		return tokens
	}
	return slices.Delete(tokens[:last], 1, 2)
}

// build makes the statement of a phrase. It builds all of the phrase before it
// reads a block, which reuses the tokens' memory.
func (p *Parser) build(rule *phraseRule, b *builder, span Span) (Stmt, error) {
	var err error
	switch first := b.tokens[0]; {
	case first.Kind == CommandToken:
		c := &Command{Span: span, Name: first.Text}
		if rule.Command != nil {
			c.Args, c.Value = b.items(rule.Command.Args), b.expr(rule.Command.Value)
			c.ArgSpans = make([]Span, len(c.Args))
			for i, arg := range rule.Command.Args {
				c.ArgSpans[i] = b.span(arg.Pos.Offset, arg.EndPos.Offset)
			}
		}
		for i := 0; i < len(c.Args) && declares(c.Name) && (i == 0 || c.Name == "var"); i++ {
			p.bind(TargetName(c.Args[i]))
		}
		if rule.Include != nil {
			c.Args = []Expr{b.expr(rule.Include.File)}
			for _, setting := range rule.Include.Settings {
				c.Settings = append(c.Settings, Setting{b.span(setting.Name.Pos.Offset+2, setting.EndPos.Offset), b.name(setting.Name), b.expr(setting.Value)})
				b.tighten(p.pos(b.tokens[setting.Name.Pos.Offset+1].Start))
			}
		}
		for err == nil && p.atBlock() {
			var block Block
			block, err = p.block(first)
			c.Blocks, c.End = append(c.Blocks, block), block.End
		}
		return c, err
	case first.is("if"):
		return p.conditional(&If{Span: span, Conds: []Expr{b.expr(rule.Cond)}}, first)
	case first.is("for"):
		s := &For{Span: span, Tail: b.tail(rule.For)}
		outer := len(p.hiding)
		p.bind(s.Vars...)
		inner := len(p.hiding)
		s.Body, err = p.block(first)
		p.hiding = slices.Delete(p.hiding, outer, inner)
		s.End = s.Body.End
		return s, err
	case first.is("while"):
		s := &While{Span: span, Cond: b.expr(rule.Cond)}
		s.Body, err = p.block(first)
		s.End = s.Body.End
		return s, err
	case first.is("def"):
		s := &Def{Span: span, Name: b.name(rule.Def.Name), Params: b.names(rule.Def.Params)}
		p.hooks.Defining(s.Name.Text)
		outer, inBody := len(p.hiding), p.inBody
		p.enterBody(p.scanner)
		p.bind(s.Params...)
		s.Body, err = p.block(first)
		p.hiding, p.inBody = p.hiding[:outer], inBody
		s.End = s.Body.End
		return s, err
	case first.is("return"):
		return &Return{span, b.expr(rule.Return)}, nil
	case rule.Value != nil:
		s := &Assign{span, b.expr(rule.Expr), b.expr(rule.Value)}
		if name := TargetName(s.Target); name != nil {
			p.bind(name)
		} else {
			b.fail(span.Start, "only a name or a member such as `t[i,j]` can be assigned to", "`==` compares")
		}
		return s, nil
	}
	return &Show{span, b.expr(rule.Expr)}, nil
}

// TargetName returns the name in `NAME` or `NAME[...]`, and nil for any other expression.
func TargetName(target Expr) *Name {
	if index, ok := target.(*Index); ok {
		target = index.X
	}
	name, _ := target.(*Name)
	return name
}

// conditional reads the blocks of an `if`, and every `else` after it.
func (p *Parser) conditional(s *If, keyword Token) (Stmt, error) {
	for {
		block, err := p.block(keyword)
		if err != nil {
			return nil, err
		}
		s.Blocks, s.End = append(s.Blocks, block), block.End
		var ahead scanner
		if keyword, ahead = p.upcoming(); !keyword.is("else") || len(s.Blocks) > len(s.Conds) {
			return s, nil
		}
		var tokens []Token
		p.scanner = ahead
		tokens, p.end = p.nextPhrase()
		p.pending = p.end.is("}")
		if len(tokens) == 0 {
			continue
		}
		if !tokens[0].is("if") {
			return nil, p.errorAt(tokens[0], "`else` needs a block in `{ }` or an `if` here", "")
		}
		rule, b, err := p.parse(tokens)
		if err != nil {
			return nil, err
		}
		if s.Conds = append(s.Conds, b.expr(rule.Cond)); b.err != nil {
			return nil, b.err
		}
	}
}
