package lang

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// Tokens finds what to colour in source text, which may be unfinished or wrong. They come in order.
func (s *Session) Tokens(text string) []Token {
	return s.tokens(text, func(name string) bool { return s.in.Names.Global(name).Kind != value.Unset })
}

func (s *Session) tokens(text string, bound func(name string) bool) []Token {
	var tokens []Token
	command := "" // the words of its name so far
	for _, t := range syntax.Tokens(text, s.resolver) {
		style := show.Plain
		switch t.Kind {
		case syntax.CommandToken:
			style, command = show.Command, t.Text
		case syntax.KeywordToken:
			if style = show.Keyword; bound(t.Text) { // only `by` can be
				style = show.Name
			}
		case syntax.NumberToken:
			style = show.Number
		case syntax.VariableToken:
			style = show.Name
		case syntax.StringToken, syntax.TextToken:
			style = show.String
		case syntax.CommentToken:
			style = show.Comment
		case syntax.BadToken:
			if style = show.Bad; text[t.Start] == '"' {
				style = show.String
			}
		case syntax.NameToken:
			if slices.Contains(s.table.NextWords(command), t.Text) {
				style, command = show.Command, command+" "+t.Text
			} else if bound(t.Text) || s.table.Functions[t.Text] != nil {
				style = show.Name
			}
		}
		if style != show.Command {
			command = ""
		}
		if style != show.Plain {
			tokens = append(tokens, Token{t.Start, t.End, style})
		}
	}
	slices.SortFunc(tokens, func(a, b Token) int { return a.Start - b.Start })
	return tokens
}

// Complete lists the ways to finish the word that ends text: commands, names,
// members of families, file names. Each candidate replaces text[start:].
func (s *Session) Complete(text string) (start int, candidates []string) {
	names := s.in.Names.Bound()
	for i, name := range names {
		if v := s.in.Names.Global(name); v.Kind == value.FunctionKind {
			names[i] += "("
		}
	}
	return s.complete(text, ".", names)
}

// complete offers the user's names that it is given, and the files near dir.
func (s *Session) complete(text, dir string, names []string) (start int, candidates []string) {
	line := text[strings.LastIndexByte(text, '\n')+1:]
	if strings.Count(line, `"`)%2 == 1 {
		start = strings.LastIndexByte(text, '"') + 1
		return start, fileNames(dir, text[start:])
	}
	if strings.Contains(line, "#") {
		return len(text), nil
	}
	if start, candidates = s.completeMember(text); len(candidates) > 0 {
		return start, candidates
	}
	start = len(strings.TrimRightFunc(text, syntax.InName))
	before := strings.Fields(text[strings.LastIndexAny(text[:start], "\n;{}")+1 : start])
	candidates = slices.DeleteFunc(s.wordsAfter(strings.Join(before, " "), names), func(word string) bool {
		return !strings.HasPrefix(word, text[start:])
	})
	slices.Sort(candidates)
	return start, slices.Compact(candidates)
}

// wordsAfter lists the words that can follow the beginning of a statement.
func (s *Session) wordsAfter(before string, names []string) []string {
	next := s.table.NextWords(before)
	switch {
	case before == "":
		return slices.Concat(s.table.CommandWords(), names, []string{"if", "for", "while", "def", "break", "continue", "return", "exists", "forall"},
			slices.DeleteFunc(s.functionWords(), func(word string) bool { return s.table.IsCommand(strings.TrimSuffix(word, "(")) }))
	case before == "help":
		return topicNames(Topics())
	case strings.HasPrefix(before, "help "):
		return s.table.NextWords(strings.TrimPrefix(before, "help "))
	case before == "back":
		return s.history.markNames()
	case before == "order":
		return append(next, names...)
	case len(next) > 0:
		return next
	}
	return slices.Concat(names, s.functionWords(), []string{"true", "false", "exists", "forall"})
}

func (s *Session) functionWords() []string {
	words := slices.Collect(maps.Keys(s.table.Functions))
	for i, word := range words {
		if !s.table.Functions[word].Bare {
			words[i] += "("
		}
	}
	return words
}

// completeMember finishes `p[1,` one index at a time, so that a large family stays readable.
func (s *Session) completeMember(text string) (start int, candidates []string) {
	const most = 500
	head := strings.TrimRight(text, "0123456789,-")
	if !strings.HasSuffix(head, "[") {
		return 0, nil
	}
	start = len(strings.TrimRightFunc(head[:len(head)-1], syntax.InName))
	name, typed := text[start:len(head)-1], text[start:]
	v := s.in.Names.Global(name)
	if v.Kind != value.FamilyKind {
		return 0, nil
	}
	v.Family().Members(func(key []int64, _ value.Value) bool {
		if member := interp.MemberName(name, key); strings.HasPrefix(member, typed) {
			member = member[:len(typed)+strings.IndexAny(member[len(typed):], ",]")+1]
			if len(candidates) == 0 || candidates[len(candidates)-1] != member {
				candidates = append(candidates, member)
			}
		}
		return len(candidates) < most
	})
	return start, candidates
}

// fileNames finishes a path: a folder with a slash, a file with its closing quote.
func fileNames(from, typed string) []string {
	dir, prefix := filepath.Split(typed)
	if from = filepath.Join(from, dir); filepath.IsAbs(dir) {
		from = dir
	}
	entries, _ := os.ReadDir(from) // no folder, no candidates
	var names []string
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, prefix) || prefix == "" && strings.HasPrefix(name, ".") {
			continue
		}
		if info, err := os.Stat(filepath.Join(from, name)); err == nil && info.IsDir() {
			names = append(names, dir+name+"/")
		} else {
			names = append(names, dir+name+`"`)
		}
	}
	return names
}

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
