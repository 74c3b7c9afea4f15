package guard

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

func TestGarbageFollowsTheScannedBytes(t *testing.T) {
	paceCollector()
	reaches := func(percent uint64) bool {
		sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
		for range 1000 {
			runtime.GC()
			if metrics.Read(sample); sample[0].Value.Uint64() == percent {
				return true
			}
			time.Sleep(time.Millisecond)
		}
		return false
	}
	table := make([]byte, 8*smallHeap)
	if !reaches(leastGarbage) {
		t.Error("a table of integers may be doubled by garbage")
	}
	runtime.KeepAlive(table)
	if !reaches(mostGarbage) {
		t.Error("a small heap is collected often")
	}
}
