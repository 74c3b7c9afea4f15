package guard

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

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
