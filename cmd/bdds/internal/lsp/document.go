package lsp

import (
	"context"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf16"

	"bdds/internal/front"
)

// A position counts lines from 0, and the UTF-16 code units in a line.
type position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

type span struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

func positionOf(text string, offset int) position {
	head := text[:offset]
	line := head[strings.LastIndexByte(head, '\n')+1:]
	return position{strings.Count(head, "\n"), len(utf16.Encode([]rune(line)))}
}

func spanOf(text string, start, end int) span {
	return span{positionOf(text, start), positionOf(text, end)}
}

// offsetOf takes a position past the end of its line, or of the text, for that end.
func offsetOf(text string, p position) int {
	for offset, r := range text {
		switch {
		case p.Line <= 0 && (p.Character <= 0 || r == '\n'):
			return offset
		case p.Line <= 0:
			p.Character -= utf16.RuneLen(r)
		case r == '\n':
			p.Line--
		}
	}
	return len(text)
}

// A document is a script that the editor has open.
type document struct {
	front.Draft
	uri, path string
	version   int
}

func newDocument(ctx context.Context, uri, text string, version int) (*document, error) {
	path := "untitled"
	if u, err := url.Parse(uri); err == nil && u.Scheme == "file" {
		path = filepath.FromSlash(u.Path)
		if drive := strings.TrimPrefix(path, `\`); filepath.VolumeName(drive) != "" {
			path = drive
		}
	}
	draft, err := front.NewDraft(ctx, path, text)
	return &document{draft, uri, path, version}, err
}

type diagnostic struct {
	Range    span   `json:"range"`
	Severity int    `json:"severity"`
	Source   string `json:"source"`
	Message  string `json:"message"`
}

func (d *document) diagnostics() []diagnostic {
	const isError = 1
	all := []diagnostic{}
	for _, m := range d.Diagnostics() {
		all = append(all, diagnostic{spanOf(d.Text(), m.Start, m.End), isError, "bdds", strings.TrimSpace(m.Message + "\n" + m.Hint)})
	}
	return all
}

type edit struct {
	Range   span   `json:"range"`
	NewText string `json:"newText"`
}

type completion struct {
	Label    string `json:"label"`
	Kind     int    `json:"kind"`
	TextEdit edit   `json:"textEdit"`
}

// complete leaves out the bracket or the quote that the prompt would add, since editors pair those themselves.
func (d *document) complete(at position) []completion {
	const isText, isFunction = 1, 3
	end := offsetOf(d.Text(), at)
	start, words := d.Complete(end)
	typed := spanOf(d.Text(), start, end)
	all := []completion{}
	for _, word := range words {
		kind := isText
		if strings.HasSuffix(word, "(") {
			kind = isFunction
		}
		word = strings.TrimRight(word, `("`)
		all = append(all, completion{word, kind, edit{typed, word}})
	}
	return all
}

type hover struct {
	Contents struct {
		Kind  string `json:"kind"`
		Value string `json:"value"`
	} `json:"contents"`
}

// hover shows the line that binds a name of the user's, and else the manual.
func (d *document) hover(at position) *hover {
	offset := offsetOf(d.Text(), at)
	var h hover
	h.Contents.Kind = "markdown"
	if def, ok := d.Definition(offset); ok {
		line, _, _ := strings.Cut(def.Text[strings.LastIndexByte(def.Text[:def.Start], '\n')+1:], "\n")
		h.Contents.Value = "```bdds\n" + strings.TrimSpace(line) + "\n```"
	} else if h.Contents.Value = front.Markdown(d.Help(offset)); h.Contents.Value == "" {
		return nil
	}
	return &h
}

type location struct {
	URI   string `json:"uri"`
	Range span   `json:"range"`
}

func (d *document) definition(at position) *location {
	def, ok := d.Definition(offsetOf(d.Text(), at))
	if !ok {
		return nil
	}
	found := location{d.uri, spanOf(def.Text, def.Start, def.End)}
	if def.File != d.path {
		path, _ := filepath.Abs(def.File)
		if _, err := os.Stat(path); err != nil {
			return nil // a built-in example
		}
		found.URI = (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
	}
	return &found
}

// format changes nothing in a script that cannot be parsed. The diagnostics say why.
func (d *document) format() []edit {
	formatted, err := d.Format()
	if err != nil || formatted == d.Text() {
		return []edit{}
	}
	return []edit{{spanOf(d.Text(), 0, len(d.Text())), formatted}}
}
