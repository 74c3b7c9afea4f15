package interp

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"slices"

	"bdds/lang/internal/show"
	"bdds/lang/internal/source"
	"bdds/lang/internal/syntax"
	"bdds/proofout/fileio"
)

// InputPath evaluates the name of a file to read, which is relative to the script.
func (a Args) InputPath(i int) (string, error) {
	name, err := a.Text(i, "the name of a file")
	at, sources := a.Pos(i), a.in.Sources
	switch {
	case err != nil:
		return "", err
	case name == "-" && a.in.AtPrompt:
		return "", show.Errorf(at, "standard input is where the prompt reads its commands").WithHint("name a file")
	case name == "-" || filepath.IsAbs(name):
		return name, a.in.mayRead(name)
	}
	folder := sources.Folder(at, name)
	path := filepath.Join(folder, name)
	if _, quoted := a.Exprs[i].(*syntax.String); quoted {
		sources.Edit(sources.Token(at), func(dir string) string { return syntax.Quote(source.PathFrom(dir, path)) })
	} else {
		sources.Edit(syntax.Span{Start: at, End: at}, func(dir string) string {
			if folder := source.RealPath(folder); folder != source.RealPath(dir) {
				return syntax.Quote(source.PathFrom(dir, folder)+"/") + " + "
			}
			return ""
		})
	}
	return path, a.in.mayRead(path)
}

// mayRead keeps a block's second run from waiting on a pipe that the first has emptied.
func (in *Interp) mayRead(path string) error {
	if in.Muted && IsStream(path) {
		return show.Errorf(0, "%s can be read only once", path)
	}
	return nil
}

// IsStream reports whether a path names standard input, a pipe or a device.
func IsStream(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// WriteFile makes the file that the first argument names, whole or not at all, and returns its name.
func (a Args) WriteFile(fill func(w io.Writer, path string) error) (string, error) {
	path, err := a.Text(0, "the name of a file")
	if err != nil {
		return "", err
	}
	return path, a.in.writeFile(path, a.Pos(0), func(w io.Writer) error { return fill(w, path) })
}

// WriteFile also warns if the name belongs to none of the formats that the command writes.
// A command that only saves a file has no place in a report.
func (c Call) WriteFile(fill func(w io.Writer, path string) error) (string, error) {
	c.in.Notes.Unlisted = c.in.TopLevel()
	return c.Args.WriteFile(func(w io.Writer, path string) error {
		c.in.WarnOfName(path, c.in.table.Commands[c.Row].Writes...)
		return fill(w, path)
	})
}

// WarnOfName warns if an output's name belongs to none of the formats with these endings.
func (in *Interp) WarnOfName(path string, extensions ...string) {
	if warning := fileio.Misnamed(path, extensions...); warning != nil {
		in.Show(show.Warning{Text: warning.Error()})
	}
}

// Save writes a text to the file whose name stands at pos.
func (in *Interp) Save(path string, pos syntax.Pos, text string) error {
	return in.writeFile(path, pos, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func (in *Interp) writeFile(path string, pos syntax.Pos, fill func(io.Writer) error) error {
	if in.Muted {
		return nil
	}
	out, err := in.Sources.Files.Create(path)
	if err != nil {
		return show.At(pos, err)
	}
	defer out.Discard()
	w := bufio.NewWriter(out)
	if err = fill(w); err == nil {
		err = w.Flush()
	}
	if err == nil {
		err = out.Commit()
	}
	if err == nil {
		in.Remark("wrote " + path)
	}
	return err
}

// CheckOutput is the Check of a command that writes a file. It finds before the
// work that the file cannot be written, if its name stands in quotes.
func CheckOutput(checker Checker, c *syntax.Command) error {
	name, quoted := c.Args[0].(*syntax.String)
	if !quoted || !checker.Certain() {
		return nil
	}
	if IsStream(name.Value) {
		return nil // the reader of a pipe would take the trial for the end
	}
	out, err := checker.Sources().Files.Create(name.Value)
	if err != nil {
		return show.At(name.At, err)
	}
	out.Discard()
	return nil
}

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
