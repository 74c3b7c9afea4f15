package sweep

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

// An Attempt is a run, or the error that ends the sweep there.
type Attempt struct {
	Run
	Messages string // what its process wrote to standard error
	Err      error
}

// Attempts calls attempt for the points, up to jobs at a time, and yields the
// results in the grid's order. Nothing more begins once ctx has ended or an
// attempt has an error. When the loop ends, so has every call.
func (g Grid) Attempts(ctx context.Context, jobs int, attempt func(context.Context, Point) Attempt) iter.Seq[Attempt] {
	return func(yield func(Attempt) bool) {
		ctx, cancel := context.WithCancel(ctx)
		var running sync.WaitGroup
		defer running.Wait()
		defer cancel()

		inOrder := make(chan chan Attempt, g.Len()) // has room for all, so a slow run holds up no other
		running.Go(func() {
			defer close(inOrder)
			var failed atomic.Bool
			slots := make(chan struct{}, jobs)
			for i := range g.Len() {
				if slots <- (struct{}{}); ctx.Err() != nil || failed.Load() {
					return
				}
				result := make(chan Attempt, 1)
				inOrder <- result
				running.Go(func() {
					made := attempt(ctx, g.Point(i))
					if made.Point = g.Point(i); made.Err != nil {
						failed.Store(true)
					}
					result <- made
					<-slots
				})
			}
		})
		for result := range inOrder {
			if !yield(<-result) {
				return
			}
		}
	}
}

// A worker is a process that makes one run. It answers with a line that has this
// mark and then a report in JSON. A launcher may print other things around it.
const reportMark = "bdds-sweep-report "

type report struct {
	Run   Run
	Error string `json:",omitempty"`
}

// Report returns the line with which a worker answers.
func (a Attempt) Report() string {
	r := report{Run: a.Run}
	if a.Err != nil {
		r.Error = a.Err.Error()
	}
	text, _ := json.Marshal(r) // it has only numbers and strings
	return reportMark + string(text)
}

// AwaitEnd is for a worker: it reads its standard input, and reports whether the
// sweep has ended or died. A signal would reach only the launcher. The sweep
// sends one byte first, since a launcher that passes on no input closes it at once.
func AwaitEnd(stdin io.Reader) bool {
	n, _ := io.Copy(io.Discard, stdin)
	return n > 0
}

// Processes start workers.
type Processes struct {
	Command []string // the launcher's words, if any, and then the program
}

// stopDelay is how long a worker has for its report once it is told to stop.
const stopDelay = 800 * time.Millisecond

// Attempt runs a worker with the given arguments. If it gives no report, the run is lost.
func (p *Processes) Attempt(ctx context.Context, arguments []string) Attempt {
	var stdout, stderr tail
	cmd := exec.CommandContext(ctx, p.Command[0], slices.Concat(p.Command[1:], arguments)...)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &stdout, &stderr, stopDelay
	stdin, err := cmd.StdinPipe()
	if err == nil {
		cmd.Cancel = func() error { return errors.Join(cmd.Process.Signal(syscall.SIGTERM), stdin.Close()) }
		err = cmd.Start()
	}
	if err == nil {
		_, _ = io.WriteString(stdin, "\n") // a worker that is gone already shows in Wait
		err = cmd.Wait()
	}

	made := Attempt{Messages: strings.TrimRight(string(stderr), "\r\n")}
	var r report
	at := bytes.LastIndex(stdout, []byte(reportMark))
	if at < 0 || json.NewDecoder(bytes.NewReader(stdout[at+len(reportMark):])).Decode(&r) != nil {
		if err == nil {
			err = errors.New("no report")
		}
		r.Run = Run{Result: "unknown", Stopped: fmt.Sprintf("lost (%v)", err), Lost: true}
	}
	if made.Run = r.Run; r.Error != "" {
		made.Err = errors.New(r.Error)
	}
	return made
}

// A tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	const keep = 1 << 16
	if *t = append(*t, p...); len(*t) > 2*keep {
		*t = slices.Clone((*t)[len(*t)-keep:])
	}
	return len(p), nil
}
