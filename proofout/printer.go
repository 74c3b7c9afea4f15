package proofout

import "io"

const blocksInFlight = 4

// A printer formats the parts of proof lines, in text or binary, into blocks.
// Another goroutine writes the full blocks, since the system's write calls
// take about as long as the formatting.
type printer struct {
	dest   io.Writer
	binary bool
	digits *digitTable

	block *block // block[:at] is filled, and a few marks still fit
	at    uint
	full  chan filledBlock
	empty chan writtenBlock
	err   error
}

type filledBlock struct {
	*block
	size uint
}

// A writtenBlock comes back with the first error of the writes so far.
type writtenBlock struct {
	*block
	err error
}

func (p *printer) open() {
	p.digits, p.block = digits(), new(block)
	p.full, p.empty = make(chan filledBlock, blocksInFlight), make(chan writtenBlock, blocksInFlight)
	for range blocksInFlight - 1 {
		p.empty <- writtenBlock{block: new(block)}
	}
	go writeBlocks(p.dest, p.full, p.empty)
}

func writeBlocks(dest io.Writer, full <-chan filledBlock, empty chan<- writtenBlock) {
	defer close(empty)
	var err error
	for filled := range full {
		if err == nil && filled.size > 0 {
			_, err = dest.Write(filled.block[:filled.size])
		}
		empty <- writtenBlock{filled.block, err}
	}
}

// fits tells whether the block has room for n more numbers. Every line asks
// this, which also keeps room for its letters and its end.
func (p *printer) fits(n int) bool { return p.at+uint(n)*numberBytes < blockBytes }

// numbers writes the numbers, and passes on the blocks that fill up.
func (p *printer) numbers(numbers []int64) {
	const perBlock = blockBytes/numberBytes - 1
	for !p.fits(len(numbers)) {
		p.full <- filledBlock{p.block, p.at}
		written := <-p.empty
		p.block, p.at, p.err = written.block, 0, written.err
		if len(numbers) > perBlock {
			p.numbers(numbers[:perBlock])
			numbers = numbers[perBlock:]
		}
	}
	if p.binary {
		p.at = putVarints(p.block, p.at, numbers)
	} else {
		p.at = p.digits.putIDs(p.block, p.at, numbers)
	}
}

func (p *printer) letter(letter byte) { p.mark(letter, letter, ' ') }
func (p *printer) endLine()           { p.mark(0, '0', '\n') }

func (p *printer) mark(binary, text, separator byte) {
	if p.binary {
		p.block[p.at] = binary
		p.at++
	} else {
		p.block[p.at], p.block[p.at+1] = text, separator
		p.at += 2
	}
}

// close waits until all is written.
func (p *printer) close() error {
	p.full <- filledBlock{p.block, p.at}
	close(p.full)
	for written := range p.empty {
		p.err = written.err
	}
	return p.err
}
