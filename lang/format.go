package lang

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"bdds/bddcore"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/typeset"
	"bdds/lang/internal/value"
	"bdds/proofout"
)

const (
	shownItems  = 200 // of a list that was not asked for with `print`
	keptResults = 200 // of each command, in its record
)

// emit shows a result.
func (s *Session) emit(r Result) {
	if s.keepsRecords && s.current != nil && len(s.current.output) < keptResults {
		s.current.output = append(s.current.output, r)
	}
	if s.opts.Output != nil {
		s.opts.Output(r)
	}
}

// say shows a line of plain text.
func (s *Session) say(text string) { s.emit(styled(StylePlain, text)) }

// aside tells the user at the prompt what a top-level command has done; a script stays quiet.
func (s *Session) aside(text string) {
	if s.atPrompt && s.running == s.unit.stmt {
		s.emit(styled(StyleFaint, text))
	}
}

func (s *Session) warn(pos syntax.Pos, text string) {
	place := s.sources.Place(pos)
	s.emit(Warning{fmt.Sprintf("%s:%d: warning: %s", place.File, place.Line, text)})
}

// width returns the columns that a result may take.
func (s *Session) width() int {
	if s.opts.Width != nil && s.opts.Width() > 0 {
		return s.opts.Width()
	}
	return 80
}

func styled(style Style, text string) Text { return Text{[]Line{{{text, style}}}} }

func cell(text string) Line { return Line{{Text: text}} }

// headline returns the beginning of some source text, on one line.
func (s *Session) headline(span syntax.Span) string {
	return syntax.Shorten(strings.Join(strings.Fields(syntax.Shorten(s.sources.Text(span), 400)), " "), 60)
}

func commas(n int) string { return typeset.Count(n) }

func signedCommas(n int) string {
	if n < 0 {
		return commas(n)
	}
	return "+" + commas(n)
}

func plural(n int, noun string) string { return typeset.Counted(n, noun) }

func duration(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

// enumerate joins the first of n words, and counts the others.
func enumerate(n, most int, separator string, word func(i int) string) string {
	var b strings.Builder
	for i := range min(n, most) {
		if i > 0 {
			b.WriteString(separator)
		}
		b.WriteString(word(i))
	}
	if n > most {
		fmt.Fprintf(&b, "%s... %s more", separator, commas(n-most))
	}
	return b.String()
}

func (s *Session) literalNames(lits []proofout.Lit, most int) string {
	return enumerate(len(lits), most, " ", func(i int) string { return s.literalName(lits[i]) })
}

func (s *Session) variableNames(vars []proofout.Var, most int) string {
	return enumerate(len(vars), most, " ", func(i int) string { return s.literalName(vars[i].Lit()) })
}

// format spells a value as `print` does.
func (s *Session) format(v value.Value) (string, error) { return s.formatUpTo(v, value.MaxList) }

func (s *Session) formatUpTo(v value.Value, most int) (text string, err error) {
	switch v.Kind {
	case value.IntKind:
		return strconv.FormatInt(v.N, 10), nil
	case value.BigKind:
		return v.Big().String(), nil
	case value.StringKind:
		return v.Text(), nil
	case value.BoolKind:
		return strconv.FormatBool(v.N != 0), nil
	case value.LiteralKind:
		return s.literalName(proofout.Lit(v.N)), nil
	case value.FunctionKind:
		return "the function " + v.Function().Name(), nil
	case value.ListKind:
		text = enumerate(v.List().Len(), most, ", ", func(i int) (word string) {
			if item := v.List().At(i); item.Kind == value.StringKind {
				word = syntax.Quote(item.Text())
			} else if err == nil {
				if word, err = s.format(item); err == nil {
					err = s.tick()
				}
			}
			return word
		})
		return "[" + text + "]", err
	}
	return s.formatBDD(v.BDD())
}

func (s *Session) formatBDD(b bddcore.BDD) (string, error) {
	if truth, constant, err := s.prover.AsConstant(b); constant || err != nil {
		return strconv.FormatBool(truth), err
	}
	if lit, err := s.prover.AsLiteral(b); lit != 0 || err != nil {
		return s.literalName(lit), err
	}
	if id, lits, ok := s.prover.AsClause(b); ok {
		return fmt.Sprintf("clause %d (%s)", id, s.literalNames(lits, 8)), nil
	}
	nodes, vars, err := s.measure(b)
	kind := "plain"
	if s.prover.Proved(b) {
		kind = "proved"
	}
	return fmt.Sprintf("a %s BDD of %s over %s", kind, plural(nodes, "node"), plural(vars, "variable")), err
}

// measure counts the nodes and the variables of b.
func (s *Session) measure(b bddcore.BDD) (nodes, vars int, err error) {
	widths, err := s.prover.Profile(b)
	for _, width := range widths {
		nodes += width.Nodes
	}
	return nodes, len(widths), err
}

// describeFamily says which members a family has.
func describeFamily(name string, f *value.Family) string {
	if box := f.Bounds(); len(box) > 0 && f.Len() > 0 {
		sides := enumerate(len(box), len(box), ", ", func(d int) string {
			return fmt.Sprintf("%d..%d", box[d].At(0).N, box[d].At(box[d].Len()-1).N)
		})
		return fmt.Sprintf("the family is %s[%s]", name, sides)
	}
	var first, last string
	f.Members(func(key []int64, _ value.Value) bool {
		if last = memberName(name, key); first == "" {
			first = last
		}
		return true
	})
	if first == "" {
		return "the family has no members"
	}
	if first == last {
		return "the family has only " + first
	}
	return fmt.Sprintf("the family has %s, from %s to %s", plural(f.Len(), "member"), first, last)
}
