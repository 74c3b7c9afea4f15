package lang

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"bdds/lang/internal/syntax"
	"bdds/proofout"
)

func writeCommands() []command {
	return []command{
		{name: "write cnf", usage: "write cnf \"f.cnf\"", min: 1, max: 1, run: (*Session).writeCNF,
			summary: "Saves the formula as strict DIMACS, with the names of the variables in comments. Files are written from the working folder.",
			example: smallFormula + "write cnf \"small.cnf\""},
		{name: "write proof", usage: "write proof \"f.lrat\"", min: 1, max: 1, traits: looksBack, run: (*Session).writeProof,
			summary: "Saves the proof so far. The endings `.lrat`, `.lratb`, `.drat` and `.dratb` choose the format.",
			example: smallFormula + "bucket\nwrite proof \"small.lrat\""},
		{name: "write script", usage: "write script \"f.bdds\"", min: 1, max: 1, traits: recalls, run: (*Session).writeScript,
			summary: "Saves the commands that stand, as a script that runs from where it is saved and ends with the same BDDs. The steps that `gauss`, `scan` and `solve` found are spelled out.",
			example: smallFormula + "linear\nundo\nbucket\nwrite script \"small.bdds\""},
	}
}

// writeFile makes the file that the first argument names, whole or not at all, and returns its name.
func (a arguments) writeFile(fill func(w io.Writer, path string) error) (string, error) {
	path, err := a.text(0, "the name of a file")
	if err != nil {
		return "", err
	}
	out, err := a.s.files.Create(path)
	if err != nil {
		return "", at(a.pos(0), err)
	}
	defer out.Discard()
	w := bufio.NewWriter(out)
	if err = fill(w, path); err == nil {
		err = w.Flush()
	}
	if err == nil {
		err = out.Commit()
	}
	if err == nil {
		a.s.aside("wrote " + path)
	}
	return path, err
}

// checkOutput finds before the work that a script cannot write a file, if it names that file in quotes and outside all blocks.
func (r *resolver) checkOutput(c *syntax.Command) error {
	if r.prompt || r.blocks > 0 || len(c.Args) == 0 {
		return nil
	}
	name, quoted := c.Args[0].(*syntax.String)
	if !quoted {
		return nil
	}
	if info, err := os.Stat(name.Value); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return nil // the reader of a pipe would take the trial for the end
	}
	out, err := r.s.files.Create(name.Value)
	if err != nil {
		return at(name.At, err)
	}
	out.Discard()
	return nil
}

func (s *Session) writeCNF(c call) error {
	_, err := c.writeFile(func(w io.Writer, _ string) error {
		return proofout.WriteDIMACS(w, s.prover.Formula(), s.variableName)
	})
	return err
}

func (s *Session) writeProof(c call) error {
	if err := s.prover.Settle(); err != nil {
		return err
	}
	path, err := c.writeFile(func(w io.Writer, path string) error {
		if !s.prover.Closed() {
			return nil
		}
		return s.log.Replay(s.ctx, proofout.NewWriter(w, proofout.FormatOf(path)))
	})
	if err == nil && s.verdict() != Unsatisfiable {
		s.warn(c.Start, fmt.Sprintf("%s is an unfinished proof: it has no empty clause", path))
	}
	return err
}

// An edit replaces a piece of the source when `write script` copies it, so
// that the copy needs no flag and no file that it cannot find.
type edit struct {
	end    syntax.Pos
	text   string      // of a parameter that -D has set
	inline syntax.Span // the text of an included file
	path   string      // a file that is read, named in quotes
	dir    string      // the folder that a computed name is relative to
}

// inputPath evaluates the name of a file to read, which is relative to the script.
func (c call) inputPath(i int) (string, error) {
	name, err := c.text(i, "the name of a file")
	if err != nil {
		return "", err
	}
	if name == "-" && c.s.atPrompt {
		return "", mistake(c.pos(i), "standard input is where the prompt reads its commands").hinted("name a file")
	}
	path := c.s.nearScript(c.Start, name)
	if filepath.IsAbs(name) || name == "-" {
		return path, nil
	}
	// The name is the last argument; this takes in a parenthesis that closes the command.
	change := edit{end: c.End, text: c.s.table.commands[c.Row].name}
	if _, quoted := c.exprs[i].(*syntax.String); quoted {
		change.path = path
	} else {
		change.dir, change.inline = filepath.Dir(c.s.nearScript(c.Start, "f")), c.argumentSpan()
	}
	c.s.edits[c.Start] = change
	return path, nil
}

