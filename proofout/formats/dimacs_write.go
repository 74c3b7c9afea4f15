package formats

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"bdds/proofout/cnf"
)

// maxNameRunes keeps a comment under the 1,000 bytes that other tools allow.
const maxNameRunes = 200

// WriteDIMACS writes f as strict DIMACS or QDIMACS, which every checker reads alike.
// If name is not nil, each variable for which it returns a name gets a comment
// `c NUMBER NAME` before the header.
func WriteDIMACS(w io.Writer, f cnf.Formula, name func(cnf.Var) string) error {
	out := bufio.NewWriterSize(w, 1<<16) // keeps its first error for Flush
	for v := 1; name != nil && v <= f.NumVars(); v++ {
		if text := name(cnf.Var(v)); text != "" {
			fmt.Fprintf(out, "c %d %.*s\n", v, maxNameRunes, safeInComment(text))
		}
	}
	fmt.Fprintf(out, "p cnf %d %d\n", f.NumVars(), f.Len())
	writePrefix(out, f.Prefix())
	for i := range f.Len() {
		line := out.AvailableBuffer()
		for _, l := range f.Clause(cnf.ClauseID(i + 1)) {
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

// writePrefix writes lines that alternate and are not empty, as strict QDIMACS wants.
func writePrefix(out *bufio.Writer, prefix []cnf.Block) {
	open := "" // the letter of the line that is being written
	for _, b := range prefix {
		letter := "e"
		if b.Universal {
			letter = "a"
		}
		for _, v := range b.Vars {
			line := out.AvailableBuffer()
			if open != letter && open != "" {
				line = append(line, " 0\n"...)
			}
			if open != letter {
				line, open = append(line, letter...), letter
			}
			_, _ = out.Write(strconv.AppendInt(append(line, ' '), int64(v), 10)) // Flush has the error
		}
	}
	if open != "" {
		_, _ = out.WriteString(" 0\n")
	}
}
