package replay

import (
	"fmt"
	"iter"
	"strings"

	"bdds/bddcore"
	"bdds/proofout/cnf"
)

// An Event is a line of a trace: what the prover did, beside the steps that it wrote for that.
type Event struct {
	What  string
	Steps []Step
}

// Call describes one call of an operation's recursion, indented by its depth.
func (p *Proof) Call(call bddcore.Call) (Event, error) {
	const deepest = 20 // indentation that still leaves room for the text
	indent := strings.Repeat("  ", 1+min(call.Depth, deepest))
	if call.Depth > deepest {
		indent += fmt.Sprintf("(depth %d) ", call.Depth)
	}
	event := Event{What: indent + lemma{call.U.Lit(), call.V.Lit(), call.W.Lit()}.String()}
	switch {
	case call.Cached:
		event.What += ", known"
		call.Steps = call.Steps[max(0, len(call.Steps)-1):]
	case call.Cut:
		event.What += ", by a cut"
	default:
		event.What += ", split on " + p.name(call.Split)
	}
	for _, id := range call.Steps {
		step, err := p.Step(id)
		if err != nil {
			return event, err
		}
		event.Steps = append(event.Steps, step)
	}
	return event, nil
}

// Events describes the steps from first to last, but for the lemmas, which Call does.
// A reordering makes no calls, so its lemmas are among the events. The defining
// clauses of a node make one event.
func (p *Proof) Events(first, last cnf.ClauseID) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		var event Event
		var node cnf.Var // that event defines, if it does
		unseen := first  // the lemmas from here on were passed over
		for step, err := range p.log.Steps(first, last) {
			c := clause{step.ID, bddcore.Rule(step.Tag), step.Lits, step.Hints}
			switch {
			case err != nil:
				yield(Event{}, err)
				return
			case c.isLemma() && !c.reorders():
				continue
			case c.defining() != "" && c.lits[0].Var() == node:
				event.Steps, unseen = append(event.Steps, p.inWords(c)), c.id+1
				continue
			case event.Steps != nil && !yield(event, nil):
				return
			}
			for id := unseen; c.reorders() && id < c.id; id++ {
				if lemma, err := p.Step(id); !yield(Event{lemma.Label, []Step{lemma}}, err) || err != nil {
					return
				}
			}
			event, node, unseen = Event{p.label(c), []Step{p.inWords(c)}}, 0, c.id+1
			if c.defining() != "" {
				node = c.lits[0].Var()
				if event.What, err = p.node(c); err != nil {
					yield(Event{}, err)
					return
				}
			}
		}
		if event.Steps != nil {
			yield(event, nil)
		}
	}
}
