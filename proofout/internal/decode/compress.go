// Package decode decompresses a file, and converts its encoding and line ends.
// Formats are detected by content, never by name, and
// a stream that is cut off or damaged ends in an error, never in io.EOF.
package decode

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ulikunitz/xz/lzma"
)

// HeadBytes is how much of a file is looked at to tell what it is.
const HeadBytes = 1 << 14

// maxLayers allows for a download that was compressed again on its way.
const maxLayers = 3

type compression struct {
	name    string
	matches func(head string) bool
	open    func(io.Reader) (io.Reader, error)
}

var compressions = []compression{
	{"gzip", isGzip, openGzip},
	{"bzip2", isBzip2, openBzip2},
	{"xz", isXZ, openXZ},
	{"lzma", isLZMA, func(r io.Reader) (io.Reader, error) { return lzma.NewReader(bufio.NewReader(r)) }},
	{"zstd", isZstd, openZstd},
}

func isGzip(head string) bool { return strings.HasPrefix(head, "\x1f\x8b") }
func isXZ(head string) bool   { return strings.HasPrefix(head, "\xfd7zXZ") }

// isLZMA knows the usual first bytes, and any plausible header, since the format has no magic number.
func isLZMA(head string) bool {
	return strings.HasPrefix(head, "\x5d\x00\x00") || len(head) >= lzma.HeaderLen && lzma.ValidHeader([]byte(head[:lzma.HeaderLen]))
}

func isBzip2(head string) bool {
	return len(head) > 4 && head[:3] == "BZh" && head[3] >= '1' && head[3] <= '9' && (head[4] == 0x31 || head[4] == 0x17)
}

// isZstd also knows the skippable frame with which pzstd begins.
func isZstd(head string) bool {
	return strings.HasPrefix(head, "\x28\xb5\x2f\xfd") || strings.HasPrefix(head, "\x50\x2a\x4d\x18")
}

// containers are formats that we do not read, but can name.
var containers = []struct {
	offset      int
	magic, name string
}{
	{0, "PK\x03\x04", "a zip archive or an office document"},
	{0, "7z\xbc\xaf\x27\x1c", "a 7-Zip archive"},
	{0, "\x04\x22\x4d\x18", "compressed with lz4"},
	{0, "LZIP\x01", "compressed with lzip"},
	{0, "\x89LZO\x00", "compressed with lzop"},
	{0, "Rar!\x1a\x07", "a RAR archive"},
	{0, "\x1f\x9d", "compressed with compress (.Z)"},
	{257, "ustar\x00", "a tar archive"},
	{257, "ustar  \x00", "a tar archive"},
	{0, "%PDF-", "a PDF document"},
	{0, `{\rtf`, "a rich text document"},
}

// Unpack returns the content of r, decompressed if need be, and a copy of its
// first HeadBytes.
func Unpack(r io.Reader) (content io.Reader, head []byte, err error) {
	for range maxLayers + 1 {
		if r, head, err = Peek(r); err != nil {
			return nil, nil, err
		}
		magic := string(head[:min(len(head), lzma.HeaderLen)])
		i := slices.IndexFunc(compressions, func(c compression) bool { return c.matches(magic) })
		if i < 0 {
			return r, head, refuseContainer(head)
		}
		c := &compressions[i]
		unpacked, err := c.open(r)
		if err != nil {
			return nil, nil, c.describe(err)
		}
		r = &unpacker{c, unpacked}
	}
	return nil, nil, fmt.Errorf("the file is compressed more than %d times over", maxLayers)
}

// Peek returns a copy of the first HeadBytes of r, and a reader of all of r.
func Peek(r io.Reader) (all io.Reader, head []byte, err error) {
	buffered := bufio.NewReaderSize(r, HeadBytes)
	head, err = buffered.Peek(HeadBytes)
	head = bytes.Clone(head)
	if errors.Is(err, io.EOF) {
		return bytes.NewReader(head), head, nil // a terminal must not be read again
	}
	return buffered, head, err
}

func refuseContainer(head []byte) error {
	for _, c := range containers {
		if len(head) > c.offset && bytes.HasPrefix(head[c.offset:], []byte(c.magic)) {
			return fmt.Errorf("the file is %s; unpack it, or save it as plain text", c.name)
		}
	}
	return nil
}

func (c *compression) describe(err error) error {
	if feature := unsupported(err); feature != "" {
		return fmt.Errorf("the %s stream uses %s, which bdds cannot decode: unpack it with `%[1]s -d`", c.name, feature)
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("the %s stream is cut off", c.name)
	}
	return fmt.Errorf("the %s stream is cut off or damaged (%w)", c.name, err)
}

// An unpacker puts a decompressor's errors in the user's terms.
type unpacker struct {
	*compression
	r io.Reader
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.r.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = u.describe(err)
	}
	return n, err
}
