// Package editor reads commands, of one line or several, from a terminal.
//
// Readline decodes the keys and edits the buffer. It can show only one line,
// so it runs with its display off: each key passes [Editor.filter] on the way
// in, which takes those that concern words, lines, history and completion, and
// [Editor.changed] on the way out, which draws.
//
// Those two run on readline's goroutine, and only while [Editor.Read] waits.
package editor

import (
	"errors"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/chzyer/readline"
)

// ErrCancelled is the result of Ctrl-C: what was typed is given up.
var ErrCancelled = errors.New("input cancelled")

// Language is what the editor needs to know about the text.
type Language interface {
	// Paint adds colour sequences to text, and changes nothing else.
	Paint(text string) string
	// Incomplete reports whether text needs a further line.
	Incomplete(text string) bool
	// Continues reports whether the lines that follow text still belong to it.
	Continues(text, following string) bool
	// Depth returns the number of brackets that text leaves open.
	Depth(text string) int
	// Complete returns the end of text that is being typed, and what it could become.
	Complete(text string) (word string, choices []string)
}

// Config says where an editor works and how it looks.
type Config struct {
	In, Out      *os.File
	Prompt, More string // before the first line, and before the others
	Language     Language
	HistoryFile  string // none if empty
}

// Editor is a line editor. It holds the terminal until it is closed.
type Editor struct {
	language Language
	readline *readline.Instance
	keyboard *keyboard
	terminal *terminal
	screen   screen
	history  *history

	buffer
	edited   bool // the buffer is newer than readline's copy
	pasting  bool
	clipping string // what was last cut
	search   *search
	menu     *menu
}

// Open takes over the terminal.
func Open(config Config) (*Editor, error) {
	terminal, err := openTerminal(config.In, config.Out)
	if err != nil {
		return nil, err
	}
	e := &Editor{
		language: config.Language,
		keyboard: &keyboard{in: config.In},
		terminal: terminal,
		screen:   screen{out: config.Out, prompt: config.Prompt, more: config.More},
		history:  loadHistory(config.HistoryFile),
	}
	e.readline, err = readline.NewEx(&readline.Config{
		Stdin:                  io.NopCloser(e.keyboard),
		Stdout:                 io.Discard,
		Stderr:                 io.Discard,
		HistoryLimit:           -1,
		DisableAutoSaveHistory: true,
		FuncFilterInputRune:    e.filter,
		Listener:               readline.FuncListener(e.changed),
		FuncIsTerminal:         func() bool { return false },
		FuncMakeRaw:            terminal.edit,
		FuncExitRaw:            terminal.run,
		FuncOnWidthChanged:     func(func()) { readline.DefaultOnWidthChanged(e.screen.redraw) },
	})
	return e, err
}

// Close gives the terminal back, and may be called while Read waits. Readline
// itself is left open, since closing it waits for one more key.
func (e *Editor) Close() { e.terminal.close() }

// Read returns the next command, [ErrCancelled], or [io.EOF] after Ctrl-D.
func (e *Editor) Read() (string, error) {
	e.buffer = buffer{}
	e.history.rewind()
	text, err := e.readline.Readline()
	if errors.Is(err, readline.ErrInterrupt) {
		if strings.Contains(strings.TrimSpace(text), "\n") {
			e.history.add(text) // a block is too much work to lose to one key
		}
		return "", ErrCancelled
	}
	if err == nil {
		e.history.add(text)
	}
	return text, err
}

// DropTypeahead forgets the rest of a paste, as the terminal does at Ctrl-C.
func (e *Editor) DropTypeahead() {
	e.keyboard.drop()
	e.pasting = false
}

// handled is a key on which readline does nothing.
const handled = readline.CharBell

// filter acts on a key, or returns it for readline to act on.
func (e *Editor) filter(key rune) (rune, bool) {
	if key == endOfInput {
		return key, true
	}
	passed := e.press(key)
	if passed == handled {
		e.edited = true
		if key == readline.CharEnter || key == readline.CharInterrupt || key == readline.CharDelete {
			e.readline.Terminal.KickRead() // it expects these to end the input, and has paused
		}
	}
	return passed, true
}

// changed exchanges the buffer with readline's after a key, and draws it.
func (e *Editor) changed(text []rune, cursor int, key rune) ([]rune, int, bool) {
	if key == readline.CharEnter || key == readline.CharInterrupt || key == readline.CharDelete {
		return nil, 0, false // Read is returning, and owns the editor again
	}
	edited := e.edited
	if e.edited = false; !edited {
		e.buffer = buffer{text, cursor}
	}
	if !e.pasting {
		e.screen.draw(e.language.Paint(e.String()), e.cursor, e.footer())
	}
	return slices.Clone(e.text), e.cursor, edited
}

