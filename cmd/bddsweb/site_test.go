package main

import (
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestWriteSparesAnotherPage(t *testing.T) {
	s, folder := site{"index.html": []byte("ours"), "bdds.bin": nil}, filepath.Join(t.TempDir(), "new")
	for range 2 {
		if err := s.write(folder); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Remove(filepath.Join(folder, "bdds.bin")); err != nil {
		t.Fatal(err)
	}
	if err := s.write(folder); err == nil {
		t.Error("a page that is not the playground's was replaced")
	}
}

func TestInChromium(t *testing.T) {
	chromium := startChromium(t)
	s, err := build()
	if err != nil {
		t.Fatal(err)
	}
	size := 0
	for _, content := range s {
		size += len(content)
	}
	if t.Logf("the site has %d bytes", size); size > 5_000_000 {
		t.Error("that is more than 5 MB")
	}
	for _, test := range []struct {
		name string
		run  func(tab)
	}{
		{"lesson", takeALesson}, {"prompt", useThePrompt}, {"pigeon", provePigeon}, {"files", openFiles},
		{"stop", stopABlowUp}, {"crash", surviveBlowUps}, {"link", shareALink}, {"downloads", saveTheRightThing},
		{"editor", seeMistakes}, {"bracket", leaveABracketOpen}, {"steps", takeStepsBack}, {"teaching", strayInALesson},
		{"phone", fitAPhone}, {"keyboard", tabPastAnOutput},
		{"documents", keepEachDocument}, {"sessions", keepEachSession}, {"resume", stopAResume}, {"tabs", workInTwoTabs},
		{"reload", reloadAtOnce}, {"kept-files", keepFiles}, {"full", fillTheStorage}, {"refused", refuseTheStorage},
		{"copies", keepCopiesApart}, {"format-1", migrateFormat1},
	} {
		t.Run(test.name, func(t *testing.T) {
			p := openTab(t, chromium, s)
			test.run(p)
			p.holds(`performance.getEntriesByType("resource").every(r => r.name.startsWith(location.origin))`)
		})
	}
}

func takeALesson(p tab) {
	const solved = `document.querySelectorAll("#lessons .solved").length`
	p.press("Lessons", "1.")
	p.shows("#log", "Task:")
	p.keys("derive b" + kb.Enter)
	p.await(solved + " == 1")
	p.shows("#log", "Solved.")

	p.visit(p.url)
	p.holds(solved + " == 1")
	p.shows("#lesson", "Lesson 1")
	p.keys("derive -b" + kb.Enter + "derive false" + kb.Enter + "check" + kb.Enter)
	p.shows("#log", "Lesson 1 is complete")
	p.shows("#log", "verified")
	p.visit(p.url)
	p.holds(solved + " == 3")
}

func useThePrompt(p tab) {
	input := find("#input") + ".value"
	p.enter("var alpha b; for x in [b, -b] {")
	p.await(input + `.endsWith("{\n    ")`)
	p.keys("clause alpha x }" + kb.Enter)
	p.shows("#log", "2 clauses")
	p.keys("conjoin inp" + kb.Tab)
	p.shows("#choices", "inputs")
	p.keys("s")
	p.shows("#prompt .command", "conjoin")
	p.keys(kb.Enter)
	p.shows("#stack", "#1")
	p.shows("#picture svg", "alpha")
	p.keys(kb.ArrowUp)
	p.holds(input + ` == "conjoin inputs"`)
	p.keys(kb.ArrowDown)

	p.do(chromedp.Focus(chromedp.CSS("#log")))
	p.keys(kb.ArrowLeft + kb.Enter)
	p.shows("#proof", "conflict")
	p.holds(`document.querySelectorAll("#picture .marked").length == 1`)
	p.press("←")
	p.shows("#caption", "step")
	p.holds(`document.querySelectorAll("#picture .marked").length == 3`)
	p.enter("check; undo")
	p.shows("#log", "verified")
	p.holds(find("#log .step") + ".disabled")
}

// download fetches a product, and returns its path.
func (p tab) download(product, name string) string {
	p.Helper()
	p.do(chromedp.Focus(chromedp.CSS("#open")))
	p.press("Download", product)
	path := filepath.Join(p.downloads, name)
	for ; p.ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		if info, err := os.Stat(path); err == nil && info.Size() > 0 {
			return path
		}
	}
	p.Fatalf("%s was not downloaded", name)
	return ""
}

func (p tab) bdds(want string, args ...string) {
	p.Helper()
	out, err := exec.Command("go", append([]string{"run", "bdds/cmd/bdds"}, args...)...).CombinedOutput()
	if err != nil || !strings.Contains(string(out), want) {
		p.Errorf("bdds %v: %v\n%s", args, err, out)
	}
}

func provePigeon(p tab) {
	p.press("Examples", "pigeon")
	p.await(find("#source") + `.value.includes("param n = 6")`)
	p.holds(`(s => s.setSelectionRange(s.value.indexOf("n = 6") + 4, s.value.indexOf("n = 6") + 5) ?? true)(` + find("#source") + `)`)
	p.keys("20")
	p.press("Run")
	p.shows("#log", "s UNSATISFIABLE")
	p.shows("#log", "820 variables")
	p.do(chromedp.Click(chromedp.CSS("#stepper button")))
	p.shows("#log", "verified")
	p.bdds("s VERIFIED", "check", p.download("The formula", "session.cnf"), p.download("The proof", "session.lrat"))
	p.bdds("s UNSATISFIABLE", "run", "--check", p.download("The session", "session.bdds"))
	if report, err := os.ReadFile(p.download("The report", "session.html")); err != nil || !strings.Contains(string(report), "UNSATISFIABLE") ||
		strings.Contains(string(report), "session.") || len(report) > 400_000 {
		p.Errorf("the report has no verdict, lists the downloads, or is heavy with its %d bytes (%v)", len(report), err)
	}
}

const markup = `</textarea></pre><img src=x onerror=alert(1)>&amp;`

func (p tab) hasNoMarkup() {
	p.Helper()
	p.holds(`document.querySelectorAll("img").length == 1`)
}

func (p tab) open(name, content string) {
	p.Helper()
	path := filepath.Join(p.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		p.Fatal(err)
	}
	p.do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{path}))
}

