package repl

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"bdds/internal/front"
	"bdds/lang"
	"bdds/scripts"
)

// A transcript is a session as the terminal shows it. Lines that begin with a
// prompt are typed, and the others must match what the command shows. Times and
// the amount of space are ignored. `...` matches any text within a line, and on
// a line of its own any lines. `~1,000` matches any number within a factor of three.

// A player is a session on which transcripts are played.
type player struct {
	prompt Prompt
	shown  strings.Builder
	line   int
}

func newPlayer(t testing.TB) *player {
	p := &player{line: 1}
	console := NewConsole(ConsoleOptions{Out: &p.shown, Err: &p.shown})
	console.beginPrompting()
	session, err := lang.NewSession(lang.Options{Interactive: true, Check: true, Output: console.Show})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(session.Close)
	p.prompt = Prompt{Session: session, Console: console}
	return p
}

// enter types a command and returns what it shows.
func (p *player) enter(t testing.TB, text string) (string, error) {
	p.shown.Reset()
	err := p.prompt.eval(t.Context(), lang.Input{File: "<stdin>", Line: p.line, Text: text})
	if err != nil {
		p.prompt.report(err)
	}
	p.line += 1 + strings.Count(text, "\n")
	_ = p.prompt.Console.Flush()
	return p.shown.String(), err
}

func (p *player) play(t *testing.T, transcript string) {
	exchanges := strings.Split("\n"+transcript, "\n"+front.FirstPrompt)
	if len(exchanges) == 1 {
		t.Fatal("nothing is typed in the transcript")
	}
	for _, exchange := range exchanges[1:] {
		exchange = regexp.MustCompile(`\n  \.\.\.> ?`).ReplaceAllString(exchange, "\r")
		typed, want, _ := strings.Cut(exchange, "\n")
		typed = strings.ReplaceAll(typed, "\r", "\n")
		got, err := p.enter(t, typed)
		if !matches(want, got) || err != nil && !strings.Contains(want, ":") {
			t.Fatalf("%s%s\n--- got\n%s--- want\n%s", front.FirstPrompt, typed, got, want)
		}
	}
}

// finish checks the session's proof.
func (p *player) finish(t *testing.T) {
	if _, err := p.prompt.Session.Finish(t.Context()); err != nil {
		t.Error(err)
	}
}

var (
	times       = regexp.MustCompile(`\b\d[\d.,]* ?(µs|ms|s)\b`)
	roughNumber = regexp.MustCompile(`~\d[\d,]*`)
)

func normalLines(text string) []string {
	var lines []string
	for line := range strings.Lines(times.ReplaceAllString(text, "TIME")) {
		if words := strings.Fields(line); len(words) > 0 {
			lines = append(lines, strings.Join(words, " "))
		}
	}
	return lines
}

func matches(want, got string) bool {
	var pattern, text strings.Builder
	for _, line := range normalLines(want) {
		if line == "..." {
			pattern.WriteString(`(?:.*\n)*`)
		} else {
			line = strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, ".*")
			pattern.WriteString(roughNumber.ReplaceAllString(line, `\b(\d[\d,]*)`) + `\n`)
		}
	}
	for _, line := range normalLines(got) {
		text.WriteString(line + "\n")
	}
	found := regexp.MustCompile(`\A` + pattern.String() + `\z`).FindStringSubmatch(text.String())
	if found == nil {
		return false
	}
	for i, rough := range roughNumber.FindAllString(want, -1) {
		if ratio := number(found[i+1]) / number(rough); ratio > 3 || ratio < 1.0/3 {
			return false
		}
	}
	return true
}

func number(text string) float64 {
	n, _ := strconv.ParseFloat(strings.NewReplacer("~", "", ",", "").Replace(text), 64)
	return n
}

func TestMatches(t *testing.T) {
	const got = "a  1 nodes 0.3 ms\nb\nc\n"
	for want, ok := range map[string]bool{
		"a 1 nodes 2.5 s\nb\nc": true,
		"a ... nodes ...\n...":  true,
		"a ~2 nodes ...\n...":   true,
		"a ~4 nodes ...\n...":   false,
		"...\nc":                true,
		"a 2 nodes ...\n...":    false,
		"a ...\nc":              false,
		"...\nb":                false,
	} {
		if matches(want, got) != ok {
			t.Errorf("%q: want %v", want, ok)
		}
	}
}

func readAll(t *testing.T, patterns ...string) map[string]string {
	texts := map[string]string{}
	for _, pattern := range patterns {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			texts[filepath.Base(path)] = string(text)
		}
	}
	if len(texts) == 0 {
		t.Fatalf("no file matches %q", patterns)
	}
	return texts
}

func TestTranscripts(t *testing.T) {
	for name, transcript := range readAll(t, "testdata/*.transcript") {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			p := newPlayer(t)
			p.play(t, transcript)
			p.finish(t)
		})
	}
}

// TestManual runs the examples of each page in a folder of its own, with the manual's formulas. A
// `bdds` block is a script, a `transcript` block a new session, and a
// `transcript continued` block goes on with the session before it.
func TestManual(t *testing.T) {
	fence := regexp.MustCompile("(?ms)^```(bdds|transcript|transcript continued)\n(.*?)^```")
	formulas := readAll(t, "../docs/*.cnf")
	for name, page := range readAll(t, "../README.md", "../docs/*.md") {
		t.Run(name, func(pageTest *testing.T) {
			pageTest.Chdir(pageTest.TempDir())
			for file, text := range formulas {
				if err := os.WriteFile(filepath.Base(file), []byte(text), 0o600); err != nil {
					pageTest.Fatal(err)
				}
			}
			var players []*player
			for _, at := range fence.FindAllStringSubmatchIndex(page, -1) {
				kind, text := page[at[2]:at[3]], page[at[4]:at[5]]
				if kind == "transcript" {
					players = append(players, newPlayer(pageTest))
				}
				pageTest.Run(fmt.Sprint("line ", 1+strings.Count(page[:at[0]], "\n")), func(t *testing.T) {
					if kind == "bdds" {
						runScript(t, text)
					} else {
						players[len(players)-1].play(t, text)
					}
				})
			}
			for _, p := range players {
				p.finish(pageTest)
			}
		})
	}
}

func runScript(t *testing.T, source string) {
	if err := os.WriteFile("example.bdds", []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	session, err := lang.NewSession(lang.Options{Check: true})
	if err != nil {
		t.Fatal(err)
	}
	defer session.Close()
	if err := session.RunScript(t.Context(), "example.bdds"); err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	if _, err := session.Finish(t.Context()); err != nil {
		t.Error(err)
	}
}

// BenchmarkSmallCommand shows that a command and its status line cost the same whatever the formula's size.
func BenchmarkSmallCommand(b *testing.B) {
	source, _ := scripts.Source("chess")
	formula, _, _ := strings.Cut(source, "\npush true")
	for _, n := range []int{8, 340} {
		b.Run(fmt.Sprint("chess-", n), func(b *testing.B) {
			p := newPlayer(b)
			enter := func(text string) {
				if shown, err := p.enter(b, text); err != nil {
					b.Fatal(shown)
				}
			}
			enter(regexp.MustCompile(`param n = \d+`).ReplaceAllString(formula, fmt.Sprint("n = ", n)))
			enter("push true")
			for b.Loop() {
				enter("conjoin input(10..12)")
				enter("undo")
			}
		})
	}
}
