// Package datafile reads the numbers and the graphs that users bring in text files.
//
// Nothing that could be data is passed over in silence: a row is a comment, a
// title or a header, or it is read, or it draws a warning or an error with its line.
package datafile

import (
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout/fileio"
)

const (
	maxLine     = 1 << 28 // bytes
	maxHeadings = 2       // a title and a header
)

// rows cuts a file into rows of cells.
type rows struct {
	in       *fileio.Input
	warn     func(*fileio.Diagnostic)
	list     value.Builder
	headings int // rows that were skipped as a title or a header
	began    bool
}

// each calls visit with the cells of every row that is no comment and not empty.
func (r *rows) each(visit func(cells []string) error) (*value.List, error) {
	for r.in.NextLine() {
		line := r.in.Rest(maxLine)
		if len(line) == maxLine {
			return nil, r.in.Errorf("a line may have at most %d bytes", maxLine)
		}
		cells := split(line)
		if len(cells) == 0 || isComment(cells) {
			continue
		}
		if err := visit(cells); err != nil {
			return nil, err
		}
	}
	if r.headings > 0 && !r.began {
		return nil, r.in.Errorf("the file has words, and no row of integers")
	}
	return r.list.List(), r.in.Err()
}

// split parts a line at spaces, commas and semicolons, up to a `#`. An empty cell stays, unless only such follow it.
func split(line string) (cells []string) {
	line, _, _ = strings.Cut(line, " #")
	for cell := range strings.SplitSeq(strings.ReplaceAll(line, ";", ","), ",") {
		cell = strings.TrimFunc(cell, isSpace)
		if len(cell) > 1 && cell[0] == '"' && strings.IndexByte(cell[1:], '"') == len(cell)-2 {
			cell = cell[1 : len(cell)-1]
		}
		words := strings.FieldsFunc(cell, isSpace)
		if len(words) == 0 {
			words = []string{""}
		}
		cells = append(cells, words...)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' }

// isComment also knows the line with which a spreadsheet is told the separator.
func isComment(cells []string) bool {
	first := cells[0]
	return first == "c" || first == "sep=" || strings.HasPrefix(first, "#") || strings.HasPrefix(first, "%")
}

// isHeading reports whether a row stands before the data and is mostly words.
// Any other is data, so that a slip in the first row of numbers is an error.
func (r *rows) isHeading(cells []string) bool {
	if r.began {
		return false
	}
	cells = slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
	numbers := 0
	for _, cell := range cells {
		if looksNumeric(cell) {
			numbers++
		}
	}
	words := len(cells) - numbers
	if r.headings == maxHeadings || words < numbers || words == numbers && looksNumeric(cells[0]) {
		r.began = true
		return false
	}
	if r.headings++; numbers > 0 {
		r.warn(r.in.Warnf("this row is taken for a title, and its numbers are left out"))
	}
	return true
}

func looksNumeric(cell string) bool {
	cell = strings.TrimLeft(cell, `"+-−.`)
	return cell != "" && '0' <= cell[0] && cell[0] <= '9'
}

// NumPy and spreadsheets write whole numbers as 12.0 or 1.2e+01. But 1.000 may be one or a thousand.
var decimal = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^[+-]?\d+(\.\d\d?|\.\d{4,}|(\.\d+)?[eE][+-]?\d\d?)?$`)
})

func (r *rows) integer(cell string) (value.Value, error) {
	text := strings.Replace(cell, "−", "-", 1)
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return value.Int(n), nil
	}
	if len(text) <= syntax.MaxDigits && decimal().MatchString(text) {
		if n, ok := new(big.Rat).SetString(text); ok && n.IsInt() {
			return value.Big(n.Num()), nil
		}
	}
	return value.Value{}, r.in.Errorf("%q is not an integer", syntax.Shorten(cell, 40))
}

func (r *rows) add(v value.Value) error {
	if err := r.list.Add(v); err != nil {
		return r.in.Errorf("%v", err)
	}
	return nil
}

// Numbers returns the integers of a file, in order.
func Numbers(in *fileio.Input, warn func(*fileio.Diagnostic)) (*value.List, error) {
	r := rows{in: in, warn: warn}
	return r.each(func(cells []string) error {
		if r.isHeading(cells) {
			return nil
		}
		for _, cell := range cells {
			if cell == "" {
				continue
			}
			n, err := r.integer(cell)
			if err == nil {
				err = r.add(n)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}
