package main

import (
	"fmt"
	"net/url"
	"strings"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/storage"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// These tests try the ways in which a reader could lose work.

const exercise = "# Exercise 3. Prove it.\nk = 1\n"

func (p tab) link(script string) string { return p.url + "#script=" + url.QueryEscape(script) }

// lists waits until the documents have these names, in any order.
func (p tab) lists(names ...string) {
	p.Helper()
	p.await(fmt.Sprintf(`import("./storage.js").then(s => s.Doc.all()).then(all => { self.listed = all.map(doc => doc.name).sort().join() }) && self.listed == %q`, strings.Join(names, ",")))
}

func keepEachDocument(p tab) {
	p.write("# my own")
	p.visit(p.link(exercise))
	p.write("k = 2")
	p.reload()
	p.edits(exercise + "k = 2")
	p.write("1")
	p.press("Examples", "pigeon")
	p.shows("#name", "pigeon")
	p.open("notes.bdds", "# a file")
	p.edits("# a file")
	p.reload()
	p.edits("# a file")
	p.switchTo("Untitled")
	p.edits("# my own")

	p = p.another(p.link(exercise))
	p.edits(exercise + "k = 21")
	p.press("Begin again")
	p.edits(exercise)
	p.lists("Exercise 3", "Exercise 3 (2)", "Untitled", "notes.bdds", "pigeon")
	p.choose("Rename Exercise 3")
	p.shows("#list", "renamed")
	p.choose("Delete Exercise 3 (2)")
	p.lists("Untitled", "notes.bdds", "pigeon", "renamed")
	p.reload()
	p.switchTo("renamed")
	p.edits(exercise + "k = 21")
}

func keepEachSession(p tab) {
	p.open("n.txt", "5 6")
	p.shows("#log", "can now read")
	p.enter(`k = sum(numbers("n.txt"))`)
	p.prints("k", 11)
	p.reload()
	p.press("Help")
	p.reload()
	p.prints("k", 11)

	p.open("n.txt", "50 60")
	p.shows("#log", "can now read")
	p.write(`k = 1 + sum(numbers("n.txt"))`)
	p.reload()
	for range 3 {
		p.press("Run")
		p.shows("#log", "new session")
	}
	p.prints("k", 111)
	p.reload()
	p.choose(`… print "it is" (k)`)
	p.shows("#log", "earlier session is back")
	p.prints("k", 11) // from the file as it was then
	p.press("Return to the other")
	p.prints("k", 111)
}

// spin takes long enough to be stopped.
const spin = "for i in 1..6000000 { j = i }"

func (p tab) stopWhenBusy() {
	p.Helper()
	p.await(find("#progress") + `?.textContent.includes("steps")`)
	p.keys(kb.Escape)
}

func stopAResume(p tab) {
	p.enter("k = 1; " + spin + "; k = 2")
	p.prints("k", 2)
	p.do(chromedp.Reload())
	p.stopWhenBusy()
	p.shows("#log", "All of it is still kept")
	p.reload()
	p.prints("k", 2)

	p.do(chromedp.Reload())
	p.stopWhenBusy()
	p.prints("k", 1)
	p.reload()
	p.choose(`… print "it is" (k)`)
	p.shows("#log", "earlier session is back")
	p.prints("k", 2)
}

func workInTwoTabs(first tab) {
	first.write("# both")
	first.enter("k = 1")
	first.prints("k", 1)
	second := first.another(first.url)
	second.edits("# both")
	second.lists("Untitled") // to look is no change
	second.write(", second")
	second.prints("k + 1", 2)

	call(first, page.BringToFront, struct{}{})
	first.write(", first")
	first.shows("#notices", "Another tab")
	first.enter("k = 10")
	first.prints("k", 10)
	first.lists("Untitled", "Untitled (copy)")
	first.reload()
	first.edits("# both, first")
	first.prints("k", 10)

	call(second, page.BringToFront, struct{}{})
	second.reload()
	second.edits("# both, second")
	second.prints("k", 1)
	second.holds(`localStorage["bdds / history"].includes("k = 10") && localStorage["bdds / history"].includes("k + 1")`)
}

func reloadAtOnce(p tab) {
	// At first a transaction that never ends holds up every write.
	p.holds(`indexedDB.open("bdds /").onsuccess = e => {
		const documents = e.target.result.transaction("documents", "readwrite").objectStore("documents");
		(self.hold = () => { documents.count().onsuccess = hold })();
	}`)
	p.await("self.hold")
	for round := 1; round <= 6; round++ { // the page may die before, in or after a write
		p.holds(`(s => { for (const c of "123") { s.value += c; s.dispatchEvent(new Event("input")) } self.old = true; location.reload(); return true })(` + find("#source") + `)`)
		p.settles()
		p.edits(strings.Repeat("123", round))
	}
	p.enter("k = 7; while true { j = 0 }")
	p.await(find("#progress") + `.textContent.includes("j = 0")`)
	p.keys("print half")
	p.reload()
	p.holds(find("#input") + `.value == "print half"`)
	p.keys(strings.Repeat(kb.Backspace, 10))
	p.prints("k", 7)
	p.lists("Untitled")
}

// settles waits for a reload that the page itself has begun.
func (p tab) settles() {
	for p.ctx.Err() == nil {
		if ready, _ := chromedp.Run(p.ctx, chromedp.Evaluate[bool](`!self.old && document.body?.ariaBusy == "false"`)); ready { // it fails between the two pages
			return
		}
	}
}

// bulky is a file of 6 MB that does not compress, with the one number 42.
func bulky() string {
	var text strings.Builder
	for x := uint64(1); text.Len() < 6<<20; x = x*6364136223846793005 + 1442695040888963407 {
		fmt.Fprintf(&text, "# %x\n", x)
	}
	return text.String() + "42\n"
}

func keepFiles(p tab) {
	p.open("big.txt", bulky())
	p.shows("#log", "can now read")
	p.enter("k = 1; while true { j = 0 }")
	p.await(find("#progress") + `.textContent.includes("j = 0")`)
	p.open("small.txt", "8")
	p.await(find("#log") + `.textContent.includes("small.txt")`)
	p.keys(kb.Escape)
	const sum = `k + sum(numbers("big.txt")) + sum(numbers("small.txt"))`
	p.prints(sum, 51)
	p.reload()
	p.prints(sum, 51)

	p.write(`load "task.cnf"`)
	p.open("task.cnf", "p cnf 3 1\n1 2 0\n")
	p.shows("#log", `can now read "task.cnf"`)
	p.choose("Delete Untitled")
	p.lists()
	p.await(`(indexedDB.open("bdds /").onsuccess = e => e.target.result.transaction("files").objectStore("files").count().onsuccess = e => self.files = e.target.result) && self.files === 0`)
}

func fillTheStorage(p tab) {
	p.url = strings.Replace(p.url, "127.0.0.1", "localhost", 1) // Chromium remembers the room of an origin that it has written to
	limit := func(bytes float64) {
		call(p, storage.OverrideQuotaForOrigin, storage.OverrideQuotaForOriginParams{Origin: strings.TrimSuffix(p.url, "/"), QuotaSize: &bytes})
	}
	limit(1 << 20)
	p.visit(p.url)
	p.open("big.txt", bulky())
	p.shows("#notices", "storage is full. Not saved: “big.txt”")
	p.prints(`sum(numbers("big.txt"))`, 42)
	p.write("# still kept")
	p.reload()
	p.edits("# still kept")
	p.shows("#notices", "has not kept big.txt")

	p.open("big.txt", bulky())
	p.shows("#notices", "storage is full")
	limit(1 << 30)
	p.press("Try again")
	p.await(find("#notices") + `.textContent == ""`)
	p.reload()
	p.prints(`sum(numbers("big.txt"))`, 42)
}

func refuseTheStorage(p tab) {
	call(p, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: `
		const refuse = () => { throw new DOMException("", "SecurityError") };
		for (const name of ["localStorage", "sessionStorage", "indexedDB"]) Object.defineProperty(self, name, { get: refuse });`})
	p.visit(p.link(exercise))
	p.shows("#notices", "refuses its storage")
	p.write("k = 2")
	p.press("Run")
	p.prints("k", 2)
	p.press("Examples", "chess")
	p.shows("#name", "chess")
	p.switchTo("Exercise 3")
	p.edits(exercise + "k = 2")
	p.prints("k + 1", 3)
}

