package front

import (
	"fmt"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"bdds/lang"
)

// A StatusLine is the words of a [lang.Status]. A figure that matters has the style of a heading, and the rest is faint.
type StatusLine struct {
	Result  lang.Line // the depth of the stack, and the size of the result
	Steps   lang.Line // its first span is the steps that the command added
	Formula lang.Line // empty if there is no formula
	Time    lang.Line
}

// StatusLineOf puts a status into words.
func StatusLineOf(s lang.Status) StatusLine {
	var line StatusLine
	if s.Depth > 0 {
		line.Result = faint("#%d  ", s.Depth)
	}
	line.Result = append(line.Result, figure("", int64(s.Nodes), "node"))
	if s.Vars > 0 {
		line.Result = append(line.Result, faint(", %s", Counted(s.Vars, "var"))...)
	}

	line.Steps = lang.Line{figure("+", max(0, s.Added), "step")}
	switch {
	case s.Added < 0:
		line.Steps = append(line.Steps, faint(" (%s taken back, %s left)", comma(-s.Added), comma(s.Steps))...)
	case s.Steps > 0:
		line.Steps = append(line.Steps, faint(" (%s in all, %s live)", comma(s.Steps), comma(s.Live))...)
	}

	switch {
	case s.Proving:
		line.Formula = faint("clauses %s/%s", comma(s.Used), comma(s.Clauses))
	case s.Variables > 0 || s.Clauses > 0:
		line.Formula = faint("%s, %s", Counted(s.Variables, "variable"), Counted(s.Clauses, "clause"))
	}
	line.Time = faint("%s", duration(s.Elapsed))
	return line
}

// Parts lists the parts that the line has, in order. A narrow display may break it between them.
func (l StatusLine) Parts() []lang.Line {
	if l.Formula == nil {
		return []lang.Line{l.Result, l.Steps, l.Time}
	}
	return []lang.Line{l.Result, l.Steps, l.Formula, l.Time}
}

// ProgressLine describes a running command. What matters least comes last, where a narrow display cuts it off.
func ProgressLine(p lang.Progress) string {
	rate := humanize.SIWithDigits(float64(int64(float64(p.Added)/max(p.Elapsed, time.Millisecond).Seconds())), 1, "/s")
	parts := []string{
		fmt.Sprintf("%.1f s", p.Elapsed.Seconds()),
		comma(p.Nodes) + " nodes",
		fmt.Sprintf("%s steps (%s)", comma(p.Steps), strings.ReplaceAll(rate, " ", "")),
	}
	if p.Position != "" {
		parts = append(parts, p.Position)
	}
	return strings.Join(append(parts, p.Command), "   ")
}

func faint(format string, args ...any) lang.Line {
	return lang.Line{{Text: fmt.Sprintf(format, args...), Style: lang.StyleFaint}}
}

func figure(sign string, n int64, noun string) lang.Span {
	span := lang.Span{Text: sign + Counted(n, noun), Style: lang.StyleHeading}
	if n == 0 {
		span.Style = lang.StyleFaint
	}
	return span
}

// Counted writes "1 node" or "1,200 nodes".
func Counted[N int | int64](n N, noun string) string {
	return comma(n) + " " + english.PluralWord(int(min(n, 2)), noun, "")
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
