// Package datafile reads the numbers and the graphs that users bring in text files.
//
// Nothing that could be data is passed over in silence: a row is a comment, a
// title or a header, or it is read, or it draws a warning or an error with its line.
package datafile

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"bdds/lang/internal/value"
	"bdds/proofout/fileio"
)

const (
	maxBytes    = 1 << 30
	maxHeadings = 2 // a title and a header
)

// rows cuts a file into rows of cells, and gathers the integers that a reader takes from them.
type rows struct {
	in   *fileio.Input
	warn func(*fileio.Diagnostic)
	text string
	dialect

	line   int
	list   value.Builder
	warned []string // the formats of the warnings so far

	headings int // rows that were skipped as a title or a header
	headed   int // the columns of the last of them
	named    int // of those, the ones that are not empty
	began    bool
}

// open reads the whole file, since its last line may be the first to show the separator.
func open(in *fileio.Input, warn func(*fileio.Diagnostic)) (*rows, error) {
	text, err := in.Text(maxBytes)
	return &rows{in: in, warn: warn, text: text, dialect: dialectOf(text)}, err
}

// each calls visit for every row that is no comment and not empty. Columns are
// what the separator parts; a column may hold several cells, or one that is empty.
func (r *rows) each(visit func(cells []string, columns int) error) error {
	var cells []string
	for line := range strings.Lines(r.text) {
		if r.line++; r.line%4096 == 0 && r.in.Context().Err() != nil {
			return context.Cause(r.in.Context())
		}
		columns := r.columns(content(line))
		cells = cells[:0]
		for _, column := range columns {
			cells = r.appendCells(cells, column)
		}
		if !slices.ContainsFunc(cells, isFilled) {
			continue
		}
		if err := visit(cells, len(columns)); err != nil {
			return err
		}
	}
	if r.headings > 0 && !r.began {
		return r.errorf("the file has words, and no row of integers")
	}
	return nil
}

func isFilled(cell string) bool { return cell != "" }

// appendCells appends a column, or its parts if it is not one number.
func (r *rows) appendCells(cells []string, column string) []string {
	if column == "" || r.isNumber(column) {
		if r.separator != ';' && strings.ContainsFunc(column, isSpace) {
			r.warnOnce("%q is read as one number, with a space between its thousands", column)
		}
		return append(cells, column)
	}
	first := len(cells)
	for word := range strings.FieldsSeq(column) {
		if r.isNumber(word) {
			cells = append(cells, word)
		} else {
			cells = append(cells, strings.FieldsFunc(word, func(c rune) bool { return c == ',' || c == ';' || isSpace(c) })...)
		}
	}
	parts := cells[first:]
	// People mix tabs and spaces freely, and mean the same by both.
	blank := isSpace(rune(r.separator)) && len(parts) == len(strings.FieldsFunc(column, isSpace))
	if len(parts) > 1 && looksNumeric(parts[0]) && looksNumeric(parts[1]) && !blank {
		r.warnOnce("the file's separator is %s, and %.40q has another: it is read as several numbers", separators[r.separator], column)
	}
	return cells
}

// isHeading reports whether a row stands before the data and is mostly words.
// Any other is data, so that a slip in the first row of numbers is an error.
func (r *rows) isHeading(cells []string, columns int) bool {
	if r.began {
		return false
	}
	cells = slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
	numbers := 0
	for _, cell := range cells {
		if looksNumeric(cell) || isErrorCell(cell) {
			numbers++
		}
	}
	words := len(cells) - numbers
	if r.headings == maxHeadings || words < numbers || words == numbers && looksNumeric(cells[0]) {
		r.began = true
		return false
	}
	if r.headings, r.headed, r.named = r.headings+1, columns, min(columns, len(cells)); numbers > 0 {
		r.warnAt(r.line, "this row is taken for a title, and its numbers are left out")
	}
	return true
}

// add appends the integer in a cell to the list, and returns it.
func (r *rows) add(cell string) (value.Value, error) {
	n, err := integer(cell)
	if err == nil {
		err = r.list.Add(n)
	}
	if err != nil {
		return n, r.errorf("%v", err)
	}
	return n, nil
}

func (r *rows) errorf(format string, args ...any) error {
	return r.in.ErrorAt(r.line, fmt.Sprintf(format, args...))
}

func (r *rows) warnAt(line int, format string, args ...any) {
	r.warn(&fileio.Diagnostic{File: r.in.Name(), Line: line, Warning: true, Message: fmt.Sprintf(format, args...)})
}

// warnOnce warns at the first row that has a fault of this kind.
func (r *rows) warnOnce(format string, args ...any) {
	if !slices.Contains(r.warned, format) {
		r.warned = append(r.warned, format)
		r.warnAt(r.line, format, args...)
	}
}
