package fileio

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"bdds/proofout/internal/decode"
)

// maxWordBytes bounds one word of a data file. Lines have no bound.
const maxWordBytes = 4096

// Input is a file made ready for parsing: decompressed and, unless it is a
// binary proof or circuit, in UTF-8 with "\n" for line ends and no byte-order mark.
//
// Take it whole with [Input.Text], as a stream with [Input.Read], or word by
// word:
//
//	for in.NextLine() {
//		for word := in.Word(); word != nil; word = in.Word() { ... }
//	}
//	return in.Err()
type Input struct {
	ctx       context.Context
	name      string
	r         io.Reader
	closer    io.Closer
	binary    bool
	seen      Role   // what the file looks like, if anything
	looksLike string // what else the file looks like; added to errors

	buf  []byte // buf[at:] is read but not taken
	at   int
	line int
	err  error // io.EOF at the end
}

// NewInput reads from r, under a name for messages. It refuses content that
// is plainly not what role asks for. Reading ends with ctx.
func NewInput(ctx context.Context, name string, r io.Reader, role Role) (*Input, error) {
	r, head, err := decode.Unpack(r)
	if err != nil {
		return nil, fileError(name, "", err)
	}
	either := role == RoleFormulaOrCircuit
	if either {
		role = RoleFormula
	}
	in := &Input{ctx: ctx, name: name, r: r, binary: isBinary(head, role) || either && isBinary(head, RoleCircuit)}
	if !in.binary {
		if in.r, head, err = decode.Peek(decode.Text(r, head, role == RoleFormula)); err != nil {
			return nil, fileError(name, "", err)
		}
	}
	seen := recognise(name, head)
	if in.seen = seen.role; !seen.fits(role) && (!either || seen.role != RoleCircuit) {
		in.looksLike = seen.mismatch(role)
		if seen.certain {
			return nil, &Diagnostic{File: name, Line: seen.line, Message: in.looksLike}
		}
	}
	return in, nil
}

// Name returns the name that messages use.
func (in *Input) Name() string { return in.name }

// Context returns the context with which reading ends.
func (in *Input) Context() context.Context { return in.ctx }

// Binary reports whether the input is a binary proof or circuit.
func (in *Input) Binary() bool { return in.binary }

// Resembles returns what the file looks like by its first lines or its name, or "".
func (in *Input) Resembles() Role { return in.seen }

// Mismatch says what the file looks like if that is not its role, and else is "".
func (in *Input) Mismatch() string { return in.looksLike }

// Close closes the file, unless it is standard input or the caller's reader.
func (in *Input) Close() error {
	if in.closer == nil {
		return nil
	}
	return in.closer.Close()
}

// Read implements [io.Reader]. A failure is a *[Diagnostic] or the cause of
// the context's end.
func (in *Input) Read(p []byte) (int, error) {
	if in.at < len(in.buf) {
		n := copy(p, in.buf[in.at:])
		in.at += n
		return n, nil
	}
	return in.read(p), in.err
}

func (in *Input) read(p []byte) int {
	if in.err == nil {
		in.err = context.Cause(in.ctx)
	}
	if in.err != nil {
		return 0
	}
	n, err := in.r.Read(p)
	if in.err = err; err != nil && err != io.EOF {
		in.err = fileError(in.name, "", err)
	}
	return n
}

// Text returns all of the input, which must be text of at most limit bytes.
func (in *Input) Text(limit int) (string, error) {
	text, err := io.ReadAll(io.LimitReader(in, int64(limit)+1))
	switch {
	case err != nil:
		return "", err
	case bytes.IndexByte(text, 0) >= 0:
		return "", in.ErrorAt(0, "the file is not text")
	case len(text) > limit:
		return "", in.ErrorAt(0, fmt.Sprintf("the file has more than the %d bytes that are allowed", limit))
	}
	return string(text), nil
}

// fill reads more into buf, keeps what is not taken, and reports success.
func (in *Input) fill() bool {
	in.buf = slices.Grow(append(in.buf[:0], in.buf[in.at:]...), 1<<16)
	in.at = 0
	for in.err == nil {
		if n := in.read(in.buf[len(in.buf):cap(in.buf)]); n > 0 {
			in.buf = in.buf[:len(in.buf)+n]
			return true
		}
	}
	return false
}

// Ahead returns the next so many bytes, or all if there are fewer, and takes none. They hold until the next call on in.
func (in *Input) Ahead(size int) []byte {
	for len(in.buf)-in.at < size && in.fill() {
	}
	return in.buf[in.at:min(in.at+size, len(in.buf))]
}

// SkipLine moves to the end of this line.
func (in *Input) SkipLine() {
	for in.SkipPastCR() {
	}
}

// NextLine moves to the start of the next line, past whatever is left of this
// one. It returns false at the end and after a failure.
func (in *Input) NextLine() bool {
	for in.line > 0 {
		if i := bytes.IndexByte(in.buf[in.at:], '\n'); i >= 0 {
			in.at += i + 1
			break
		}
		if in.at = len(in.buf); !in.fill() {
			return false
		}
	}
	if in.at == len(in.buf) && !in.fill() {
		return false
	}
	in.line++
	return true
}

