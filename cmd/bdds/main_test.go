//go:build unix

package main

import (
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

// The tests run their own binary as the program, so that signals, pipes and limits are real.
const actAsProgram = "BDDS_TEST_ACT_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(actAsProgram) != "" {
		main()
	}
	os.Exit(m.Run())
}

// patience is how long a test waits for what should come at once, before it calls that a hang.
const patience = time.Minute

const (
	unsatCNF = "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n"
	satCNF   = "p cnf 3 2\n1 2 0\n-1 0\n"

	// endless says that it has begun, and then never ends.
	endless = "var a; clause a; print \"begun\"\nwhile true { }\n"
	// explosive builds a BDD of 2^40 nodes.
	explosive = "var u[1..40] v[1..40]; clause u[1]\nf = any([u[i] & v[i] for i in 1..40])\n"
)

// A folder is the working, home and temporary folder of the runs in one test.
type folder struct {
	*testing.T
	path string
}

func newFolder(t *testing.T, namesAndTexts ...string) folder {
	t.Parallel()
	f := folder{t, t.TempDir()}
	for pair := range slices.Chunk(namesAndTexts, 2) {
		f.write(pair[0], pair[1])
	}
	return f
}

func (f folder) must(err error) {
	f.Helper()
	if err != nil {
		f.Fatal(err)
	}
}

func (f folder) write(name, text string) {
	f.must(os.WriteFile(filepath.Join(f.path, name), []byte(text), 0o600))
}

func (f folder) read(name string) string {
	f.Helper()
	text, err := os.ReadFile(filepath.Join(f.path, name))
	f.must(err)
	return string(text)
}

func (f folder) statistics(name string) (stats statistics) {
	f.Helper()
	f.must(json.Unmarshal([]byte(f.read(name)), &stats))
	return stats
}

// holdsOnly fails if a run has left any other file behind.
func (f folder) holdsOnly(want ...string) {
	f.Helper()
	entries, err := os.ReadDir(f.path)
	f.must(err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if slices.Sort(want); !slices.Equal(names, want) {
		f.Errorf("the folder holds %q, want %q", names, want)
	}
}

// command prepares a line for the shell, in which `bdds` becomes the program.
func (f folder) command(line string) *exec.Cmd {
	self, err := os.Executable()
	f.must(err)
	ctx, cancel := context.WithTimeout(f.Context(), patience)
	f.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, "sh", "-c", `bdds() { exec "$0" "$@"; }; `+line, self)
	cmd.Dir, cmd.WaitDelay = f.path, time.Second
	cmd.Env = []string{
		actAsProgram + "=1", "HOME=" + f.path, "TMPDIR=" + f.path, "TERM=xterm", "PATH=" + os.Getenv("PATH"),
		"GOCOVERDIR=" + f.TempDir(), "GORACE=atexit_sleep_ms=0",
	}
	return cmd
}

// An answer is what a run gave.
type answer struct {
	*testing.T
	line, out, err string
	status         int
}

func (f folder) run(line string, status int) answer {
	f.Helper()
	var out, err strings.Builder
	cmd := f.command(line)
	cmd.Stdout, cmd.Stderr = &out, &err
	_ = cmd.Run() // the status tells
	return answer{f.T, line, out.String(), err.String(), cmd.ProcessState.ExitCode()}.exits(status)
}

func (a answer) expect(holds bool, wanted string, what ...any) answer {
	a.Helper()
	if !holds {
		a.Errorf("%s\nwanted %s %v; got status %d\n--- out\n%.2000s--- err\n%.2000s", a.line, wanted, what, a.status, a.out, a.err)
	}
	return a
}

func (a answer) exits(status int) answer {
	a.Helper()
	return a.expect(a.status == status, "status", status).expect(!strings.Contains(a.err, "goroutine "), "no trace")
}

// prints matches standard output with a pattern, in which ^ and $ stand for a line's ends.
func (a answer) prints(pattern string) answer {
	a.Helper()
	return a.expect(regexp.MustCompile("(?m)"+pattern).MatchString(a.out), "on standard output", pattern)
}

func (a answer) complains(pattern string) answer {
	a.Helper()
	return a.expect(regexp.MustCompile("(?m)"+pattern).MatchString(a.err), "on standard error", pattern)
}

// says checks the `s` lines: just these, or none.
func (a answer) says(verdicts ...string) answer {
	a.Helper()
	return a.expect(slices.Equal(regexp.MustCompile(`(?m)^s .*`).FindAllString(a.out, -1), verdicts), "the verdicts", verdicts)
}

// BenchmarkStart times the real program from its start to the end of an empty session.
func BenchmarkStart(b *testing.B) {
	program := filepath.Join(b.TempDir(), "bdds")
	if out, err := exec.Command("go", "build", "-o", program, ".").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	for b.Loop() {
		if err := exec.Command(program).Run(); err != nil {
			b.Fatal(err)
		}
	}
}
