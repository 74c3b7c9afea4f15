// Package formats reads and writes the files that state a problem: DIMACS and QDIMACS,
// with the comments that model counters give a meaning.
//
// [ReadInstance] is the one door for reading, and every format ends in an [Instance].
// A file is read as it was meant, or draws an error with its line; each guess
// is among the instance's warnings. What is written is strict.
package formats

import (
	"fmt"
	"slices"
	"strings"

	"bdds/proofout/cnf"
	"bdds/proofout/fileio"
)

// Instance is a formula, with what its file says beside the clauses.
type Instance struct {
	// Formula has a block in its prefix for each quantifier line. Lines of one kind are not merged.
	Formula cnf.Formula

	// WeightLine is the first line that gives a weight or asks for a weighted count, or 0.
	WeightLine int

	// Warnings say where the reading had to guess.
	Warnings []*fileio.Diagnostic

	name       string // of the file
	shown      []cnf.Var
	shownError error
}

// Shown returns the variables of the `c p show` and `c ind` lines, rising. It is
// nil if there is no such line, and empty if they list nothing. A fault in one
// is reported only here, since to a plain solver they are comments.
func (i Instance) Shown() ([]cnf.Var, error) {
	if i.shownError != nil {
		return nil, i.shownError
	}
	return i.shown, nil
}

// prefixLine reads `a VARS 0` or `e VARS 0`, where the line's end will do for the 0.
func (r *dimacsReader) prefixLine() error {
	word := r.in.Word()
	if word == nil {
		return r.in.Err()
	} else if len(word) > 1 {
		return r.notANumber(word, true)
	}
	block := cnf.Block{Universal: word[0] == 'a' || word[0] == 'A'}
	if r.numbersLine > 0 {
		return r.in.Errorf("a quantifier line must stand before the clauses, which begin in line %d", r.numbersLine)
	}
	if r.prefix == nil {
		r.quantifiedIn = map[cnf.Var]int{}
	}
	for word := r.in.Word(); word != nil && string(word) != "0"; word = r.in.Word() {
		n, ok := parseInteger(word)
		if !ok || n <= 0 || n > MaxVars {
			return r.in.Errorf("%.24q is not a variable: a quantifier line is `a` or `e`, numbers from 1 to %d, and 0", word, MaxVars)
		}
		v := cnf.Var(n)
		if line := r.quantifiedIn[v]; line > 0 {
			return r.in.Errorf("variable %d is quantified in line %d already", v, line)
		}
		r.quantifiedIn[v] = r.in.Line()
		r.declare(v)
		block.Vars = append(block.Vars, v)
	}
	r.prefix = append(r.prefix, block)
	if next := r.in.Peek(); !strings.ContainsRune("\ncC#", rune(next)) {
		return r.in.Errorf("this quantifier line goes on after its 0")
	}
	return nil
}

// comment reads the rest of a comment. Model counters give some a meaning.
func (r *dimacsReader) comment() {
	if r.in.TakeWord("c") {
		switch {
		case r.in.TakeWord("ind"):
			if next := r.in.Peek(); next == '-' || next >= '0' && next <= '9' { // or else it is prose
				r.showLine()
			}
		case r.in.TakeWord("p"):
			if r.in.TakeWord("show") {
				r.showLine()
			} else if r.in.TakeWord("weight") {
				first(&r.WeightLine, r.in.Line())
			}
		case r.in.TakeWord("t") && (r.in.TakeWord("wmc") || r.in.TakeWord("pwmc")):
			first(&r.WeightLine, r.in.Line())
		}
	}
	for r.crLine == 0 && r.in.SkipPastCR() {
		if next := r.in.FirstByte(); next == '-' || next == 'p' || next >= '0' && next <= '9' {
			r.crLine = r.in.Line()
			r.warn(r.crLine, "a lone carriage return does not end this comment, so what follows it on the line is passed over")
		}
	}
}

// showLine reads the variables of a projection.
func (r *dimacsReader) showLine() {
	if r.shown == nil {
		r.shown = []cnf.Var{}
	}
	for next := r.in.FirstByte(); next != '\n' && next != '\r' && r.in.Err() == nil; next = r.in.FirstByte() {
		word := r.in.Word()
		n, ok := parseInteger(word)
		if word == nil || ok && n == 0 {
			continue
		}
		if !ok || n < 0 || n > MaxVars {
			r.badProjection(r.in.Line(), fmt.Sprintf("%.24q is not a variable to project on", word))
			return
		}
		if r.shown = append(r.shown, cnf.Var(n)); cnf.Var(n) > r.maxShown {
			r.maxShown, r.maxShownLine = cnf.Var(n), r.in.Line()
		}
	}
}

func (r *dimacsReader) badProjection(line int, message string) {
	if r.shownError == nil {
		r.shownError = &fileio.Diagnostic{File: r.in.Name(), Line: line, Message: message}
	}
}

func (r *dimacsReader) settleProjection() {
	slices.Sort(r.shown)
	r.shown = slices.Compact(r.shown)
	if int(r.maxShown) > r.vars {
		r.badProjection(r.maxShownLine, fmt.Sprintf("variable %d is to be projected on, but the formula has only %d", r.maxShown, r.vars))
	}
	if r.thirdNumber && r.shown == nil {
		r.warn(r.headerLine, "the header's third number is passed over")
	}
}

// ToCount returns the variables that a count of the instance is projected on,
// or nil for all of them. It refuses what bdds cannot count, or with certify cannot certify.
func (i Instance) ToCount(certify bool) ([]cnf.Var, error) {
	shown, err := i.Shown()
	if len(shown) == i.Formula.NumVars() {
		shown = nil
	}
	switch {
	case i.WeightLine > 0:
		return nil, &fileio.Diagnostic{File: i.name, Line: i.WeightLine, Message: "this asks for a weighted count, and bdds counts without weights only"}
	case i.Formula.Quantified():
		return nil, &fileio.Diagnostic{File: i.name, Message: "a quantified formula is true or false, and has no count: `bdds solve` decides it"}
	case shown != nil && certify:
		return nil, &fileio.Diagnostic{File: i.name, Message: "the file asks for a projected count (`c p show` or `c ind`), and bdds has no certificate for that: " +
			"count with neither --proof nor --check, or delete those lines to count over all variables"}
	}
	return shown, err
}
