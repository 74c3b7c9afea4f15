//go:build unix

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// result is what one run of a program took.
type result struct {
	Seconds   float64 // on the wall clock
	Processor float64 // seconds, on all cores
	Bytes     int64   // peak resident memory
	Output    string
	clauses   float64
}

// A child's peak memory starts at its parent's. So each program is started by
// a fresh copy of this one, which this variable tells to do only that.
const measureVariable = "BDDSBENCH_MEASURE"

func measureChild(command []string) {
	child := exec.Command(command[0], command[1:]...)
	start := time.Now()
	output, err := child.CombinedOutput()
	r := result{Seconds: time.Since(start).Seconds(), Output: string(output)}
	if exit := (*exec.ExitError)(nil); err != nil && !errors.As(err, &exit) {
		r.Output = err.Error()
	} else if usage, ok := child.ProcessState.SysUsage().(*syscall.Rusage); ok {
		r.Processor = (child.ProcessState.UserTime() + child.ProcessState.SystemTime()).Seconds()
		if r.Bytes = int64(usage.Maxrss); runtime.GOOS != "darwin" { //nolint:unconvert // it has 32 bits on some systems
			r.Bytes *= 1024
		}
	}
	_ = json.NewEncoder(os.Stdout).Encode(r) // the parent notices a failure
}

// measure returns the fastest of some runs, each of which must print want.
func (b *bench) measure(want string, command ...string) (best result) {
	self, err := os.Executable()
	b.must(err)
	for range max(b.runs, 1) {
		// Every run writes a new file, and none pays for dropping the last one's.
		if strings.Contains(strings.Join(command, " "), "-o "+b.proof()) {
			b.must(os.RemoveAll(b.proof()))
		}
		parent := exec.Command(self, command...)
		parent.Env = append(os.Environ(), measureVariable+"=1")
		report, err := parent.Output()
		b.must(err)
		var r result
		b.must(json.Unmarshal(report, &r))
		if !strings.Contains(r.Output, want) {
			b.must(fmt.Errorf("%s did not print %q:\n%.2000s", strings.Join(command, " "), want, r.Output))
		}
		if best.Seconds == 0 || r.Seconds < best.Seconds {
			best = r
		}
		if r.Seconds > 3 {
			break
		}
	}
	return best
}

func (b *bench) proof() string { return b.path("proof.lrat") }

const unsat = "s UNSATISFIABLE"

// ours runs bdds.
func (b *bench) ours(want string, args ...string) result {
	r := b.measure(want, append(append([]string{b.bdds}, args...), "--stats", b.path("stats.json"))...)
	text, err := os.ReadFile(b.path("stats.json"))
	b.must(err)
	var stats struct {
		Clauses float64 `json:"proof_clauses"`
	}
	b.must(json.Unmarshal(text, &stats))
	r.clauses = stats.Clauses
	return r
}

// solve has bdds refute a formula.
func (b *bench) solve(files []string, flags ...string) result {
	return b.ours(unsat, append(append([]string{"solve"}, files...), flags...)...)
}

// peer has tbsat write a text proof.
func (b *bench) peer(files []string) result {
	if b.tbsat == "" {
		return result{}
	}
	r := b.measure("UNSATISFIABLE", append([]string{b.tbsat, "-v", "1", "-o", b.proof()}, files...)...)
	if total := regexp.MustCompile(`Total clauses: (\d+)`).FindStringSubmatch(r.Output); total != nil {
		r.clauses, _ = strconv.ParseFloat(total[1], 64)
	}
	return r
}

// plainWrite times nothing but writing as many bytes as the last proof has, to a new file.
func (b *bench) plainWrite() (best result) {
	info, err := os.Stat(b.proof())
	b.must(err)
	block := make([]byte, 256<<10)
	for range max(b.runs, 1) {
		b.must(os.Remove(b.proof()))
		start := time.Now()
		file, err := os.Create(b.proof())
		b.must(err)
		for left := info.Size(); left > 0; left -= int64(len(block)) {
			_, err := file.Write(block[:min(left, int64(len(block)))])
			b.must(err)
		}
		b.must(file.Close())
		if took := time.Since(start).Seconds(); best.Seconds == 0 || took < best.Seconds {
			best = result{Seconds: took, Bytes: info.Size()}
		}
	}
	return best
}
