package aiger

import "bdds/bddcore"

// A definition is a line of a text file that gives a variable, or uses one as an output or a next value.
type definition struct {
	line     int
	operands []Lit // none for an input or a latch
	renamed  Lit   // its literal in the Circuit, or 0 while that is not known
	open     bool  // its operands are being renamed
}

// A netlist is a text file's circuit, whose gates may stand in any order and leave gaps in the numbers.
type netlist struct {
	*reader
	variables map[int]*definition
	Circuit
}

func (r *reader) textCircuit(h header) (*Circuit, error) {
	n := &netlist{reader: r, variables: map[int]*definition{}}
	var gates, outputs []*definition
	for i := range int64(h.inputs) + int64(h.latches) + int64(h.outputs) + int64(h.constraints) + int64(h.gates) {
		var lit, left, right Lit
		var err error
		switch d := new(definition); {
		case i < int64(h.inputs):
			if err = r.literals("an input", &lit); err == nil {
				n.Inputs++
				d.renamed = Lit(2 * n.Inputs)
				err = n.define(lit, d)
			}
		case len(n.Latches) < h.latches:
			var latch bddcore.Latch
			if latch, err = r.latch(h, &lit); err == nil {
				if d.renamed = Lit(2*n.Leaves() + 2); latch.Reset == lit {
					latch.Reset = d.renamed
				}
				n.Latches, outputs = append(n.Latches, latch), append(outputs, &definition{line: r.line, operands: []Lit{latch.Next}})
				err = n.define(lit, d)
			}
		case len(outputs)-h.latches < h.outputs+h.constraints:
			err = r.literals(h.output(len(outputs)-h.latches), &lit)
			d.line, d.operands, outputs = r.line, []Lit{lit}, append(outputs, d)
		default:
			if err = r.literals("a gate", &lit, &left, &right); err == nil {
				d.operands, gates = []Lit{left, right}, append(gates, d)
				err = n.define(lit, d)
			}
		}
		if err != nil {
			return nil, err
		}
	}
	end := r.line
	for _, d := range append(gates, outputs...) {
		if err := n.place(d); err != nil {
			return nil, err
		}
	}
	// The next values were placed as the first outputs.
	for i := range n.Latches {
		n.Latches[i].Next = n.Outputs[i]
	}
	r.line, n.Outputs = end, n.Outputs[h.latches:]
	return &n.Circuit, nil
}

func (n *netlist) define(lit Lit, d *definition) error {
	if lit.Negated() || lit == 0 {
		return n.errorf("an input, a latch or a gate has an even literal from 2 on, and this is %d", lit)
	}
	if earlier := n.variables[lit.Var()]; earlier != nil {
		return n.errorf("literal %d is defined in line %d already", lit, earlier.line)
	}
	d.line, n.variables[lit.Var()] = n.line, d
	return nil
}

// place appends a gate or an output to the Circuit, after the gates that it depends on.
// It keeps a stack of its own, as a circuit may be millions of gates deep.
func (n *netlist) place(root *definition) error {
	for stack := []*definition{root}; len(stack) > 0; {
		d := stack[len(stack)-1]
		if d.renamed != 0 || d.open {
			stack = stack[:len(stack)-1]
			n.finish(d)
			continue
		}
		d.open, n.line = true, d.line
		for _, lit := range d.operands {
			switch operand := n.variables[lit.Var()]; {
			case lit.Var() == 0:
			case operand == nil:
				return n.errorf("literal %d is no input, latch or gate", lit)
			case operand.open:
				return n.errorf("the circuit is cyclic: literal %d depends on itself", lit&^1)
			default:
				stack = append(stack, operand)
			}
		}
	}
	return nil
}

func (n *netlist) finish(d *definition) {
	rename := func(lit Lit) Lit {
		if lit.Var() == 0 {
			return lit
		}
		return n.variables[lit.Var()].renamed | lit&1
	}
	switch d.open = false; {
	case d.renamed != 0:
	case len(d.operands) == 1:
		n.Outputs = append(n.Outputs, rename(d.operands[0]))
	default:
		n.Gates = append(n.Gates, [2]Lit{rename(d.operands[0]), rename(d.operands[1])})
		d.renamed = Lit(2 * n.Vars())
	}
}
