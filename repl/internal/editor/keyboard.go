package editor

import (
	"bytes"
	"io"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/chzyer/readline"
)

// Keys that readline does not know travel through it as noncharacters, which no text holds.
const (
	keyPasteBegin rune = 0xFDD0 + iota
	keyPasteEnd
	keyDelete // readline takes it for Ctrl-D, which ends the session
	keyBackTab
	keyNewLine
)

// endOfInput is the key that readline makes up when the terminal is gone.
const endOfInput = 0

const (
	pasteBegin = "\x1b[200~"
	pasteEnd   = "\x1b[201~"
)

var translations = [][2]string{
	{pasteBegin, string(keyPasteBegin)},
	{pasteEnd, string(keyPasteEnd)},
	{"\x1b[3~", string(keyDelete)},
	{"\x1b[Z", string(keyBackTab)},
	{"\x1b\r", string(keyNewLine)},
	{"\x1b[1~", "\x1b[H"}, {"\x1b[7~", "\x1b[H"}, // Home
	{"\x1b[4~", "\x1b[F"}, {"\x1b[8~", "\x1b[F"}, // End
	{"\x1b[1;5D", "\x1bb"}, {"\x1b[1;3D", "\x1bb"}, // Ctrl-Left, Alt-Left
	{"\x1b[1;5C", "\x1bf"}, {"\x1b[1;3C", "\x1bf"}, // Ctrl-Right, Alt-Right
}

// keyboard stands between the terminal and readline. It translates keys, marks
// pastes, and hands on one line at a time, so that the rest can be dropped.
type keyboard struct {
	in io.Reader

	mutex     sync.Mutex
	partial   []byte // the beginning of a key whose end has not come
	ready     []byte
	bracketed bool // inside a paste that the terminal has marked
	afterCR   bool
}

func (k *keyboard) Read(p []byte) (int, error) {
	for {
		if n := k.takeLine(p); n > 0 {
			return n, nil
		}
		n, err := k.in.Read(p)
		if n == 0 {
			return 0, err
		}
		k.receive(p[:n])
	}
}

func (k *keyboard) takeLine(p []byte) int {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	line := k.ready
	if end := bytes.IndexByte(line, readline.CharEnter); end >= 0 {
		line = line[:end+1]
	}
	n := copy(p, line)
	k.ready = k.ready[n:]
	return n
}

// waiting returns the lines that have arrived and are not yet handed on.
func (k *keyboard) waiting() string {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	return strings.ReplaceAll(string(k.ready), "\r", "\n")
}

func (k *keyboard) drop() {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	k.partial, k.ready, k.bracketed = nil, nil, false
}

// receive translates the bytes that arrived together.
func (k *keyboard) receive(burst []byte) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	// A terminal sends a key whole, so Esc and then one of these are two keys, and the Esc means nothing.
	if string(k.partial) == "\x1b" && !k.bracketed && (burst[0] == '\r' || string(burst) == "[" || string(burst) == "O") {
		k.partial = nil
	}
	rest := string(k.partial) + string(burst)
	unmarked := !k.bracketed && looksPasted(rest)
	if unmarked {
		k.ready = utf8.AppendRune(k.ready, keyPasteBegin)
	}
	for rest != "" {
		key, size := nextKey(rest)
		if size == 0 {
			break
		}
		k.add(key)
		rest = rest[size:]
	}
	k.partial = []byte(rest)
	if unmarked {
		k.ready = utf8.AppendRune(k.ready, keyPasteEnd)
	}
}

// nextKey returns the first key of s and its size there, or size 0 if it is cut off.
func nextKey(s string) (key string, size int) {
	if s[0] == readline.CharEsc {
		for _, t := range translations {
			if strings.HasPrefix(s, t[0]) {
				return t[1], len(t[0])
			}
			if strings.HasPrefix(t[0], s) {
				return "", 0
			}
		}
	}
	if !utf8.FullRuneInString(s) {
		return "", 0
	}
	_, size = utf8.DecodeRuneInString(s)
	return s[:size], size
}

func (k *keyboard) add(key string) {
	afterCR := k.afterCR
	k.afterCR = key == "\r"
	switch {
	case key == string(keyPasteBegin), key == string(keyPasteEnd):
		k.bracketed = key == string(keyPasteBegin)
	case key == "\n" && afterCR, key == "\x00":
		return
	case key == "\n", key == "\r":
		key = "\r"
	case k.bracketed && key != "\t" && (key[0] < ' ' || key[0] == readline.CharBackspace):
		return // pasted text is never a command to the editor
	}
	k.ready = append(k.ready, key...)
}

// looksPasted guesses for terminals that do not mark a paste: nobody types on
// after Tab or Enter so fast that the keys arrive together.
func looksPasted(burst string) bool {
	return !strings.Contains(burst, "\x1b") && strings.ContainsAny(strings.TrimRight(burst, "\t\r\n"), "\t\r\n")
}