func openFiles(p tab) {
	p.open("<img src=x>.cnf", "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n")
	p.shows("#log", "4 clauses")
	p.shows("#downloads", "<img src=x>.cnf")
	p.enter("solve; check")
	p.shows("#log", "verified")
	p.open("mine.bdds", "print 6 * 7\n")
	p.shows("#script pre", "print 6 * 7")
	p.press("Run")
	p.shows("#log", "42")
	p.switchTo("<img src=x>.cnf")
	p.shows("#log", "s UNSATISFIABLE")
	p.open("f.cnf.schedule", "c 1 2\na 1\n")
	p.shows("#log", `Commands can now read "f.cnf.schedule"`)
	p.holds(find("#name") + `.textContent == "<img src=x>.cnf" && !` + find("#log .error"))
	p.hasNoMarkup()
}

func (p tab) saved(product, name, want string) {
	p.Helper()
	if content, err := os.ReadFile(p.download(product, name)); err != nil || !strings.Contains(string(content), want) {
		p.Errorf("%s has no %q (%v):\n%.500s", name, want, err, content)
	}
}

func saveTheRightThing(p tab) {
	p.write("# not run yet\nvar a b c; clause a b")
	p.saved("The script", "Untitled.bdds", "# not run yet\nvar a b c; clause a b")
	p.press("Run")
	p.enter(`conjoin inputs; write cnf "old.cnf"`)
	p.shows("#downloads", "old.cnf")
	p.bdds("6", "check", p.download("The formula", "session.cnf"), p.download("The count", "session.scpog"))
	p.press("Run")
	p.shows("#log", "new session")
	p.holds(`!` + find("#downloads .file"))

	// A command can still read what the earlier session wrote, and then the document keeps it.
	p.enter(`write cnf "session.cnf"; reset; load "old.cnf"`)
	p.shows("#downloads", "old.cnf")
	p.reload()
	p.prints("count(conjoin(inputs))", 6)
	p.choose("Close")
	p.holds(`!` + find("#list") + `.textContent.includes("session.cnf")`)

	p.open("f.qdimacs", "p cnf 2 2\ne 2 0\na 1 0\n1 -2 0\n-1 2 0\n")
	p.shows("#log", "f.qdimacs")
	p.enter("solve")
	p.shows("#log", "s cnf 0")
	p.bdds("s VERIFIED", "check", p.download("The formula", "session.qdimacs"), p.download("The proof", "session.qproof"))
}

