// Package infix writes a Boolean expression as text that the language reads back.
package infix

import (
	"strings"

	"bdds/bddcore"
)

// Text writes e with the given names of literals, and tells how deep its parentheses are nested.
func Text(e *bddcore.Expression, name func(bddcore.Lit) string) (text string, depth int) {
	w := writer{name: name}
	if e.Op == '^' && e.Left.Lit < 0 && e.Right.Op != '^' {
		w.WriteString(name(-e.Left.Lit) + " <-> ")
		w.write(e.Right, '^', 0)
	} else {
		w.write(e, e.Op, 0)
	}
	return w.String(), w.deepest
}

type writer struct {
	strings.Builder
	name    func(bddcore.Lit) string
	deepest int
}

// write puts an operand of outer. Only `&` within `|` goes without parentheses, as few readers know the rank of `^`.
func (w *writer) write(e *bddcore.Expression, outer byte, depth int) {
	switch {
	case e.Op == 0:
		w.WriteString(w.name(e.Lit))
	case e.Op == outer || e.Op == '&' && outer == '|':
		w.write(e.Left, e.Op, depth)
		w.WriteString(" " + string(e.Op) + " ")
		w.write(e.Right, e.Op, depth)
	default:
		w.deepest = max(w.deepest, depth+1)
		w.WriteByte('(')
		w.write(e, e.Op, depth+1)
		w.WriteByte(')')
	}
}
