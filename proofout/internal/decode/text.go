package decode

import (
	"bytes"
	"encoding/binary"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Text returns the text of r, which begins with head, as valid UTF-8 with "\n"
// for line ends and no byte-order marks. Bytes that are no UTF-8 are read as
// Windows-1252.
//
// With keepCR, a lone CR stays if most of the first lines end in LF. Other
// readers of DIMACS do not let it end a comment, so ours must see it.
func Text(r io.Reader, head []byte, keepCR bool) io.Reader {
	if wide := wideEncoding(head); wide != nil {
		r = wide.NewDecoder().Reader(r)
		head = bytes.ReplaceAll(head, []byte{0}, nil) // enough for counting line ends
	}
	count := func(end string) int { return bytes.Count(head, []byte(end)) }
	return &normalizer{r: r, keepCR: keepCR && count("\n") >= max(1, count("\r")-count("\r\n"))}
}

// wideEncoding tells UTF-16 and UTF-32 by their mark, or else by the zero
// bytes of ASCII characters, which all fall on the same side.
func wideEncoding(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	zerosOn := func(side int) bool { return zeros[side] > len(head)/32 && zeros[1-side] <= zeros[side]/8 }
	begins := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case begins("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case begins("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case begins("\xff\xfe"), !begins("\xfe\xff") && zerosOn(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case begins("\xfe\xff"), zerosOn(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

const (
	byteOrderMark = '\ufeff' // also in mid-file, where files were joined
	dosEndOfFile  = 0x1a
)

// A normalizer converts line ends, and bytes that are not UTF-8. Plain ASCII, which is nearly all
// of any large file, passes through uncopied.
type normalizer struct {
	r       io.Reader
	err     error
	raw     []byte // between reads, the start of a character or of a line end
	clean   bytes.Buffer
	keepCR  bool
	afterCR bool
}

func (c *normalizer) Read(p []byte) (int, error) {
	for c.clean.Len() == 0 && len(p) > 0 {
		if c.err != nil {
			return 0, c.err
		}
		var n int
		n, c.err = c.r.Read(p)
		if n > 0 && len(c.raw) == 0 && !c.afterCR && isPlain(p[:n]) {
			return n, nil
		}
		c.raw = append(c.raw, p[:n]...)
		c.normalize()
	}
	return c.clean.Read(p)
}

// normalize moves the whole characters of raw to clean.
func (c *normalizer) normalize() {
	raw, clean := c.raw, c.clean.AvailableBuffer()
	for len(raw) > 0 {
		r, size := rune(raw[0]), 1
		if r >= utf8.RuneSelf {
			if !utf8.FullRune(raw) && c.err == nil {
				break
			}
			if r, size = utf8.DecodeRune(raw); size == 1 {
				r = charmap.Windows1252.DecodeByte(raw[0])
			}
		}
		if r == '\r' && c.keepCR && len(raw) == 1 && c.err == nil {
			break // only the next byte shows whether it is alone
		}
		switch {
		case r == '\r' && c.keepCR && len(raw) > 1 && raw[1] != '\n':
			clean, r = append(clean, '\r'), 0
		case r == '\r':
			clean = append(clean, '\n')
		case r == '\n' && c.afterCR, r == byteOrderMark:
		case r == dosEndOfFile:
			clean = append(clean, ' ')
		default:
			clean = utf8.AppendRune(clean, r)
		}
		c.afterCR, raw = r == '\r', raw[size:]
	}
	c.clean.Write(clean)
	c.raw = append(c.raw[:0], raw...)
}

func isPlain(text []byte) bool {
	if bytes.IndexByte(text, '\r') >= 0 || bytes.IndexByte(text, dosEndOfFile) >= 0 {
		return false
	}
	var bits uint64
	for ; len(text) >= 16; text = text[16:] {
		bits |= binary.LittleEndian.Uint64(text) | binary.LittleEndian.Uint64(text[8:])
	}
	for _, b := range text {
		bits |= uint64(b)
	}
	return bits&0x8080808080808080 == 0
}
