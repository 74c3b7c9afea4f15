package play

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"bdds/internal/front"
	"bdds/lang"
)

// assist answers the questions of the prompt and the editor, without waiting for a running command.
func (p *Playground) assist(r Request) Reply {
	session := p.blank
	if p.busy.TryLock() {
		defer p.busy.Unlock()
		session = p.session
	}
	typing := front.Typing{Session: session}
	if r.Do == Paint {
		return Reply{Painted: paint(session, r.Text), Incomplete: typing.Incomplete(r.Text)}
	}
	word, choices := typing.Complete(r.Text)
	if len(choices) == 0 {
		return Reply{}
	}
	return Reply{Head: strings.TrimSuffix(r.Text, word), Shared: front.SharedPrefix(choices), Choices: choices}
}

// longestPainted is in bytes. With more, typing would lag.
const longestPainted = 30_000

func paint(session *lang.Session, text string) Node {
	if len(text) > longestPainted {
		return Node{Text: text}
	}
	return painted(front.Typing{Session: session}.Highlight(text), nil)
}

// painted colours source text, and marks its mistakes. One at the end of a line marks the character before.
func painted(line lang.Line, mistakes []front.Diagnostic) Node {
	text := line.String()
	wrong := make([]bool, len(text))
	for _, m := range mistakes {
		if m.Start == m.End {
			m.End = len(strings.TrimRight(text[:m.End], " \t\n"))
			_, size := utf8.DecodeLastRuneInString(text[:m.End])
			m.Start = m.End - size
		}
		for i := m.Start; i < m.End; i++ {
			wrong[i] = true
		}
	}
	var all Node
	for _, span := range line {
		for rest := span.Text; rest != ""; {
			size := slices.Index(wrong[:len(rest)], !wrong[0])
			if size < 0 {
				size = len(rest)
			}
			node := styled(span.Style, rest[:size])
			if wrong[0] {
				node.Class += " mistake"
			}
			all.Children, rest, wrong = append(all.Children, node), rest[size:], wrong[size:]
		}
	}
	return all
}

// review checks the editor's script as `bdds vet` and the language server do.
func review(text string) Reply {
	if len(text) > longestPainted {
		return Reply{}
	}
	draft, err := front.NewDraft(context.Background(), scriptName, text)
	if err != nil {
		return Reply{}
	}
	mistakes := draft.Diagnostics()
	reply := Reply{Painted: painted(draft.Highlight(), mistakes)}
	for _, m := range mistakes {
		reply.Mistakes.Children = append(reply.Mistakes.Children, element("div", "",
			lineLink(m.Line), prose(lang.StyleBad, ": "+m.Message), element("div", "", prose(lang.StyleNote, m.Hint))))
	}
	return reply
}
