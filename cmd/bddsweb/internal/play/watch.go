package play

import (
	"context"
	"fmt"
	"runtime"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

// yieldEvery is how long a command may keep the worker from reading its messages.
const yieldEvery = 100 * time.Millisecond

// A watched context does its watching when it is asked. WebAssembly has one
// thread and no preemption, so no other goroutine could, and long work asks often.
type watched struct {
	context.Context
	cancel  context.CancelCauseFunc
	host    Host
	yielded atomic.Int64 // when, in Unix nanoseconds
}

// watch returns the context for one command, which Stop or a want of memory ends.
func (p *Playground) watch() (context.Context, context.CancelCauseFunc) {
	w := &watched{host: p.host}
	w.Context, w.cancel = context.WithCancelCause(context.Background())
	w.yielded.Store(time.Now().UnixNano())
	p.stop.Store(&w.cancel)
	return w, w.cancel
}

func (w *watched) Err() error {
	// A switch of goroutines unwinds the browser's stack, which is far shallower than Go's.
	runtime.Gosched()
	if time.Since(time.Unix(0, w.yielded.Load())) >= yieldEvery {
		if limit := w.host.Memory; limit > 0 && heapExceeds(limit) {
			w.cancel(fmt.Errorf("the limit of %d MB of memory is reached", limit>>20))
		}
		w.host.Yield()
		w.yielded.Store(time.Now().UnixNano())
	}
	return w.Context.Err()
}

// heapExceeds reports whether more than limit bytes are in use, garbage aside.
func heapExceeds(limit int64) bool {
	exceeds := func() bool {
		samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
		metrics.Read(samples)
		return samples[0].Value.Uint64()+samples[1].Value.Uint64() > uint64(limit)
	}
	if !exceeds() {
		return false
	}
	runtime.GC()
	return exceeds()
}
