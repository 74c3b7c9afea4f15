package datafile

import (
	"cmp"
	"slices"
	"strings"

	"bdds/lang/internal/value"
	"bdds/proofout/fileio"
)

// A table is the state of reading a file's numbers. The list is flat, so a
// cell too many or too few would move all later ones into other columns.
type table struct {
	*rows
	filled []bool // by column, whether any row has a number there
	holes  []hole // by column, the first empty cell
	width  int    // of all rows; -1 if they differ
	paired int    // the first line that has a comma, and could be one number
	single bool   // some row is one number
	wide   bool   // some row cannot be one number
}

// A hole is an empty cell, in the first line that has it at all, and in the first that has a number after it.
type hole struct{ line, inner int }

// Numbers returns the integers of a file, in order.
func Numbers(in *fileio.Input, warn func(*fileio.Diagnostic)) (*value.List, error) {
	r, err := open(in, warn)
	if err != nil {
		return nil, err
	}
	t := table{rows: r}
	if err := r.each(t.row); err != nil {
		return nil, err
	}
	if !r.began {
		r.warnAt(0, "the file has no numbers")
	}
	if filled := len(slices.DeleteFunc(slices.Clone(t.filled), func(has bool) bool { return !has })); t.width == t.headed && filled < t.named {
		r.warnAt(0, "the header names %d columns, and only %d hold numbers", t.named, filled)
	}
	if t.paired > 0 && !t.wide && (t.single || t.headed == 1) {
		r.warnAt(t.paired, "the comma is taken for a separator, though the file may be one column with commas inside its numbers")
	}
	return r.list.List(), t.checkHoles()
}

func (t *table) row(cells []string, columns int) error {
	if t.isHeading(cells, columns) {
		return nil
	}
	last := 0
	for i, cell := range cells {
		if i == len(t.filled) {
			t.filled, t.holes = append(t.filled, false), append(t.holes, hole{})
		}
		if cell == "" {
			continue
		}
		if _, err := t.add(cell); err != nil {
			return err
		}
		t.filled[i], last = true, i
	}
	for i, cell := range cells {
		if h := &t.holes[i]; cell == "" {
			if h.line = cmp.Or(h.line, t.line); i < last {
				h.inner = cmp.Or(h.inner, t.line)
			}
		}
	}
	if t.width = cmp.Or(t.width, len(cells)); t.width != len(cells) {
		t.width = -1
	}
	if t.separator == ',' {
		t.noteCommas(cells[:last+1])
	}
	return nil
}

// noteCommas looks for signs that a comma inside a number was taken for the separator.
func (t *table) noteCommas(cells []string) {
	switch {
	case t.headed > 1 && len(cells) > t.headed:
		t.warnOnce("this row has %d cells and the header %d: a comma inside a number is read as a separator", len(cells), t.headed)
	case len(cells) == 1:
		t.single = true
	case !t.wide && (len(cells) == 2 && isDigits(cells[1]) || t.isNumber(strings.Join(cells, ","))): // the first test is only quicker
		t.paired = cmp.Or(t.paired, t.line)
		t.single = t.single || len(cells[1]) > 1 && cells[1][0] == '0' // as in 2,000
	default:
		t.wide = true
	}
}

// checkHoles reports an empty cell in a column that other rows fill. That is only a warning
// where it may be meant: tabs may align columns, and a spreadsheet pads its shorter rows.
func (t *table) checkHoles() error {
	const message = "column %d is empty here and not in other rows, so the later numbers would shift: fill it"
	for i, h := range t.holes {
		if t.filled[i] && h.inner > 0 && t.separator != '\t' {
			t.line = h.inner
			return t.errorf(message, i+1)
		}
	}
	for i, h := range t.holes {
		if t.filled[i] && (h.inner > 0 || h.line > 0 && t.width > 0) {
			t.warnAt(cmp.Or(h.inner, h.line), "column %d is empty here and not in other rows, so the later numbers shift", i+1)
			break
		}
	}
	return nil
}

func isDigits(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }
