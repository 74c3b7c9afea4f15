package interp

import (
	"slices"

	"bdds/lang/internal/show"
	"bdds/proofout/fileio"
)

// A guess is a warning about what an input means. A proof speaks only of the clauses that
// came of it, so the verdict names the guess too: the warning may have gone where nobody looks.
type guess struct {
	file, warning string
	ofFormula     bool // `reset` forgets it; numbers and strings outlive that
}

// WarnOfGuess shows the warning of a file's reader, and keeps it for the verdict.
// ofFormula says that the file gives nothing but variables and clauses.
func (in *Interp) WarnOfGuess(warning *fileio.Diagnostic, ofFormula bool) {
	g := guess{warning.File, warning.Error(), ofFormula}
	known := slices.Contains(in.guesses, g)
	if !known {
		in.guesses = append(slices.Clip(in.guesses), g) // snapshots share the slice
	}
	if !known || in.AtPrompt { // a script may ask one file several questions
		in.Show(show.Warning{Text: g.warning})
	}
}

// GuessNote returns what must stand beside a verdict, or "" if no input drew a warning.
func (in *Interp) GuessNote() string {
	var files []string
	for _, g := range in.guesses {
		if !slices.Contains(files, g.file) {
			files = append(files, g.file)
		}
	}
	if files == nil {
		return ""
	}
	return "warning: the verdict rests on a guess: see what was said of " + show.Enumerate(len(files), 4, ", ", func(i int) string { return files[i] })
}
