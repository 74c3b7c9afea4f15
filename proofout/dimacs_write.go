package proofout

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
)

// maxNameRunes keeps a comment under the 1,000 bytes that other tools allow.
const maxNameRunes = 200

// WriteDIMACS writes f as strict DIMACS or QDIMACS, which every checker reads alike.
// If name is not nil, each variable for which it returns a name gets a comment
// `c NUMBER NAME` before the header.
func WriteDIMACS(w io.Writer, f Formula, name func(Var) string) error {
	out := bufio.NewWriterSize(w, 1<<16) // keeps its first error for Flush
	for v := 1; name != nil && v <= f.NumVars(); v++ {
		if text := name(Var(v)); text != "" {
			fmt.Fprintf(out, "c %d %.*s\n", v, maxNameRunes, safeInComment(text))
		}
	}
	fmt.Fprintf(out, "p cnf %d %d\n", f.NumVars(), f.Len())
	writePrefix(out, f.prefix)
	for i := range f.Len() {
		line := out.AvailableBuffer()
		for _, l := range f.Clause(ClauseID(i + 1)) {
			line = append(strconv.AppendInt(line, int64(l), 10), ' ')
		}
		if _, err := out.Write(append(line, '0', '\n')); err != nil {
			return err
		}
	}
	return out.Flush()
}

// safeInComment keeps a name on its line, and keeps drat-trim from taking it for
// the header.
func safeInComment(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, strings.ReplaceAll(name, "cnf", "CNF"))
}
