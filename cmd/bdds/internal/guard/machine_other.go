//go:build !linux && !darwin

package guard

// DefaultMemory returns 0, no limit, since the machine's memory is not known here.
func DefaultMemory() int64 { return 0 }
