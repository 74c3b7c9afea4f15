package main

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// startChromium skips a test unless it is asked for: compiling the site takes a minute when nothing is cached.
func startChromium(t *testing.T) context.Context {
	t.Helper()
	if os.Getenv("BDDS_BROWSER") == "" {
		t.Skip("BDDS_BROWSER is not set")
	}
	program, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(program), chromedp.Headless, chromedp.NoFirstRun, chromedp.DisableGPU, chromedp.WindowSize(1280, 900)}
	for _, flag := range []string{"disable-background-networking", "disable-component-update", "disable-sync", "disable-quic", "disable-dev-shm-usage"} {
		options = append(options, chromedp.Flag(flag, true))
	}
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // as root, Chromium does not start otherwise
	}
	ctx, cancel := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	if err := chromedp.Do(ctx, chromedp.Navigate("about:blank")); err != nil {
		t.Fatal(err)
	}
	return ctx
}

// A tab has the playground open. Each test has a server of its own, and so begins with an empty storage.
type tab struct {
	*testing.T
	ctx       context.Context
	url       string
	downloads string
}

// openTab serves the site twice: at the root, and under /copy/.
func openTab(t *testing.T, chromium context.Context, s site) tab {
	t.Helper()
	copies := http.NewServeMux()
	copies.Handle("/", s)
	copies.Handle("/copy/", http.StripPrefix("/copy", s))
	server := httptest.NewServer(copies)
	t.Cleanup(server.Close)
	p := tab{t, chromium, server.URL + "/", t.TempDir()}
	if _, err := chromedp.CallBrowser(chromium, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: p.downloads}); err != nil {
		t.Fatal(err)
	}
	return p.another(p.url)
}

// another opens a further tab of the same browser. It agrees to every question, and gives "renamed" for a name.
func (p tab) another(url string) tab {
	p.Helper()
	ctx, closeTab := chromedp.NewContext(p.ctx)
	p.Cleanup(closeTab)
	p.ctx = ctx
	p.do(chromedp.Navigate("about:blank"))
	ctx, cancel := context.WithTimeout(ctx, 5*time.Minute) // only against a hang
	p.Cleanup(cancel)
	p.ctx = ctx
	dialogs := chromedp.Events(ctx, page.JavascriptDialogOpening)
	go func() {
		for _, err := range dialogs {
			if err == nil {
				_, _ = chromedp.Call(ctx, page.HandleJavaScriptDialog, page.HandleJavaScriptDialogParams{Accept: true, PromptText: "renamed"}) // the tab may be gone
			}
		}
	}()
	p.visit(url)
	return p
}

// call sends a command of the DevTools protocol.
func call[P, R any](p tab, command cdp.Command[P, R], params P) {
	p.Helper()
	if _, err := chromedp.Call(p.ctx, command, params); err != nil {
		p.Fatal(err)
	}
}

func (p tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, actions...); err != nil {
		p.Fatal(err)
	}
}

func evaluate[T bool | string](p tab, expression string) T {
	p.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression))
	if err != nil {
		p.Fatalf("%s: %v", expression, err)
	}
	return value
}

func find(selector string) string { return "document.querySelector(" + strconv.Quote(selector) + ")" }

func (p tab) holds(condition string) {
	p.Helper()
	if !evaluate[bool](p, "Boolean("+condition+")") {
		p.Errorf("%s does not hold", condition)
	}
}

// await waits until a condition holds.
func (p tab) await(condition string) {
	p.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !evaluate[bool](p, "Boolean("+condition+")"); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			p.Fatalf("%s never holds; the transcript ends:\n%s", condition, evaluate[string](p, find("#log")+".innerText.slice(-1500)"))
		}
	}
}

// shows waits until the page is idle, and an element has the text in it.
func (p tab) shows(selector, text string) {
	p.Helper()
	p.await(fmt.Sprintf(`document.body.ariaBusy == "false" && %s?.textContent.includes(%q)`, find(selector), text))
}

func (p tab) visit(url string) {
	p.Helper()
	p.do(chromedp.Navigate("about:blank"), chromedp.Navigate(url))
	p.shows("#lessons", "8.")
}

func (p tab) reload() {
	p.Helper()
	p.do(chromedp.Reload())
	p.shows("#lessons", "8.")
}

// write types at the end of the editor's text.
func (p tab) write(text string) {
	p.Helper()
	p.holds(`(s => { s.closest("details").open = true; s.focus(); s.selectionStart = s.value.length; return true })(` + find("#source") + `)`)
	call(p, input.InsertText, input.InsertTextParams{Text: text})
}

func (p tab) edits(script string) {
	p.Helper()
	p.await(fmt.Sprintf("%s.value == %q", find("#source"), script))
}

// choose presses a button in the list of documents. Its label or its first line is given.
func (p tab) choose(name string) {
	p.Helper()
	p.holds(find("#shelf") + ".close() ?? " + find("#documents") + ".click() ?? true")
	button := fmt.Sprintf(`[...document.querySelectorAll("#shelf[open] button")].find(b => (b.ariaLabel ?? b.firstElementChild?.textContent ?? b.textContent) == %q)`, name)
	p.await(button)
	p.holds(button + ".click() ?? true")
}

// switchTo opens a document from the list.
func (p tab) switchTo(name string) {
	p.Helper()
	p.choose(name)
	p.await(fmt.Sprintf(`%s.textContent == %q && document.body.ariaBusy == "false"`, find("#name"), name))
}

// prints checks a value of the session, by a line that nothing else in the transcript has.
func (p tab) prints(expression string, want int) {
	p.Helper()
	p.enter(`print "it is" (` + expression + ")")
	p.await(fmt.Sprintf(`document.body.ariaBusy == "false" && [...document.querySelectorAll("#log .text")].at(-1)?.textContent == "it is %d"`, want))
}

// keys sends each key with its text, as a keyboard does. chromedp sends the text apart, and the page could not suppress it.
func (p tab) keys(keys string) {
	p.Helper()
	for _, key := range keys {
		events := kb.Encode(key)
		if len(events) == 3 {
			events[0].Text = events[1].Text
			events = slices.Delete(events, 1, 2)
		}
		for _, event := range events {
			call(p, input.DispatchKeyEvent, *event)
		}
	}
}

func (p tab) enter(command string) {
	p.Helper()
	p.do(chromedp.Focus(chromedp.CSS("#input")))
	p.keys(command + kb.Enter)
}

// tabTo presses Tab until the focus is on a control whose text begins so.
func (p tab) tabTo(text string) {
	p.Helper()
	for range 1000 {
		if evaluate[bool](p, fmt.Sprintf(`document.activeElement.matches("button, summary") && document.activeElement.textContent.startsWith(%q)`, text)) {
			return
		}
		p.keys(kb.Tab)
	}
	p.Fatalf("Tab does not reach %q", text)
}

// press uses controls by the keyboard alone.
func (p tab) press(controls ...string) {
	p.Helper()
	for _, text := range controls {
		p.tabTo(text)
		p.keys(kb.Enter)
	}
}
