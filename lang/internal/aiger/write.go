package aiger

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"strings"

	"bdds/bddcore"
)

// Write saves a circuit with one bad state, as text or in binary. name, which may be nil, gives those of its inputs and latches by variable.
func Write(out io.Writer, c *bddcore.Circuit, text bool, name func(v int) string) error {
	w, form := bufio.NewWriter(out), "aig"
	if text {
		form = "aag"
	}
	fmt.Fprintln(w, form, c.Vars(), c.Inputs, len(c.Latches), 0, len(c.Gates), 1, len(c.Constraints))
	for v := 1; text && v <= c.Inputs; v++ {
		fmt.Fprintln(w, 2*v)
	}
	for i, latch := range c.Latches {
		if text {
			fmt.Fprint(w, 2*(c.Inputs+1+i), " ")
		}
		if latch.Reset == 0 {
			fmt.Fprintln(w, latch.Next)
		} else {
			fmt.Fprintln(w, latch.Next, latch.Reset)
		}
	}
	for _, l := range append([]Lit{c.Bad}, c.Constraints...) {
		fmt.Fprintln(w, l)
	}
	for i, operands := range c.Gates {
		own, left, right := Lit(2*(c.Leaves()+1+i)), max(operands[0], operands[1]), min(operands[0], operands[1])
		if text {
			fmt.Fprintln(w, own, left, right)
		} else {
			_, _ = w.Write(binary.AppendUvarint(binary.AppendUvarint(w.AvailableBuffer(), uint64(own-left)), uint64(left-right))) // Flush reports a failure
		}
	}
	for v := 1; name != nil && v <= c.Leaves(); v++ {
		if c.IsLatch(v) && name(v) != "" {
			fmt.Fprintf(w, "l%d %s\n", v-c.Inputs-1, name(v))
		} else if name(v) != "" {
			fmt.Fprintf(w, "i%d %s\n", v-1, name(v))
		}
	}
	return w.Flush()
}

// WriteTrace saves a run that ends in the bad state of this number.
func WriteTrace(out io.Writer, c *bddcore.Circuit, bad int, run []bddcore.Frame) error {
	w := bufio.NewWriter(out)
	fmt.Fprintf(w, "1\nb%d\n%s\n", bad, word(run[0][c.Inputs+1:]))
	for _, frame := range run {
		fmt.Fprintln(w, word(frame[1:c.Inputs+1]))
	}
	fmt.Fprintln(w, ".")
	return w.Flush()
}

func word(bits []bool) string {
	var b strings.Builder
	for _, bit := range bits {
		if bit {
			b.WriteByte('1')
		} else {
			b.WriteByte('0')
		}
	}
	return b.String()
}
