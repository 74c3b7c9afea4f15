//go:build unix

// Bddsbench measures the bdds program on instances that it makes itself, and
// prints Markdown tables. Given the path of a peer, it times that on the same
// files in the same run, so that the ratios mean something on any machine.
//
//	go run ./cmd/bddsbench [flags] [TABLE...]
package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// A table is one experiment.
type table struct {
	name, about string
	run         func(*bench)
	onRequest   bool // it takes minutes, and runs only when named
}

var tables = []table{
	{"families", "the paper's four families, text LRAT to a file", (*bench).families, false},
	{"shapes", "other shapes, the same way", (*bench).shapes, false},
	{"writing", "the proof's bytes against the write calls, and --check against /dev/null", (*bench).writing, false},
	{"scripts", "a script against the same scan from classic files", (*bench).scripts, false},
	{"checker", "bdds check on text proofs", (*bench).checker, false},
	{"growth", "time and clauses against n; see -plot", (*bench).growth, false},
	{"gauss", "constraint elimination, with no schedule for bdds", (*bench).gauss, false},
	{"unguided", "solve against the strategy named by hand", (*bench).unguided, false},
	{"input", "reading, parsing and checking at ten times the size", (*bench).input, false},
	{"plain", "queens and a multiplier with no proof, beside BuDDy", (*bench).plain, false},
	{"counting", "bdds count, alone and with the check of its certificate", (*bench).counting, false},
	{"quantified", "quantified formulas beside DepQBF", (*bench).quantified, false},
	{"random", "solve --check on random 3-SAT at the threshold, beside CaDiCaL", (*bench).random, true},
	{"cdcl", "wins and losses beside CaDiCaL", (*bench).cdcl, true},
	{"optima", "constraint files and optima, beside clasp", (*bench).optima, true},
	{"files", "solve --check on formulas from elsewhere, beside Kissat; see -files", (*bench).givenFiles, true},
	{"machines", "bdds verify on a folder of circuits, beside ABC; see -circuits", (*bench).machines, true},
	{"versions", "the four families beside another bdds; see -other", (*bench).versions, true},
	{"records", "the paper's largest instances and larger ones, with --check", (*bench).records, true},
	{"billions", "1,001 pigeons, with --check", (*bench).billions, true},
}

// bench holds what all experiments share.
type bench struct {
	bdds, tbsat, lratCheck, cadical string
	buddy, depqbf, other            string
	clasp                           string
	kissat, pattern, plot           string
	abc, circuits                   string
	runs                            int
	dir                             string // scratch
}

func main() {
	if os.Getenv(measureVariable) != "" {
		measureChild(os.Args[1:])
		return
	}
	var b bench
	flag.StringVar(&b.bdds, "bdds", "", "the bdds `program` (default: built from this checkout)")
	flag.StringVar(&b.tbsat, "tbsat", "", "the tbsat `program`")
	flag.StringVar(&b.lratCheck, "lrat-check", "", "the lrat-check `program`")
	flag.StringVar(&b.cadical, "cadical", "", "the cadical `program`")
	flag.StringVar(&b.clasp, "clasp", "", "the clasp `program`")
	flag.StringVar(&b.kissat, "kissat", "", "the kissat `program`")
	flag.StringVar(&b.pattern, "files", "", "the `pattern` of the formulas for the table files")
	flag.StringVar(&b.buddy, "buddy", "", "the `program` built from plain/buddy.cpp")
	flag.StringVar(&b.other, "other", "", "another bdds `program`, such as the last release")
	flag.StringVar(&b.depqbf, "depqbf", "", "the depqbf `program`")
	flag.StringVar(&b.abc, "abc", "", "the ABC `program`")
	flag.StringVar(&b.circuits, "circuits", "", "the `folder` of AIGER files for the table machines")
	flag.StringVar(&b.plot, "plot", "", "the SVG `file` for the table growth")
	flag.IntVar(&b.runs, "runs", 5, "the best of so many runs counts; runs of over three seconds are not repeated")
	flag.Usage = usage
	flag.Parse()
	for _, name := range flag.Args() {
		if !slices.ContainsFunc(tables, func(t table) bool { return t.name == name }) {
			usage()
			os.Exit(2)
		}
	}

	var err error
	b.dir, err = os.MkdirTemp("", "bddsbench-")
	b.must(err)
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt, syscall.SIGTERM)
	go func() { b.must(fmt.Errorf("%v", <-interrupts)) }()
	if b.bdds == "" {
		b.bdds = b.path("bdds")
		build := exec.Command("go", "build", "-o", b.bdds, "bdds/cmd/bdds")
		build.Stderr = os.Stderr
		b.must(build.Run())
	}
	for _, t := range tables {
		if slices.Contains(flag.Args(), t.name) || flag.NArg() == 0 && !t.onRequest {
			fmt.Printf("## %s: %s\n\n", t.name, t.about)
			t.run(&b)
			fmt.Println()
		}
	}
	b.must(os.RemoveAll(b.dir))
}

func usage() {
	fmt.Fprintln(os.Stderr, "usage: bddsbench [flags] [TABLE...]")
	flag.PrintDefaults()
	fmt.Fprintln(os.Stderr, "tables (those with * run only when named):")
	for _, t := range tables {
		if t.onRequest {
			t.name += "*"
		}
		fmt.Fprintf(os.Stderr, "  %-10s %s\n", t.name, t.about)
	}
}

// must ends the benchmark on an error, and takes its gigabytes along.
func (b *bench) must(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "bddsbench:", err)
		_ = os.RemoveAll(b.dir)
		os.Exit(1)
	}
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

func header(titles ...string) {
	row(titles...)
	fmt.Println("| ---" + strings.Repeat(" | ---:", len(titles)-1) + " |")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

// absent stands where a peer was not given.
const absent = "-"

func seconds(r result) string {
	switch {
	case r.Seconds == 0:
		return absent
	case r.Seconds >= 10:
		return fmt.Sprintf("%.1f", r.Seconds)
	}
	return fmt.Sprintf("%.3f", r.Seconds)
}

func megabytes(r result) string { return fmt.Sprintf("%.0f", float64(r.Bytes)/1e6) }

func millions(r result) string {
	if r.clauses == 0 {
		return absent
	}
	return fmt.Sprintf("%.2f M", r.clauses/1e6)
}

func ratio(a, b float64) string {
	switch {
	case a == 0 || b == 0:
		return absent
	case a/b >= 10:
		return fmt.Sprintf("%.0f", a/b)
	}
	return fmt.Sprintf("%.2f", a/b)
}
