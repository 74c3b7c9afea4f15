package guard

import (
	"runtime/debug"
	"sync"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for huge pages where the heap will grow first. In a
// virtual machine, faulting small pages in takes up to a quarter of a short run.
// Go has no call for this, so a block is allocated, marked and freed untouched:
// the mark stays with its addresses, which the heap uses again.
var preferHugePages = sync.OnceFunc(func() {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	_ = unix.Madvise(make([]byte, 64<<20), unix.MADV_HUGEPAGE) // only advice
	debug.FreeOSMemory()
})
