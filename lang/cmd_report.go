package lang

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/picture"
	"bdds/lang/internal/plot"
	"bdds/lang/internal/report"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/typeset"
	"bdds/proofout"
)

// What a report shows at most.
const (
	mostInReport   = 200 // nodes of a picture that `draw` was asked for
	mostUnasked    = 40  // nodes of any other picture
	mostPerCommand = 8   // pictures
	mostPictures   = 100
	mostCommands   = 1000
	mostOutput     = 20_000 // characters of a command's source, and of what it showed
)

func reportCommands() []command {
	return []command{
		{name: "report", usage: "report \"f.html\" [RANGE]", min: 1, max: 2, traits: looksBack | charts, run: (*Session).writeReport,
			summary: "Writes one page that needs no network: the commands with their status lines and pictures, the growth plot, and the proof, in which a hint is a link and a click on a step replays it. Of a long proof it shows the beginning and the end, or the given range.",
			example: smallFormula + "conjoin input(1..2)\nconjoin input(3..4)\nconjoin\nreport \"proof.html\""},
	}
}

// illustrate keeps, for a report, the largest of a command's results that is small enough to read.
// It cannot wait for the report, since by then the BDD may be gone or reordered.
func (s *Session) illustrate(b bddcore.BDD, nodes int, label func() string) {
	if nodes <= len(s.current.largest.Nodes) || nodes > mostUnasked {
		return
	}
	if graph, err := s.graph([]bddcore.BDD{b}, []string{label()}); err == nil { // a picture is not worth a failed command
		s.current.largest = graph
	}
}

func (s *Session) writeReport(c call) error {
	file, err := c.text(0, "the name of a file")
	if err != nil {
		return err
	}
	ids, err := c.from(1).clauseNumbers()
	if err != nil {
		return err
	}
	p := s.proof()
	first, last := proofout.ClauseID(1), p.Last()
	if len(ids) > 0 {
		first, last = slices.Min(ids), slices.Max(ids)
	}
	stats := s.prover.Stats()
	page := report.Page{Title: "A proof with BDDs", Verdict: s.verdict().String(), Figures: []report.Figure{
		{Name: "variables", Value: int64(stats.Variables)},
		{Name: "clauses", Value: int64(stats.Clauses)},
		{Name: "proof steps", Value: int64(stats.Steps)},
		{Name: "most live clauses", Value: int64(max(stats.MaxLive, stats.Clauses))},
	}}
	if !s.atPrompt {
		page.Title = filepath.Base(s.sources.File(s.current.span.Start).Name)
	}
	if charts := s.growth(); charts != nil {
		page.Growth = report.Image(plot.SVG(charts...))
	}
	if page.Commands, err = s.reportedCommands(); err != nil {
		return err
	}
	if page.Proof, err = report.Excerpt(p, first, last); err != nil {
		return err
	}
	var html strings.Builder
	if err := report.Write(&html, page); err != nil {
		return err
	}
	return s.save(file, c.pos(0), html.String())
}

// reportedCommands lists the commands that stand; of very many, the first and the last.
func (s *Session) reportedCommands() ([]report.Command, error) {
	var commands []report.Command
	records, pictures := s.records(), 0
	skipped := max(0, len(records)-mostCommands)
	restart := 0 // the steps of the commands before it are not in the proof
	for i, r := range records {
		if r.status.Added < 0 {
			restart = i
		}
	}
	for i, r := range records {
		if mostCommands/2 <= i && i < mostCommands/2+skipped {
			continue
		}
		command := report.Command{Source: syntax.Shorten(s.sources.Text(r.span), mostOutput), First: 1}
		if given := s.edits[r.span.Start].text; strings.HasPrefix(given, "param ") {
			command.Source = syntax.Shorten(given, mostOutput) // with the value of -D
		}
		if i == mostCommands/2+skipped {
			command.Skipped = skipped
		}
		output, graphs := r.output, r.pictures
		if len(graphs) == 1 && len(output) == 1 {
			output = nil // the same picture, made of characters
		} else if len(graphs) == 0 && len(r.largest.Nodes) > 0 {
			graphs = []picture.Graph{r.largest}
		}
		command.Output = syntax.Shorten(transcribe(output), mostOutput)
		for _, graph := range graphs[:min(len(graphs), mostPictures-pictures)] {
			image, err := picture.SVG(graph)
			if err == nil {
				err = s.poll()
			}
			if err != nil {
				return nil, err
			}
			command.Pictures, pictures = append(command.Pictures, report.Image(image)), pictures+1
		}
		if status := r.status; r.changes {
			command.Status = describeStatus(status)
			if status.Added > 0 && i >= restart {
				command.Last = proofout.ClauseID(int64(status.Clauses) + status.Steps)
				command.First = command.Last - proofout.ClauseID(status.Added) + 1
			}
		}
		commands = append(commands, command)
	}
	return commands, nil
}

func describeStatus(status Status) string {
	if !status.Proving && status.Nodes == 0 {
		return plural(status.Variables, "variable") + ", " + plural(status.Clauses, "clause")
	}
	return fmt.Sprintf("%s nodes, %s vars · %s steps (%s in all, %s live) · clauses %s/%s",
		commas(status.Nodes), commas(status.Vars), signedCommas(int(status.Added)), commas(int(status.Steps)),
		commas(status.Live), commas(status.Used), commas(status.Clauses))
}

// transcribe gives what a command showed as plain text.
func transcribe(results []Result) string {
	var lines []string
	for _, result := range results {
		switch result := result.(type) {
		case Text:
			for _, line := range result.Lines {
				lines = append(lines, line.String())
			}
		case Table:
			lines = append(lines, tabulate(result)...)
		case Verdict:
			lines = append(lines, "s "+result.String())
		case Warning:
			lines = append(lines, result.Text)
		}
	}
	return strings.Join(lines, "\n")
}

func tabulate(table Table) []string {
	rows, titles := table.Rows, make([]Line, len(table.Columns))
	for i, column := range table.Columns {
		titles[i] = cell(column.Title)
	}
	if slices.ContainsFunc(table.Columns, func(c Column) bool { return c.Title != "" }) {
		rows = slices.Concat([][]Line{titles}, rows)
	}
	widths := make([]int, len(table.Columns))
	for _, row := range rows {
		for i, entry := range row {
			widths[i] = max(widths[i], typeset.Columns(entry.String()))
		}
	}
	lines := make([]string, len(rows))
	for k, row := range rows {
		for i, entry := range row {
			pad := typeset.Pad
			if table.Columns[i].Right {
				pad = typeset.PadLeft
			}
			lines[k] += pad(entry.String(), widths[i]) + "  "
		}
		lines[k] = strings.TrimRight(lines[k], " ")
	}
	return lines
}
