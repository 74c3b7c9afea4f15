package play

import (
	"os"
	"slices"
	"strings"
	"testing"

	"bdds/scripts"
)

// A page does with events what site/page.js does.
type page struct {
	*Playground
	log       []Node
	panels    map[string]Node
	journal   []Request
	solved    []int
	script    string
	opened    []string
	downloads []string
	yield     func()
}

func newPage(memory int64) *page {
	p := &page{yield: func() {}}
	p.Playground = New(Host{Send: p.receive, Yield: func() { p.yield() }, Memory: memory})
	return p
}

func (p *page) receive(e Event) {
	switch {
	case e.Fresh:
		p.journal = nil
	case e.Output != nil:
		p.log = append(p.log, *e.Output)
	case e.Journal != nil:
		p.journal = append(p.journal, *e.Journal)
	case e.Statements != 0:
		p.journal[len(p.journal)-1].Statements = e.Statements
	case e.Panels != nil:
		p.panels, p.solved = e.Panels, e.Solved
	case e.Script != nil:
		p.script = *e.Script
	case e.Download != "":
		p.downloads = append(p.downloads, e.Download)
	}
}

// send handles a request, and returns what it added to the transcript.
func (p *page) send(r Request) Node {
	p.log, r.Solved, r.Opened = nil, p.solved, p.opened
	p.Handle(r)
	return Node{Children: p.log}
}

func (p *page) enter(text string) Node { return p.send(typing(text)) }

// text is what a reader sees, with a line for each block.
func (n Node) text() string {
	text := n.Text + n.SVG
	for _, child := range n.Children {
		text += child.text()
	}
	switch n.Tag {
	case "div", "tr":
		return text + "\n"
	case "td", "th":
		return text + " "
	}
	return text
}

// find returns the first element that satisfies a condition.
func (n Node) find(wanted func(Node) bool) (Node, bool) {
	for _, child := range n.Children {
		if found, ok := child.find(wanted); ok {
			return found, true
		}
	}
	return n, wanted(n)
}

func (p *page) click(t *testing.T, in Node, text string) Node {
	t.Helper()
	button, ok := in.find(func(n Node) bool { return (n.Click != nil || n.Start != nil) && strings.HasPrefix(n.text(), text) })
	if !ok {
		t.Fatalf("no button %q in:\n%s", text, in.text())
	}
	if start := button.Start; start != nil {
		p.script = start.Script
		return p.enter(start.Command)
	}
	return p.send(*button.Click)
}

func (p *page) open(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	p.opened = append(p.opened, name)
}

func shows(t *testing.T, node Node, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if text := node.text(); !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%.2000s", part, text)
		}
	}
}

// restored is a new page that has been sent the journal.
func (p *page) restored() *page {
	fresh := newPage(0)
	for _, entry := range p.journal {
		fresh.send(entry)
	}
	return fresh
}

const formula = "var a b; clause a b; clause -a b; clause a -b; clause -a -b\n"

func TestPanelsFollowCommands(t *testing.T) {
	p := newPage(0)
	out := p.enter(formula + "conjoin input(1..2); push input(3)")
	shows(t, p.panels["stack"], "#2", "#1", "2\u00a0nodes", "1\u00a0node,")
	shows(t, p.panels["picture"], "<svg", ">a<", ">b<")
	shows(t, p.panels["proof"], "1 a | b input", "HD(N")
	p.click(t, out, "+")
	shows(t, p.panels["proof"], "Target", "conflict")
	shows(t, p.panels["picture"], `class="marked"`)
	p.click(t, p.panels["stepper"], "All steps")
	p.enter("conjoin; push input(4); conjoin")
	shows(t, p.click(t, p.panels["stepper"], "Check"), "verified")
}

func TestStopLosesOnlyTheRunningStatement(t *testing.T) {
	p := newPage(0)
	p.yield = func() {
		if reply := p.Handle(Request{Do: Paint, Text: "for i in {"}); !reply.Incomplete {
			t.Error("the prompt gets no answer while a command runs")
		}
		p.Handle(Request{Do: Stop})
	}
	shows(t, p.enter("k = 1; k = 2; while true { k = 3 }; k = 4"), "stopped", "taken back")
	p.yield = func() {}
	p.enter("k = 10 * k; nonsense; k = 0")
	shows(t, p.enter("print k + 1"), "21")
	shows(t, p.restored().enter("print k + 1; undo; print k + 100"), "21", "102")
}

func TestMemoryLimit(t *testing.T) {
	p := newPage(8 << 20)
	shows(t, p.enter("k = 0; while true { k = k + 1; s[k] = str(k) }"), "8 MB of memory", "taken back")
	shows(t, p.enter("print k + 7"), "7\n")
}

func TestLessonProgress(t *testing.T) {
	p := newPage(0)
	p.solved = []int{0, 1}
	p.send(Request{Do: Look})
	p.click(t, p.panels["lessons"], "1.")
	p.enter("derive b")
	if want := []int{1, 1, 0, 0, 0, 0, 0, 0, 0, 0}; !slices.Equal(p.solved, want) {
		t.Errorf("solved = %v, want %v", p.solved, want)
	}
	shows(t, p.click(t, p.panels["lesson"], "Hint"), "Hint:")
	p = p.restored()
	shows(t, p.enter("derive -b; derive false; check"), "complete", "verified")
	shows(t, p.click(t, p.panels["lesson"], "Next lesson"), "Lesson 2")
	if p.click(t, p.panels["lesson"], "Leave"); p.panels["lesson"].text() != "" || p.solved[0] != 3 {
		t.Errorf("solved = %v, and the bar says %q", p.solved, p.panels["lesson"].text())
	}
}

func TestFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	p := newPage(0)
	p.open(t, `a "b".bdds`, "\xef\xbb\xbfprint 6 * 7\r\n")
	p.send(Request{Do: Edit, Name: `a "b".bdds`})
	if p.script != "print 6 * 7\n" || len(p.log) > 0 {
		t.Errorf("the editor has %q, and the transcript %v", p.script, p.log)
	}
	p.open(t, "session.cnf", "p cnf 2 3\n1 2 0\n-1 0\n-2 0\n")
	shows(t, p.enter(`load "session.cnf"; `+"bucket; check; include "+quote(`a "b".bdds`)), "s UNSATISFIABLE", "verified", "42")
	for _, product := range p.products {
		p.click(t, p.panels["downloads"], "The "+product.kind)
	}
	if want := []string{"session.bdds", "session-2.cnf", "session.lrat", "session.scpog", "session.html"}; !slices.Equal(p.downloads, want) {
		t.Errorf("downloads = %v, want %v", p.downloads, want)
	}
	shows(t, p.panels["downloads"], p.downloads...)
	saved, err := os.ReadFile("session.bdds")
	if err != nil {
		t.Fatal(err)
	}
	shows(t, p.restored().send(Request{Do: Run, Text: string(saved) + "check"}), "s UNSATISFIABLE", "verified")
	p.open(t, "bad.cnf", "p cnf 1 1\n1 x 0\n")
	shows(t, newPage(0).enter(`load "bad.cnf"`), "bad.cnf:2")
}

func TestQuantifiedFormula(t *testing.T) {
	t.Chdir(t.TempDir())
	p := newPage(0)
	p.open(t, "f.qdimacs", "p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n")
	shows(t, p.enter(`load "f.qdimacs"; solve; check`), "s cnf 1 2 2", "verified")
	if out := p.click(t, p.panels["downloads"], "The proof").text(); strings.Contains(out, "warning") || p.downloads[0] != "session.qproof" {
		t.Errorf("%v:\n%s", p.downloads, out)
	}
}

func TestScripts(t *testing.T) {
	p := newPage(0)
	p.send(Request{Do: Look})
	shows(t, p.panels["examples"], scripts.Names()...)
	p.click(t, p.panels["examples"], "chess")
	shows(t, p.send(Request{Do: Run, Text: p.script + "check\nquit\nnonsense"}), "s UNSATISFIABLE", "verified")
	shows(t, p.enter("print 1; print 2 * 4"), "8\n")

	out := p.send(Request{Do: Run, Text: "k = 1\n\nprint k + n"})
	if link, _ := out.find(func(n Node) bool { return n.Line != 0 }); link.Line != 3 {
		t.Errorf("no link to line 3 in:\n%s", out.text())
	}
	if mark, _ := out.find(func(n Node) bool { return n.Tag == "mark" }); mark.Text != "n" {
		t.Errorf("the error marks %q", mark.Text)
	}
}

func TestLongOutputKeepsItsEnds(t *testing.T) {
	out := newPage(0).enter("for i in 1..5000 { print i }")
	shows(t, out, "\n2000\n", "2,991 lines left out", "\n4992\n", "\n5000\n", "+0 steps")
	if len(out.Children) > 2020 {
		t.Errorf("%d elements", len(out.Children))
	}
}

func TestPrintedTextIsKept(t *testing.T) {
	const text = "<b>-x `y` 12</b> &amp;"
	shows(t, Node{Children: newPage(0).enter(`print "` + text + `"`).Children[1:]}, text)
}

func TestCompletion(t *testing.T) {
	p := newPage(0)
	p.enter("var größe größer grün")
	reply := p.Handle(Request{Do: Complete, Text: "print 1, grö"})
	if reply.Head != "print 1, " || reply.Shared != "größe" || len(reply.Choices) != 2 {
		t.Errorf("got %+v", reply)
	}
	if reply = p.Handle(Request{Do: Complete, Text: "print gr"}); reply.Shared != "gr" {
		t.Errorf("got %+v", reply)
	}
}

func TestReviewMarksEachMistake(t *testing.T) {
	for text, want := range map[string]string{
		"var größe\nclause größe\n":          "",
		"var größe\nclause grösse\nprnt 1\n": "grösse prnt ",
		"var é\nif é\n":                      "é ",
	} {
		reply, marked := newPage(0).Handle(Request{Do: Review, Text: text}), ""
		for _, node := range reply.Painted.Children {
			if strings.HasSuffix(node.Class, "mistake") {
				marked += node.Text + " "
			}
		}
		if marked != want || reply.Painted.text() != text || len(reply.Mistakes.Children) != len(strings.Fields(want)) {
			t.Errorf("%q has the marks %q, and the list\n%s", text, marked, reply.Mistakes.text())
		}
	}
}
