//go:build !linux

package guard

func preferHugePages() {}

// LimitMallocArenas has nothing to do here.
func LimitMallocArenas() {}

// AddressSpace knows of no limit here.
func AddressSpace() (left, safe int64) { return 0, 0 }
