package qproof

import (
	"bufio"
	"io"
	"strconv"
)

// text writes lines of numbers.
type text struct{ out *bufio.Writer }

func newText(w io.Writer) text { return text{bufio.NewWriterSize(w, 1<<18)} }

// Flush writes what is buffered.
func (t text) Flush() error { return t.out.Flush() }

// begin starts a line with its id, or with `-` if that is 0.
func (t text) begin(id int64, rule string) []byte {
	line := t.out.AvailableBuffer()
	if id == 0 {
		line = append(line, "- "...)
	} else {
		line = appendNumber(line, id)
	}
	return append(append(line, rule...), ' ')
}

// end adds the lists, each with its 0, and writes the line.
func (t text) end(line []byte, lists ...[]int64) error {
	for _, list := range lists {
		for _, n := range list {
			line = appendNumber(line, n)
		}
		line = append(line, "0 "...)
	}
	line[len(line)-1] = '\n'
	_, err := t.out.Write(line)
	return err
}

func appendNumber(line []byte, n int64) []byte { return append(strconv.AppendInt(line, n, 10), ' ') }

// Writer is the [Rules] that write QPROOF.
type Writer struct{ text }

// NewWriter returns a Writer, which must be flushed.
func NewWriter(w io.Writer) Writer { return Writer{newText(w)} }

func (w Writer) Place(level int64, vars []int64) error {
	return w.end(appendNumber(w.begin(0, "l"), level), vars)
}

func (w Writer) Extend(level int64, vars []int64) error {
	return w.end(appendNumber(w.begin(0, "x"), level), vars)
}

func (w Writer) Add(id int64, lits []int64) error { return w.end(w.begin(id, "a"), lits) }

func (w Writer) AddBlocked(id int64, lits, opposed []int64) error {
	return w.end(w.begin(id, "ab"), lits, opposed)
}

func (w Writer) AddImplied(id int64, lits, hints []int64) error {
	return w.end(w.begin(id, "ar"), lits, hints)
}

func (w Writer) Reduce(id, lit, old int64) error {
	return w.end(appendNumber(appendNumber(w.begin(id, "u"), lit), old))
}

func (w Writer) Delete(ids []int64) error { return w.end(w.begin(0, "d"), ids) }

func (w Writer) DeleteImplied(id int64, hints []int64) error {
	return w.end(appendNumber(w.begin(0, "dr"), id), hints)
}

func (w Writer) Eliminate(v int64, ids, resolvents []int64) error {
	return w.end(appendNumber(w.begin(0, "dd"), v), ids, resolvents)
}
