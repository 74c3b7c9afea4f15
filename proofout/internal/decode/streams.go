package decode

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"io"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// unsupported names the feature of a sound stream that err stands for, if it stands for one.
func unsupported(err error) string {
	switch {
	case errors.Is(err, zstd.ErrUnknownDictionary):
		return "a separate dictionary"
	case errors.Is(err, zstd.ErrWindowSizeExceeded):
		return "a window of over 2 GiB"
	case strings.Contains(err.Error(), "unsupported filter count"): // the library exports no such error
		return "a filter (such as --x86 or --delta)"
	}
	return ""
}

func openZstd(r io.Reader) (io.Reader, error) {
	// With a concurrency of 1 the decoder starts no goroutine, and needs no Close.
	return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<31))
}

func openXZ(r io.Reader) (io.Reader, error) { return xz.NewReader(bufio.NewReader(&xzFooter{r: r})) }

// A gzipMembers reads one member after another, past the zeros with which tapes and archives pad them.
type gzipMembers struct {
	source *bufio.Reader
	member *gzip.Reader
}

func openGzip(r io.Reader) (io.Reader, error) {
	g := gzipMembers{bufio.NewReader(r), new(gzip.Reader)}
	return g, g.member.Reset(g.source)
}

func (g gzipMembers) Read(p []byte) (int, error) {
	g.member.Multistream(false)
	n, err := g.member.Read(p)
	if errors.Is(err, io.EOF) {
		if err = skipZeros(g.source); err == nil {
			err = g.member.Reset(g.source)
		}
	}
	return n, err
}

// skipZeros returns io.EOF if nothing follows them.
func skipZeros(r *bufio.Reader) error {
	for {
		if b, err := r.ReadByte(); err != nil {
			return err
		} else if b != 0 {
			return r.UnreadByte()
		}
	}
}

// A paddedBzip2 takes zeros after a whole stream for the end.
type paddedBzip2 struct {
	source *bufio.Reader
	stream io.Reader
}

func openBzip2(r io.Reader) (io.Reader, error) {
	source := bufio.NewReader(r)
	return paddedBzip2{source, bzip2.NewReader(source)}, nil
}

func (b paddedBzip2) Read(p []byte) (int, error) {
	n, err := b.stream.Read(p)
	if errors.Is(err, bzip2.StructuralError("bad magic value in continuation file")) && errors.Is(skipZeros(b.source), io.EOF) {
		err = io.EOF
	}
	return n, err
}

// An xzFooter fails unless its input ends as an xz stream does: in "YZ" and
// any padding. The library takes a cut between two blocks for the end.
type xzFooter struct {
	r    io.Reader
	last [2]byte // the last two bytes that are not padding
}

func (x *xzFooter) Read(p []byte) (int, error) {
	n, err := x.r.Read(p)
	data := bytes.TrimRight(p[:n], "\x00")
	for _, b := range data[max(len(data)-2, 0):] {
		x.last = [2]byte{x.last[1], b}
	}
	if err == io.EOF && string(x.last[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
