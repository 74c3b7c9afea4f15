package datafile

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"bdds/lang/internal/value"
	"bdds/proofout/fileio"
)

type reader func(*fileio.Input, func(*fileio.Diagnostic)) (*value.List, error)

// read gives the warnings, and then the integers or the error.
func read(t *testing.T, parse reader, text string) string {
	var words []string
	in, err := fileio.NewInput(t.Context(), "f", strings.NewReader(text), fileio.RoleData)
	if err != nil {
		return err.Error()
	}
	list, err := parse(in, func(d *fileio.Diagnostic) { words = append(words, fmt.Sprintf("(warning %d)", d.Line)) })
	if d, ok := errors.AsType[*fileio.Diagnostic](err); ok {
		return d.Error()
	} else if err != nil {
		t.Fatalf("an error with no place: %v", err)
	}
	for n := range list.All() {
		words = append(words, n.Big().String())
	}
	return strings.Join(words, " ")
}

var numberFiles = map[string]string{
	"":                                       "",
	"1 2,3;4\t-5\n\n+6 , −7,,":               "1 2 3 4 -5 6 -7",
	"# a\n% b\nc 9\n1 # one\nc\n2":           "1 2",
	"sep=;\r\nItems\r\n\r\nsize;cost\r\n3;4": "3 4",
	"\ufeff\"w\",\"v\"\n\"1\",\"2\"\n":       "1 2",
	"5 0 3 0\n7 0 1 0\n":                     "5 0 3 0 7 0 1 0", // it could be an LRAT proof
	"Table 1\n36893488147419103232":          "(warning 1) 36893488147419103232",
	"1 x\n2 3":                               `f:1: "x" is not an integer`,
	"12.0 -1.20e+01 010.0":                   "12 -12 10",
	"1.000":                                  `f:1: "1.000" is not an integer`,
	"w\n1.5":                                 `f:2: "1.5" is not an integer`,
	"\"1,234\"":                              `f:1: "\"1" is not an integer`,
	"1\ntotal":                               `f:2: "total" is not an integer`,
	"only words":                             "f:1: the file has words, and no row of integers",
}

var edgeFiles = map[string]string{
	"0 1\n1 2\n":         "0 1 1 2",
	"from,to\r\n1,2\r\n": "1 2",
	"c a path\np edge 3 2\nn 1 9\ne 1 2\ne 2 3\n": "1 2 2 3",
	"p edge 3 0\n":              "",
	"e 1 2\n":                   "1 2",
	",u,v\n0,5,6\n1,6,7\n":      "5 6 6 7",
	"1 2 a red line\n2 3 0.5\n": "(warning 1) 1 2 2 3",
	"p edge 3 3\ne 1 2\n":       "(warning 1) 1 2",
	"p edge 3 1\ne 1 4\n":       "f:2: the header has the vertices 1 to 3, and this edge has another",
	"p cnf 3 1\n1 2 0\n":        "f:1: the header of a graph is `p edge VERTICES EDGES`",
	"1,2\n3,,4\n":               "f:2: an edge needs two ends",
	"1 2\n3\n":                  "f:2: an edge needs two ends",
	"ann bob\nbob cy\ncy ann\n": `f:3: "cy" is not an integer`,
}

func TestFilesGiveTheirIntegersOrTheLineAtFault(t *testing.T) {
	check := func(parse reader, files map[string]string) {
		for text, want := range files {
			if got := read(t, parse, text); got != want {
				t.Errorf("%q\n got %s\nwant %s", text, got, want)
			}
		}
	}
	check(Numbers, numberFiles)
	check(Edges, edgeFiles)
}

func FuzzReaders(f *testing.F) {
	for _, files := range []map[string]string{numberFiles, edgeFiles} {
		for text := range files {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		read(t, Numbers, text)
		if got := read(t, Edges, text); !strings.HasPrefix(got, "f:") && len(strings.Fields(got))%2 != 0 {
			t.Errorf("an edge has one end: %s", got)
		}
	})
}
