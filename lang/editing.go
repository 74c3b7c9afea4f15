package lang

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// vocabulary lets the lexer ask the session which names are commands.
type vocabulary struct{ s *Session }

func (v vocabulary) IsCommand(name string) bool { return v.s.isCommand(name) }

// Tokens finds what to colour in source text, which may be unfinished or wrong. They come in order.
func (s *Session) Tokens(text string) []Token {
	var tokens []Token
	command := "" // the words of its name so far
	for _, t := range syntax.Tokens(text, vocabulary{s}) {
		style := StylePlain
		switch t.Kind {
		case syntax.CommandToken:
			style, command = StyleCommand, t.Text
		case syntax.KeywordToken:
			style = StyleKeyword
		case syntax.NumberToken:
			style = StyleNumber
		case syntax.StringToken, syntax.TextToken:
			style = StyleString
		case syntax.CommentToken:
			style = StyleComment
		case syntax.BadToken:
			if style = StyleBad; text[t.Start] == '"' {
				style = StyleString
			}
		case syntax.NameToken:
			if slices.Contains(s.table.nextWords(command), t.Text) {
				style, command = StyleCommand, command+" "+t.Text
			} else if s.global(t.Text).Kind != value.Unset || s.table.functions[t.Text] != nil {
				style = StyleName
			}
		}
		if style != StyleCommand {
			command = ""
		}
		if style != StylePlain {
			tokens = append(tokens, Token{t.Start, t.End, style})
		}
	}
	slices.SortFunc(tokens, func(a, b Token) int { return a.Start - b.Start })
	return tokens
}

// nextWords lists the words with which the name of a command can go on.
func (t *table) nextWords(prefix string) []string {
	var words []string
	first, _, _ := strings.Cut(prefix, " ")
	for _, row := range t.rows(first) {
		if rest, ok := strings.CutPrefix(t.commands[row].name, prefix+" "); ok {
			word, _, _ := strings.Cut(rest, " ")
			words = append(words, word)
		}
	}
	return words
}

// Complete lists the ways to finish the word that ends text: commands, names,
// members of families, file names. Each candidate replaces text[start:].
func (s *Session) Complete(text string) (start int, candidates []string) {
	line := text[strings.LastIndexByte(text, '\n')+1:]
	if strings.Count(line, `"`)%2 == 1 {
		start = strings.LastIndexByte(text, '"') + 1
		return start, fileNames(text[start:])
	}
	if strings.Contains(line, "#") {
		return len(text), nil
	}
	if start, candidates = s.completeMember(text); len(candidates) > 0 {
		return start, candidates
	}
	start = len(strings.TrimRightFunc(text, syntax.InName))
	before := strings.Fields(text[strings.LastIndexAny(text[:start], "\n;{}")+1 : start])
	candidates = slices.DeleteFunc(s.wordsAfter(strings.Join(before, " ")), func(word string) bool {
		return !strings.HasPrefix(word, text[start:])
	})
	slices.Sort(candidates)
	return start, slices.Compact(candidates)
}

// wordsAfter lists the words that can follow the beginning of a statement.
func (s *Session) wordsAfter(before string) []string {
	names := s.boundNames()
	for i, name := range names {
		if v := s.global(name); v.Kind == value.FunctionKind {
			names[i] += "("
		}
	}
	next := s.table.nextWords(before)
	switch {
	case before == "":
		return slices.Concat(s.table.commandWords(), names, []string{"if", "for", "while", "def", "break", "continue", "return", "exists", "forall"},
			slices.DeleteFunc(s.functionWords(), func(word string) bool { return s.table.IsCommand(strings.TrimSuffix(word, "(")) }))
	case before == "help":
		return topicNames(Topics())
	case strings.HasPrefix(before, "help "):
		return s.table.nextWords(strings.TrimPrefix(before, "help "))
	case before == "back":
		return s.markNames()
	case before == "order":
		return append(next, names...)
	case len(next) > 0:
		return next
	}
	return slices.Concat(names, s.functionWords(), []string{"true", "false", "exists", "forall"})
}

func (s *Session) functionWords() []string {
	words := slices.Collect(maps.Keys(s.table.functions))
	for i, word := range words {
		if !s.table.functions[word].bare {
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
	v := s.global(name)
	if v.Kind != value.FamilyKind {
		return 0, nil
	}
	v.Family().Members(func(key []int64, _ value.Value) bool {
		if member := memberName(name, key); strings.HasPrefix(member, typed) {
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
func fileNames(typed string) []string {
	dir, prefix := filepath.Split(typed)
	entries, _ := os.ReadDir(filepath.Join(dir, ".")) // no folder, no candidates
	var names []string
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, prefix) || prefix == "" && strings.HasPrefix(name, ".") {
			continue
		}
		if info, err := os.Stat(dir + name); err == nil && info.IsDir() {
			names = append(names, dir+name+"/")
		} else {
			names = append(names, dir+name+`"`)
		}
	}
	return names
}
