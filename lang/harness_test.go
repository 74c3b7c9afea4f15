package lang_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"bdds/lang"
)

var update = flag.Bool("update", false, "rewrite the transcripts and the reference page")

// A bench is a session whose proof is checked, and whose results are kept as plain text.
type bench struct {
	*lang.Session
	t        testing.TB
	shown    strings.Builder
	statuses bool // show status lines too
	last     lang.Status
}

func newBench(t testing.TB, opts lang.Options) *bench {
	t.Helper()
	b := &bench{t: t}
	opts.Check, opts.Output = true, b.show
	var err error
	if b.Session, err = lang.NewSession(opts); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(b.Close)
	return b
}

var times = regexp.MustCompile(`\d+\.\d+ m?s`)

func (b *bench) show(r lang.Result) {
	switch r := r.(type) {
	case lang.Text:
		for _, line := range r.Lines {
			fmt.Fprintln(&b.shown, times.ReplaceAllString(line.String(), "TIME"))
		}
	case lang.Table:
		for _, row := range r.Rows {
			cells := make([]string, len(row))
			for i, cell := range row {
				cells[i] = times.ReplaceAllString(cell.String(), "TIME")
			}
			fmt.Fprintln(&b.shown, strings.TrimRight(strings.Join(cells, " | "), " |"))
		}
	case lang.Status:
		if b.last = r; b.statuses {
			fmt.Fprintln(&b.shown, strings.Join(append([]string{fmt.Sprintf("#%d %d nodes, %d used", r.Depth, r.Nodes, r.Used)}, r.Notes...), "; "))
		}
	case lang.Verdict, lang.QuantifiedVerdict:
		fmt.Fprintln(&b.shown, "s", r)
	case lang.Warning:
		fmt.Fprintln(&b.shown, r.Text)
	}
}

// take returns what was shown since it was last called.
func (b *bench) take() string {
	defer b.shown.Reset()
	return b.shown.String()
}

func (b *bench) eval(text string) error {
	return b.Eval(b.t.Context(), lang.Input{File: "in", Line: 1, Text: text})
}

// must types text at the prompt, and returns what it shows.
func (b *bench) must(text string) string {
	b.t.Helper()
	if err := b.eval(text); err != nil {
		b.t.Fatalf("%s: %v", text, err)
	}
	return b.take()
}

// finish ends the session; a whole proof must have passed the checker.
func (b *bench) finish() lang.Summary {
	b.t.Helper()
	summary, err := b.Finish(b.t.Context())
	if err != nil || summary.Verified != (summary.Verdict.Refutes() || summary.Quantified && summary.Verdict == lang.Satisfiable) {
		b.t.Fatalf("finishing: %v, %+v", err, summary)
	}
	return summary
}

// inFolder moves the test into a new folder that holds these files: a name, its text, and so on.
func inFolder(t testing.TB, files ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for i := 0; i < len(files); i += 2 {
		putFile(t, files[i], files[i+1])
	}
}

func putFile(t testing.TB, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
		t.Fatal(err)
	}
}

func fileText(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// runText runs a script in the working folder, and returns what it shows.
func runText(t testing.TB, text string, opts lang.Options) (string, lang.Summary, error) {
	t.Helper()
	putFile(t, "main.bdds", text)
	return runFile(t, "main.bdds", opts)
}

func runFile(t testing.TB, path string, opts lang.Options) (string, lang.Summary, error) {
	t.Helper()
	b := newBench(t, opts)
	err := b.RunScript(t.Context(), path)
	return b.take(), b.finish(), err
}

// compareWithFile fails unless the file holds got; under -update it rewrites the file.
func compareWithFile(t *testing.T, path, got string) {
	t.Helper()
	if *update {
		putFile(t, path, got)
	}
	want, have := strings.Split(fileText(t, path), "\n"), strings.Split(got, "\n")
	for i := range max(len(want), len(have)) {
		if i >= len(want) || i >= len(have) || want[i] != have[i] {
			t.Fatalf("%s:%d differs (-update rewrites it); from there on we get\n%s", path, i+1, strings.Join(have[min(i, len(have)):min(i+5, len(have))], "\n"))
		}
	}
}
