package repl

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

const (
	// maxStatementBytes bounds a line, and a block, of piped input.
	maxStatementBytes = 64 << 20

	// lookAhead is how long an `if` waits for an `else` on the next line. A program
	// that sends one command and waits for the answer must get it.
	lookAhead = 250 * time.Millisecond
)

var errStatementTooLong = fmt.Errorf("<stdin>: a statement is longer than %d MiB", maxStatementBytes>>20)

// lineReader gathers plain lines into statements.
type lineReader struct {
	syntax  syntax
	prompts io.Writer
	lines   chan string
	err     error    // why lines was closed
	ahead   []string // taken from lines, but not yet part of a statement
	stop    context.CancelFunc
}

func newLineReader(ctx context.Context, in io.Reader, language syntax, prompts io.Writer) *lineReader {
	r := &lineReader{syntax: language, prompts: prompts, lines: make(chan string, 64)}
	ctx, r.stop = context.WithCancel(ctx)
	go func() {
		defer close(r.lines)
		r.err = r.scan(ctx, in)
	}()
	return r
}

func (r *lineReader) scan(ctx context.Context, in io.Reader) error {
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
func (r *lineReader) Read() (string, error) {
	var text strings.Builder
	depth := 0 // saves parsing a long block anew after each of its lines
	for prompt := firstPrompt; ; prompt = furtherPrompt {
		fmt.Fprint(r.prompts, prompt)
		line, ok := r.next()
		switch {
		case !ok && (text.Len() == 0 || !errors.Is(r.err, io.EOF)):
			return "", r.err
		case !ok:
			return text.String(), nil
		case text.Len() > maxStatementBytes:
			return "", errStatementTooLong
		case prompt == furtherPrompt:
			text.WriteByte('\n')
		}
		text.WriteString(line)
		if depth += r.syntax.Depth(line); depth <= 0 && !lang.Incomplete(text.String()) && !r.continues(text.String()) {
			return text.String(), nil
		}
	}
}

func (r *lineReader) next() (line string, ok bool) {
	if len(r.ahead) > 0 {
		line, r.ahead = r.ahead[0], r.ahead[1:]
		return line, true
	}
	line, ok = <-r.lines
	return line, ok
}

// continues looks ahead to the next line that is neither blank nor a comment, if that could belong to text.
func (r *lineReader) continues(text string) bool {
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
	return r.syntax.Continues(text, r.ahead[len(r.ahead)-1])
}

// DropTypeahead does nothing: piped input goes on after an interrupt as after an error.
func (*lineReader) DropTypeahead() {}

func (r *lineReader) Close() { r.stop() }
