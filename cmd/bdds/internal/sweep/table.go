package sweep

import (
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/mattn/go-runewidth"
)

// widths ignores the locale, so that a table is the same everywhere.
var widths runewidth.Condition

// Heading returns the table's first line. The columns have fixed widths, so
// that each row can be shown as soon as its run ends.
func (g Grid) Heading() string {
	names := make(Point, len(g))
	for k, parameter := range g {
		names[k] = parameter.Name
	}
	return g.line(names, "result", "variables", "clauses", "peak nodes", "proof clauses", "seconds", "")
}

// Row returns the table's line for a run.
func (g Grid) Row(r Run) string {
	return g.line(r.Point, r.Result, humanize.Comma(int64(r.Variables)), humanize.Comma(int64(r.Clauses)),
		humanize.Comma(int64(r.PeakNodes)), humanize.Comma(r.ProofClauses), fmt.Sprintf("%.3f", r.Elapsed.Seconds()), r.Stopped)
}

func (g Grid) line(point Point, result, variables, clauses, nodes, proof, seconds, remark string) string {
	var line strings.Builder
	for k, parameter := range g {
		width := widths.StringWidth(parameter.Name)
		for _, value := range parameter.Values {
			width = max(width, widths.StringWidth(value))
		}
		line.WriteString(widths.FillLeft(point[k], width) + "  ")
	}
	fmt.Fprintf(&line, "%-7s  %9s  %9s  %10s  %13s  %8s  %s", result, variables, clauses, nodes, proof, seconds, remark)
	return strings.TrimRight(line.String(), " ")
}

// Growth returns a line with the fitted growth for each series that has enough runs.
func (g Grid) Growth(runs []Run) []string {
	var names []string
	fits := map[string][]string{}
	for _, m := range measures {
		finished, _ := g.series(runs, m)
		for _, s := range finished {
			f, ok := bestFit(s)
			if !ok {
				continue
			}
			if fits[s.Name] == nil {
				names = append(names, s.Name)
			}
			fits[s.Name] = append(fits[s.Name], m.title+" ~ "+f.in(g[g.axis()].Name))
		}
	}
	lines := make([]string, len(names))
	for i, name := range names {
		lines[i] = strings.TrimSpace("fitted exponent "+name) + ": " + strings.Join(fits[name], ", ")
	}
	return lines
}

// CSV returns a row for each run. Its columns are the parameters, and then those of --stats.
func (g Grid) CSV(runs []Run) string {
	var heading []string
	for _, parameter := range g {
		heading = append(heading, parameter.Name)
	}
	rows := [][]string{append(heading, "result", "variables", "clauses", "proof_clauses", "max_live", "peak_nodes", "seconds", "stopped")}
	for _, r := range runs {
		rows = append(rows, append(r.Point[:len(g):len(g)], r.Result, strconv.Itoa(r.Variables), strconv.Itoa(r.Clauses),
			strconv.FormatInt(r.ProofClauses, 10), strconv.Itoa(r.MaxLive), strconv.Itoa(r.PeakNodes),
			fmt.Sprintf("%.6f", r.Elapsed.Seconds()), r.Stopped))
	}
	for _, row := range rows {
		for k, cell := range row {
			row[k] = asText(cell)
		}
	}
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(rows) // a Builder never fails
	return text.String()
}

// asText puts an apostrophe before a cell that a spreadsheet would take for a formula.
func asText(cell string) string {
	if _, err := strconv.Atoi(cell); err != nil && strings.IndexAny(cell, "=+-@\t\r") == 0 {
		return "'" + cell
	}
	return cell
}
