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

func edges(in *fileio.Input, warn func(*fileio.Diagnostic)) (*value.List, error) {
	g, err := ReadGraph(in, warn)
	return g.Ends, err
}

func vertices(in *fileio.Input, warn func(*fileio.Diagnostic)) (*value.List, error) {
	g, err := ReadGraph(in, warn)
	if err != nil {
		return nil, err
	}
	return g.Vertices()
}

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
	"":                                       "(warning 0)",
	"# none\n,,\n":                           "(warning 0)",
	"1 2\t-5\n\n+6  −7 300\n":                "1 2 -5 6 -7 300",
	"1,\t2,\t3,,\n":                          "1 2 3",
	"1, 2; 3, 4\n":                           "(warning 1) 1 2 3 4",
	"1,2 300,400 5,6\n":                      "(warning 1) 1 2 300 400 5 6",
	"Loads; all, by day\n3 4\n":              "3 4",
	"n;w\n7;3,0\n8;2,75\n":                   `f:3: "2,75" is not an integer: its comma is a decimal one, since it does not part this file's columns`,
	"7\t950\n8\t2,400\n":                     `f:2: "2,400" may have a decimal mark, or be 2400: save the file with no mark between thousands`,
	"7;2 400\n8;-1\u202f000\u202f000,00\n":   "7 2400 8 -1000000",
	"7\t2 400\n8\t950\n":                     "(warning 1) 7 2400 8 950",
	"7\t2 400\n8\t9 5\n":                     "7 2 400 8 9 5",
	"1,234,567\t1.300,000\t2'500\t1,300.00":  "1234567 1300 2500 1300",
	"\"1,234,567\",\"4,0\"":                  "1234567 4",
	"weight\n3,5\n2,75\n":                    "(warning 2) 3 5 2 75",
	"1,500\n2,000\n":                         "(warning 1) 1 500 2 0",
	"n,w,v\n#REF!,2,3\n":                     `f:2: "#REF!" is not an integer`,
	"1\t#N/A\n":                              `f:1: "#N/A" is not an integer`,
	"n,w,v\n1,,3\n4,,6\n":                    "(warning 0) 1 3 4 6",
	"950\n2,400\n":                           "(warning 2) 950 2 400",
	"n,w\n7,950\n8,2,400\n":                  "(warning 3) 7 950 8 2 400",
	"1,2,3\n4,,6\n":                          "f:2: column 2 is empty here and not in other rows, so the later numbers would shift: fill it",
	";2\n3;4\n":                              "f:1: column 1 is empty here and not in other rows, so the later numbers would shift: fill it",
	"1\t2\n\t4\n":                            "(warning 2) 1 2 4",
	"1,2,\n4,5,6\n":                          "(warning 1) 1 2 4 5 6",
	",1,,2,\n,3,,4,\n":                       "1 2 3 4",
	"# a\n% b\nc 9\n1 # one\nc\n2":           "1 2",
	"sep=;\r\nItems\r\n\r\nsize;cost\r\n3;4": "3 4",
	"\ufeff\"w\",\"v\"\n\"1\",\"2\"\n":       "1 2",
	"5 0 3 0\n7 0 1 0\n":                     "5 0 3 0 7 0 1 0", // it could be an LRAT proof
	"Table 1\n36893488147419103232":          "(warning 1) 36893488147419103232",
	"1 x\n2 3":                               `f:1: "x" is not an integer`,
	"12.0 -1.20e+01 010.0":                   "12 -12 10",
	"1.000":                                  `f:1: "1.000" may have a decimal mark, or be 1000: save the file with no mark between thousands`,
	"w\n1.5":                                 `f:2: "1.5" is not an integer`,
	"\"1,234\"":                              `f:1: "1,234" may have a decimal mark, or be 1234: save the file with no mark between thousands`,
	"1\ntotal":                               `f:2: "total" is not an integer`,
	"only words":                             "f:1: the file has words, and no row of integers",
}

const banner = "%%MatrixMarket matrix coordinate real general\n% a comment\n"

var edgeFiles = map[string]string{
	"":                                    "(warning 0)",
	banner + "3 3 2\n2 1 0.5\n3 1 -2e3\n": "2 1 3 1",
	"%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n": "(warning 2) 2 1",
	banner + "2 2 2\n1 1 4\n2 1 0\n":                                  "(warning 4) (warning 5) 1 1 2 1",
	banner + "2 2 1\n3 1 1\n":                                         "f:4: the header has the vertices 1 to 2, and this edge has another",
	banner + "2 3 1\n1 3 1\n":                                         "f:3: the matrix of a graph is square, and this one has 2 rows and 3 columns",
	"%%MatrixMarket matrix array real general\n1 1\n5\n":              "f:1: a graph is a `matrix coordinate` in Matrix Market's format, and this file is of another kind",
	"\t1\t\t2\n300\t4\n":                                              "1 2 300 4",
	"p\tedge\t\t2\t1\n\te\t1\t\t2\n":                                  "1 2",
	"\tu\tv\n0\t5\t6\n":                                               "5 6",
	"u\tv\tw\n1\t\t9\n":                                               "f:2: an edge needs two ends",
	"4 2\n1 2\n3 4\n":                                                 "(warning 1) 4 2 1 2 3 4",
	"p edge 3 1\ne 1 2\ne 2 1\n":                                      "1 2 2 1",
	"p edge 3 1\ne 1 2\ne 2 3\n":                                      "(warning 1) 1 2 2 3",
	"p edge 3 4\ne 1 2\ne 2 1\n":                                      "(warning 1) 1 2 2 1",
	"1 2 {'w': 3, 'k': 4}\n":                                          "(warning 1) 1 2",
	"0 1\n1 2\n":                                                      "0 1 1 2",
	"from,to\r\n1,2\r\n":                                              "1 2",
	"c a path\np edge 3 2\nn 1 9\ne 1 2\ne 2 3\n":                     "1 2 2 3",
	"p edge 3 0\n":                                                    "",
	"e 1 2\n":                                                         "1 2",
	",u,v\n0,5,6\n1,6,7\n":                                            "5 6 6 7",
	"1 2 a red line\n2 3 0.5\n":                                       "(warning 1) 1 2 2 3",
	"p edge 3 3\ne 1 2\n":                                             "(warning 1) 1 2",
	"p edge 3 1\ne 1 4\n":                                             "f:2: the header has the vertices 1 to 3, and this edge has another",
	"p cnf 3 1\n1 2 0\n":                                              "f:1: the header of a graph is `p edge VERTICES EDGES`",
	"1,2\n3,,4\n":                                                     "f:2: an edge needs two ends",
	"1 2\n3\n":                                                        "f:2: an edge needs two ends",
	"ann bob\nbob cy\ncy ann\n":                                       `f:3: "cy" is not an integer`,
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
	check(edges, edgeFiles)
	check(vertices, map[string]string{
		"9 4\n4 -1\n":           "-1 4 9",
		"p edge 4 1\ne 2 3\n":   "1 2 3 4",
		banner + "3 3 1\n2 1\n": "1 2 3",
	})
}

func FuzzReaders(f *testing.F) {
	for _, files := range []map[string]string{numberFiles, edgeFiles} {
		for text := range files {
			f.Add(text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		read(t, Numbers, text)
		if got := read(t, edges, text); !strings.HasPrefix(got, "f:") && len(strings.Fields(got))%2 != 0 {
			t.Errorf("an edge has one end: %s", got)
		}
	})
}
