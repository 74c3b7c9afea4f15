package builtin

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// checkInclude makes the file the block of the command, and the name that it was read by a second argument.
func checkInclude(checker interp.Checker, c *syntax.Command) error {
	name, block, err := checker.Include(c)
	if err != nil {
		return err
	}
	c.Args, c.Blocks = append(c.Args, &syntax.String{At: c.Start, Value: name}), []syntax.Block{block}
	// In a copy, a block keeps the file one command, as `undo` saw it.
	sources := checker.Sources()
	sources.Edit(c.Span, func(dir string) string {
		text := "if true { # " + sources.Headline(c.Span) + "\n"
		for _, s := range c.Settings {
			text += settingName(s.Name) + " = " + sources.Copy(s.Span, dir) + "\n"
		}
		return text + sources.Copy(block.Span, dir) + "\n}"
	})
	return nil
}

// settingName is the name that carries a setting to its `param` in a copy.
func settingName(name *syntax.Name) string { return fmt.Sprintf("_%s_given_%d", name.Text, name.At) }

func include(in *interp.Interp, c interp.Call) error {
	name, err := c.Text(0, "the name of a file")
	if err != nil {
		return err
	}
	if read := c.Exprs[1].(*syntax.String).Value; name != read {
		return show.Errorf(c.Pos(0), "this is %s now, but %s was read before the script ran", syntax.Quote(name), syntax.Quote(read))
	}
	settings := make([]interp.Setting, len(c.Settings))
	for i, s := range c.Settings {
		v, err := in.Eval(s.Value)
		if err != nil {
			return err
		}
		if settings[i] = (interp.Setting{Name: s.Name, Value: v}); v.Kind == value.StringKind {
			in.Sources.Given(v.Text(), c.Start)
		}
	}
	return in.ExecWith(settings, c.Blocks[0])
}

func checkParam(checker interp.Checker, c *syntax.Command) error {
	name, ok := c.Args[0].(*syntax.Name)
	if !ok {
		return show.Errorf(c.Args[0].Pos(), "a parameter has a plain name, with no indices")
	}
	checker.Param(name.Text, c.Value)
	return nil
}

func param(in *interp.Interp, c interp.Call) error {
	name := syntax.TargetName(c.Exprs[0])
	v, err := in.Eval(c.Value)
	if err != nil {
		return err
	}
	if setting, ok := in.Setting(name.Text); ok {
		if given := setting.Value; given.Noun() != v.Noun() && (!given.IsBDD() || !v.IsBDD()) {
			return show.Errorf(setting.Name.At, "the parameter %s is %s, and cannot be set to %s", show.Quote(name.Text), v.Noun(), given.Noun())
		}
		v = setting.Value
		in.Sources.Edit(c.Span, func(string) string { return name.Text + " = " + settingName(setting.Name) })
	} else if given, ok := in.Sources.Params[name.Text]; ok {
		kind := v.Noun()
		if v, ok = parseParam(given, v); !ok {
			return show.Errorf(name.At, "the parameter %s is %s, and cannot be set to %s", show.Quote(name.Text), kind, show.Quote(given))
		}
		text, err := in.Format(v)
		if err != nil {
			return err
		}
		if v.Kind == value.StringKind {
			text = syntax.Quote(text)
		}
		text = "param " + name.Text + " = " + text
		if in.Sources.Edit(c.Span, func(string) string { return text }); in.TopLevel() {
			in.Notes.Source = text
		}
	}
	return in.Assign(interp.Target{Name: name}, v)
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
