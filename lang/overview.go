package lang

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"bdds/lang/internal/builtin"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/plot"
	"bdds/lang/internal/show"
)

func (h *history) viewCommands() []interp.Command {
	return []interp.Command{
		{Name: "status", Usage: "status", Effect: interp.Inspects, Run: h.showStatus,
			Summary: "Shows the figures of the formula, the stack and the proof.",
			Example: builtin.SmallFormula + "bucket\nstatus"},
		{Name: "plot", Usage: "plot [\"f.svg\"]", Max: 1, Needs: interp.Charts, Run: h.plot,
			Summary: "Shows the nodes of each result and the proof's steps, command by command, in the terminal or as SVG. The proving commands inside loops count one by one.",
			Example: builtin.SmallFormula + "push true\nfor k in 1..4 { push input(k); conjoin }\nplot\nplot \"growth.svg\""},
	}
}

// growth charts the commands in force that have made another BDD or a step. There may be none.
func (h *history) growth() []plot.Chart {
	var samples []sample
	for _, r := range slices.Concat(h.records(), []*record{h.current}) {
		samples = append(samples, r.samples...)
		own := sample{r.span, r.status.Nodes, int(r.status.Steps)}
		var last sample
		if len(samples) > 0 {
			last = samples[len(samples)-1]
		}
		if r.changes && (own.nodes != last.nodes || own.steps != last.steps) {
			samples = append(samples, own)
		}
	}
	if len(samples) == 0 {
		return nil
	}
	const mostNotes = 200 // more points get no markers to carry them
	var nodes, steps plot.Series
	for i, point := range samples {
		nodes.X, nodes.Y, steps.Y = append(nodes.X, float64(i+1)), append(nodes.Y, float64(point.nodes)), append(steps.Y, float64(point.steps))
		if len(samples) <= mostNotes {
			nodes.Notes = append(nodes.Notes, h.in.Sources.Headline(point.span))
		}
	}
	steps.X, steps.Notes = nodes.X, nodes.Notes
	charts := []plot.Chart{
		{Title: "Nodes of the result", XLabel: "command", YLabel: "nodes", Series: []plot.Series{nodes}},
		{Title: "Proof steps in all", XLabel: "command", YLabel: "steps", Series: []plot.Series{steps}},
	}
	if slices.Max(nodes.Y) == 0 { // as after a search
		return charts[1:]
	}
	return charts
}

func (h *history) plot(in *interp.Interp, c interp.Call) error {
	charts := h.growth()
	if c.Empty() {
		if charts == nil {
			in.Say("there is nothing to plot: no command has made a BDD yet")
		}
		for _, chart := range charts {
			if in.Images {
				in.ShowOnly(show.Image{SVG: plot.SVG(chart)})
				continue
			}
			text := show.PlainLines(plot.Columns(chart, in.Width()))
			text.Lines[0][0].Style = show.Heading
			in.Show(text)
		}
		return nil
	}
	file, err := c.Text(0, "the name of a file")
	switch {
	case err != nil:
		return err
	case !strings.EqualFold(filepath.Ext(file), ".svg"):
		return show.Errorf(c.Pos(0), "the name of a plot must end in .svg")
	case charts == nil:
		charts = []plot.Chart{{Title: "No command has made a BDD yet", XLabel: "command", YLabel: "nodes"}}
	}
	return in.Save(file, c.Pos(0), plot.SVG(charts...))
}

func (h *history) showStatus(in *interp.Interp, _ interp.Call) error {
	if err := builtin.SettleIfFalse(in); err != nil {
		return err
	}
	stats, state := in.Prover.Stats(), "open"
	if in.Prover.Closed() {
		state = "closed"
	}
	stack := "empty"
	if top, ok := in.Prover.Top(); ok {
		nodes, err := in.Prover.Size(top)
		if err != nil {
			return err
		}
		used, _ := in.Prover.Progress()
		stack = fmt.Sprintf("%s deep, %s on top; %s of the clauses have gone in", show.Commas(in.Prover.Depth()), show.Plural(nodes, "node"), show.Commas(used))
	}
	form := "short: conjunctions are lazy, and lemmas are folded"
	if in.Mode().Has(interp.PaperForm) {
		form = "the paper's: every lemma is a step; `try` gives a block's cost in a script"
	}
	rows := [][2]string{
		{"formula", fmt.Sprintf("%s, %s; %s", show.Plural(stats.Variables, "variable"), show.Plural(stats.Clauses, "clause"), state)},
		{"order", in.Names.Variables(in.Prover.Order(), 8)},
		{"stack", stack},
		{"proof", fmt.Sprintf("%s; %s live clauses, %s at most", show.Plural(stats.Steps, "step"), show.Commas(stats.Live), show.Commas(stats.MaxLive))},
		{"form", form},
		{"nodes", fmt.Sprintf("%s held, garbage included; %s living at most; %s made", show.Commas(stats.Nodes), show.Commas(stats.PeakNodes), show.Commas(int(stats.TotalNodes)))},
		{"limits", in.Budget.String()},
		{"marks", strings.Join(h.markNames(), " ")},
		{"verdict", strings.ToLower(in.VerdictWord())},
	}
	table := show.Table{Columns: make([]show.Column, 2)}
	for _, row := range slices.DeleteFunc(rows, func(row [2]string) bool { return row[1] == "" }) {
		table.Rows = append(table.Rows, []show.Line{{{Text: row[0], Style: show.Heading}}, show.Cell(row[1])})
	}
	in.Show(table)
	return nil
}
