package editor

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"bdds/internal/cells"
)

// historyLength is how many commands are kept, at least.
const historyLength = 5000

// history holds the commands of this run and of earlier ones, oldest first.
//
// Its file is plain text that only the user may read: a command a line, with a
// tab before each further line of a block. Commands are appended one by one, so
// that prompts which run side by side lose none. If the file cannot be used,
// the history lasts for this run only.
type history struct {
	file    string
	entries []string
	at      int    // the entry being shown; len(entries) stands for the draft
	draft   string // what was typed before going back
}

func loadHistory(file string) *history {
	h := &history{file: file}
	if info, err := os.Stat(file); err != nil || !info.Mode().IsRegular() {
		return h
	}
	data, err := os.ReadFile(file)
	if err != nil {
		return h
	}
	for line := range strings.Lines(string(data)) {
		line = cells.Printable(strings.TrimRight(line, "\r\n"))
		if more, ok := strings.CutPrefix(line, "\t"); ok && len(h.entries) > 0 {
			h.entries[len(h.entries)-1] += "\n" + more
		} else if line != "" {
			h.entries = append(h.entries, line)
		}
	}
	if len(h.entries) > 2*historyLength {
		h.entries = h.entries[len(h.entries)-historyLength:]
		_ = h.rewrite() // a long file does no harm
	}
	return h
}

func encode(entry string) string { return strings.ReplaceAll(entry, "\n", "\n\t") + "\n" }

func (h *history) rewrite() error {
	var text strings.Builder
	for _, entry := range h.entries {
		text.WriteString(encode(entry))
	}
	file, err := os.CreateTemp(filepath.Dir(h.file), ".history-*")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	if err := writeAndClose(file, text.String()); err != nil {
		return err
	}
	return os.Rename(file.Name(), h.file)
}

func (h *history) add(text string) {
	text = strings.TrimSpace(text)
	if text == "" || len(h.entries) > 0 && text == h.entries[len(h.entries)-1] {
		return
	}
	h.entries = append(h.entries, text)
	if h.file != "" {
		_ = h.save(text) // no reason to stop anybody's work
	}
}

func (h *history) save(entry string) error {
	if err := os.MkdirAll(filepath.Dir(h.file), 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(h.file, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	return writeAndClose(file, encode(entry))
}

func writeAndClose(file *os.File, text string) error {
	_, err := file.WriteString(text)
	return cmp.Or(err, file.Close())
}

func (h *history) rewind() { h.at, h.draft = len(h.entries), "" }

// showing reports whether text is the entry that was recalled, unchanged.
func (h *history) showing(text string) bool {
	return h.at < len(h.entries) && h.entries[h.at] == text
}

// move goes to an older entry (-1) or a newer one (+1) from the text that is shown.
func (h *history) move(step int, shown string) (text string, ok bool) {
	if h.at+step < 0 || h.at+step > len(h.entries) {
		return "", false
	}
	if h.at == len(h.entries) {
		h.draft = shown
	}
	if h.at += step; h.at == len(h.entries) {
		return h.draft, true
	}
	return h.entries[h.at], true
}
