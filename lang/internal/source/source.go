// Package source finds and reads scripts, and copies their text for `write script`.
//
// A copy must run in any folder and with no flag. So a command that depends on
// either, such as `include`, `load` or `param`, leaves an edit for the copy.
package source

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/proofout/fileio"
	"bdds/scripts"
)

// A Set is the source text of a session.
type Set struct {
	syntax.FileSet
	Files  *fileio.Files     // opens all that the session reads and writes
	Params map[string]string // as given to -D
	// Untouched is set for an editor, whose checks after each key must neither try an output nor wait for a pipe.
	Untouched bool

	givenIn map[string]string // for a string that an `include` has set, the folder of that script

	edits  map[syntax.Pos]edit // by where they start
	starts []syntax.Pos        // the keys of edits, sorted; nil if that is still to do
}

type edit struct {
	end  syntax.Pos
	text func(dir string) string
}

// Read reads the script in a file.
func (s *Set) Read(ctx context.Context, path string) (*syntax.File, error) {
	if info, err := os.Stat(path); s.Untouched && (path == "-" || err == nil && !info.Mode().IsRegular()) {
		return nil, fmt.Errorf("%s is no plain file", path)
	}
	in, err := s.Files.Open(ctx, path, fileio.RoleScript)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	text, err := in.Text(syntax.MaxSource)
	if err != nil {
		return nil, err
	}
	return s.Add(in.Name(), filepath.Dir(path), text, 1)
}

// Find reads a file, or takes the example of that name if there is no such file.
func (s *Set) Find(ctx context.Context, path string) (*syntax.File, error) {
	info, err := os.Stat(path)
	missing := errors.Is(err, fs.ErrNotExist) && path != "-"
	if text, ok := scripts.Source(path); ok && (missing || err == nil && info.IsDir()) {
		return s.Add(strings.TrimSuffix(path, ".bdds")+".bdds", ".", text, 1)
	}
	file, err := s.Read(ctx, path)
	if hint := show.DidYouMean(strings.TrimSuffix(path, ".bdds"), scripts.Names()); missing && hint != "" {
		err = fmt.Errorf("%w; %s", err, hint)
	}
	return file, err
}

// Given notes that the script with the place at has handed a string to another, for Near.
func (s *Set) Given(text string, at syntax.Pos) {
	if s.givenIn == nil {
		s.givenIn = map[string]string{}
	}
	if _, handedOn := s.givenIn[text]; !handedOn || !exists(filepath.Join(s.givenIn[text], text)) {
		s.givenIn[text] = s.File(at).Dir
	}
}

// Folder returns the folder from which the script with the place at reads a relative path. That is its own,
// unless it lacks the file and the path was given to it: then it is the folder of whoever gave it.
func (s *Set) Folder(at syntax.Pos, path string) string {
	folders := []string{s.File(at).Dir}
	if folder, ok := s.givenIn[path]; ok {
		folders = append(folders, folder)
	}
	for _, given := range s.Params {
		if given != "" && strings.HasPrefix(path, given) {
			folders = append(folders, ".")
		}
	}
	return folders[max(0, slices.IndexFunc(folders, func(folder string) bool { return exists(filepath.Join(folder, path)) }))]
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// Near finds a file that the script with the place at reads.
func (s *Set) Near(at syntax.Pos, path string) string {
	if filepath.IsAbs(path) || path == "-" {
		return path
	}
	return filepath.Join(s.Folder(at, path), path)
}

// NearScript is Near for a script, which may be an example that only Find knows.
func (s *Set) NearScript(at syntax.Pos, path string) string {
	near := s.Near(at, path)
	if _, builtIn := scripts.Source(path); builtIn && !exists(near) {
		return path
	}
	return near
}

// Headline returns the beginning of some source text, on one line.
func (s *Set) Headline(span syntax.Span) string {
	return syntax.Shorten(strings.Join(strings.Fields(syntax.Shorten(s.Text(span), 400)), " "), 60)
}

// Edit has Copy replace a span by the text for a script in the folder dir. An edit inside another is not made.
func (s *Set) Edit(span syntax.Span, text func(dir string) string) {
	if s.edits == nil {
		s.edits = map[syntax.Pos]edit{}
	}
	s.edits[span.Start], s.starts = edit{span.End, text}, nil
}

// Copy returns the text of a span, with its edits, for a script in the folder dir.
func (s *Set) Copy(span syntax.Span, dir string) string {
	if s.starts == nil {
		s.starts = slices.Sorted(maps.Keys(s.edits))
	}
	var b strings.Builder
	first, _ := slices.BinarySearch(s.starts, span.Start)
	for _, start := range s.starts[first:] {
		if start >= span.End {
			break
		} else if start < span.Start {
			continue
		}
		b.WriteString(s.Text(syntax.Span{Start: span.Start, End: start}))
		b.WriteString(s.edits[start].text(dir))
		span.Start = s.edits[start].end
	}
	return b.String() + s.Text(span)
}

// PathFrom returns the way from a folder to a file.
func PathFrom(dir, path string) string {
	path = filepath.Join(RealPath(filepath.Dir(path)), filepath.Base(path))
	if relative, err := filepath.Rel(RealPath(dir), path); err == nil {
		path = relative
	}
	return filepath.ToSlash(path)
}

// RealPath names a file in one way, however it was reached.
func RealPath(path string) string {
	if real, err := filepath.EvalSymlinks(path); err == nil {
		path = real
	}
	if abs, err := filepath.Abs(path); err == nil {
		path = abs
	}
	return path
}
