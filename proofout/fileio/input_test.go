package fileio

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func packed[W io.WriteCloser](text string, newWriter func(io.Writer) (W, error)) string {
	var out bytes.Buffer
	w := must(newWriter(&out))
	must(io.WriteString(w, text))
	must(0, w.Close())
	return out.String()
}

func gzipped(text string) string {
	return packed(text, func(w io.Writer) (*gzip.Writer, error) { return gzip.NewWriter(w), nil })
}

func utf16Bytes(text string, bigEndian bool) string {
	return must(unicode.UTF16(unicode.Endianness(!bigEndian), unicode.IgnoreBOM).NewEncoder().String(text))
}

const cleanInBzip2 = "425a68393141592653599028c63f00000f5980001040027c0009014000200021a9e49a" +
	"7a9a7a840d0342b845a6e92c8fba0701411126fe2ee48a70a12120518c7e"

func TestCompression(t *testing.T) {
	for name, data := range map[string]string{
		"gzip":  gzipped(clean),
		"twice": gzipped(gzipped(utf16Bytes(clean, false))),
		"bzip2": string(must(hex.DecodeString(cleanInBzip2))),
		"xz":    packed(clean, xz.WriterConfig{DictCap: 1 << 12, BlockSize: 17}.NewWriter),
		"lzma":  packed(clean, lzma.WriterConfig{DictCap: 1 << 16}.NewWriter),
		"zstd":  packed(clean, func(w io.Writer) (*zstd.Encoder, error) { return zstd.NewWriter(w) }),
	} {
		if f, err := readText(data); err != nil || f != clean {
			t.Errorf("%s: got %q, %v", name, f, err)
		}
		for size := 5; size < len(data); size++ {
			if _, err := readText(data[:size]); err == nil || !strings.Contains(err.Error(), "cut off") {
				t.Errorf("%s cut to %d of %d bytes: got %v", name, size, len(data), err)
			}
		}
	}
	long := gzipped(strings.Repeat("1 -2 0\n", 100_000))
	_, err := readText(long[:len(long)/2])
	wantError(t, err, "f: the gzip stream is cut off")
}

func TestLessUsualCompression(t *testing.T) {
	padding := strings.Repeat("\x00", 5000)
	for name, data := range map[string]string{
		"padded gzip":    gzipped(cleanHeader) + "\x00" + gzipped(cleanClauses) + padding,
		"padded bzip2":   string(must(hex.DecodeString(cleanInBzip2))) + padding,
		"lzma with lc=4": packed(clean, lzma.WriterConfig{DictCap: 1 << 16, Properties: &lzma.Properties{LC: 4, PB: 2}}.NewWriter),
	} {
		if f, err := readText(data); err != nil || f != clean {
			t.Errorf("%s: got %q, %v", name, f, err)
		}
	}
	_, err := readText(gzipped(clean) + padding + "more than padding")
	wantError(t, err, "damaged")
	_, err = readText(string(must(hex.DecodeString("fd377a585a0000016922de360201040021010000da33ad030100097020636e6620302030" +
		"0a000000425d46fa00011e0aea6312149042990d010000000001595a"))))
	wantError(t, err, "the xz stream uses a filter")
}

func TestEncodings(t *testing.T) {
	const typed, want = "# “é”\r\nprint 1\rprint 2\n", "# “é”\nprint 1\nprint 2\n"
	const times = 2000 // enough to pass the part that is looked at first
	text := strings.Repeat(typed, times)
	for name, data := range map[string]string{
		"UTF-8":           "\ufeff" + text,
		"Windows-1252":    strings.ReplaceAll(text, "“é”", "\x93\xe9\x94"),
		"UTF-16":          utf16Bytes("\ufeff"+text, false),
		"UTF-16BE":        utf16Bytes("\ufeff"+text, true),
		"unmarked UTF-16": utf16Bytes(text, false),
		"unmarked BE":     utf16Bytes(text, true),
		"UTF-32":          must(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewEncoder().String(text)),
	} {
		for _, r := range []io.Reader{strings.NewReader(data), iotest.OneByteReader(strings.NewReader(data))} {
			got, err := must(NewInput(t.Context(), "s", r, RoleScript)).Text(1 << 20)
			if err != nil || got != strings.Repeat(want, times) {
				t.Errorf("%s: got %.60q, %v", name, got, err)
			}
		}
	}
}

func TestTextIsBounded(t *testing.T) {
	_, err := must(open("s", "print 1", RoleScript)).Text(6)
	wantError(t, err, "s: the file has more than the 6 bytes")
	_, err = must(open("s", "\x7fELF\x00\x00\x01", RoleScript)).Text(100)
	wantError(t, err, "s: the file is not text")
	_, err = open("s", clean, RoleScript)
	wantError(t, err, "s:1: this looks like a DIMACS formula, not a bdds script")
}

func TestWordsAndLines(t *testing.T) {
	const times = 3000
	r := iotest.OneByteReader(strings.NewReader(strings.Repeat("q 12\u00a0é\t3\n\n # no 4\ni  a  b \n", times) + "end"))
	in := must(NewInput(t.Context(), "s", r, RoleSchedule))
	var got strings.Builder
	for in.NextLine() {
		for in.Peek() != '#' && in.Peek() != '\n' {
			word := string(in.Word())
			if word == "i" {
				word = in.Rest(100)
			}
			fmt.Fprintf(&got, "%d:%s,", in.Line()%4, word)
		}
	}
	if want := strings.Repeat("1:q,1:12,1:é,1:3,0:a  b,", times) + "1:end,"; got.String() != want || in.Err() != nil {
		t.Errorf("got %.60q, %v", got.String(), in.Err())
	}
	wantError(t, in.Warnf("take %s", "care"), "s:12001: warning: take care")
}

func TestReadingStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	in := must(NewInput(ctx, "f", strings.NewReader(clean), RoleFormula))
	cancel()
	if _, err := in.Text(100); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(name, content string, role Role) (*Input, error) {
	return NewInput(context.Background(), name, strings.NewReader(content), role)
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}

const (
	cleanHeader  = "p cnf 4 3\n"
	cleanClauses = "1 -2 0\n2 3 -4 0\n-1 0\n"
	clean        = cleanHeader + cleanClauses
)

func readText(data string) (string, error) {
	in, err := open("f", data, RoleFormula)
	if err != nil {
		return "", err
	}
	return in.Text(1 << 20)
}