func seeMistakes(p tab) {
	p.write("var alpha\nclause alpah")
	p.shows("#mistakes", "line 2")
	p.shows("#script pre .mistake", "alpah")
	p.shows("#script pre .name", "alpha")
	p.keys(kb.Backspace + kb.Backspace + "ha")
	p.await(`!` + find("#mistakes") + `.checkVisibility() && !` + find(".mistake"))
	p.holds(find("#script pre") + `.textContent == "var alpha\nclause alpha\n" && !` + find("#log .typed, #log .status"))
}

func leaveABracketOpen(p tab) {
	awaited := find("#awaited") + ".checkVisibility()"
	p.enter("print (1 + 2")
	p.await(awaited)
	p.keys(kb.Escape)
	p.await(`!` + awaited + ` && ` + find("#input") + `.value == ""`)
	p.keys(kb.ArrowUp + kb.Enter)
	p.await(awaited)
	p.do(chromedp.Click(chromedp.CSS("#cancel")))
	p.prints("6 * 7", 42)
	p.enter("print [1 2")
	for _, breaks := range []string{"1", "2"} {
		p.await(find("#input") + `.value.split("\n").length - 1 == ` + breaks)
		p.keys(kb.Enter)
	}
	p.shows("#log .error", "[")
}

func takeStepsBack(p tab) {
	const links = `[...document.querySelectorAll("#log .step")].map(link => link.disabled ? "x" : link.request.step).join("")`
	p.enter("var a b; clause a b; clause -a b; clause a -b; clause -a -b; derive b; mark one; derive a; mark two")
	p.await(links + ` == "56"`)
	p.enter("undo; derive -b")
	p.await(links + ` == "5x6"`)
	p.enter("back two")
	p.await(links + ` == "5xx"`)
	p.enter("if true { restart; derive a; derive b; derive -a }")
	p.await(links + ` == "xxx7"`)
}

func strayInALesson(p tab) {
	p.press("Lessons", "8.")
	p.shows("#log", "Task:")
	p.enter("undo")
	p.shows("#log .error", "the lesson has set up")
	p.enter("conjoin pigeon[1]; quantify; conjoin pigeon[2]; quantify s[*,1] s[*,2]")
	p.shows("#log", "too early")
	p.enter("undo; conjoin; quantify; for j in 3..4 { conjoin pigeon[j]; conjoin; quantify }")
	p.shows("#log", "Lesson 8 is complete")
	p.holds(`[...document.querySelectorAll("#log :not(#welcome) *")].every(e => !/\bbdds [a-z]/.test(e.textContent))`)
}

const pairs = "var u[1..40] v[1..40]; k = 6; "

func stopABlowUp(p tab) {
	p.enter(pairs + "f = any([u[i] & v[i] for i in 1..40])")
	p.await(find("#progress") + `.textContent.includes("nodes") && ` + find("#stop") + `.checkVisibility({visibilityProperty: true})`)
	p.do(chromedp.Click(chromedp.CSS("#stop")))
	p.shows("#log", "the command was taken back")
	p.enter("while true { k = 0 }")
	p.await(find("#progress") + `.textContent.includes("k = 0")`)
	p.keys(kb.Escape + "print 1000 + 7 * k" + kb.Enter)
	p.shows("#log", "1042")

	// The race of `solve` has two goroutines, which must both give way.
	p.enter("var x[1..600]; for i in 1..2640 { l = shuffle([x, [-y for y in x]], i); clause l[1] l[2] l[3] }; solve")
	p.await(find("#progress") + `.textContent.includes("solve")`)
	p.keys(kb.Escape + "print 2000 + 7 * k" + kb.Enter)
	p.shows("#log", "2042")
	p.holds(`[...document.querySelectorAll("#log .error")].filter(e => e.textContent.includes("taken back")).length == 3`)
}

