package interp

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"bdds/lang/internal/show"
	"bdds/lang/internal/source"
	"bdds/lang/internal/syntax"
)

// InputPath evaluates the name of a file to read, which is relative to the script. It must be the last argument.
func (c Call) InputPath(i int) (string, error) {
	name, err := c.Text(i, "the name of a file")
	if err != nil {
		return "", err
	}
	if name == "-" && c.in.AtPrompt {
		return "", show.Errorf(c.Pos(i), "standard input is where the prompt reads its commands").WithHint("name a file")
	}
	sources, command := c.in.Sources, c.in.table.Commands[c.Row].Name
	path := sources.Near(c.Start, name)
	if filepath.IsAbs(name) || name == "-" {
		return path, nil
	}
	sources.Edit(c.Span, func(dir string) string {
		if _, quoted := c.Exprs[i].(*syntax.String); quoted {
			return command + " " + syntax.Quote(source.PathFrom(dir, path))
		}
		text, folder := sources.Text(c.Span), source.RealPath(sources.Near(c.Start, "."))
		return fmt.Sprintf("%s %s + (%s)", command, syntax.Quote(source.PathFrom(dir, folder)+"/"), text[syntax.AfterWords(text, command):])
	})
	return path, nil
}

// WriteFile makes the file that the first argument names, whole or not at all, and returns its name.
func (a Args) WriteFile(fill func(w io.Writer, path string) error) (string, error) {
	path, err := a.Text(0, "the name of a file")
	if err != nil {
		return "", err
	}
	return path, a.in.writeFile(path, a.Pos(0), func(w io.Writer) error { return fill(w, path) })
}

// Save writes a text to the file whose name stands at pos.
func (in *Interp) Save(path string, pos syntax.Pos, text string) error {
	return in.writeFile(path, pos, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func (in *Interp) writeFile(path string, pos syntax.Pos, fill func(io.Writer) error) error {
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
	if info, err := os.Stat(name.Value); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return nil // the reader of a pipe would take the trial for the end
	}
	out, err := checker.Sources().Files.Create(name.Value)
	if err != nil {
		return show.At(name.At, err)
	}
	out.Discard()
	return nil
}
