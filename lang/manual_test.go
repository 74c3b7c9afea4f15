package lang_test

import (
	"fmt"
	"strings"
	"testing"

	"bdds/lang"
)

// exampleFiles are the files that the examples in the table of commands read.
var exampleFiles = []string{
	"formula.cnf", "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n",
	"formula.schedule", "c 1 2 3 4\na 3\n",
	"formula.aag", "aag 3 2 0 1 1\n2\n4\n6\n6 2 4\n",
	"formula.csv", "from,to\n1,2\n2,3\n",
	"formula.order", "2 1\n",
}

func TestEveryTopicHasAnExampleThatRuns(t *testing.T) {
	for _, topic := range lang.Topics() {
		t.Run(topic.Name, func(t *testing.T) {
			inFolder(t, exampleFiles...)
			if topic.Usage == "" || topic.Summary == "" || topic.Example == "" {
				t.Fatalf("the row is incomplete: %+v", topic)
			}
			if _, _, err := runText(t, topic.Example, lang.Options{}); err != nil {
				t.Errorf("as a script: %v", err)
			}
			b := newBench(t, lang.Options{Interactive: true})
			if help := b.must(`help "` + topic.Name + `"`); !strings.Contains(help, strings.Split(topic.Example, "\n")[0]) {
				t.Errorf("help shows no example:\n%s", help)
			}
			b.must(topic.Example)
			b.finish()
		})
	}
}

func TestReferencePageIsCurrent(t *testing.T) {
	var page strings.Builder
	page.WriteString("# Reference\n\nEvery command and function, as `help` shows it. `[ ]` marks an optional part.\n" +
		"[The language](language.md) explains how they fit together.\n\n" +
		"<!-- Made from the table of commands by: go test ./lang -run Reference -update -->\n")
	section := ""
	for _, topic := range lang.Topics() {
		if topic.Section != section {
			section = topic.Section
			fmt.Fprintf(&page, "\n## %s\n", section)
		}
		fence := "bdds" // such a block runs by itself, with no other file
		if strings.Contains(topic.Example, `"formula.`) {
			fence = "text"
		}
		fmt.Fprintf(&page, "\n### %s\n\n    %s\n\n%s\n\n```%s\n%s\n```\n",
			topic.Name, strings.ReplaceAll(topic.Usage, "\n", "\n    "), topic.Summary, fence, topic.Example)
	}
	compareWithFile(t, "../docs/reference.md", page.String())
}