func keepCopiesApart(p tab) {
	p.write("# at the root")
	p.enter("tutorial 1; derive b")
	p.shows("#log", "Solved.")
	p.visit(p.url + "copy/")
	p.keys(kb.ArrowUp)
	p.holds(find("#source") + `.value + ` + find("#input") + `.value == "" && !` + find("#lessons .solved"))
	p.visit(p.url + "index.html")
	p.edits("# at the root")
}

// format1 is what a browser held after work in the release 94c9355.
const format1 = `{
	"bdds.draft": "\"# é\\nk = sum(numbers(\\\"n.txt\\\"))\"",
	"bdds.journal": "[{\"do\":\"store\",\"name\":\"n.txt\",\"data\":\"NSA2\"},{\"do\":\"store\",\"name\":\"empty.txt\"},` +
	`{\"do\":\"run\",\"text\":\"k = sum(numbers(\\\"n.txt\\\"))\",\"statements\":-1},{\"do\":\"store\",\"name\":\"n.txt\",\"data\":\"MTAw\"},` +
	`{\"do\":\"type\",\"text\":\"k = k + sum(numbers(\\\"n.txt\\\")); nonsense; k = 0\",\"statements\":1}]",
	"bdds.history": "[\"print 1994\"]",
	"bdds.solved": "[3,1,0,0,0,0,0,0]",
	"bdds.theme": "\"dark\""
}`

func migrateFormat1(p tab) {
	p.holds(`Object.assign(localStorage, ` + format1 + `)`)
	p = p.another(p.url)
	p.edits("# é\nk = sum(numbers(\"n.txt\"))")
	p.shows("#downloads", "empty.txt")
	p.holds(`document.querySelectorAll("#lessons .solved").length == 4 && document.documentElement.dataset.theme == "dark" && !` + find("#log .offer"))
	p.keys(kb.ArrowUp + kb.Enter)
	p.shows("#log .text", "1994")
	p.prints("k", 111)

	p.visit(p.url + "#script=%23+Sheet+1%0Avar+a+b%0Aprint+6*7+%23+do+it.") // as that release wrote links
	p.edits("# Sheet 1\nvar a b\nprint 6*7 # do it.")
	p.lists("Earlier work", "Sheet 1")
	p.holds(`Object.entries(` + format1 + `).every(([key, value]) => localStorage[key] == value)`)
}
