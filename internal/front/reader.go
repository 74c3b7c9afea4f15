package front

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"
	"unicode/utf8"

	"bdds/lang"
	"bdds/proofout/fileio"
)

// The prompts before the first line of an input, and before the others.
const (
	FirstPrompt   = "bdds> "
	FurtherPrompt = "  ...> "
)

const (
	// maxStatementBytes bounds a line, and a block, of piped input.
	maxStatementBytes = 64 << 20

	// lookAhead is how long an `if` waits for an `else` on the next line. A program
	// that sends one command and waits for the answer must get it.
	lookAhead = 250 * time.Millisecond
)

var errStatementTooLong = fmt.Errorf("<stdin>: a statement is longer than %d MiB", maxStatementBytes>>20)

// A Reader gathers plain lines into inputs: a line, or as many as a statement takes.
type Reader struct {
	typing  Typing
	prompts io.Writer
	lines   chan string
	err     error    // why lines was closed
	ahead   []string // taken from lines, but not yet part of a statement
	stop    context.CancelFunc
}

// NewReader begins to read. It writes a prompt to prompts before each line.
func NewReader(ctx context.Context, in io.Reader, session *lang.Session, prompts io.Writer) *Reader {
	r := &Reader{typing: Typing{session}, prompts: prompts, lines: make(chan string, 64)}
	ctx, r.stop = context.WithCancel(ctx)
	go func() {
		defer close(r.lines)
		r.err = r.scan(ctx, in)
	}()
	return r
}

func (r *Reader) scan(ctx context.Context, in io.Reader) error {
	in, err := decoded(ctx, in)
	if err != nil {
		return err
	}
	scanner := bufio.NewScanner(in)
	scanner.Buffer(nil, maxStatementBytes)
	for scanner.Scan() {
		select {
		case r.lines <- scanner.Text():
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
	switch err := scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return errStatementTooLong
	case err != nil:
		return err
	}
	return io.EOF
}

// decoded takes piped input as a script's file is taken. That means waiting for
// the first few thousand bytes, so input that begins as plain lines is read as it comes.
func decoded(ctx context.Context, in io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(in)
	if _, err := buffered.Peek(1); err != nil {
		return nil, err
	}
	head, _ := buffered.Peek(buffered.Buffered())
	plain := utf8.Valid(head) && !bytes.ContainsAny(bytes.ReplaceAll(head, []byte("\r\n"), nil), "\x00\r\ufeff")
	if plain && len(head) < buffered.Size() && !bytes.Contains(head, []byte("p cnf ")) {
		return buffered, nil
	}
	return fileio.NewInput(ctx, "<stdin>", buffered, fileio.RoleScript)
}

// Read returns an unfinished statement at the end of the input too, so that the parser says what is missing.
func (r *Reader) Read() (string, error) {
	var text strings.Builder
	depth := 0 // saves parsing a long block anew after each of its lines
	for prompt := FirstPrompt; ; prompt = FurtherPrompt {
		fmt.Fprint(r.prompts, prompt)
		line, ok := r.next()
		switch {
		case !ok && (text.Len() == 0 || !errors.Is(r.err, io.EOF)):
			return "", r.err
		case !ok:
			return text.String(), nil
		case text.Len() > maxStatementBytes:
			return "", errStatementTooLong
		case prompt == FurtherPrompt:
			text.WriteByte('\n')
		}
		text.WriteString(line)
		if depth += r.typing.Depth(line); depth <= 0 && !lang.Incomplete(text.String()) && !r.continues(text.String()) {
			return text.String(), nil
		}
	}
}

func (r *Reader) next() (line string, ok bool) {
	if len(r.ahead) > 0 {
		line, r.ahead = r.ahead[0], r.ahead[1:]
		return line, true
	}
	line, ok = <-r.lines
	return line, ok
}

// continues looks ahead to the next line that is neither blank nor a comment, if that could belong to text.
func (r *Reader) continues(text string) bool {
	if !mayContinue(text) {
		return false
	}
	for len(r.ahead) == 0 || isBlank(r.ahead[len(r.ahead)-1]) {
		select {
		case line, ok := <-r.lines:
			if !ok {
				return false
			}
			r.ahead = append(r.ahead, line)
		case <-time.After(lookAhead):
			return false
		}
	}
	return r.typing.Continues(text, r.ahead[len(r.ahead)-1])
}

// Close stops the reading ahead.
func (r *Reader) Close() { r.stop() }
