package repl

import (
	"fmt"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"bdds/lang"
	"bdds/repl/internal/cells"
)

// commandColumns is the room for the command on the status lines of a script.
const commandColumns = 28

// status lays out a status line and its notes.
func (s stream) status(status lang.Status, named bool) []string {
	faint := func(text string) string { return s.palette.paint(lang.StyleFaint, text) }
	figure := func(text string, n int64) string {
		if n == 0 {
			return faint(text)
		}
		return s.palette.paint(lang.StyleHeading, text)
	}

	result := figure(english.Plural(status.Nodes, "node", ""), int64(status.Nodes))
	if status.Vars > 0 {
		result += faint(", " + english.Plural(status.Vars, "var", ""))
	}
	if status.Depth > 0 {
		result = faint(fmt.Sprintf("#%d  ", status.Depth)) + result
	}

	added := max(0, status.Added)
	steps := figure("+"+english.Plural(int(added), "step", ""), added)
	switch {
	case status.Added < 0:
		steps += faint(fmt.Sprintf(" (%s taken back, %s left)", comma(-status.Added), comma(status.Steps)))
	case status.Steps > 0:
		steps += faint(fmt.Sprintf(" (%s in all, %s live)", comma(status.Steps), comma(status.Live)))
	}

	parts := []string{result, steps}
	switch {
	case status.Proving:
		parts = append(parts, faint("clauses "+comma(status.Used)+"/"+comma(status.Clauses)))
	case status.Variables > 0 || status.Clauses > 0:
		parts = append(parts, faint(english.Plural(status.Variables, "variable", "")+", "+english.Plural(status.Clauses, "clause", "")))
	}
	parts = append(parts, faint(duration(status.Elapsed)))
	if named {
		command := cells.Clip(status.Command, commandColumns)
		parts = append([]string{s.palette.paint(lang.StyleName, command) + cells.Pad(command, commandColumns)}, parts...)
	}
	parts[0] = margin + parts[0]

	lines := cells.Fill(parts, "   ", margin+margin, s.width())
	for _, note := range status.Notes {
		lines = append(lines, s.note(note)...)
	}
	return lines
}

func comma[N int | int64](n N) string { return humanize.Comma(int64(n)) }

func duration(d time.Duration) string {
	switch {
	case d < 10*time.Millisecond:
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	case d < time.Second:
		return fmt.Sprintf("%d ms", d.Milliseconds())
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}

// progressDelay is how long a command runs before it gets a progress line.
const progressDelay = 300 * time.Millisecond

// progressLine is the live line on standard error.
type progressLine struct {
	shown bool
	turn  int
}

// Progress shows a long command's figures on one line that is drawn anew each
// time, if standard error is a terminal. It suits [lang.Options.Progress].
func (c *Console) Progress(p lang.Progress) {
	if c.err.terminal == nil || p.Elapsed < progressDelay {
		return
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.pending.Len() > 0 {
		c.flush()
	}
	c.progress.draw(c.err, p)
}

func (l *progressLine) draw(to stream, p lang.Progress) {
	spinner := []rune("⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏")
	l.turn = (l.turn + 1) % len(spinner)
	rate := humanize.SIWithDigits(float64(int64(float64(p.Added)/p.Elapsed.Seconds())), 1, "/s")

	// What matters least comes last, where a narrow terminal cuts it off.
	parts := []string{
		fmt.Sprintf("%c %.1f s", spinner[l.turn], p.Elapsed.Seconds()),
		comma(p.Nodes) + " nodes",
		fmt.Sprintf("%s steps (%s)", comma(p.Steps), strings.ReplaceAll(rate, " ", "")),
	}
	if p.Position != "" {
		parts = append(parts, p.Position)
	}
	width := to.width()
	if width == 0 {
		width = 80
	}
	line := cells.Clip(strings.Join(append(parts, p.Command), "   "), width-1)
	fmt.Fprint(to, "\r"+to.palette.paint(lang.StyleName, strings.ReplaceAll(line, "\t", " "))+"\x1b[K")
	l.shown = true
}

func (l *progressLine) erase(from stream) {
	if l.shown {
		fmt.Fprint(from, "\r\x1b[K")
		l.shown = false
	}
}
