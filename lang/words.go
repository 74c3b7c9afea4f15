package lang

import (
	"regexp"
	"slices"
	"strings"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/syntax"
)

// A Vocabulary is the words of the language, for an editor that colours them by patterns. Each list is sorted.
type Vocabulary struct {
	Keywords     []string
	Commands     []string // each has one or more words, and begins a statement
	TextCommands []string // the rest of their line is text
	Links        []string // stand among a command's arguments, as `from` and `by scan` do
	Functions    []string
	Values       []string // built in, and written with no parentheses
}

// Words makes the vocabulary from the table of commands.
func Words() Vocabulary {
	v := Vocabulary{Keywords: syntax.Keywords()}
	table := new(Session).newTable()
	link := regexp.MustCompile(`[A-Z] \[?([a-z]+) [A-Z]`) // in a usage, a word between two placeholders
	for _, c := range table.Commands {
		name, rest, placed := strings.Cut(c.Name, " "+interp.Placeholder+" ")
		if placed {
			v.Links = append(v.Links, rest)
		}
		if syntax.TakesText(name) {
			v.TextCommands = append(v.TextCommands, name)
		} else if syntax.InName(rune(name[0])) {
			v.Commands = append(v.Commands, name)
		}
	}
	for _, topic := range Topics() {
		for _, match := range link.FindAllStringSubmatch(topic.Usage, -1) {
			if !slices.Contains(v.Keywords, match[1]) {
				v.Links = append(v.Links, match[1])
			}
		}
	}
	for name, f := range table.Functions {
		if f.Bare {
			v.Values = append(v.Values, name)
		} else {
			v.Functions = append(v.Functions, name)
		}
	}
	for _, list := range []*[]string{&v.Keywords, &v.Commands, &v.TextCommands, &v.Links, &v.Functions, &v.Values} {
		*list = slices.Compact(slices.Sorted(slices.Values(*list)))
	}
	return v
}
