package guard

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"
)

// TuneRuntime prepares the Go runtime for a memory limit, and for recursions as deep as the order is long.
// A batch run also gets huge pages, which take a few milliseconds to arrange.
func TuneRuntime(memory int64, batch bool) {
	debug.SetMaxStack(2_000_000_000) // the most that the runtime allows
	if batch && (memory == 0 || memory >= 512<<20) {
		preferHugePages()
	}
	startPacing()
	if memory > 0 {
		// The collector works harder near the limit, so that garbage alone does not end a run.
		debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), memory/10*9))
	}
}

// ceiling is how far garbage may take the process past its limit. It leaves room
// for what is touched while the process ends, within a fifth of the limit in all.
func ceiling(limit int64) int64 { return limit + limit/12 }

const (
	fastestPoll = time.Millisecond
	slowestPoll = 20 * time.Millisecond
	fastestFill = 4 // bytes a nanosecond at which a program can touch new memory
)

// watchMemory returns true once the process needs more than limit bytes, or false
// when ctx ends. It goes on looking during a collection, since so does the work.
func watchMemory(ctx context.Context, limit int64) bool {
	var collected chan struct{} // nil unless a collection is under way
	for {
		used := memoryInUse()
		switch {
		case used > ceiling(limit):
			return true
		case used > limit && collected == nil:
			collected = make(chan struct{})
			go func(done chan struct{}) {
				debug.FreeOSMemory()
				close(done)
			}(collected)
		case used > limit/3 && runtime.GOMAXPROCS(0) < 3:
			// A large copy cannot be preempted, and the collector waits for it on a
			// second processor. The watch needs a third.
			runtime.GOMAXPROCS(3)
		}
		select {
		case <-ctx.Done():
			return false
		case <-collected:
			if collected = nil; memoryInUse() > limit {
				return true
			}
		case <-time.After(min(max(time.Duration((limit-used)/fastestFill), fastestPoll), slowestPoll)):
		}
	}
}

// resident returns the memory that the process has touched, where the system tells, and else all that it holds.
func resident() int64 {
	var size, pages int64
	text, _ := os.ReadFile("/proc/self/statm")
	if _, err := fmt.Sscan(string(text), &size, &pages); err != nil {
		return memoryInUse()
	}
	return pages * int64(os.Getpagesize())
}

func memoryInUse() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

// startPacing has paceCollector run from now on, unless the user has set the pace.
var startPacing = sync.OnceFunc(func() {
	if os.Getenv("GOGC") == "" {
		paceCollector()
	}
})

// The garbage that Go's collector lets pile up, as a percentage of the live heap.
const (
	leastGarbage = 25
	mostGarbage  = 400
	smallHeap    = 16 << 20 // so much is always allowed, up to mostGarbage
)

// paceCollector runs after each of Go's collections. By default the heap may
// double between two. But a collection costs only as much as it has to scan, and
// the tables hold no pointers, so the garbage follows the scanned bytes instead.
func paceCollector() {
	samples := []metrics.Sample{{Name: "/gc/scan/total:bytes"}, {Name: "/gc/heap/live:bytes"}}
	metrics.Read(samples)
	percent := 100 * max(samples[0].Value.Uint64(), smallHeap) / max(samples[1].Value.Uint64(), 1)
	debug.SetGCPercent(int(max(leastGarbage, min(percent, mostGarbage))))
	runtime.AddCleanup(new(*int), func(int) { paceCollector() }, 0)
}
