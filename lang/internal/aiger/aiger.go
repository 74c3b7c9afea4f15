// Package aiger reads and writes circuits in Biere's AIGER format, as text (aag) and binary (aig).
//
// Memory follows the length of the file, never the numbers in its header.
package aiger

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"bdds/bddcore"
	"bdds/proofout/fileio"
)

// A Lit is twice a variable, plus one if it is negated. Variable 0 is false.
type Lit = bddcore.Wire

// A Circuit is a file's. Its Bad is not set, as a file may have several.
type Circuit struct {
	bddcore.Circuit
	Outputs []Lit // the bad states of AIGER 1.9 follow the outputs proper
	bad     int   // their number

	InputNames, OutputNames map[int]string     // of the ports that have one, from 0
	Warning                 *fileio.Diagnostic // of lines that were left out; may be nil
}

// Properties lists the bad states, which are the outputs if the file has none.
func (c *Circuit) Properties() []Lit {
	return c.Outputs[len(c.Outputs)-cmp.Or(c.bad, len(c.Outputs)):]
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
		outputs := len(c.Outputs) - h.constraints
		c.Outputs, c.Constraints, c.bad = c.Outputs[:outputs:outputs], c.Outputs[outputs:], h.bad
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
	return r.parse(what, words, places)
}

// latch reads a latch's line, whose reset may be left out. A binary file does not give its literal either.
func (r *reader) latch(h header, own *Lit) (latch bddcore.Latch, err error) {
	words, err := r.words("a latch")
	if err != nil {
		return latch, err
	}
	places := []*Lit{own, &latch.Next, &latch.Reset}
	if h.binary {
		places = places[1:]
	}
	if len(words) < len(places) {
		places = places[:len(places)-1]
	}
	if err = r.parse("a latch", words, places); err == nil && latch.Reset.Var() != 0 && latch.Reset != *own {
		err = r.errorf("a latch is reset to 0, to 1 or to its own literal %d, and this is %d", *own, latch.Reset)
	}
	return latch, err
}

func (r *reader) parse(what string, words []string, places []*Lit) error {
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
	binary                          bool
	inputs, latches, outputs, gates int
	bad                             int // among the outputs
	constraints                     int // they follow the outputs, and are read like them
}

// output names, for messages, the line of this number among the outputs and constraints.
func (h header) output(i int) string {
	switch {
	case i >= h.outputs:
		return "a constraint"
	case i >= h.outputs-h.bad:
		return "a bad state"
	}
	return "an output"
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
	h, r.highest = header{words[0] == "aig", n[1], n[2], n[3] + n[5], n[4], n[5], n[6]}, Lit(2*n[0]+1)
	switch defined := int64(h.inputs) + int64(h.latches) + int64(h.gates); {
	case n[7] > 0 || n[8] > 0:
		err = r.errorf("the circuit has justice or fairness properties, which ask for liveness, and bdds decides only safety")
	case defined > int64(n[0]):
		err = r.errorf("the header has %d inputs, latches and gates, and only %d variables", defined, n[0])
	case h.binary:
		r.highest = Lit(2*defined + 1)
	}
	return h, err
}

func (r *reader) circuit(h header) (*Circuit, error) {
	if !h.binary {
		return r.textCircuit(h)
	}
	c := &Circuit{Circuit: bddcore.Circuit{Inputs: h.inputs}}
	for range h.latches {
		latch, err := r.latch(h, new(Lit(2*c.Leaves()+2)))
		if err != nil {
			return nil, err
		}
		c.Latches = append(c.Latches, latch)
	}
	for i := range h.outputs + h.constraints {
		var output Lit
		if err := r.literals(h.output(i), &output); err != nil {
			return nil, err
		}
		c.Outputs = append(c.Outputs, output)
	}
	r.line++ // the gates have no lines, and are reported where they begin
	for k := 1; k <= h.gates; k++ {
		var gate [2]Lit
		above := uint64(2 * (c.Leaves() + k))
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
