package guard

import (
	"runtime/debug"
	"runtime/metrics"
)

// TuneRuntime prepares the Go runtime for a memory limit, and for recursions as deep as the order is long.
func TuneRuntime(memory int64) {
	debug.SetMaxStack(2_000_000_000) // the most that the runtime allows
	if memory > 0 {
		// The collector works harder near the limit, so that garbage alone does not end a run.
		debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), memory/10*9))
	}
}

// memoryExceeds reports whether the process needs more than limit bytes.
func memoryExceeds(limit int64) bool {
	switch used := memoryInUse(); {
	case used <= limit:
		return false
	case used > limit+limit/4:
		go debug.FreeOSMemory() // for the next command; waiting for it would let this one grow
		return true
	}
	debug.FreeOSMemory()
	return memoryInUse() > limit
}

func memoryInUse() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
