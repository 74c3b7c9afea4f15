package proofout

import "io"

const (
	blockBytes     = 1 << 18
	blocksInFlight = 4
)

// A printer spells the parts of proof lines, in text or binary, into blocks.
// Another goroutine writes the full blocks, since the system's write calls
// take about as long as the spelling.
type printer struct {
	dest   io.Writer
	binary bool
	digits *digitTable

	block []byte // block[:at] is filled
	at    int
	full  chan []byte
	empty chan writtenBlock
	err   error
}

// A writtenBlock comes back with the first error of the writes so far.
type writtenBlock struct {
	block []byte
	err   error
}

func (p *printer) open() {
	p.digits = digits()
	p.full, p.empty = make(chan []byte, blocksInFlight), make(chan writtenBlock, blocksInFlight)
	for range blocksInFlight - 1 {
		p.empty <- writtenBlock{}
	}
	go writeBlocks(p.dest, p.full, p.empty)
}

func writeBlocks(dest io.Writer, full <-chan []byte, empty chan<- writtenBlock) {
	defer close(empty)
	var err error
	for block := range full {
		if err == nil && len(block) > 0 {
			_, err = dest.Write(block)
		}
		empty <- writtenBlock{block[:cap(block)], err}
	}
}

// reserve makes room for a line of so many numbers, besides its id, its
// letters and zeros, and the end of the line before.
func (p *printer) reserve(numbers int) {
	if room := (numbers+2)*numberBytes + storeSlack; p.at+room > len(p.block) {
		p.nextBlock(room)
	}
}

func (p *printer) nextBlock(room int) {
	p.full <- p.block[:p.at]
	written := <-p.empty
	p.block, p.at, p.err = written.block, 0, written.err
	if len(p.block) < room {
		p.block = make([]byte, max(room, blockBytes))
	}
}

func (p *printer) numbers(numbers []int32) {
	if p.binary {
		p.at = putVarints(p.block, p.at, numbers)
	} else {
		p.at = p.digits.putDecimals(p.block, p.at, numbers)
	}
}

func (p *printer) letter(letter byte) { p.mark(letter, letter, ' ') }

// zero ends a list. In text, separator follows.
func (p *printer) zero(separator byte) { p.mark(0, '0', separator) }

func (p *printer) mark(binary, text, separator byte) {
	if p.binary {
		p.block[p.at] = binary
		p.at++
	} else {
		*(*[2]byte)(p.block[p.at:]) = [2]byte{text, separator}
		p.at += 2
	}
}

// close waits until all is written.
func (p *printer) close() error {
	p.full <- p.block[:p.at]
	close(p.full)
	for written := range p.empty {
		p.err = written.err
	}
	return p.err
}
