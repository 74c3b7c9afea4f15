// Package scripts holds the example scripts and the tutorial's lessons, which
// are embedded in the program. Each makes its formula itself, and the tests of
// package lang run them all.
package scripts

import (
	"embed"
	"io/fs"
	"slices"
	"strings"
)

//go:embed *.bdds
var examples embed.FS

// Names lists the examples in alphabetical order.
func Names() []string {
	entries, _ := examples.ReadDir(".") // an embedded folder is always there
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".bdds")
	}
	return names
}

// Source returns the text of an example, named with or without its extension.
func Source(name string) (string, bool) {
	text, err := examples.ReadFile(strings.TrimSuffix(name, ".bdds") + ".bdds")
	return string(text), err == nil
}

// Summary returns the first sentence of an example's opening comment.
func Summary(name string) string {
	source, _ := Source(name)
	var words []string
	for line := range strings.Lines(source) {
		text, isComment := strings.CutPrefix(line, "#")
		if !isComment {
			break
		}
		words = append(words, strings.Fields(text)...)
	}
	sentence, _, _ := strings.Cut(strings.Join(words, " ")+" ", ". ")
	return sentence
}

//go:embed lessons/*.bdds
var lessons embed.FS

// Lessons returns the texts of the tutorial's lessons, in order. Each is a
// script that solves its own tasks.
func Lessons() []string {
	entries, _ := lessons.ReadDir("lessons") // an embedded folder is always there
	// A name begins with its number.
	slices.SortStableFunc(entries, func(a, b fs.DirEntry) int { return strings.Index(a.Name(), "-") - strings.Index(b.Name(), "-") })
	texts := make([]string, len(entries))
	for i, entry := range entries {
		text, _ := lessons.ReadFile("lessons/" + entry.Name())
		texts[i] = string(text)
	}
	return texts
}
