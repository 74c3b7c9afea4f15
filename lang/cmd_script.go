package lang

import (
	"math/big"
	"strconv"
	"strings"

	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

func scriptCommands() []command {
	return []command{
		{name: "print", usage: "print ARGS", max: many, run: (*Session).print,
			summary: "Shows its arguments on one line, parted by single spaces.",
			example: "var a b\nprint \"literals:\" [a -b] \"and a BDD:\" a | b"},
		{name: "assert", usage: "assert COND [, \"message\"]", min: 1, max: many, run: (*Session).assert,
			summary: "Fails unless the condition is true.",
			example: "var a b\nassert -(a & b) == (-a | -b), \"De Morgan was wrong\""},
		{name: "param", usage: "param NAME = DEFAULT", min: 1, max: 1, traits: takesValue | assigns, run: (*Session).param,
			summary: "Assigns the default, or the value of `-D NAME=VALUE`, which is read with the default's type: an integer, a string, true or false, or a list of integers.",
			example: "param n = 8\nprint n * n"},
		{name: "include", usage: "include \"file\"", min: 1, max: 1, run: func(s *Session, c call) error { return s.execBlock(c.Blocks[0]) },
			summary: "Runs another script in this place. A script reads files from its own folder.",
			example: "include \"library.bdds\""},
		{name: "help", usage: "help [TOPIC]", max: 1, run: (*Session).help,
			summary: "Lists the commands and functions, or explains one with an example.",
			example: "help quantify"},
		{name: "quit", usage: "quit", traits: silent, run: func(*Session, call) error { return errQuit },
			summary: "Leaves the prompt, or ends a script early.",
			example: "print \"this is shown\"\nquit\nprint \"this is not\""},
		{name: "exit", usage: "exit", traits: silent, run: func(*Session, call) error { return errQuit },
			summary: "The same as `quit`.",
			example: "exit"},
	}
}

// words spells each argument as `print` does.
func (a arguments) words() ([]string, error) {
	var words []string
	for _, e := range a.exprs {
		err := a.s.eachValue(e, func(v value.Value) error {
			word, err := a.s.format(v)
			words = append(words, word)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return words, nil
}

func (s *Session) print(c call) error {
	words, err := c.words()
	if err == nil {
		s.say(strings.Join(words, " "))
	}
	return err
}

func (s *Session) assert(c call) error {
	holds, err := s.evalCondition(c.exprs[0], "assert")
	if holds || err != nil {
		return err
	}
	words, err := c.from(1).words()
	if err != nil {
		return err
	}
	if len(words) == 0 {
		return mistake(0, "assertion failed")
	}
	return mistake(0, "assertion failed: %s", syntax.Shorten(strings.Join(words, " "), 1000))
}

func (s *Session) param(c call) error {
	name := syntax.TargetName(c.exprs[0])
	v, err := s.eval(c.Value)
	if err != nil {
		return err
	}
	if given, ok := s.opts.Params[name.Text]; ok {
		kind := v.Noun()
		if v, ok = parseParam(given, v); !ok {
			return mistake(name.At, "the parameter %s is %s, and cannot be set to %s", quote(name.Text), kind, quote(given))
		}
		text, err := s.format(v)
		if err != nil {
			return err
		}
		if v.Kind == value.StringKind {
			text = syntax.Quote(text)
		}
		s.edits[c.Start] = edit{end: c.End, text: "param " + name.Text + " = " + text}
	}
	return s.assign(target{name: name}, v)
}

// parseParam reads the text of a -D flag with the type of the default.
func parseParam(text string, like value.Value) (value.Value, bool) {
	switch {
	case like.Kind == value.StringKind:
		return value.String(text), true
	case like.Kind == value.BoolKind:
		return value.Bool(text == "true"), text == "true" || text == "false"
	case like.IsInt() && len(text) <= syntax.MaxDigits:
		if n, ok := new(big.Int).SetString(strings.TrimSpace(text), 10); ok {
			return value.Big(n), true
		}
	case like.Kind == value.ListKind:
		return parseIntegers(text)
	}
	return like, false
}

// parseIntegers reads a list such as `1,2,5..9`.
func parseIntegers(text string) (value.Value, bool) {
	var b value.Builder
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune("[], ", r) }) {
		from, to, isRange := strings.Cut(item, "..")
		if !isRange {
			to = from
		}
		low, lowErr := strconv.ParseInt(from, 10, 62)
		high, highErr := strconv.ParseInt(to, 10, 62)
		if lowErr != nil || highErr != nil || b.Add(value.Progression(value.IntKind, low, 1, int(max(0, high-low+1))).Value()) != nil {
			return value.Value{}, false
		}
	}
	return b.List().Value(), true
}
