package lang

import (
	"cmp"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/builtin"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/plot"
	"bdds/lang/internal/report"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/proofout/cnf"
)

// The bounds of a report.
const (
	mostUnasked  = 40 // nodes of a picture that `draw` was not asked for
	leastPrinted = 10 // points of a growth plot; with fewer, the status lines say as much
	mostCommands = 1000
	mostOutput   = 20_000 // characters of a command's source, and of what it showed
)

func (h *history) reportCommands() []interp.Command {
	return []interp.Command{
		{Name: "report", Usage: "report \"f.html\" [RANGE]", Min: 1, Max: 2, Needs: interp.ShowsSteps | interp.Charts, Writes: []string{".html"}, Check: interp.CheckOutput, Run: h.writeReport,
			Summary: "Writes one page that needs no network, and prints as a handout: the script's whole-line comments as title and paragraphs, the commands with their output and pictures, the growth plot, and the proof, in which a hint is a link and a click on a step replays it. Of a long proof it shows the beginning and the end, or the given range.",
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
	ids, err := builtin.ClauseNumbers(in, c.Rest(1))
	if err != nil {
		return err
	}
	subject, _, _ := in.Subject()
	stats := subject.Stats()
	page := report.Page{Title: "A proof with BDDs", Commands: h.reportedCommands(), Figures: []report.Figure{
		{Name: "variables", Value: int64(stats.Variables)},
		{Name: "clauses", Value: int64(stats.Clauses)},
		{Name: "proof steps", Value: int64(stats.Steps)},
		{Name: "most live clauses", Value: int64(max(stats.MaxLive, stats.Clauses))},
	}}
	if !in.AtPrompt {
		page.Title = filepath.Base(in.Sources.File(h.current.span.Start).Name)
	}
	if i := slices.IndexFunc(page.Commands, func(c report.Command) bool { return c.Comments != nil }); i >= 0 {
		comments := page.Commands[i].Comments
		if page.Title, comments[0] = report.CutTitle(comments[0]); comments[0] == "" {
			page.Commands[i].Comments = comments[1:]
		}
	}
	if in.Verdict() != Unknown {
		page.Verdict = in.VerdictWord()
	}
	if charts := h.growth(); charts != nil {
		page.Growth, page.PrintGrowth = report.Image(plot.SVG(charts...)), len(charts[0].Series[0].X) >= leastPrinted
	}
	if page.Proof, err = report.Excerpt(builtin.SubjectProof(in), ids); err != nil {
		return err
	}
	_, err = c.WriteFile(func(w io.Writer, _ string) error { return report.Write(w, page, in.Budget.Poll) })
	return err
}

// reportedCommands lists the commands in force; of very many, the first and the
// last. One more at the end has only the comments around the `report` itself.
func (h *history) reportedCommands() []report.Command {
	var commands []report.Command
	records := append(h.records(), &record{span: h.current.span, notes: interp.Notes{Unlisted: true}})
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
		command := h.listing(records, i)
		if i == mostCommands/2+skipped {
			command.Skipped = skipped
		}
		room := mostOutput
		for _, e := range r.notes.Shown {
			if _, warns := e.Result.(Warning); warns && r.notes.Unlisted {
				continue // it would speak of a statement that is not there
			}
			var output string
			if room > 0 {
				output = syntax.Shorten(show.Transcribe([]Result{e.Result}), room)
				room -= len(output)
			}
			command.Shown = append(command.Shown, report.Item{Note: e.Note, Output: output, Picture: e.Picture})
		}
		if len(r.largest.Nodes) > 0 {
			command.Result = &r.largest
		}
		if status := r.status; r.changes && (status.Nodes > 0 || status.Added > 0) {
			command.Status = show.Plural(status.Nodes, "node")
			if status.Added > 0 && i >= restart {
				command.Last = cnf.ClauseID(int64(status.Clauses) + status.Steps)
				command.First = command.Last - cnf.ClauseID(status.Added) + 1
			}
		}
		commands = append(commands, command)
	}
	return commands
}

// listing gives the source of records[i], with the comments above it and beside it.
func (h *history) listing(records []*record, i int) (command report.Command) {
	sources, span := h.in.Sources, records[i].span
	file := sources.File(span.Start).Span()
	above := sources.Text(syntax.Span{Start: file.Start, End: span.Start})
	if i > 0 {
		if end := records[i-1].span.End; file.Start <= end && end <= span.Start {
			var newLine bool
			_, above, newLine = strings.Cut(sources.Text(syntax.Span{Start: end, End: span.Start}), "\n")
			command.SameLine = !newLine
		} else {
			command.Comments = h.closingComments(records[i-1].span)
		}
	}
	command.Comments = append(command.Comments, report.Comments(above)...)
	if i == len(records)-1 {
		command.Comments = append(command.Comments, h.closingComments(span)...)
	}
	if notes := records[i].notes; !notes.Unlisted {
		command.Source = cmp.Or(notes.Source, sources.Text(span))
		beside := besideStatement.FindString(sources.Text(syntax.Span{Start: span.End, End: file.End}))
		command.Source = syntax.Shorten(command.Source+beside, mostOutput)
	}
	return command
}

var (
	besideStatement = regexp.MustCompile(`^[ \t;]*#.*`)
	onlyComments    = regexp.MustCompile(`^([\s;]|#.*)*$`)
)

// closingComments returns the comments after a statement, if it is the last of its file.
func (h *history) closingComments(span syntax.Span) []string {
	rest := h.in.Sources.Text(syntax.Span{Start: span.End, End: h.in.Sources.File(span.Start).Span().End})
	if _, below, _ := strings.Cut(rest, "\n"); onlyComments.MatchString(rest) {
		return report.Comments(below)
	}
	return nil
}
