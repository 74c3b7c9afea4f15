package main

import (
	"encoding/binary"
	"errors"
	"slices"
)

// joinData rewrites a WebAssembly module so that one segment holds all its data. Go's linker cuts the data into
// 100,000 segments, to leave out runs of zeros, and their addresses compress much worse than the zeros do.
func joinData(module []byte) ([]byte, error) {
	const header, dataSection = 8, 11
	const constant, end = 0x41, 0x0b // the instructions around a segment's address
	at := header
	number := func() int { // an address is signed, but none is negative
		n, size := binary.Uvarint(module[at:])
		at += size
		return int(n)
	}
	for at < len(module) && module[at] != dataSection {
		at++
		size := number()
		at += size
	}
	if at >= len(module) {
		return nil, errors.New("the compiled interpreter has no data")
	}
	before := module[:at+1]
	at++
	number() // the section's size
	var memory []byte
	for range number() {
		if module[at] != 0 || module[at+1] != constant {
			return nil, errors.New("the compiled interpreter has a segment of an unknown kind")
		}
		at += 2
		address := number()
		at++
		size := number()
		memory = append(memory, make([]byte, max(0, address+size-len(memory)))...)
		at += copy(memory[address:], module[at:at+size])
	}
	section := append(binary.AppendUvarint([]byte{1, 0, constant, 0, end}, uint64(len(memory))), memory...)
	return slices.Concat(before, binary.AppendUvarint(nil, uint64(len(section))), section, module[at:]), nil
}
