package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math/big"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"bdds/lang"
	"bdds/proofout/fileio"
	"bdds/proofout/formats"
)

// statistics is what --stats writes. Fields may be added, but none is renamed.
type statistics struct {
	Result       string            `json:"result"`
	Count        *big.Int          `json:"count,omitempty"`
	Weight       *big.Rat          `json:"weight,omitempty"`
	Objective    *big.Int          `json:"objective,omitempty"`
	Variables    int               `json:"variables"`
	Clauses      int               `json:"clauses"`
	ProofClauses int64             `json:"proof_clauses"`
	MaxLive      int               `json:"max_live"`
	PeakNodes    int               `json:"peak_nodes"`
	Seconds      float64           `json:"seconds"`
	Verified     bool              `json:"verified"`
	Stopped      string            `json:"stopped,omitempty"`
	Error        string            `json:"error,omitempty"`
	Params       map[string]string `json:"params,omitempty"`
}

// result returns the verdict's word for statistics and tables.
func (o outcome) result() string {
	switch o.Verdict {
	case lang.Satisfiable:
		return "sat"
	case lang.Unsatisfiable:
		return "unsat"
	case lang.Optimum:
		return "optimum"
	case lang.Safe:
		return "safe"
	case lang.Unsafe:
		return "unsafe"
	}
	return "unknown"
}

// performShared runs a job under the flags that `run` and `solve` share, and writes its statistics.
func (a *app) performShared(ctx context.Context, j job, flags sharedFlags, inputs ...string) (outcome, error) {
	j.limits = flags.limits
	j.options.Proof, j.options.Check, j.options.WriteCNF = string(flags.proof), flags.check, string(flags.writeCNF)
	j.options.Core = string(flags.core)
	j.options.Files = a.newFiles()
	stats, err := a.createOutput(j.options.Files, flags.stats, ".json", inputs...)
	if err != nil {
		return outcome{}, err
	}
	o, failure := a.perform(ctx, j)
	// A refutation is saved even if the script fails after it, and so are its figures.
	if stats == nil || failure != nil && !o.Verdict.Refutes() {
		return o, failure
	}
	figures := statistics{
		Result: o.result(), Count: o.Count, Weight: o.Weight, Objective: o.Objective, Variables: o.Variables, Clauses: o.Clauses, ProofClauses: o.ProofClauses,
		MaxLive: o.MaxLive, PeakNodes: o.PeakNodes, Seconds: o.Elapsed.Seconds(),
		Verified: o.Verified, Stopped: o.stopped, Params: j.options.Params,
	}
	if failure != nil {
		figures.Error = failure.Error()
	}
	text, err := json.MarshalIndent(figures, "", "  ")
	if err == nil {
		err = save(stats, string(text)+"\n")
	}
	return o, cmp.Or(failure, err)
}

// createOutput opens an output before the work, if the flag was given. The extension is that of its format.
func (a *app) createOutput(files *fileio.Files, path outputFlag, extension string, inputs ...string) (*fileio.Output, error) {
	if path == "" {
		return nil, nil
	}
	for _, input := range inputs {
		if input == "" {
			continue
		}
		if err := files.Protect(input); err != nil {
			return nil, err
		}
	}
	out, err := files.Create(string(path))
	if err != nil {
		return nil, err
	}
	if warning := fileio.Misnamed(out.Name(), extension); warning != nil {
		a.console.Show(lang.Warning{Text: warning.Error()})
	}
	return out, nil
}

// save gives an output its text and its name.
func save(out *fileio.Output, text string) error {
	if _, err := out.Write([]byte(text)); err != nil {
		return err
	}
	return out.Commit()
}

// outputFor returns where a session's results go: nowhere if quiet, but for the warnings.
func (a *app) outputFor(quiet bool) func(lang.Result) {
	return func(result lang.Result) {
		switch result.(type) {
		case lang.Warning, lang.Improvement:
			a.console.Show(result)
		default:
			if !quiet {
				a.console.Show(result)
			}
		}
	}
}

// note prints a `c` line, or a warning where those are not wanted.
func (a *app) note(text string, quiet bool) {
	if quiet {
		a.console.Show(lang.Warning{Text: text})
	} else {
		a.console.Println(lang.StyleNote, "c "+text)
	}
}

// printOutcome prints the end of a run: `c` lines, the verdict and the models.
func (a *app) printOutcome(o outcome, quiet, figures bool) {
	if o.stopped != "" {
		a.note("stopped: "+o.stopped, quiet)
	}
	for _, note := range o.Notes {
		a.note(note, quiet)
	}
	if !quiet {
		if o.stopped != "" || figures && o.Verdict != lang.NoVerdict {
			a.console.Println(lang.StyleFaint, "c "+o.figures())
		}
		if o.Verified {
			a.console.Println(lang.StyleGood, "c verified by the built-in checker")
		}
	}
	if o.Objective != nil && (o.stopped != "" || quiet && o.Format == formats.DIMACS) { // the last `o` line must be that of the model
		a.console.Println(lang.StylePlain, "o "+o.Objective.String())
	}
	if o.Verified || o.stopped != "" || o.Verdict != a.console.Announced() {
		a.console.Show(o.Announcement())
	}
	for _, literal := range o.Move {
		a.console.Println(lang.StylePlain, fmt.Sprintf("V %d 0", literal))
	}
	for _, model := range o.Models {
		for _, line := range valueLines(model, o.Format) {
			a.console.Println(lang.StylePlain, line)
		}
	}
}

func (o outcome) figures() string {
	return fmt.Sprintf("%s, %s; %s, at most %s live; peak of %s; %.2f s",
		english.Plural(o.Variables, "variable", ""), english.Plural(o.Clauses, "clause", ""),
		english.Plural(int(o.ProofClauses), "proof clause", ""), humanize.Comma(int64(o.MaxLive)),
		english.Plural(o.PeakNodes, "node", ""), o.Elapsed.Seconds())
}
