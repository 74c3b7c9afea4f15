// Package play is the playground's logic. It turns the page's requests into calls
// of a session, and their results into elements for the page. It knows no
// JavaScript, so its tests need no browser.
//
// A browser may end the worker at any time, as when its stack overflows. So each
// statement that succeeds is reported for the page's journal at once, and a new
// Playground that is sent the journal reaches the same state.
package play

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"bdds/internal/front"
	"bdds/lang"
)

// A Host is the browser.
type Host struct {
	Send   func(Event)
	Yield  func() // returns when the messages that have come meanwhile are delivered
	Memory int64  // bytes that a command may take; 0 is no limit
}

// A Playground serves one page. Its files are those of the working folder.
type Playground struct {
	host  Host
	stop  atomic.Pointer[context.CancelCauseFunc]
	blank *lang.Session // colours text while the session is busy

	busy     sync.Mutex // guards the rest
	session  *lang.Session
	output   func(lang.Result) // of the running request
	columns  int
	products []product // as the menu last showed them
	linked   int64     // no link in the transcript leads to a higher step
	looked   bool
}

// The names of inputs, in errors and warnings.
const (
	promptName = "prompt"
	scriptName = "script"
)

// New returns a playground with an empty session.
func New(host Host) *Playground {
	p := &Playground{host: host}
	p.blank, p.session = p.newSession(), p.newSession()
	return p
}

func (p *Playground) newSession() *lang.Session {
	session, _ := lang.NewSession(lang.Options{ // only an output file could fail
		Interactive: true,
		Images:      true,
		Limits:      lang.Limits{Memory: p.host.Memory},
		Output:      func(result lang.Result) { p.output(result) },
		Progress:    func(progress lang.Progress) { p.host.Send(Event{Progress: front.ProgressLine(progress)}) },
		Width:       func() int { return p.columns },
		TakenBack:   p.expire,
	})
	return session
}

// Handle answers a request. Several goroutines may call it.
func (p *Playground) Handle(r Request) Reply {
	switch r.Do {
	case Paint, Complete:
		return p.assist(r)
	case Review:
		return review(r.Text)
	case Stop:
		if cancel := p.stop.Load(); cancel != nil {
			(*cancel)(errors.New("stopped"))
		}
		return Reply{}
	}
	p.busy.Lock()
	defer p.busy.Unlock()
	p.columns = r.Columns
	if err := p.perform(r); err != nil {
		p.show(errorNode(err))
	}
	if r.Statements != 0 {
		return Reply{} // from a journal, and nobody looks before its end
	}
	p.columns = r.Beside
	if err := p.look(r.Step, r.Solved); err != nil {
		p.host.Send(Event{Panels: map[string]Node{"proof": errorNode(err)}})
	}
	return Reply{}
}

func (p *Playground) perform(r Request) error {
	switch r.Do {
	case Look:
		return nil
	case Type:
		return p.enter(r)
	case Run:
		p.restart()
		return p.eval(r, scriptName)
	case Edit:
		return p.edit(r.Name)
	case Export:
		return p.export(r.Name, r.Opened)
	case Download:
		p.host.Send(Event{Download: r.Name})
		return nil
	}
	return fmt.Errorf("unknown request %q", r.Do)
}

func (p *Playground) restart() {
	p.session.Close()
	p.session = p.newSession()
	p.host.Send(Event{Fresh: true})
}

func (p *Playground) show(node Node) {
	p.linked = max(p.linked, node.lastStep())
	p.host.Send(Event{Output: &node})
}

// expire ends the links to steps that were taken back, before others get their numbers.
func (p *Playground) expire(kept int64) {
	if kept < p.linked {
		p.linked = kept
		p.host.Send(Event{Clauses: &kept})
	}
}

// enter runs text as if it were typed.
func (p *Playground) enter(r Request) error {
	p.show(element("div", "typed", keepSigns(paint(p.session, r.Text))))
	if strings.TrimSpace(r.Text) == "" {
		return nil
	}
	return p.eval(r, promptName)
}

// transcript shows the results of one input. In a script each status line names its command, which nobody has typed.
func (p *Playground) transcript(script bool) *front.Transcript {
	return &front.Transcript{
		Script: script,
		Gap:    func(note string) { p.show(element("div", "gap", styled(lang.StyleFaint, note))) },
		Show: func(result lang.Result) {
			node := render(result)
			if status, ok := result.(lang.Status); ok && script {
				node.Children = slices.Insert(node.Children, 0, Node{Tag: "div", Class: "ran", Text: status.Command})
			}
			p.show(node)
		},
	}
}

// errReplayed ends an input from a journal after its last good statement.
var errReplayed = errors.New("replayed")

// eval runs the statements of a request, and shows what they have to show.
func (p *Playground) eval(r Request, file string) error {
	ctx, cancel := p.watch()
	defer cancel(nil)
	out := p.transcript(file == scriptName)
	defer out.Close()
	done := 0
	p.output = func(result lang.Result) {
		out.Add(result)
		if _, succeeded := result.(lang.Status); !succeeded {
			return
		}
		// Only the first entry carries the text, which may be long.
		if done++; done == 1 {
			p.host.Send(Event{Journal: &Request{Do: r.Do, Text: r.Text, Statements: 1}})
		} else {
			p.host.Send(Event{Statements: done})
		}
		if done == r.Statements {
			cancel(errReplayed)
		}
	}
	err := p.session.Eval(ctx, lang.Input{File: file, Text: r.Text})
	if err == nil && done > 0 {
		p.host.Send(Event{Statements: All})
	}
	if errors.Is(context.Cause(ctx), errReplayed) {
		return nil
	}
	return err
}
