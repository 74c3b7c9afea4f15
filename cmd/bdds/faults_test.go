//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"
)

func TestLimitsEndWithUnknownAndKeepAnEarlierProof(t *testing.T) {
	f := newFolder(t, "endless.bdds", endless, "explosive.bdds", explosive, "p.lrat", "earlier")
	f.run("bdds run chess -D n=20 --write-cnf chess.cnf", 0)
	for _, c := range []struct {
		call, reason string
		status       int
	}{
		{"run endless.bdds --timeout 0.2", "time limit", 1},
		{"run explosive.bdds --max-nodes 5000", "node", 1},
		{"run explosive.bdds --max-memory 64M", "memory", 1},
		{"run chess --max-steps 100", "step", 1},
		{"solve chess.cnf --mode linear --max-nodes 100", "node", 0},
		{"solve chess.cnf -b -c 3000", "clause", 0},
	} {
		f.run("bdds "+c.call+" --proof p.lrat --stats s.json", c.status).
			says("s UNKNOWN").prints("^c stopped: .*" + c.reason).prints(`^c [1-9][\d,]* variable`).prints("^c .*p.lrat")
		if stats := f.statistics("s.json"); stats.Result != "unknown" || !strings.Contains(stats.Stopped, c.reason) || f.read("p.lrat") != "earlier" {
			t.Errorf("%s: the statistics are %+v, and the proof is %.20q", c.call, stats, f.read("p.lrat"))
		}
	}
	f.run("bdds solve chess.cnf --mode linear --seed 1 -v 3 -t 1", 0).prints(`^c so far: 760 variables`).says("s UNKNOWN")
	f.run("bdds run endless.bdds -q --timeout 0.1", 1).prints(`\As UNKNOWN\n\z`).complains("time limit")
	f.holdsOnly("chess.cnf", "endless.bdds", "explosive.bdds", "p.lrat", "s.json")
}

func TestBlowUpUnderUlimitEndsInAMessage(t *testing.T) {
	info, _ := debug.ReadBuildInfo()
	if runtime.GOOS != "linux" || slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("needs Linux's ulimit, and the race detector does not start under one")
	}
	f := newFolder(t, "explosive.bdds", explosive)
	for _, limit := range []string{"-d 300000", "-v 1550000"} {
		f.run("ulimit "+limit+"; bdds run explosive.bdds", 1).says("s UNKNOWN").prints("^c stopped: .*memory")
		f.run("ulimit "+limit+"; bdds run explosive.bdds --max-memory 9G", 1).complains("so the limit is").prints("^c stopped: .*memory")
	}
	f.run("ulimit -d 900000; bdds run pigeon -D n=2 --max-memory 600M", 0).complains("may crash")
}

func TestLimitAtThePromptEndsOnlyTheCommand(t *testing.T) {
	f := newFolder(t, "time", "k = 1\nwhile true { k = 2 }\nprint \"k is\" k\n", "memory", explosive+"print size(any([u[i] & v[i] for i in 1..9]))\n")
	f.run("bdds --timeout 0.3 < time", 1).complains("time limit").prints("^k is 1$").says()
	f.run("bdds --max-memory 64M < memory", 1).complains("memory").prints("^1022$").says()
}

// signalled starts a run, and sends it a signal once it has printed a line that begins with "begun".
func (f folder) signalled(line string, signal os.Signal) answer {
	f.Helper()
	var complaints strings.Builder
	cmd := f.command(line)
	cmd.Stderr = &complaints
	pipe, err := cmd.StdoutPipe()
	f.must(err)
	f.must(cmd.Start())
	out := bufio.NewReader(pipe)
	for line := ""; !strings.HasPrefix(line, "begun"); {
		line, err = out.ReadString('\n')
		f.must(err)
	}
	f.must(cmd.Process.Signal(signal))
	rest, _ := io.ReadAll(out)
	_ = cmd.Wait() // the status tells
	return answer{f.T, line, string(rest), complaints.String(), cmd.ProcessState.ExitCode()}.exits(exitFailure)
}

func TestSignalsEndWithUnknownAndLeaveNothing(t *testing.T) {
	f := newFolder(t, "endless.bdds", endless, "p.lrat", "earlier")
	for name, signal := range map[string]os.Signal{"SIGINT": syscall.SIGINT, "SIGTERM": syscall.SIGTERM} {
		f.signalled("bdds run endless.bdds --proof p.lrat --stats s.json", signal).says("s UNKNOWN").prints("^c stopped: .*" + name)
		if stats := f.statistics("s.json"); stats.Result != "unknown" || stats.Clauses != 1 || f.read("p.lrat") != "earlier" {
			t.Errorf("%s: the statistics are %+v, and the proof is %q", name, stats, f.read("p.lrat"))
		}
	}
	f.holdsOnly("endless.bdds", "p.lrat", "s.json")
}

