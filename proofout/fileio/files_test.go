//go:build unix

package fileio

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"testing"
)

// inFolder moves the test to a new folder, which holds the file "old".
func inFolder(t *testing.T) *Files {
	t.Chdir(t.TempDir())
	must(0, os.WriteFile("old", []byte(clean), 0o640))
	return &Files{}
}

func wantFile(t *testing.T, path, want string) {
	t.Helper()
	if got := string(must(os.ReadFile(path))); got != want {
		t.Errorf("%s holds %q, want %q", path, got, want)
	}
}

func save(files *Files, path, text string) {
	out := must(files.Create(path))
	must(io.WriteString(out, text))
	must(0, out.Commit())
}

func TestOutputAppearsWhenWhole(t *testing.T) {
	files := inFolder(t)
	out := must(files.Create("old"))
	must(io.WriteString(out, "half"))
	out.Discard()
	if wantFile(t, "old", clean); !out.Replaces() || out.Commit() == nil {
		t.Error("a discarded output does not know its state")
	}
	save(files, "old", "whole")
	wantFile(t, "old", "whole")
	if mode := must(os.Stat("old")).Mode(); mode != 0o640 {
		t.Errorf("the mode has become %v", mode)
	}
}

func TestOutputThroughLinks(t *testing.T) {
	files := inFolder(t)
	must(0, errors.Join(os.Mkdir("sub", 0o777), os.Symlink("../old", "sub/link"), os.Symlink("../new", "sub/dangling")))
	save(files, "sub/link", "one")
	save(files, "sub/dangling", "two")
	wantFile(t, "old", "one")
	wantFile(t, "new", "two")
}

func TestOutputToOpenFiles(t *testing.T) {
	files := inFolder(t)
	stdout := os.Stdout
	defer func() { os.Stdout = stdout }()
	os.Stdout = must(os.Create("log"))
	defer os.Stdout.Close()
	must(os.Stdout.WriteString("1"))
	save(files, "-", "2")
	save(files, "log", "3")
	must(os.Stdout.WriteString("4"))
	wantFile(t, "log", "1234")

	held := must(os.Create("held"))
	defer held.Close()
	save(files, fmt.Sprint("/dev/fd/", held.Fd()), "12")
	if size := must(held.Stat()).Size(); size != 2 {
		t.Errorf("the open file has %d bytes", size)
	}
}

func TestOutputIsNoInput(t *testing.T) {
	files := inFolder(t)
	must(0, errors.Join(os.Symlink("old", "soft"), os.Link("old", "hard")))
	out := must(files.Create("soft"))
	_, err := files.Open(t.Context(), "old", RoleFormula)
	wantError(t, err, "old: this input is also the output soft")
	_, err = files.Create("./old")
	wantError(t, err, "named for two outputs")
	out.Discard()
	must(0, must(files.Open(t.Context(), "old", RoleFormula)).Close())
	for _, path := range []string{"old", "soft", "hard"} {
		_, err := files.Create(path)
		wantError(t, err, path+": cannot write: it is also an input")
	}
	wantFile(t, "old", clean)
}

func TestBadPaths(t *testing.T) {
	files := inFolder(t)
	for path, want := range map[string]string{"no/p": "its folder does not exist", ".": "is a directory", "old/p": "not a directory", "": "no such file"} {
		_, err := files.Create(path)
		wantError(t, err, path+": cannot write: "+want)
	}
	_, err := files.Open(t.Context(), "missing", RoleFormula)
	if wantError(t, err, "missing: no such file"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v hides its cause", err)
	}
	_, err = files.Open(t.Context(), ".", RoleFormula)
	wantError(t, err, ".: is a directory")
}

func TestOutputIsCompressedAsItsNameSays(t *testing.T) {
	files := inFolder(t)
	for name, magic := range map[string]string{"f.cnf.gz": "\x1f\x8b", "f.BZ2": "BZh", "f.xz": "\xfd7zXZ", "f.lzma": "\x5d", "f.zst": "\x28\xb5"} {
		save(files, name, clean)
		in := must(files.Open(t.Context(), name, RoleFormula))
		if text := must(in.Text(100)); text != clean || !strings.HasPrefix(string(must(os.ReadFile(name))), magic) {
			t.Errorf("%s holds %q, or is not compressed", name, text)
		}
		must(0, in.Close())
	}
}

func TestMisnamedOutputs(t *testing.T) {
	for name, want := range map[string]string{
		"p.drat":     "<nil>",
		"p.drup":     "p.drup: warning: the name suggests DRUP, which is not what bdds writes there; use the ending .lrat or .drat",
		"p.frat.gz":  "suggests FRAT",
		"p.lrat.lz4": "suggests LZ4",
		"p.cnf":      "suggests DIMACS",
		"p.lratb.xz": "<nil>",
		"p.out":      "<nil>",
		"p":          "<nil>",
	} {
		if got := fmt.Sprint(Misnamed(name, ".lrat", ".drat")); !strings.Contains(got, want) {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestProblemFiles(t *testing.T) {
	files := inFolder(t)
	for _, c := range []struct {
		name, text string
		problem    bool
	}{
		{"a.drat", clean, true}, {"b.lrat.gz", "a log\n" + clean, true}, {"c", cleanClauses, true}, {"d.cnf", "", true}, {"e", "p wcnf 1 1\n", true},
		{"f.drat", "2 0\n0\n", false}, {"g", "5 2 0 1 2 0\n", false}, {"h", "", false}, {"i", "a\x04\x00a\x00", false},
	} {
		if save(files, c.name, c.text); IsProblemFile(c.name) != c.problem {
			t.Errorf("%s: want %v", c.name, c.problem)
		}
	}
}
