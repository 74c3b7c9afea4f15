package interp

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/infix"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/typeset"
	"bdds/lang/internal/value"
	"bdds/proofout/cnf"
)

// shownBytes is about as much of a list as the prompt shows.
const shownBytes = 600

// Format writes a whole value as `str` does, which gives the size of a BDD and never its formula.
func (in *Interp) Format(v value.Value) (string, error) { return in.format(v, math.MaxInt, in.summary) }

// display writes a value as `print` does.
func (in *Interp) display(v value.Value) (string, error) {
	if in.AtPrompt {
		return in.format(v, shownBytes, in.formatBDD)
	}
	return in.format(v, math.MaxInt, in.formatBDD)
}

// format cuts a list short once it has filled the room.
func (in *Interp) format(v value.Value, room int, formatBDD func(bddcore.BDD) (string, error)) (string, error) {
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
		return in.Names.Literal(cnf.Lit(v.N)), nil
	case value.FunctionKind:
		return "the function " + v.Function().Name(), nil
	case value.ListKind:
		var text strings.Builder
		for i, list := 0, v.List(); i < list.Len(); i++ {
			if i > 0 {
				text.WriteString(", ")
			}
			if text.Len() > room && i+1 < list.Len() {
				return fmt.Sprintf("[%s... %s in all]", &text, show.Commas(list.Len())), nil
			}
			word, err := in.format(list.At(i), room, formatBDD)
			if err = cmp.Or(err, in.Budget.Tick()); err != nil {
				return "", err
			}
			if list.At(i).Kind == value.StringKind {
				word = syntax.Quote(word)
			}
			text.WriteString(word)
		}
		return "[" + text.String() + "]", nil
	}
	return formatBDD(v.BDD())
}

// formatBDD writes a formula if one fits a line. The line is the same on every terminal, and so is a script's output.
func (in *Interp) formatBDD(b bddcore.BDD) (string, error) {
	const lineWidth, shortestOperand = 80, len("a & ")
	if _, _, isClause := in.Prover.AsClause(b); !isClause {
		if text, _, err := in.Formula(b, lineWidth/shortestOperand); err != nil || text != "" && typeset.Columns(text) <= lineWidth {
			return text, err
		}
	}
	return in.summary(b)
}

// Formula writes b as text that reads back, and tells how deep that is nested. It is "" if it takes too many literals.
func (in *Interp) Formula(b bddcore.BDD, maxLiterals int) (text string, depth int, err error) {
	nodes, vars, err := in.Measure(b)
	// A bad order can give a short formula many nodes, but the search among these would take long.
	if err != nil || vars > maxLiterals || nodes > max(2*maxLiterals, 4096) {
		return "", 0, err
	}
	if nodes == 0 {
		text, err = in.ShortName(b)
		return text, 0, err
	}
	e, err := in.Prover.Expression(b, maxLiterals)
	if e != nil {
		text, depth = infix.Text(e, in.Names.Literal)
	}
	return text, depth, err
}

// summary gives the size of a BDD that has no short name.
func (in *Interp) summary(b bddcore.BDD) (string, error) {
	if name, err := in.ShortName(b); name != "" || err != nil {
		return name, err
	}
	nodes, vars, err := in.Measure(b)
	kind := "plain"
	if in.Prover.Proved(b) {
		kind = "proved"
	}
	return fmt.Sprintf("a %s BDD of %s over %s", kind, show.Plural(nodes, "node"), show.Plural(vars, "variable")), err
}

// ShortName writes a constant, a literal or a clause. It is "" for any other BDD.
func (in *Interp) ShortName(b bddcore.BDD) (string, error) {
	if truth, constant, err := in.Prover.AsConstant(b); constant || err != nil {
		return strconv.FormatBool(truth), err
	}
	if lit, err := in.Prover.AsLiteral(b); lit != 0 || err != nil {
		return in.Names.Literal(lit), err
	}
	if id, lits, ok := in.Prover.AsClause(b); ok {
		return fmt.Sprintf("clause %d (%s)", id, in.Names.Literals(lits, 8)), nil
	}
	return "", nil
}

// Measure counts the nodes and the variables of b.
func (in *Interp) Measure(b bddcore.BDD) (nodes, vars int, err error) {
	widths, err := in.Prover.Profile(b)
	for _, width := range widths {
		nodes += width.Nodes
	}
	return nodes, len(widths), err
}

// members says which members a family has.
func members(name string, f *value.Family) string {
	if box := f.Bounds(); len(box) > 0 && f.Len() > 0 {
		sides := show.Enumerate(len(box), len(box), ", ", func(d int) string {
			return fmt.Sprintf("%d..%d", box[d].At(0).N, box[d].At(box[d].Len()-1).N)
		})
		return fmt.Sprintf("%s[%s]", name, sides)
	}
	var first, last string
	f.Members(func(key []int64, _ value.Value) bool {
		if last = MemberName(name, key); first == "" {
			first = last
		}
		return true
	})
	if first == "" {
		return "no members"
	}
	if first == last {
		return "only " + first
	}
	return fmt.Sprintf("%s, from %s to %s", show.Plural(f.Len(), "member"), first, last)
}

// Describe says in a few words what a name stands for.
func (in *Interp) Describe(name string, v value.Value) (string, error) {
	switch v.Kind {
	case value.StringKind:
		return syntax.Quote(syntax.Shorten(v.Text(), 60)), nil
	case value.FunctionKind:
		var params []string
		for _, param := range v.Function().(*function).def.Params {
			params = append(params, param.Text)
		}
		return "function of (" + strings.Join(params, ", ") + ")", nil
	case value.FamilyKind:
		f := v.Family()
		if f.Rank == 0 {
			return "variable", nil
		}
		if f.Variables {
			return "variables: " + members(name, f), nil
		}
		return "family: " + members(name, f), nil
	case value.ListKind:
		if v.List().Of(value.ClauseKind) {
			return "group of " + show.Plural(v.List().Len(), "clause"), nil
		}
	}
	return in.format(v, 40, in.summary)
}
