package editor

import (
	"strings"
	"unicode/utf8"

	"github.com/chzyer/readline"
)

// search is a search through the history, begun with Ctrl-R.
type search struct {
	before buffer // what to go back to if it is given up
	query  []rune
	at     int // the entry that is shown
	found  bool
}

func (s *search) String() string {
	if !s.found {
		return "search (no match): " + string(s.query)
	}
	return "search: " + string(s.query)
}

// pressInSearch reports whether the search took the key. Any other key ends it.
func (e *Editor) pressInSearch(key rune) bool {
	s := e.search
	newest := len(e.history.entries) - 1
	switch {
	case key == keyPasteBegin, key == keyPasteEnd:
		return false
	case key == readline.CharBckSearch:
		e.find(s.at-1, -1)
	case key == readline.CharFwdSearch:
		e.find(s.at+1, +1)
	case key == readline.CharBell, key == readline.CharInterrupt:
		e.buffer, e.search = s.before, nil
		e.history.rewind()
	case key == readline.CharBackspace, key == readline.CharCtrlH:
		s.query = s.query[:max(0, len(s.query)-1)]
		e.find(newest, -1)
	case key >= ' ' && (key < keyPasteBegin || key > keyNewLine):
		s.query = append(s.query, key)
		e.find(min(s.at, newest), -1)
	default:
		e.search = nil
		return key == readline.CharTab
	}
	return true
}

// find shows the first entry from number i on that holds the query, and is not what was passed.
func (e *Editor) find(i, step int) {
	s, entries := e.search, e.history.entries
	passing := i == s.at+step && s.at < len(entries)
	for ; i >= 0 && i < len(entries); i += step {
		offset := strings.Index(entries[i], string(s.query))
		if offset < 0 || passing && entries[i] == entries[s.at] {
			continue
		}
		e.set(entries[i])
		e.cursor = utf8.RuneCountInString(entries[i][:offset])
		s.at, s.found = i, true
		e.history.at = i
		return
	}
	s.found = false
}
