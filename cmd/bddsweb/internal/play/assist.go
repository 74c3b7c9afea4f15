package play

import (
	"strings"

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

// paint colours source text, unless it is so long that typing would lag.
func paint(session *lang.Session, text string) Node {
	const longest = 30_000
	if len(text) > longest {
		return Node{Text: text}
	}
	var painted Node
	for _, span := range (front.Typing{Session: session}).Highlight(text) {
		painted.Children = append(painted.Children, styled(span.Style, span.Text))
	}
	return painted
}