// Line returns the number of the current line, from 1.
func (in *Input) Line() int { return in.line }

// Peek returns the first byte of the line's next word, or '\n' at the line's
// end. It lets a reader skip a comment whose first word may be of any length.
func (in *Input) Peek() byte {
	for in.at < len(in.buf) || in.fill() {
		switch b := in.buf[in.at]; {
		case b == ' ':
			in.at++
		case b == '\n' || b > ' ' && b < utf8.RuneSelf:
			return b
		default:
			size := in.spaceAt(0)
			if size == 0 {
				return b
			}
			in.at += size
		}
	}
	return '\n'
}

// spaceAt returns the size of the space, of any script, that lies offset bytes
// ahead, or 0 if there is none.
func (in *Input) spaceAt(offset int) int {
	for !utf8.FullRune(in.buf[in.at+offset:]) && in.fill() {
	}
	if r, size := utf8.DecodeRune(in.buf[in.at+offset:]); unicode.IsSpace(r) || r == '\u200b' {
		return size
	}
	return 0
}

// Word returns the line's next word, or nil at the line's end and after a
// failure. The word holds until the next call on in.
func (in *Input) Word() []byte {
	if in.Peek() == '\n' {
		return nil
	}
	n := 1
	for ; in.at+n < len(in.buf) || in.fill(); n++ {
		b := in.buf[in.at+n]
		if b == ' ' || b == '\n' || (b < ' ' || b >= utf8.RuneSelf) && in.spaceAt(n) > 0 {
			break
		}
		if n >= maxWordBytes {
			in.err = in.Errorf("a word is longer than %d bytes", maxWordBytes)
			in.at = len(in.buf)
			return nil
		}
	}
	if in.at+n == len(in.buf) && in.Err() != nil {
		in.at += n
		return nil // a read error has cut this word short
	}
	in.at += n
	return in.buf[in.at-n : in.at]
}

// Rest returns what is left of the line, trimmed, and cut to limit bytes. In a
// formula it also ends at a lone carriage return.
func (in *Input) Rest(limit int) string {
	var rest []byte
	for in.Peek(); len(rest) < limit && (in.at < len(in.buf) || in.fill()) && in.buf[in.at] != '\n' && in.buf[in.at] != '\r'; in.at++ {
		rest = append(rest, in.buf[in.at])
	}
	return strings.ToValidUTF8(strings.TrimSpace(string(rest)), "")
}

// FirstByte is Peek for comments: it stops at a lone carriage return.
func (in *Input) FirstByte() byte {
	for in.at < len(in.buf) || in.fill() {
		b, size := in.buf[in.at], 1
		if b != ' ' && b != '\t' {
			if size = in.spaceAt(0); size == 0 || b == '\r' || b == '\n' {
				return b
			}
		}
		in.at += size
	}
	return '\n'
}

// TakeWord takes the line's next word if it is want, in either case. Unlike Word it bears words of any length.
func (in *Input) TakeWord(want string) bool {
	in.FirstByte()
	for len(in.buf)-in.at <= len(want) && in.fill() {
	}
	rest := in.buf[in.at:]
	if len(rest) < len(want) || !bytes.EqualFold(rest[:len(want)], []byte(want)) ||
		len(rest) > len(want) && rest[len(want)] > ' ' && in.spaceAt(len(want)) == 0 {
		return false
	}
	in.at += len(want)
	return true
}

// SkipPastCR moves past the line's next lone carriage return, and reports whether it has one.
func (in *Input) SkipPastCR() bool {
	for in.at < len(in.buf) || in.fill() {
		if i := bytes.IndexAny(in.buf[in.at:], "\r\n"); i >= 0 {
			if in.at += i; in.buf[in.at] == '\n' {
				return false
			}
			in.at++
			return true
		}
		in.at = len(in.buf)
	}
	return false
}

// Err returns the failure that ended the input early, if there was one.
func (in *Input) Err() error {
	if errors.Is(in.err, io.EOF) {
		return nil
	}
	return in.err
}

// Errorf returns an error at the current line, which also says so if the file
// looks like one of another role. If reading has failed, that is the likelier
// cause, and is returned instead.
func (in *Input) Errorf(format string, args ...any) error {
	if err := in.Err(); err != nil {
		return err
	}
	return in.ErrorAt(in.line, fmt.Sprintf(format, args...))
}

// Warnf returns a warning at the current line.
func (in *Input) Warnf(format string, args ...any) *Diagnostic {
	return &Diagnostic{File: in.name, Line: in.line, Warning: true, Message: fmt.Sprintf(format, args...)}
}

// ErrorAt is [Input.Errorf] for any line, or with 0 for the whole file.
func (in *Input) ErrorAt(line int, message string) *Diagnostic {
	if in.looksLike != "" {
		message += "; " + in.looksLike
	}
	return &Diagnostic{File: in.name, Line: line, Message: message}
}
