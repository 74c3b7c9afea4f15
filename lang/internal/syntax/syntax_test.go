package syntax

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// fewCommands is the vocabulary of the tests.
type fewCommands struct{}

func (fewCommands) IsCommand(name string) bool {
	return name == "clause" || name == "include" || name == "i" || name == "c"
}
func (fewCommands) Yields(string) bool          { return false }
func (fewCommands) Binds(string) bool           { return false }
func (fewCommands) Defining(string)             {}
func (fewCommands) NotCommand(name *Name) error { return &Error{name.At, "no command", ""} }

func parseAll(text string) (stmts []Stmt, err error) {
	file, err := new(FileSet).Add("test", ".", text, 1)
	if err != nil {
		return nil, err
	}
	for parser := NewParser(file, fewCommands{}); ; {
		stmt, err := parser.Next()
		if stmt == nil || err != nil {
			return stmts, err
		}
		stmts = append(stmts, stmt)
	}
}

// shown writes an expression with all its parentheses.
func shown(e Expr) string {
	switch e := e.(type) {
	case *Name:
		return e.Text
	case *Number:
		return fmt.Sprint(e.Value)
	case *Variable:
		return fmt.Sprint("$", e.Number)
	case *String:
		return Quote(e.Value)
	case *Unary:
		return fmt.Sprintf("(%s@%d %s)", e.Op, e.At, shown(e.X))
	case *Index:
		return shown(e.X) + "[" + shown(e.Args[0]) + "]"
	case *Comprehension:
		return fmt.Sprintf("%s for %d names in %s", shown(e.Item), len(e.Tails[0].Vars), shown(e.Tails[0].X))
	case *Chain:
		text := shown(e.First)
		for _, link := range e.Links {
			text += fmt.Sprintf(" %s %s", link.Op, shown(link.X))
		}
		return "(" + text + ")"
	}
	return "?"
}

func TestStatementsAreReadAsMeant(t *testing.T) {
	for text, want := range map[string]string{
		"!a & -x[1] - -2":             "((!@1 a) & ((-@6 x[1]) - (-@14 2)))",
		"clause a -b !c --d -$7":      "clause a (-@10 b) (!@13 c) (-@16 (-@17 d)) (-@20 $7)",
		"not a | b in 1..n":           "(not@1 ((a | b) in (1 .. n)))",
		"c in L":                      "(c in L)",
		"c not in\n L":                "(c not in L)",
		"i in the first column":       `i "in the first column"`,
		"i not in use":                `i "not in use"`,
		"clause u for u, v in E":      "clause u for 2 names in E",
		`include "f" n=8, k = -n m=1`: `include "f" n=8 k=(-@22 n) m=1`,
		"for u, -v in E {}":           "8: a name is needed here, with no sign",
		"a in b in c":                 "8: comparisons cannot be chained",
		"f(a !b)":                     "5: unexpected `!`",
		"$n":                          "1: `$` stands before the number of a variable, as in `$7`; a name needs none",
	} {
		stmts, err := parseAll(text)
		var got string
		if mistake, ok := errors.AsType[*Error](err); ok {
			got = fmt.Sprintf("%d: %s", mistake.At, mistake.Message)
		} else if c, ok := stmts[0].(*Command); ok {
			got = c.Name
			for _, arg := range c.Args {
				got += " " + shown(arg)
			}
			for _, setting := range c.Settings {
				got += " " + setting.Name.Text + "=" + shown(setting.Value)
			}
		} else {
			got = shown(stmts[0].(*Show).X)
		}
		if got != want {
			t.Errorf("%q\n got %s\nwant %s", text, got, want)
		}
	}
}

// BenchmarkGenerated parses 10,000 statements, about 1 MB, whose lengths and signs are random.
func BenchmarkGenerated(b *testing.B) {
	for _, style := range []struct{ name, statement, literal, sign, between string }{
		{"cubes", "f = f | (%s)\n", "v%d", "!", " & "},
		{"indexed", "f = f & (%s)\n", "x[%d]", "-", " | "},
		{"clauses", "clause %s\n", "%d", "-", " "},
	} {
		random := rand.New(rand.NewPCG(1, 1))
		var script strings.Builder
		for range 10_000 {
			literals := make([]string, 8+random.IntN(14))
			for i := range literals {
				literals[i] = style.sign[:random.IntN(2)] + fmt.Sprintf(style.literal, 1+random.IntN(99))
			}
			fmt.Fprintf(&script, style.statement, strings.Join(literals, style.between))
		}
		b.Run(style.name, func(b *testing.B) {
			b.SetBytes(int64(script.Len()))
			for b.Loop() {
				if _, err := parseAll(script.String()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