// argumentSpan returns the source text that follows the words of a command's name.
func (c call) argumentSpan() syntax.Span {
	text := c.s.sources.Text(c.Span)
	return syntax.Span{Start: c.Start + syntax.Pos(syntax.AfterWords(text, c.s.table.commands[c.Row].name)), End: c.End}
}

// pathFrom spells the way from a folder to a file.
func pathFrom(dir, path string) string {
	path = filepath.Join(realPath(filepath.Dir(path)), filepath.Base(path))
	if relative, err := filepath.Rel(realPath(dir), path); err == nil {
		path = relative
	}
	return filepath.ToSlash(path)
}

// A transcriber copies source text into a script that will lie in dir.
type transcriber struct {
	s      *Session
	w      io.Writer
	dir    string
	starts []syntax.Pos // of the edits, sorted
}

func (t transcriber) copy(span syntax.Span) {
	first, _ := slices.BinarySearch(t.starts, span.Start)
	for _, start := range t.starts[first:] {
		if start >= span.End {
			break
		}
		fmt.Fprint(t.w, t.s.sources.Text(syntax.Span{Start: span.Start, End: start}))
		e := t.s.edits[start]
		switch span.Start = e.end; {
		case e.path != "":
			fmt.Fprint(t.w, e.text, " ", syntax.Quote(pathFrom(t.dir, e.path)))
		case e.dir != "":
			fmt.Fprintf(t.w, "%s %s + (%s)", e.text, syntax.Quote(pathFrom(t.dir, realPath(e.dir))+"/"), t.s.sources.Text(e.inline))
		case e.text != "":
			fmt.Fprint(t.w, e.text)
		default:
			// The block keeps the file one command, as `undo` saw it.
			fmt.Fprintf(t.w, "if true { # %s\n", t.s.headline(syntax.Span{Start: start, End: e.end}))
			t.copy(e.inline)
			fmt.Fprint(t.w, "\n}")
		}
	}
	fmt.Fprint(t.w, t.s.sources.Text(span))
}

func (s *Session) writeScript(c call) error {
	if s.differs() && c.Span != s.current.span || s.head.within != nil {
		s.warn(c.Start, "the script ends before the statement that this command stands in")
	}
	records := neededFor(s.head)
	for _, r := range records {
		if r.redoes {
			s.warn(c.Start, fmt.Sprintf("the script will not run: %s redoes a command that it does not hold", quote(s.headline(r.span))))
		}
	}
	_, err := c.writeFile(func(w io.Writer, path string) error {
		for _, name := range s.neverBound(records) {
			fmt.Fprintf(w, "if false { %s = 0 }   # a function below mentions this name, which has no value\n", name)
		}
		if i := slices.IndexFunc(records, func(r *record) bool { return r.counts }); i >= 0 && s.keepsSnapshots {
			fmt.Fprintf(w, "mark %s   # with a history, steps get the numbers that they had when this was saved\n", s.freeMark("start"))
		} else if i >= 0 {
			s.warn(c.Start, fmt.Sprintf("%s relies on the numbers of steps, which may differ when the script runs", quote(s.headline(records[i].span))))
		}
		transcriber{s, w, filepath.Dir(path), slices.Sorted(maps.Keys(s.edits))}.statements(records)
		return nil
	})
	return err
}

// neverBound lists the names that the prompt let a function mention, and that the checks of a script would refuse.
func (s *Session) neverBound(records []*record) []string {
	var names []string
	checks := s.newResolver(s.ctx, false)
	for _, r := range records {
		for _, u := range r.loose {
			if !slices.Contains(names, u.name.Text) && checks.check([]use{u}) != nil {
				names = append(names, u.name.Text)
			}
		}
	}
	return names
}
