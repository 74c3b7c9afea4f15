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
		{"stop", stopABlowUp}, {"crash", surviveBlowUps}, {"link", shareALink}, {"phone", fitAPhone},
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
	p.press("Resume")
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

	p.press("+")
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
			p.shows("#downloads", name)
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
	p.bdds("s UNSATISFIABLE", "run", "--check", p.download("The script", "session.bdds"))
	if report, err := os.ReadFile(p.download("The report", "session.html")); err != nil || !strings.Contains(string(report), "UNSATISFIABLE") {
		p.Errorf("the report has no verdict (%v)", err)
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
	p.press("Go back")
	p.shows("#log", "s UNSATISFIABLE")
	p.hasNoMarkup()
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
	p.press("Share")
	link := evaluate[string](p, find("#link")+".value")

	p.visit(link)
	p.holds(fmt.Sprintf("%s.value == %q && %s.children.length == 1", find("#source"), script, find("#log")))
	p.press("Run")
	p.shows("#log .text", markup+" 42")
	p.shows("#log svg", "<img src=x")
	p.shows("#log .error", "assertion failed: "+markup)
	p.hasNoMarkup()
}

func fitAPhone(p tab) {
	p.do(chromedp.EmulateViewport(360, 700))
	p.enter("tutorial 5; conjoin; help")
	p.shows("#log", "Solved.")
	p.press("Download")
	p.holds(`document.documentElement.scrollWidth <= 360 && [...document.querySelectorAll(".panel, .items")].every(e => e.getBoundingClientRect().right <= 360)`)
	background := `getComputedStyle(document.body).backgroundColor`
	light := evaluate[string](p, background)
	p.press("◐")
	p.visit(p.url)
	p.holds(fmt.Sprintf("%s != %q", background, light))
}
