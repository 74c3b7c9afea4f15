package lang

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/builtin"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/picture"
	"bdds/lang/internal/plot"
	"bdds/lang/internal/report"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/proofout"
)

// What a report shows at most.
const (
	mostUnasked  = 40 // nodes of a picture that `draw` was not asked for
	mostPictures = 100
	mostCommands = 1000
	mostOutput   = 20_000 // characters of a command's source, and of what it showed
)

func (h *history) reportCommands() []interp.Command {
	return []interp.Command{
		{Name: "report", Usage: "report \"f.html\" [RANGE]", Min: 1, Max: 2, Needs: interp.ShowsSteps | interp.Charts, Check: interp.CheckOutput, Run: h.writeReport,
			Summary: "Writes one page that needs no network: the commands with their status lines and pictures, the growth plot, and the proof, in which a hint is a link and a click on a step replays it. Of a long proof it shows the beginning and the end, or the given range.",
			Example: builtin.SmallFormula + "conjoin input(1..2)\nconjoin input(3..4)\nconjoin\nreport \"proof.html\""},
	}
}

// illustrate keeps, for a report, the largest of a command's results that is small enough to read.
// It cannot wait for the report, since by then the BDD may be gone or reordered.
func (h *history) illustrate(b bddcore.BDD, nodes int, label func() string) {
	if !h.in.Mode().Has(interp.PaperForm) || nodes <= len(h.current.largest.Nodes) || nodes > mostUnasked {
		return
	}
	if graph, err := builtin.Graph(h.in, []bddcore.BDD{b}, []string{label()}); err == nil { // a picture is not worth a failed command
		h.current.largest = graph
	}
}

func (h *history) writeReport(in *interp.Interp, c interp.Call) error {
	file, err := c.Text(0, "the name of a file")
	if err != nil {
		return err
	}
	ids, err := builtin.ClauseNumbers(in, c.Rest(1))
	if err != nil {
		return err
	}
	p := builtin.Proof(in)
	first, last := proofout.ClauseID(1), p.Last()
	if len(ids) > 0 {
		first, last = slices.Min(ids), slices.Max(ids)
	}
	stats := in.Prover.Stats()
	page := report.Page{Title: "A proof with BDDs", Verdict: in.Verdict().String(), Figures: []report.Figure{
		{Name: "variables", Value: int64(stats.Variables)},
		{Name: "clauses", Value: int64(stats.Clauses)},
		{Name: "proof steps", Value: int64(stats.Steps)},
		{Name: "most live clauses", Value: int64(max(stats.MaxLive, stats.Clauses))},
	}}
	if !in.AtPrompt {
		page.Title = filepath.Base(in.Sources.File(h.current.span.Start).Name)
	}
	if charts := h.growth(); charts != nil {
		page.Growth = report.Image(plot.SVG(charts...))
	}
	if page.Commands, err = h.reportedCommands(); err != nil {
		return err
	}
	if page.Proof, err = report.Excerpt(p, first, last); err != nil {
		return err
	}
	var html strings.Builder
	if err := report.Write(&html, page); err != nil {
		return err
	}
	return in.Save(file, c.Pos(0), html.String())
}

// reportedCommands lists the commands in force; of very many, the first and the last.
func (h *history) reportedCommands() ([]report.Command, error) {
	var commands []report.Command
	records, pictures := h.records(), 0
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
		command := report.Command{Source: syntax.Shorten(cmp.Or(r.notes.Source, h.in.Sources.Text(r.span)), mostOutput), First: 1}
		if i == mostCommands/2+skipped {
			command.Skipped = skipped
		}
		output, graphs := r.output, r.notes.Pictures
		if len(graphs) == 1 && len(output) == 1 {
			output = nil // the same picture, made of characters
		} else if len(graphs) == 0 && len(r.largest.Nodes) > 0 {
			graphs = []picture.Graph{r.largest}
		}
		command.Output = syntax.Shorten(show.Transcribe(output), mostOutput)
		for _, graph := range graphs[:min(len(graphs), mostPictures-pictures)] {
			image, err := picture.SVG(graph)
			if err == nil {
				err = h.in.Budget.Poll()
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

func describeStatus(status show.Status) string {
	if !status.Proving && status.Nodes == 0 {
		return show.Plural(status.Variables, "variable") + ", " + show.Plural(status.Clauses, "clause")
	}
	return fmt.Sprintf("%s nodes, %s vars · %s steps (%s in all, %s live) · clauses %s/%s",
		show.Commas(status.Nodes), show.Commas(status.Vars), show.Signed(int(status.Added)), show.Commas(int(status.Steps)),
		show.Commas(status.Live), show.Commas(status.Used), show.Commas(status.Clauses))
}
