package aiger

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"bdds/proofout/fileio"
)

func read(text string) (*Circuit, error) {
	in, err := fileio.NewInput(context.Background(), "f", strings.NewReader(text), fileio.RoleCircuit)
	if err != nil {
		return nil, err
	}
	return Read(in)
}

var files = map[string]string{
	"aag 0 0 0 2 0\n0\n1\n": "&{0 [] [0 1]}",
	"aag 9 2 0 1 2\r\n8\r\n4\r\n19\r\n18 13 4\r\n12 8 5\r\nc\r\n": "&{2 [[2 5] [7 4]] [9]}",
	"aag 1 1 0 0 0 1\n2\n3":                    "&{1 [] [3]}",
	"aig 4 2 0 1 2\n9\n\x01\x03\x01\x03i0 a\n": "&{2 [[5 2] [7 4]] [9]}",
	"aig 101 100 0 1 1\n202\n\r\x80\x01":       "&{100 [[189 61]] [202]}", // neither byte may be mended as text
	"aig 4 2 0 1 2\n9\n\x01\x03\x01":           "f:3: the file is cut off in gate 2 of 2",
	"aig 3 2 0 1 1\n6\n\x00\x01":               "f:3: the circuit is cyclic: gate 1 of 1 depends on itself",
	"aig 3 2 0 1 1\n6\n\x07\x01":               "f:3: gate 1 of 1 is damaged",
	"aag 3 2 0 1 1\n2\n4\n6\n":                 "f:5: the file is cut off: a gate is missing",
	"aag 3 2 0 1 1\n2\n4\n6\n6 2":              "f:5: the file is cut off in a gate",
	"aag 12 1 0 1 0\n2\n2":                     "f:3: the file may be cut off in its last number",
	"aag 3 1 0 1 2\n2\n6\n4 6 2\n6 5 2\n":      "f:5: the circuit is cyclic: literal 4 depends on itself",
	"aag 3 1 0 1 1\n2\n4\n4 6 2\n":             "f:4: literal 6 is no input, latch or gate",
	"aag 2 1 0 0 1\n2\n2 1 1\n":                "f:3: literal 2 is defined in line 2 already",
	"aag 1 1 0 1 0\n2\n4\n":                    `f:3: "4" is no literal`,
	"aag 1 0 1 1 0\n2 3\n2\n":                  "&{0 [] [2]} map[] map[] <nil> [{3 0}] [] [2]",
	"aag 9 1 2 1 1 1 1\n4\n8 12 8\n2 9 1\n4\n13\n3\n12 8 4\nl1 q\nc0 ok\nc\n": "&{1 [[4 2]] [2 9]} map[] map[] <nil> [{8 4} {5 1}] [7] [9]",
	"aig 4 1 2 0 1 1 1\n8 4\n5 1\n9\n7\n\x04\x02":                             "&{1 [[4 2]] [9]} map[] map[] <nil> [{8 4} {5 1}] [7] [9]",
	"aag 2 0 2 0 0\n2 2 4\n4 4\n":                                             "f:2: a latch is reset to 0, to 1 or to its own literal 2",
	"aag 2 0 2 0 0\n2 2\n2 3\n":                                               "f:3: literal 2 is defined in line 2 already",
	"aag 2 0 1 0 0\n2 4\n":                                                    "f:2: literal 4 is no input, latch or gate",
	"aag 2 0 2 0 0\n2 2\n4":                                                   "f:3: the file is cut off in a latch",
	"aig 2 0 2 0 0\n2\n":                                                      "f:3: the file is cut off: a latch is missing",
	"aig 1 0 1 0 0 1 1\n2\n2\n":                                               "f:4: the file is cut off: a constraint is missing",
	"aag 1 0 1 0 0 0 0 1\n2 3\n1\n2\n":                                        "f:1: the circuit has justice or fairness properties, which ask for liveness",
	"aag 1000000000 0 0 0 1000000000\n":                                       "f:2: the file is cut off",
	"aag 2 2 0 1 0 1\n2\n4\n2\n5\ni1 carry in\r\n\nb0 bad\nc\ni0 no\n":        "&{2 [] [2 5]} map[1:carry in] map[1:bad] <nil>",
	"aig 3 2 0 1 1\n6\n\x02\x02o0 y\ncn\x00\x01":                              "&{2 [[4 2]] [6]} map[] map[0:y] <nil>",
	"aag 4 2 0 1 1\n2\n4\n7\n6 2 5\n8 6 3\n":                                  `&{2 [[2 5]] [7]} map[] map[] f:6: warning: "8 6 3" follows the last gate`,
	"aag 1 1 0 0 0\n2\ni0 a\ni1 b\n":                                          "&{1 [] []} map[0:a] map[] f:4: warning:",
	"aag 1 1 0 0 0\n2\ni0 a\ni0 b\n":                                          "&{1 [] []} map[0:a] map[] f:4: warning:",
	".model adder\n":                                                          "f:1: an AIGER file begins with",
}

func TestFilesGiveTheirCircuitOrTheLineAtFault(t *testing.T) {
	for text, want := range files {
		c, err := read(text)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprintf("&{%d %v %v} %v %v %v %v %v %v", c.Inputs, c.Gates, c.Outputs, c.InputNames, c.OutputNames, c.Warning, c.Latches, c.Constraints, c.Properties())
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%q\n got %s\nwant %s", text, got, want)
		}
	}
}

func summary(text string) string {
	c, err := read(text)
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(c.Inputs, c.Latches, c.Constraints, c.Properties(), c.Gates)
}

func FuzzRead(f *testing.F) {
	for text := range files {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		c, err := read(text)
		if err != nil {
			return
		}
		for k, gate := range c.Gates {
			if max(gate[0], gate[1]).Var() > c.Leaves()+k {
				t.Errorf("gate %d stands before an operand: %v", k, c)
			}
		}
		read := slices.Concat(c.Outputs, c.Constraints)
		for _, latch := range c.Latches {
			read = append(read, latch.Next, latch.Reset)
		}
		if slices.ContainsFunc(read, func(l Lit) bool { return l.Var() > c.Vars() }) {
			t.Fatalf("a literal has no variable: %v", c)
		}
		if c.Inputs > 1000 {
			return // the text would be long
		}
		machine := c.Any(c.Properties()...)
		var first, second strings.Builder
		_ = Write(&first, machine, true, nil)
		_ = Write(&second, machine, false, nil)
		if a, b := summary(first.String()), summary(second.String()); a != b || !strings.HasPrefix(a, fmt.Sprint(c.Inputs, c.Latches, c.Constraints, []Lit{machine.Bad})) {
			t.Errorf("%v is read back as %s from text, and as %s from binary", machine, a, b)
		}
	})
}
