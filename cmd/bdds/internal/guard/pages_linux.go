package guard

import (
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for huge pages where the heap will grow first. In a
// virtual machine, faulting small pages in takes up to a quarter of a short run.
// Go has no call for this, so a block is allocated, marked and freed untouched:
// the mark stays with its addresses, which the heap uses again.
func preferHugePages() {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	_ = unix.Madvise(make([]byte, 64<<20), unix.MADV_HUGEPAGE) // only advice
	debug.FreeOSMemory()
}
