package syntax

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/alecthomas/participle/v2/lexer"
)

// A builder turns what participle found in a phrase into a tree. It keeps the first mistake.
// The rules may come from another phrase of the same shape, so all words are taken from tokens.
type builder struct {
	base   Pos
	tokens []Token
	err    *Error
	layout *Layout // may be nil
}

func (b *builder) pos(p lexer.Position) Pos { return b.base + Pos(b.tokens[p.Offset].Start) }

// span returns the extent of the tokens from one index up to another.
func (b *builder) span(from, to int) Span {
	start := b.tokens[from].Start
	if b.tokens[from].sign >= Minus {
		start = int(b.tokens[from].signAt)
	}
	return Span{b.base + Pos(start), b.base + Pos(b.tokens[to-1].End)}
}

func (b *builder) fail(at Pos, message, hint string) {
	if b.err == nil {
		b.err = &Error{at, message, hint}
	}
}

// signOf returns the sign that is folded into a token, with no operand yet, or nil.
func (b *builder) signOf(t lexer.Token) *Unary {
	if token := &b.tokens[t.Pos.Offset]; token.sign >= Minus {
		return &Unary{At: b.base + Pos(token.signAt), Op: token.sign}
	}
	return nil
}

// name makes a name that is being bound.
func (b *builder) name(t lexer.Token) *Name {
	if sign := b.signOf(t); sign != nil {
		b.fail(sign.At, "a name is needed here, with no sign", "")
	}
	return &Name{At: b.pos(t.Pos), Text: b.tokens[t.Pos.Offset].Text}
}

func (b *builder) names(rules []*nameRule) (names []*Name) {
	for _, rule := range rules {
		names = append(names, b.name(rule.Name))
	}
	return names
}

func (b *builder) items(rules []*itemRule) []Expr {
	items := make([]Expr, len(rules))
	for i, rule := range rules {
		items[i] = b.expr(rule.Expr)
		if len(rule.Tails) > MaxNesting {
			b.fail(items[i].Pos(), "too many `for` and `if` follow this item", "")
		} else if len(rule.Tails) > 0 {
			items[i] = &Comprehension{items[i], b.tails(rule.Tails)}
		}
	}
	return items
}

func (b *builder) tail(rule *tailRule) Tail {
	t := Tail{b.names(rule.Vars), b.expr(rule.Expr), b.expr(rule.By)}
	if t.By != nil && len(t.Vars) != 1 {
		b.fail(t.By.Pos(), "`by` belongs to a `for` with one name", "the form is `for part in L by K`; several names take as many items with no `by`")
	}
	return t
}

func (b *builder) tails(rules []*tailRule) []Tail {
	tails := make([]Tail, len(rules))
	for i, rule := range rules {
		tails[i] = b.tail(rule)
	}
	// In `x[k] if k > 1 for k in L` the condition is about the loop's variable.
	if first := slices.IndexFunc(tails, func(t Tail) bool { return t.Vars != nil }); first > 0 {
		tails = slices.Concat(tails[first:], tails[:first])
	}
	return tails
}

func (b *builder) expr(rule *exprRule) Expr {
	if rule == nil {
		return nil
	}
	links := rule.Links
	return b.climb(rule.First, &links, 0)
}

// climb applies the precedence of operators: it takes from links all that binds tighter than floor.
func (b *builder) climb(first *operandRule, links *[]*linkRule, floor int) Expr {
	var x Expr
	if c := first.Compound; c != nil && c.Prefixed != nil {
		op := prefixOp(c.Prefix)
		x = &Unary{b.pos(c.Pos), op, b.climb(c.Prefixed, links, max(floor, operators[op].level))}
	} else {
		x = b.operand(first)
	}
	var chain *Chain
	for len(*links) > 0 {
		link := (*links)[0]
		op, _ := binaryOp(b.tokens[link.Op.Pos.Offset].Text)
		level := operators[op].level
		if level <= floor {
			break
		}
		*links = (*links)[1:]
		at := b.pos(link.Op.Pos)
		if chain == nil || operators[chain.Links[0].Op].level != level {
			chain = &Chain{First: x}
			x = chain
		} else if level == operators[Equal].level {
			b.fail(at, "comparisons cannot be chained", "write `a < b and b < c`")
		}
		chain.Links = append(chain.Links, Link{At: at, Op: op, X: b.climb(link.Operand, links, level)})
		if op == Range && b.layout != nil && b.tightenTerms(chain.First, chain.Links[len(chain.Links)-1].X) {
			b.tighten(at)
		}
	}
	return x
}

func (b *builder) operand(rule *operandRule) Expr {
	var x Expr
	switch c := rule.Compound; {
	case c == nil:
		x = b.atom(rule.Atom)
	case c.List:
		x = &List{b.pos(c.Pos), b.items(c.Items)}
	case c.Paren != nil:
		x = b.expr(c.Paren)
	default:
		x = &Quantifier{b.pos(c.Pos), c.Binder == "forall", b.items(c.Vars), b.expr(c.Body)}
	}
	for i, suffix := range rule.Suffixes {
		at := b.pos(suffix.Open.Pos)
		name, named := x.(*Name)
		switch {
		case i == MaxNesting:
			b.fail(at, "too many indices follow each other", "")
			return x
		case suffix.Open.Value == indexOpen && len(suffix.Args) == 0:
			b.fail(at, "an index is missing between these brackets", "")
		case suffix.Open.Value == indexOpen:
			args := b.items(suffix.Args)
			if x = (&Index{x, args}); b.layout != nil && b.tightenTerms(args...) {
				b.tighten(at)
			}
		case named:
			x = &Call{name, b.items(suffix.Args)}
		default:
			b.fail(at, "only a function can be called", "an operator or a space may be missing before `(`")
		}
	}
	if rule.Compound == nil {
		if sign := b.signOf(rule.Atom); sign != nil {
			sign.X = x
			return sign
		}
	}
	return x
}

func (b *builder) atom(t lexer.Token) Expr {
	at, token := b.pos(t.Pos), b.tokens[t.Pos.Offset]
	switch token.Kind {
	case NameToken:
		return &Name{At: at, Text: token.Text}
	case VariableToken:
		n, _ := strconv.ParseInt(token.Text, 10, 64) // the scanner saw only a few digits
		return &Variable{at, n}
	case StringToken, TextToken:
		return &String{at, token.Text[1:]}
	case KeywordToken:
		return &Bool{at, token.Text == "true"}
	case NumberToken:
		if n, err := strconv.ParseInt(token.Text, 10, 64); err == nil {
			return &Number{at, n}
		}
		n, _ := new(big.Int).SetString(token.Text, 10) // the scanner saw only digits
		return &BigNumber{at, n}
	}
	return &Star{at}
}
