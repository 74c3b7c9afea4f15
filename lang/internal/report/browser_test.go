package report_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"bdds/lang"
	"bdds/scripts"
)

// write runs a script, checks its proof, and returns the path of its report.
func write(t *testing.T, script, part string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.html")
	s, err := lang.NewSession(lang.Options{Interactive: true})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	if err := s.Eval(t.Context(), lang.Input{Text: fmt.Sprintf("%s\ncheck\nreport \"%s\" %s", script, path, part)}); err != nil {
		t.Fatal(err)
	}
	return path
}

func browser(t *testing.T) context.Context {
	t.Helper()
	program, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(program), chromedp.Headless, chromedp.NoFirstRun, chromedp.DisableGPU}
	for _, flag := range []string{"disable-background-networking", "disable-component-update", "disable-sync", "disable-quic", "disable-dev-shm-usage"} {
		options = append(options, chromedp.Flag(flag, true))
	}
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // as root, Chromium does not start otherwise
	}
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute) // only against a hang
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

const markup = `</pre><script>document.title = 'run'</script><img src=x>&amp;`

func TestInChromium(t *testing.T) {
	ctx := browser(t)
	do := func(action chromedp.Action[chromedp.Void]) {
		t.Helper()
		if err := chromedp.Do(ctx, action); err != nil {
			t.Fatal(err)
		}
	}
	holds := func(condition string) {
		t.Helper()
		if ok, err := chromedp.Run(ctx, chromedp.Evaluate[bool](condition)); err != nil || !ok {
			t.Errorf("%s does not hold (%v)", condition, err)
		}
	}
	open := func(path string) {
		t.Helper()
		do(chromedp.Navigate("file://" + path))
		holds(`[...document.links].every(a => a.getAttribute("href")[0] == "#" && document.getElementById(a.hash.slice(1)))`)
		holds(`[...document.querySelectorAll(".hints")].every(h => h.children.length == h.textContent.split(" ").length - 1)`)
		holds(`performance.getEntriesByType("resource").length + document.querySelectorAll("script, img").length == 0`)
		holds(`document.documentElement.scrollWidth <= innerWidth`)
	}

	open(write(t, "# "+markup+"\n\n# `"+markup+"` "+markup+`
		var x a b c d # `+markup+`
		clause -x a; clause x b; clause -x c; clause x d
		print "`+markup+`"
		draw ite("</text><img src=x>" == "", a, b)
		conjoin input(1..2); conjoin input(3..4); conjoin`, ""))
	holds(fmt.Sprintf(`document.querySelector(".output").textContent == %q && document.title != "run"`, markup))
	holds(fmt.Sprintf(`["title", "h1", ".prose", ".prose code", ".source"].every(s => document.querySelector(s).textContent.includes(%q))`, markup[:20]))
	holds(`document.querySelectorAll("section svg").length == 4 && document.querySelector(".growth polyline") != null`)
	holds(`document.querySelector(".status a").hash == "#c5" && document.querySelector("#part").textContent.includes("whole")`)
	holds(`!document.querySelector("#c55 .replay").checkVisibility()`)
	do(chromedp.Click(chromedp.CSS("#c55 summary .clause")))
	holds(`document.querySelector("#c55 .replay").checkVisibility()`)
	holds(`[...document.querySelectorAll("#c55 .table b")].map(b => b.textContent).join() == ",Target,UHD,VHD,WHU,ANDH"`)
	holds(`[...document.querySelectorAll("#c55 .table u")].slice(2).map(u => u.textContent).join() == "N6,N11,-N16,conflict"`)
	do(chromedp.Click(chromedp.CSS("#c56 .hints a:nth-child(2)")))
	do(chromedp.WaitVisible(chromedp.CSS("#c18:target")))
	holds(`document.querySelector(":target .label").textContent == "LD(N10)" && !document.querySelector("#c56").open`)

	pigeon, _ := scripts.Source("pigeon")
	open(write(t, pigeon, ""))
	holds(`document.querySelectorAll("details").length == 200 && document.querySelector("#part").textContent.includes("a part")`)
	holds(`document.querySelector("details:last-of-type .label").textContent == "the empty clause"`)
}

func TestAChosenPartOfALongProof(t *testing.T) {
	pigeon, _ := scripts.Source("pigeon")
	content, err := os.ReadFile(write(t, pigeon, "2500..2509"))
	page := string(content)
	if err != nil || strings.Count(page, "<details") != 10 || !strings.Contains(page, "clauses 2500 to 2509") || !strings.Contains(page, `<details id="c2509">`) {
		t.Errorf("%v: the page has %d steps", err, strings.Count(page, "<details"))
	}
}

func TestAHandoutIsLightAndListsNoSaving(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"adder", "pigeon", "queens"} {
		script, _ := scripts.Source(name)
		content, err := os.ReadFile(write(t, script+`write cnf "saved.cnf"; write proof "saved.lrat"; write script "saved.bdds"`, ""))
		if err != nil || len(content) > 400_000 || strings.Contains(string(content), "saved.") {
			t.Errorf("%s: %v; the page has %d bytes, and names saved files %d times", name, err, len(content), strings.Count(string(content), "saved."))
		}
	}
}
