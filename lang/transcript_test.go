package lang_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"bdds/lang"
)

// TestTranscripts plays the files in testdata. A line that begins with "## "
// starts a new session, "> " is typed, and ". " goes on with the input before
// it; all else is what the session shows. A title that ends in "(status)" shows status lines.
func TestTranscripts(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.transcript")
	if err != nil || len(paths) == 0 {
		t.Fatal("no transcripts", err)
	}
	for _, path := range paths {
		path, _ = filepath.Abs(path)
		t.Run(filepath.Base(path), func(t *testing.T) {
			inFolder(t)
			var got strings.Builder
			for _, session := range strings.Split(fileText(t, path), "## ")[1:] {
				playSession(t, session, &got)
			}
			compareWithFile(t, path, strings.TrimSuffix(got.String(), "\n"))
		})
	}
}

func playSession(t *testing.T, session string, got *strings.Builder) {
	lines := strings.Split(session, "\n")
	b := newBench(t, lang.Options{Interactive: true})
	b.statuses = strings.HasSuffix(lines[0], "(status)")
	fmt.Fprintln(got, "##", lines[0])
	input := ""
	for i, line := range lines {
		if !strings.HasPrefix(line, "> ") && (input == "" || !strings.HasPrefix(line, ". ")) {
			continue
		}
		fmt.Fprintln(got, line)
		input += line[2:] + "\n"
		if i+1 < len(lines) && strings.HasPrefix(lines[i+1], ". ") {
			continue
		}
		err := b.eval(input)
		input = ""
		got.WriteString(b.take())
		if wrong, ok := errors.AsType[*lang.Error](err); ok {
			fmt.Fprintf(got, "%d:%d: %s\n", wrong.Line, wrong.Col, wrong.Message)
			if wrong.Hint != "" {
				fmt.Fprintln(got, "  hint:", wrong.Hint)
			}
		} else if err != nil {
			fmt.Fprintln(got, "error:", err)
		}
	}
	b.finish()
	fmt.Fprintln(got)
}
