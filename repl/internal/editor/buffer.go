package editor

import (
	"slices"
	"strings"
	"unicode"
)

// buffer is the text being edited, line ends and all.
type buffer struct {
	text   []rune
	cursor int
}

func (b *buffer) String() string { return string(b.text) }

// before returns the text up to the cursor.
func (b *buffer) before() string { return string(b.text[:b.cursor]) }

func (b *buffer) set(text string) {
	b.text = []rune(text)
	b.cursor = len(b.text)
}

// replace puts s in place of the text between from and the cursor.
func (b *buffer) replace(from int, s string) {
	runes := []rune(s)
	b.text = slices.Replace(b.text, from, b.cursor, runes...)
	b.cursor = from + len(runes)
}

func (b *buffer) insert(s string) { b.replace(b.cursor, s) }

func (b *buffer) deleteForward() {
	if b.cursor < len(b.text) {
		b.text = slices.Delete(b.text, b.cursor, b.cursor+1)
	}
}

// transpose swaps the characters around the cursor, or the last two.
func (b *buffer) transpose() {
	if i := min(b.cursor, len(b.text)-1); i > 0 {
		b.text[i-1], b.text[i] = b.text[i], b.text[i-1]
		b.cursor = i + 1
	}
}

func (b *buffer) lineStart(at int) int {
	for at > 0 && b.text[at-1] != '\n' {
		at--
	}
	return at
}

func (b *buffer) lineEnd(at int) int {
	for at < len(b.text) && b.text[at] != '\n' {
		at++
	}
	return at
}

func (b *buffer) inIndentation() bool {
	return strings.TrimSpace(string(b.text[b.lineStart(b.cursor):b.cursor])) == ""
}

// moveToLine goes a line up (-1) or down (+1), and reports whether there is one.
func (b *buffer) moveToLine(step int) bool {
	start, end := b.lineStart(b.cursor), b.lineEnd(b.cursor)
	var target int
	switch {
	case step < 0 && start > 0:
		target = b.lineStart(start - 1)
	case step > 0 && end < len(b.text):
		target = end + 1
	default:
		return false
	}
	b.cursor = min(target+b.cursor-start, b.lineEnd(target))
	return true
}

func inWord(r rune) bool { return unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) }

// wordStart returns where the word before the cursor begins. It passes a line end only as its first step.
func (b *buffer) wordStart() int {
	at, limit := b.cursor, b.lineStart(max(0, b.cursor-1))
	for at > limit && !inWord(b.text[at-1]) {
		at--
	}
	for at > limit && inWord(b.text[at-1]) {
		at--
	}
	return at
}

// wordEnd is wordStart for the word after the cursor.
func (b *buffer) wordEnd() int {
	at, limit := b.cursor, b.lineEnd(min(len(b.text), b.cursor+1))
	for at < limit && !inWord(b.text[at]) {
		at++
	}
	for at < limit && inWord(b.text[at]) {
		at++
	}
	return at
}
