package lang

import (
	"errors"
	"io"
)

var errNoClassic = errors.New("this build reads no classic schedule or order files")

// classicCommands are the commands that read and write classic files.
func classicCommands() []command { return nil }

// runSchedule runs a classic schedule file.
func (s *Session) runSchedule(string) error { return errNoClassic }

// readOrder takes the order from a classic order file.
func (s *Session) readOrder(string) error { return errNoClassic }

// spellFound writes the order and the steps of a strategy as lines of a script,
// and reports whether it could. If not, it has written nothing.
func (s *Session) spellFound(io.Writer, *found) bool { return false }
