//go:build !linux

package guard

func preferHugePages() {}
