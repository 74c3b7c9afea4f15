package guard

import "golang.org/x/sys/unix"

// DefaultMemory returns the share of memory that a run takes when no limit is given, or 0 if nothing is known.
func DefaultMemory() int64 {
	total, _ := unix.SysctlUint64("hw.memsize")
	return int64(total) / 3 * 2
}
