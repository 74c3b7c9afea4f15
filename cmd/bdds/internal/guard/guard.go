// Package guard ends work in time: at a signal, at a deadline, or when memory
// runs short. Each cancels a context, with a [Stop] as the cause. Work that does
// not stop, such as a read from a silent pipe, is abandoned soon after.
package guard

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"path"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"time"

	"github.com/dustin/go-humanize"
)

// A Stop is the reason why work was ended from outside.
type Stop struct {
	Reason string
}

func (s *Stop) Error() string { return s.Reason }

// Limits bound a piece of work. Zero is no limit.
type Limits struct {
	Time   time.Duration
	Memory int64 // bytes
}

// A Guard turns signals into the end of a context.
type Guard struct {
	signals chan os.Signal
	cancel  context.CancelCauseFunc

	mutex     sync.Mutex
	interrupt context.CancelCauseFunc // what SIGINT ends; nil to ignore it
}

// New returns a guard, and a context that SIGINT and the stopSignals end.
func New(parent context.Context) (*Guard, context.Context) {
	ctx, cancel := context.WithCancelCause(parent)
	g := &Guard{signals: make(chan os.Signal, 2), cancel: cancel, interrupt: cancel}
	signal.Notify(g.signals, os.Interrupt)
	for stop := range stopSignals {
		if !signal.Ignored(stop) { // as SIGHUP is under nohup
			signal.Notify(g.signals, stop)
		}
	}
	go g.listen()
	return g, ctx
}

func (g *Guard) listen() {
	for received := range g.signals {
		if received != os.Interrupt {
			g.cancel(&Stop{"interrupted by " + stopSignals[received]})
			continue
		}
		g.mutex.Lock()
		if g.interrupt != nil {
			g.interrupt(&Stop{"interrupted by SIGINT"})
		}
		g.mutex.Unlock()
	}
}

// Cancel ends the guard's context.
func (g *Guard) Cancel(cause error) { g.cancel(cause) }

// IgnoreInterrupts makes SIGINT do nothing between commands, until resume is called.
func (g *Guard) IgnoreInterrupts() (resume func()) { return g.redirect(nil) }

// Command returns the context for one command at the prompt. Until it is
// released, SIGINT ends that command only.
func (g *Guard) Command(parent context.Context, limits Limits) (context.Context, context.CancelFunc) {
	ctx, release := Within(parent, limits)
	ctx, cancel := context.WithCancelCause(ctx)
	restore := g.redirect(func(error) { cancel(&Stop{"interrupted"}) })
	return ctx, func() {
		restore()
		release()
	}
}

func (g *Guard) redirect(to context.CancelCauseFunc) (restore func()) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	before := g.interrupt
	g.interrupt = to
	return func() { g.redirect(before) }
}

// Within returns a context that ends at the limits.
func Within(parent context.Context, limits Limits) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	go func() {
		var deadline <-chan time.Time
		if limits.Time > 0 {
			deadline = time.After(limits.Time)
		}
		select {
		case <-ctx.Done():
		case <-deadline:
			cancel(&Stop{fmt.Sprintf("time limit of %g s reached (--timeout)", limits.Time.Seconds())})
		}
	}()
	if limits.Memory > 0 {
		if memoryInUse() > limits.Memory { // what an earlier command left is not this one's
			debug.FreeOSMemory()
		}
		go func() {
			if watchMemory(ctx, limits.Memory) {
				cancel(&Stop{fmt.Sprintf("memory limit of %s reached (--max-memory)", humanize.IBytes(uint64(limits.Memory)))})
			}
		}()
	}
	return context.WithValue(ctx, memoryKey{}, limits.Memory), func() { cancel(nil) }
}

// memoryKey finds a context's limit on memory.
type memoryKey struct{}

const gracePeriod = 500 * time.Millisecond // leaves time to report within a second

// Run calls work on another goroutine and returns its error. If work goes on
// after ctx has ended, for too long or past the ceiling on memory, it is
// abandoned: the caller must then leave alone all that work touches.
func Run(ctx context.Context, work func() error) (abandoned bool, err error) {
	done := make(chan error, 1)
	go func() { done <- Catch(work) }()
	select {
	case err := <-done:
		return false, err
	case <-ctx.Done():
	}
	limit, _ := ctx.Value(memoryKey{}).(int64)
	for end := time.Now().Add(gracePeriod); time.Now().Before(end) && (limit == 0 || resident() < ceiling(limit)); {
		select {
		case err := <-done:
			return false, err
		case <-time.After(fastestPoll):
		}
	}
	return true, context.Cause(ctx)
}

// Catch calls work, and turns a panic into an error that names its place.
// With BDDS_TRACE set, the error holds the whole stack.
func Catch(work func() error) (err error) {
	defer func() {
		value := recover()
		if value == nil {
			return
		}
		err = fmt.Errorf("internal error at %s: %v\nThis is a bug in bdds. Please report it, with the input", panicPlace(), value)
		if os.Getenv("BDDS_TRACE") != "" {
			err = fmt.Errorf("%w\n%s", err, debug.Stack())
		}
	}()
	return work()
}

// panicPlace finds the innermost caller outside the runtime, above the deferred function.
func panicPlace() string {
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf("%s line %d", path.Base(frame.File), frame.Line)
		}
	}
}
