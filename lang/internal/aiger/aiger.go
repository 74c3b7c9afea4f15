// Package aiger reads combinational circuits in Biere's AIGER format, as text (aag) and binary (aig).
//
// Memory follows the length of the file, never the numbers in its header.
package aiger

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"bdds/proofout/fileio"
)

// A Lit is twice a variable, plus one if it is negated. Variable 0 is false.
type Lit uint32

// Var returns the literal's variable.
func (l Lit) Var() int { return int(l >> 1) }

// Negated reports whether the literal is the negation of its variable.
func (l Lit) Negated() bool { return l&1 == 1 }

// A Circuit numbers its variables from 1: the inputs, and then the AND gates, each after its operands.
type Circuit struct {
	Inputs  int
	Gates   [][2]Lit
	Outputs []Lit // the bad states of AIGER 1.9 follow the outputs proper

	InputNames, OutputNames map[int]string     // of the ports that have one, from 0
	Warning                 *fileio.Diagnostic // of lines that were left out; may be nil
}

const (
	maxVariables = 1<<30 - 1
	maxLine      = 4096
)

type reader struct {
	name    string
	bytes   *bufio.Reader
	line    int
	unended bool // the last line had no line end
	highest Lit
}

// Read reads a circuit.
func Read(in *fileio.Input) (*Circuit, error) {
	r := &reader{name: in.Name(), bytes: bufio.NewReaderSize(in, maxLine)}
	h, err := r.header()
	if err != nil {
		return nil, err
	}
	c, err := r.circuit(h)
	if err == nil {
		err = r.symbols(h, c)
	}
	if err == nil {
		_, err = io.Copy(io.Discard, r.bytes) // the checksum of a compressed file stands at its end
	}
	return c, err
}

func (r *reader) errorf(format string, args ...any) error {
	return &fileio.Diagnostic{File: r.name, Line: r.line, Message: fmt.Sprintf(format, args...)}
}

// words reads the next line that is not empty; what names it in messages.
func (r *reader) words(what string) ([]string, error) {
	for {
		r.line++
		line, err := r.bytes.ReadSlice('\n')
		words := strings.Fields(string(line))
		r.unended = err != nil
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
			return nil, r.errorf("this line is too long for %s of an AIGER file", what)
		case err != nil && !errors.Is(err, io.EOF):
			return nil, err
		case len(words) > 0:
			return words, nil
		case err != nil:
			return nil, r.errorf("the file is cut off: %s is missing", what)
		}
	}
}

// literals reads a line of as many literals as there are places.
func (r *reader) literals(what string, places ...*Lit) error {
	words, err := r.words(what)
	if err != nil {
		return err
	}
	if len(words) < len(places) && r.unended {
		return r.errorf("the file is cut off in %s", what)
	} else if len(words) != len(places) {
		return r.errorf("%s is needed here, and this is %.40q", what, strings.Join(words, " "))
	}
	for i, word := range words {
		n, err := strconv.ParseUint(word, 10, 32)
		if err != nil || Lit(n) > r.highest {
			return r.errorf("%.40q is no literal: the header allows 0 to %d", word, r.highest)
		}
		*places[i] = Lit(n)
	}
	if last := *places[len(places)-1]; r.unended && last != 0 && last <= r.highest/10 {
		return r.errorf("the file may be cut off in its last number; if it is whole, end the line")
	}
	return nil
}

type header struct {
	binary                 bool
	inputs, outputs, gates int
	bad                    int // among the outputs
}

func (r *reader) header() (h header, err error) {
	words, err := r.words("the header")
	if err != nil {
		return h, err
	}
	if words[0] != "aag" && words[0] != "aig" || len(words) < 6 || len(words) > 10 {
		return h, r.errorf("an AIGER file begins with `aag` or `aig` and five numbers; ABC and Yosys convert other formats")
	}
	var n [9]int // M I L O A B C J F
	for i, word := range words[1:] {
		if n[i], err = strconv.Atoi(word); err != nil || n[i] < 0 || n[i] > maxVariables {
			return h, r.errorf("%.40q in the header is no number from 0 to %d", word, maxVariables)
		}
	}
	h, r.highest = header{words[0] == "aig", n[1], n[3] + n[5], n[4], n[5]}, Lit(2*n[0]+1)
	switch {
	case n[2] > 0:
		err = r.errorf("the circuit has latches, and only a combinational one can be read; ABC's `comb` makes them inputs and outputs")
	case n[6] > 0 || n[7] > 0 || n[8] > 0:
		err = r.errorf("the circuit has constraints, justice or fairness properties, which cannot be read")
	case h.inputs+h.gates > n[0]:
		err = r.errorf("the header has %d inputs and gates, and only %d variables", h.inputs+h.gates, n[0])
	case h.binary:
		r.highest = Lit(2*(h.inputs+h.gates) + 1)
	}
	return h, err
}

func (r *reader) circuit(h header) (*Circuit, error) {
	if !h.binary {
		return r.textCircuit(h)
	}
	c := &Circuit{Inputs: h.inputs}
	for range h.outputs {
		var output Lit
		if err := r.literals("an output", &output); err != nil {
			return nil, err
		}
		c.Outputs = append(c.Outputs, output)
	}
	r.line++ // the gates have no lines, and are reported where they begin
	for k := 1; k <= h.gates; k++ {
		var gate [2]Lit
		above := uint64(2 * (h.inputs + k))
		for i := range gate {
			delta, err := binary.ReadUvarint(r.bytes)
			if _, failed := errors.AsType[*fileio.Diagnostic](err); failed {
				return nil, err
			}
			switch {
			case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
				return nil, r.errorf("the file is cut off in gate %d of %d", k, h.gates)
			case err != nil || delta > above:
				return nil, r.errorf("gate %d of %d is damaged; a binary file must not be converted as text", k, h.gates)
			case delta == 0 && i == 0:
				return nil, r.errorf("the circuit is cyclic: gate %d of %d depends on itself", k, h.gates)
			}
			above -= delta
			gate[i] = Lit(above)
		}
		c.Gates = append(c.Gates, gate)
	}
	return c, nil
}