func TestSignalsAtThePipedPrompt(t *testing.T) {
	f := newFolder(t, "input", "k = 1\nif true { k = 2; print \"begun\"; while true { } }\nprint \"k is\" k\n")
	f.signalled("bdds < input", syscall.SIGINT).complains("interrupted").prints("^k is 1$")
	f.signalled("bdds < input", syscall.SIGTERM).prints("SIGTERM").says("s UNKNOWN")
}

func TestSilentPipeDoesNotHoldUpALimitOrASignal(t *testing.T) {
	f := newFolder(t, "f.cnf", unsatCNF, "load.bdds", `print "begun"; load "pipe"`)
	f.must(syscall.Mkfifo(filepath.Join(f.path, "pipe"), 0o600))
	f.run("bdds solve --timeout 0.1 --proof p.lrat <> pipe", 0).says("s UNKNOWN").prints("time limit")
	f.run("bdds check f.cnf pipe --timeout 0.1", 1).says("s NOT VERIFIED").complains("time limit")
	f.signalled("bdds run load.bdds --proof p.lrat", syscall.SIGTERM).says("s UNKNOWN")
	f.run(`printf 'load "pipe"\nprint 7' | bdds --timeout 0.1`, 1).complains("time limit").prints("^7$")
	f.run(`printf 'load "pipe"\nprint 7' | bdds --timeout 0.1 3<> pipe`, 1).complains("time limit").prints("^7$")
	f.holdsOnly("f.cnf", "load.bdds", "pipe")
}

func TestSignalEndsARunWhoseOutputNobodyReads(t *testing.T) {
	f := newFolder(t, "talk.bdds", `while true { print 1..100000 }`)
	cmd := f.command("bdds run talk.bdds --proof p.lrat")
	pipe, err := cmd.StdoutPipe()
	f.must(err)
	f.must(cmd.Start())
	_, err = pipe.Read(make([]byte, 1))
	f.must(err)
	f.must(cmd.Process.Signal(syscall.SIGTERM))
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitFailure {
		t.Errorf("the run ended with %v", err)
	}
	f.holdsOnly("talk.bdds")
}

func TestFullDiskGivesNoVerdict(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("needs /dev/full")
	}
	f := newFolder(t, "f.cnf", unsatCNF, "p.lrat", "earlier")
	for _, call := range []string{
		"run pigeon --proof /dev/full", "run pigeon --write-cnf /dev/full", "run pigeon --stats /dev/full", "run pigeon > /dev/full",
		"solve f.cnf -o /dev/full", "solve f.cnf --write-script /dev/full", "solve f.cnf -q > /dev/full",
		"sweep pigeon -D n=2,3 --csv /dev/full", "examples > /dev/full", "--version > /dev/full", "--help > /dev/full",
	} {
		f.run("bdds "+call, 1).complains("no space left").says()
	}
	f.run("echo 'print 1' | bdds > /dev/full", 1).complains("no space left")
	f.run("ulimit -f 1; bdds run pigeon --proof p.lrat", 1).complains("p.lrat.*too large").says()
	if proof := f.read("p.lrat"); proof != "earlier" {
		t.Errorf("the earlier proof has become %.20q", proof)
	}
	f.holdsOnly("f.cnf", "p.lrat")
}

func TestClosedPipeEndsTheRun(t *testing.T) {
	f := newFolder(t, "talk.bdds", `while true { print "more" }`)
	f.run("{ (bdds run talk.bdds --proof p.lrat); echo status $? >&2; } | head -n 1", 0).complains("broken pipe\n(.*\n)*status 1")
	f.run("{ (bdds run pigeon -D n=25 --proof /dev/fd/3 3>&1 >out); echo status $? >&2; } | true", 0).complains("broken pipe\n(.*\n)*status 1")
	if out := f.read("out"); strings.Contains(out, "SATISFIABLE") {
		t.Errorf("a verdict beside the error: %s", out)
	}
	f.holdsOnly("talk.bdds", "out")
}

func TestBadOutputIsRefusedBeforeTheWork(t *testing.T) {
	f := newFolder(t, "endless.bdds", endless, "f.cnf", unsatCNF, "load.bdds", `load "f.cnf"`)
	for _, flag := range []string{"--proof", "--write-cnf", "--stats"} {
		f.run("bdds run endless.bdds "+flag+" no/such/file", 1).complains("^no/such/file: ").prints(`\A\z`)
		f.run("bdds run endless.bdds "+flag+" endless.bdds", 1).complains("input").prints(`\A\z`)
		f.run("bdds run load.bdds "+flag+" f.cnf", 1).complains("input").says()
		f.run("bdds solve f.cnf "+flag+" ./f.cnf", 1).complains("input").says()
	}
	f.run("bdds solve f.cnf --proof out --stats out", 1).complains("two outputs").says()
	f.run("bdds sweep load.bdds -D n=1 --csv load.bdds", 1).complains("input")
	if f.read("f.cnf") != unsatCNF || f.read("endless.bdds") != endless {
		t.Error("an input was changed")
	}
	f.holdsOnly("endless.bdds", "f.cnf", "load.bdds")
}
