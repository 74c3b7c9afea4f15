package guard

import "golang.org/x/sys/unix"

// DefaultMemory returns the share of memory that a run takes when no limit is given, or 0 if nothing is known.
func DefaultMemory() int64 {
	total, _ := unix.SysctlUint64("hw.memsize")
	return int64(total) / 3 * 2
}

// LimitMallocArenas has nothing to do here.
func LimitMallocArenas() {}

// AddressSpace knows of no limit here.
func AddressSpace() (left, safe int64) { return 0, 0 }