func (e *Editor) footer() []string {
	switch {
	case e.search != nil:
		return []string{e.search.String()}
	case e.menu != nil:
		return e.menu.rows(e.screen.size())
	}
	return nil
}

func (e *Editor) press(key rune) rune {
	if e.search != nil && e.pressInSearch(key) {
		return handled
	}
	if key != readline.CharTab && key != keyBackTab {
		e.menu = nil
	}
	switch key {
	case keyPasteBegin, keyPasteEnd:
		e.pasting = key == keyPasteBegin
	case readline.CharEnter:
		return e.enter()
	case keyNewLine:
		e.newLine()
	case readline.CharInterrupt:
		e.leave("^C")
		return key
	case readline.CharDelete:
		if len(e.text) == 0 {
			e.leave("")
			return key
		}
		e.deleteForward()
	case keyDelete:
		e.deleteForward()
	case readline.CharTab:
		e.tab()
	case keyBackTab:
		e.cycle(-1)
	case readline.CharPrev:
		e.moveVertically(-1)
	case readline.CharNext:
		e.moveVertically(+1)
	case readline.CharLineStart:
		e.cursor = e.lineStart(e.cursor)
	case readline.CharLineEnd:
		e.cursor = e.lineEnd(e.cursor)
	case readline.CharBckSearch:
		e.search = &search{before: e.buffer, at: len(e.history.entries), found: true}
	case readline.CharCtrlL:
		e.screen.clear()
	case readline.CharCtrlZ:
		e.leave("^Z")
		e.terminal.suspend()
	case readline.CharTranspose:
		e.transpose()
	case '}':
		e.closeBlock()
	case readline.MetaBackward:
		e.cursor = e.wordStart()
	case readline.MetaForward:
		e.cursor = e.wordEnd()
	case readline.CharCtrlW, readline.MetaBackspace:
		e.cut(e.wordStart(), e.cursor)
	case readline.MetaDelete:
		e.cut(e.cursor, e.wordEnd())
	case readline.CharCtrlU:
		e.cut(0, e.cursor)
	case readline.CharKill:
		e.cut(e.cursor, len(e.text))
	case readline.CharCtrlY:
		e.insert(e.clipping)
	case readline.CharBackward, readline.CharForward, readline.CharBackspace, readline.CharCtrlH:
		return key
	default:
		if key >= ' ' {
			return key
		}
	}
	return handled
}

// cut removes a part of the text, and keeps it for Ctrl-Y.
func (e *Editor) cut(from, to int) {
	if from < to {
		e.clipping, e.cursor = string(e.text[from:to]), to
		e.replace(from, "")
	}
}

// enter ends the input if it is whole, and else begins another line.
func (e *Editor) enter() rune {
	if text := e.String(); e.language.Incomplete(text) || e.pasting && e.language.Continues(text, e.keyboard.waiting()) {
		if e.lineEnd(e.cursor) == len(e.text) {
			e.cursor = len(e.text)
		}
		e.newLine()
		return handled
	}
	e.leave("")
	return readline.CharEnter
}

// leave shows the whole input for the last time, with a mark after it.
func (e *Editor) leave(mark string) {
	e.screen.leave(e.language.Paint(e.String()) + mark)
}

const indentation = "    "

func (e *Editor) newLine() {
	e.insert("\n")
	if !e.pasting {
		e.insert(strings.Repeat(indentation, max(0, e.language.Depth(e.before()))))
	}
}

// closeBlock types a brace, in line with the block's head if it stands first.
func (e *Editor) closeBlock() {
	if !e.pasting && e.inIndentation() {
		depth := max(0, e.language.Depth(e.before())-1)
		e.replace(e.lineStart(e.cursor), strings.Repeat(indentation, depth))
	}
	e.insert("}")
}

func (e *Editor) tab() {
	switch {
	case e.pasting:
		e.insert("\t")
	case e.menu != nil:
		e.cycle(+1)
	case e.inIndentation() && len(e.text) > 0:
		e.insert(indentation)
	default:
		e.complete()
	}
}

// moveVertically goes to another line of the input, and past its ends through
// the history. A command that was just recalled is passed in one step.
func (e *Editor) moveVertically(step int) {
	browsing := e.cursor == len(e.text) && e.history.showing(e.String())
	if !browsing && e.moveToLine(step) {
		return
	}
	if text, ok := e.history.move(step, e.String()); ok {
		e.set(text)
	}
}
