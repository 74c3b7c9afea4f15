package lang_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"bdds/lang"
)

// A typist makes up input for the prompt. It knows the commands only from their table, so a new one is tried too.
type typist struct {
	*rand.Rand
	topics []lang.Topic
	moves  []lang.Topic // those that go back or save: they meet what every other command leaves behind
}

// fillers stand in for the placeholders of a usage. One that is not listed gets any of them.
var fillers = map[string][]string{
	"K": {"1", "2", "0", "5"}, "N": {"1", "2", "40", "900"}, "SEED": {"3"}, "RANGE": {"1..4", "-3..-1", "[]"},
	"NAME": {"m", "e", "a"}, "COND": {"true", "a == b"}, "ARGS": {"a", "top", "steps()"},
	"VARS": {"a", "b", "1", "b a", "2..3"}, "LITERALS": {"a", "-a b", "-b", "1 -2", "false"},
	"E": {"a ^ b", "top", "a | -b", "e", "false"}, "L": {"inputs", "input(1)", "input(2..3)", "top", "derived", "[]"},
}

var (
	optional    = regexp.MustCompile(` \[[^][]*\]`)
	placeholder = regexp.MustCompile(`\b[A-Z]+\b(\.\.\.)?`)
	fillerNames = slices.Sorted(maps.Keys(fillers))
)

func anyOf[T any](r *rand.Rand, items []T) T { return items[r.IntN(len(items))] }

// statement fills in a form of some command, or takes a statement of its example.
func (y typist) statement(depth int) string {
	topic := anyOf(y.Rand, y.topics)
	if y.IntN(3) == 0 {
		topic = anyOf(y.Rand, y.moves)
	}
	if !strings.HasPrefix(topic.Usage, topic.Name) || strings.Contains(topic.Usage, "(") || y.IntN(4) == 0 {
		return anyOf(y.Rand, statementsOf(topic.Example))
	}
	form := optional.ReplaceAllStringFunc(anyOf(y.Rand, strings.Split(topic.Usage, "\n")), func(part string) string {
		return anyOf(y.Rand, []string{"", " " + strings.Trim(part, " []")})
	})
	form = placeholder.ReplaceAllStringFunc(form, func(name string) string {
		choices := fillers[strings.TrimSuffix(name, "...")]
		if choices == nil {
			choices = fillers[anyOf(y.Rand, fillerNames)]
		}
		return anyOf(y.Rand, choices)
	})
	for strings.Contains(form, "{ ... }") {
		form = strings.Replace(form, "{ ... }", y.block(depth), 1)
	}
	if depth < 2 && y.IntN(12) == 0 {
		return "for round in 1..2 { " + form + "\nif true " + y.block(depth) + " }"
	}
	return form
}

func (y typist) block(depth int) string {
	if depth >= 2 {
		return "{ }"
	}
	return "{ " + y.statement(depth+1) + "\n" + y.statement(depth+1) + "\n}"
}

func statementsOf(script string) (statements []string) {
	text := ""
	for line := range strings.Lines(script) {
		if text += line; !lang.Incomplete(text) {
			statements, text = append(statements, strings.TrimSpace(text)), ""
		}
	}
	return statements
}

var sequences = flag.Int("sequences", 0, "try so many random sequences of commands, and not one for each command")

// Most of what is typed here is a mistake, and may be refused. But nothing may panic, and a verdict must stand its check.
func TestRandomCommandsMeetNoInternalError(t *testing.T) {
	endless := func(topic lang.Topic) bool { return strings.Contains(topic.Usage+"\n"+topic.Example, "while ") } // out of its place
	y := typist{topics: slices.DeleteFunc(lang.Topics(), endless)}
	for _, topic := range y.topics {
		if word, _, _ := strings.Cut(topic.Name, " "); slices.Contains(strings.Fields("reset restart undo redo mark back try write report solve"), word) {
			y.moves = append(y.moves, topic)
		}
	}
	inFolder(t, exampleFiles...)
	typed, accepted := 0, 0
	for seed := range max(*sequences, len(y.topics)) {
		y.Rand = rand.New(rand.NewPCG(uint64(seed), 21))
		// Each command's own example opens a session, so that the rest meets the state that it leaves.
		inputs := statementsOf(y.topics[seed%len(y.topics)].Example)
		for range 30 {
			if inputs = append(inputs, y.statement(0)); inputs[len(inputs)-1] == "reset" {
				inputs = append(inputs, y.statement(0), "var a b; require a ^ b", anyOf(y.Rand, []string{"clause a", "require a <-> b", "prefix forall a"}))
			}
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) { typed, accepted = typed+len(inputs), accepted+typeAll(t, inputs) })
	}
	if 3*accepted < typed {
		t.Errorf("only %d of %d inputs were accepted, so little was tried", accepted, typed)
	}
}

func typeAll(t *testing.T, inputs []string) (accepted int) {
	b := newBench(t, lang.Options{Interactive: true, Limits: lang.Limits{Steps: 20_000}})
	done := 0
	defer func() {
		if failure := recover(); failure != nil {
			t.Errorf("%v\n%s", failure, debug.Stack())
		}
		if t.Failed() {
			t.Logf("after\n%s", strings.Join(inputs[:done], "\n"))
		}
	}()
	for _, input := range inputs {
		done++
		if err := b.eval(input); err == nil {
			accepted++
		} else if strings.Contains(err.Error(), "internal error") || strings.Contains(err.Error(), "checker") {
			t.Fatal(err)
		}
		b.take()
	}
	b.finish()
	return accepted
}
