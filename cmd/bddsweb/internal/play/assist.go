package play

import (
	"slices"
	"strings"
	"unicode/utf8"

	"bdds/lang"
)

// assist answers the questions of the prompt and the editor, without waiting for a running command.
func (p *Playground) assist(r Request) Reply {
	session := p.blank
	if p.busy.TryLock() {
		defer p.busy.Unlock()
		session = p.session
	}
	if r.Do == Paint {
		return Reply{Painted: paint(session, r.Text), Incomplete: lang.Incomplete(r.Text)}
	}
	start, choices := session.Complete(r.Text)
	if len(choices) == 0 {
		return Reply{}
	}
	shared := slices.Min(choices)
	for last := slices.Max(choices); !strings.HasPrefix(last, shared); {
		_, size := utf8.DecodeLastRuneInString(shared)
		shared = shared[:len(shared)-size]
	}
	return Reply{Head: r.Text[:start], Shared: shared, Choices: choices}
}

// paint colours source text, unless it is so long that typing would lag.
func paint(session *lang.Session, text string) Node {
	const longest = 30_000
	if len(text) > longest {
		return Node{Text: text}
	}
	var painted Node
	at := 0
	for _, token := range session.Tokens(text) {
		painted.Children = append(painted.Children, Node{Text: text[at:token.Start]}, styled(token.Style, text[token.Start:token.End]))
		at = token.End
	}
	painted.Children = append(painted.Children, Node{Text: text[at:]})
	return painted
}
