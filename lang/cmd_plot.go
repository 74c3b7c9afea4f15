package lang

import (
	"path/filepath"
	"slices"
	"strings"

	"bdds/lang/internal/plot"
)

func plotCommands() []command {
	return []command{
		{name: "profile", usage: "profile [E]", max: 1, run: (*Session).profile,
			summary: "Shows the nodes of a BDD, by default the top, as a bar for each level.",
			example: "var x[1..8]\nprofile at_most(3, x)"},
		{name: "plot", usage: "plot [\"f.svg\"]", max: 1, traits: charts, run: (*Session).plot,
			summary: "Shows the nodes of each result and the proof's steps, command by command, in the terminal or as SVG. The proving commands inside loops count one by one.",
			example: smallFormula + "push true\nfor k in 1..4 { push input(k); conjoin }\nplot\nplot \"growth.svg\""},
	}
}

// growth charts the commands that stand and have made another BDD or a step. There may be none.
func (s *Session) growth() []plot.Chart {
	var samples []sample
	for _, r := range slices.Concat(s.records(), []*record{s.current}) {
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
			nodes.Notes = append(nodes.Notes, s.headline(point.span))
		}
	}
	steps.X, steps.Notes = nodes.X, nodes.Notes
	return []plot.Chart{
		{Title: "Nodes of the result", XLabel: "command", YLabel: "nodes", Series: []plot.Series{nodes}},
		{Title: "Proof steps in all", XLabel: "command", YLabel: "steps", Series: []plot.Series{steps}},
	}
}

func (s *Session) plot(c call) error {
	charts := s.growth()
	if c.bare() {
		if charts == nil {
			s.say("there is nothing to plot: no command has made a BDD yet")
		}
		for _, chart := range charts {
			text := plainText(plot.Columns(chart, s.width()))
			text.Lines[0][0].Style = StyleHeading
			s.emit(text)
		}
		return nil
	}
	file, err := c.text(0, "the name of a file")
	switch {
	case err != nil:
		return err
	case !strings.EqualFold(filepath.Ext(file), ".svg"):
		return mistake(c.pos(0), "the name of a plot must end in .svg")
	case charts == nil:
		charts = []plot.Chart{{Title: "No command has made a BDD yet", XLabel: "command", YLabel: "nodes"}}
	}
	return s.save(file, c.pos(0), plot.SVG(charts...))
}
