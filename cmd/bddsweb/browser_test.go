package main

import (
	"context"
	"fmt"
	"net/http/httptest"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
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

// A tab has the playground open. Each has a server of its own, and so begins with an empty storage.
type tab struct {
	*testing.T
	ctx       context.Context
	url       string
	downloads string
}

func openTab(t *testing.T, chromium context.Context, s site) tab {
	t.Helper()
	server := httptest.NewServer(s)
	t.Cleanup(server.Close)
	ctx, cancel := context.WithTimeout(chromium, 5*time.Minute) // only against a hang
	t.Cleanup(cancel)
	p := tab{t, ctx, server.URL + "/", t.TempDir()}
	if _, err := chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: p.downloads}); err != nil {
		t.Fatal(err)
	}
	p.visit(p.url)
	return p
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
			if _, err := chromedp.Call(p.ctx, input.DispatchKeyEvent, *event); err != nil {
				p.Fatal(err)
			}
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
