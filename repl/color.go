package repl

import "os"

// A ColorMode says when a [Console] uses colour.
type ColorMode uint8

// The colour modes.
const (
	ColorAuto ColorMode = iota // on a terminal, unless NO_COLOR is set
	ColorAlways
	ColorNever
)

func (m ColorMode) enabled(terminal bool) bool {
	if m == ColorAuto {
		return terminal && os.Getenv("NO_COLOR") == "" && !dumbTerminal()
	}
	return m == ColorAlways
}

// dumbTerminal reports whether the terminal takes no escape codes, as in Emacs, which edits the line itself.
func dumbTerminal() bool { return os.Getenv("TERM") == "dumb" }
