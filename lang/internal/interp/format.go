package interp

import (
	"fmt"
	"strconv"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout"
)

// Format writes a value as `print` does.
func (in *Interp) Format(v value.Value) (string, error) { return in.FormatUpTo(v, value.MaxList) }

// FormatUpTo is Format with only the first so many items of a list.
func (in *Interp) FormatUpTo(v value.Value, most int) (text string, err error) {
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
		return in.Names.Literal(proofout.Lit(v.N)), nil
	case value.FunctionKind:
		return "the function " + v.Function().Name(), nil
	case value.ListKind:
		text = show.Enumerate(v.List().Len(), most, ", ", func(i int) (word string) {
			if item := v.List().At(i); item.Kind == value.StringKind {
				word = syntax.Quote(item.Text())
			} else if err == nil {
				if word, err = in.Format(item); err == nil {
					err = in.Budget.Tick()
				}
			}
			return word
		})
		return "[" + text + "]", err
	}
	return in.formatBDD(v.BDD())
}

func (in *Interp) formatBDD(b bddcore.BDD) (string, error) {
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
	return in.FormatUpTo(v, 8)
}