func surviveBlowUps(p tab) {
	p.enter(pairs + "def f(n) { return 1 + f(n + 1) }; k = 7; f(0); k = 8")
	p.shows("#log", "too deep")
	p.enter("f = any([u[i] & v[i] for i in 1..40])")
	p.shows("#log", "MB of memory")
	p.enter(`s = "12345678"; for i in 1..22 { s = s + s }; for i in 1..100 { w[i] = s + str(i) }`)
	p.await(`document.querySelectorAll("#log .error").length == 3`)
	p.enter("print 1000 + 6 * k")
	p.shows("#log", "1042")
	p.holds(`document.querySelectorAll("#log .error")[2].textContent.includes("memory")`)
}

func shareALink(p tab) {
	script := fmt.Sprintf("# é + 100%% & #\nvar a b\nprint %q 6 * 7\ndraw ite(%[1]q == \"\", a, b)\nassert false, %[1]q\n", markup)
	p.visit(p.url + "#script=" + url.QueryEscape(script))
	p.holds(fmt.Sprintf("%s.value == %q && %s.checkVisibility()", find("#source"), script, find("#shared")))
	p.write("# The end.")
	script += "# The end."
	p.press("Share")
	link := evaluate[string](p, find("#link")+".value")
	if !strings.HasSuffix(link, "end%2e") {
		p.Errorf("a mail program would cut the end of %s", link)
	}

	p.visit(link)
	p.holds(fmt.Sprintf("%s.value == %q && %s.children.length == 1", find("#source"), script, find("#log")))
	p.press("Run")
	p.shows("#log .text", markup+" 42")
	p.shows("#log svg", "<img src=x")
	p.shows("#log .error", "assertion failed: "+markup)
	p.hasNoMarkup()
}

func fitAPhone(p tab) {
	const fits = `document.documentElement.scrollWidth <= 320 && [...document.querySelectorAll("#log, #proof, .table, .bar, summary, dialog, .items")].every(e =>
		!e.checkVisibility() || e.getBoundingClientRect().right <= 320 && e.scrollWidth <= e.clientWidth)`
	p.do(chromedp.EmulateViewport(320, 640))
	p.write("# a script")
	p.holds(fits)
	p.press("Lessons", "5.")
	p.shows("#log", "Task:")
	p.enter("conjoin; help")
	p.shows("#log", "Solved.")
	p.do(chromedp.Focus(chromedp.CSS("#proof")))
	p.keys(kb.ArrowLeft + kb.Enter)
	p.shows("#proof", "conflict")
	p.holds(`[...document.querySelectorAll(".step")].every(link => link.offsetWidth >= 24 && link.offsetHeight >= 24)`)
	p.press("Download")
	p.holds(fits)
	p.press("Documents")
	p.shows("#shelf[open]", "Lesson 5")
	p.holds(fits)
	p.keys(kb.Escape)

	p.open("units.cnf", "p cnf 120 1\n-1 0\n")
	p.shows("#log", "120 variables")
	p.enter("solve; print [-i for i in 1..120]; print solution(); print " + strings.Repeat("-x[1] -x[10] ", 12))
	p.shows("#log", "-120")
	p.holds(`(() => { // each minus is on the line of what follows it
		const texts = document.createTreeWalker(document.querySelector("#log"), NodeFilter.SHOW_TEXT), range = new Range();
		let minus = null;
		while (texts.nextNode()) for (const [i, c] of texts.currentNode.data.split("").entries()) {
			range.setStart(texts.currentNode, i), range.setEnd(texts.currentNode, i + 1);
			const top = [...range.getClientRects()].at(-1)?.top;
			if (minus != null && c != " " && top != minus) return false;
			minus = c == "-" ? top : null;
		}
		return true;
	})()`)
	background := `getComputedStyle(document.body).backgroundColor`
	light := evaluate[string](p, background)
	p.press("◐")
	p.visit(p.url)
	p.holds(fmt.Sprintf("%s != %q", background, light))
}

func tabPastAnOutput(p tab) {
	p.enter(`include "pigeon" n=3; steps 1..300`)
	p.await(`document.querySelectorAll("#log .step").length > 300 && document.body.ariaBusy == "false"`)
	p.do(chromedp.Focus(chromedp.CSS("#log")))
	p.keys(kb.Tab + kb.Tab + kb.Tab) // the welcome has two buttons
	p.holds(`document.activeElement.id == "input"`)
}
