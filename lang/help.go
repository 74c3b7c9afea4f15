package lang

import (
	"cmp"
	"slices"
	"strings"

	"bdds/lang/internal/interp"
	"bdds/lang/internal/show"
	"bdds/lang/internal/spell"
)

func syntaxTopics() []Topic {
	return []Topic{
		{Name: "operators", Usage: "exists VARS: E    forall VARS: E\nor    and    not\n==  !=  <  <=  >  >=  in  not in\n<->    ->    |    ^    &\n..\n+  -    *  /  %\n-E    !E",
			Summary: "Loosest first. `and`, `or` and `not` join conditions; `<->` to `&` combine BDDs; `==` on BDDs asks whether they are the same function; `X in L` asks whether an item of L equals X; `/` and `%` round down.",
			Example: "var a b c\nassert (a -> b -> c) == (-a | -b | c)\nassert -7 / 2 == -4 and -7 % 2 == 1\nassert b in [a, b] and -b not in [a, b]"},
		{Name: "lists", Usage: "[a, b, L]\n1..n\nL[k]\n[E for v in L if COND]\n-L",
			Summary: "Lists are flat and count from 1. Items are parted by spaces or commas, and a `-` with a space before it and none after it starts a new item.",
			Example: "var x[1..4]\nprint [x[1] -x[2]] -x [k * k for k in 1..9 if k % 2 == 1]"},
		{Name: "families", Usage: "NAME = E\nNAME[i,j] = E\nNAME[*,j]",
			Summary: "An assignment with indices builds a family. `*` lists the members that match in index order, and the name alone lists them all. That list still takes several indices after it was passed, returned or assigned; one index counts its items from 1.",
			Example: "for i in 1..2 { for j in 1..3 { t[i,j] = 10*i + j } }\nassert t[*,2] == [12, 22]\nm = t\nassert m[2,1] == 21 and m[4] == 21"},
		{Name: "exists", Usage: "exists VARS: E\nforall VARS: E",
			Summary: "Quantification, which reaches as far right as it can. `exists` of a proved BDD is proved.",
			Example: "var a b c\nassert (exists b: (a | b) & (-b | c)) == (a | c)"},
		{Name: "if", Usage: "if COND { } else if COND { } else { }",
			Summary: "Runs the first block whose condition is true.",
			Example: "n = 3\nif n % 2 == 0 { print \"even\" } else { print \"odd\" }"},
		{Name: "for", Usage: "for v in L { }\nfor u, v in L { }\nfor part in L by K { }\nbreak\ncontinue",
			Summary: "Runs the block for each item. Several names take as many items at a time, and with `by` the one name is the list of the next K. The names end with the loop.",
			Example: "for k in 1..9 {\n    if k > 3 { break }\n    print k\n}\nfor u, v in [1, 2, 3, 4] { print u + v }\nassert [sum(part) for part in 1..6 by 3] == [6, 15]"},
		{Name: "while", Usage: "while COND { }",
			Summary: "Runs the block as long as the condition is true.",
			Example: "k = 1\nwhile k < 100 { k = 2 * k }\nassert k == 128"},
		{Name: "def", Usage: "def name(a, b) { ... return E }",
			Summary: "Defines a function. What it assigns is local; variables, groups and the stack are shared.",
			Example: "def majority(a, b, c) { return at_least(2, [a, b, c]) }\nvar x y z\nrequire majority(x, y, z)"},
	}
}

// Topics returns the manual, in the order of the reference page.
func Topics() []Topic {
	var topics []Topic
	for _, section := range new(Session).sections() {
		for _, topic := range section.syntax {
			topic.Section = section.title
			topics = append(topics, topic)
		}
		for _, c := range section.commands {
			topics = append(topics, Topic{c.Name, section.title, c.Usage, c.Summary, c.Example})
		}
		for _, f := range section.functions {
			topics = append(topics, Topic{f.Name, section.title, f.Usage, f.Summary, f.Example})
		}
	}
	return topics
}

// topicNames lists the first words of the topics, each once.
func topicNames(topics []Topic) []string {
	var names []string
	for _, topic := range topics {
		if word, _, _ := strings.Cut(topic.Name, " "); !slices.Contains(names, word) {
			names = append(names, word)
		}
	}
	return names
}

// TopicsOn finds the topics with this name or first word, or failing that the syntax that has it among its forms.
func TopicsOn(subject string) []Topic {
	found := slices.DeleteFunc(Topics(), func(t Topic) bool { return t.Name != subject && !strings.HasPrefix(t.Name, subject+" ") })
	if len(found) > 0 {
		return found
	}
	return slices.DeleteFunc(syntaxTopics(), func(t Topic) bool { return !slices.Contains(strings.Fields(t.Usage), subject) })
}

func (s *Session) helpCommand() interp.Command {
	return interp.Command{Name: "help", Usage: "help [TOPIC]", Max: 1, Run: s.help,
		Summary: "Lists the commands and functions, or explains one with an example.",
		Example: "help quantify"}
}

func (s *Session) help(in *interp.Interp, c interp.Call) error {
	if c.Empty() {
		in.Show(contents(in.Width()))
		return nil
	}
	subject, err := c.Text(0, "a topic")
	if err != nil {
		return err
	}
	subject = strings.Join(strings.Fields(strings.Trim(subject, "()")), " ")
	topics := TopicsOn(subject)
	if len(topics) == 0 {
		return show.Errorf(c.Pos(0), "there is no help on %s", show.Quote(subject)).
			WithHint(cmp.Or(spell.Foreign(subject), show.DidYouMean(subject, topicNames(Topics()))))
	}
	var lines []show.Line
	for i, topic := range topics {
		if i > 0 {
			lines = append(lines, nil)
		}
		for form := range strings.SplitSeq(topic.Usage, "\n") {
			lines = append(lines, show.Line{{Text: form, Style: show.Heading}})
		}
		for _, line := range show.Wrap(topic.Summary, in.Width()-2) {
			lines = append(lines, show.Cell("  "+line))
		}
		lines = append(lines, show.Line{{Text: "  Example:", Style: show.Faint}})
		for line := range strings.SplitSeq(topic.Example, "\n") {
			lines = append(lines, s.coloured("    "+line))
		}
	}
	in.Show(show.Text{Lines: lines})
	return nil
}

// contents lists all topics by section.
func contents(width int) show.Text {
	var lines []show.Line
	all := Topics()
	for _, section := range new(Session).sections() {
		topics := slices.DeleteFunc(slices.Clone(all), func(t Topic) bool { return t.Section != section.title })
		lines = append(lines, show.Line{{Text: section.title, Style: show.Heading}})
		for _, line := range show.Wrap(strings.Join(topicNames(topics), " "), width-2) {
			lines = append(lines, show.Line{{Text: "  " + line, Style: show.Command}})
		}
	}
	return show.Text{Lines: append(lines, show.Line{{Text: "`help NAME` explains one, with an example.", Style: show.Faint}})}
}

// coloured styles a line of source text.
func (s *Session) coloured(text string) show.Line {
	var line show.Line
	done := 0
	for _, t := range s.Tokens(text) {
		line = append(line, show.Span{Text: text[done:t.Start]}, show.Span{Text: text[t.Start:t.End], Style: t.Style})
		done = t.End
	}
	return append(line, show.Span{Text: text[done:]})
}
