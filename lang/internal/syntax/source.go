// Package syntax turns the text of a script into a tree.
//
// Three stages share the work. The lexer cuts the text into statements and
// settles all that depends on spaces and line ends; participle parses one
// statement at a time, so that its memory does not grow with the script; and the
// Parser nests the statements into blocks. Depth is bounded before participle
// sees a token, and no message names a type of the grammar.
package syntax

import (
	"fmt"
	"sort"
	"strings"
	"unicode/utf8"
)

// The bounds on source text.
const (
	MaxNesting = 1000      // brackets, prefix operators and quantifiers in a statement; blocks in a file
	MaxTokens  = 999_999   // in one statement; participle stops repeating at a million
	MaxDigits  = 100_000   // of an integer
	MaxSource  = 1<<30 - 1 // bytes in all the files of a FileSet
)

// A Pos is a place in the files of a FileSet. Zero is no place.
type Pos int32

// A File is the text of a script, or of one input at the prompt.
type File struct {
	Name      string
	Dir       string // where it reads other files from
	Text      string // with "\n" for every line end
	base      Pos
	firstLine int
	shapes    *shapes // of its FileSet
}

// A FileSet gives each byte of its files a Pos of its own.
type FileSet struct {
	files  []*File
	size   int
	shapes shapes
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// Add registers a text whose first line has the given number.
func (fs *FileSet) Add(name, dir, text string, firstLine int) (*File, error) {
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	if fs.size+len(text) >= MaxSource {
		return nil, fmt.Errorf("%s: a script may have at most %d bytes, with all that it includes", name, MaxSource)
	}
	f := &File{Name: name, Dir: dir, Text: text, base: Pos(fs.size + 1), firstLine: firstLine, shapes: &fs.shapes}
	fs.files = append(fs.files, f)
	fs.size += len(text) + 1
	return f, nil
}

// File returns the file that holds p.
func (fs *FileSet) File(p Pos) *File {
	return fs.files[sort.Search(len(fs.files), func(i int) bool { return fs.files[i].base > p })-1]
}

// Text returns the source text of a span.
func (fs *FileSet) Text(span Span) string {
	f := fs.File(span.Start)
	return f.Text[span.Start-f.base : span.End-f.base]
}

// Token returns the extent of the token that begins at p.
func (fs *FileSet) Token(p Pos) Span {
	f := fs.File(p)
	return Span{p, f.base + Pos((&scanner{f.Text, int(p - f.base)}).next().End)}
}

// A Place is a Pos in the user's terms.
type Place struct {
	File      string
	Line, Col int
	Source    string // the line, or a part of it around the place
	Caret     int    // characters of Source before the place
}

// Place finds the line and the column of p.
func (fs *FileSet) Place(p Pos) Place {
	const reach = 100 // characters shown on either side
	f := fs.File(p)
	head, tail := f.Text[:p-f.base], f.Text[p-f.base:]
	line := f.firstLine + strings.Count(head, "\n")
	head = head[strings.LastIndexByte(head, '\n')+1:]
	tail, _, _ = strings.Cut(tail, "\n")
	col := utf8.RuneCountInString(head) + 1
	if col > reach {
		head = "..." + string([]rune(head)[col-reach:])
	}
	return Place{f.Name, line, col, printable(head + Shorten(tail, reach)), utf8.RuneCountInString(head)}
}

// printable keeps control characters and legacy bytes out of messages.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' && r != '\t' || 0x7f <= r && r < 0xa0 {
			return utf8.RuneError
		}
		return r
	}, text)
}

// Shorten cuts text to at most n characters and marks the cut.
func Shorten(text string, n int) string {
	for i := range text {
		if n == 0 {
			return text[:i] + "..."
		}
		n--
	}
	return text
}

// An Error is a mistake at a place in the source.
type Error struct {
	At      Pos
	Message string
	Hint    string
}

func (e *Error) Error() string { return e.Message }

// Span returns the extent of the whole file.
func (f *File) Span() Span { return Span{f.base, f.base + Pos(len(f.Text))} }
