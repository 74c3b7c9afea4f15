package safefile

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestNoTemporaryFileStays(t *testing.T) {
	unsupported := func(string) (*os.File, error) { return nil, errors.ErrUnsupported }
	endings := map[string]func(*File){"committed": func(*File) {}, "discarded": (*File).Discard, "abandoned": func(*File) { AbandonAll() }}
	for _, nameless := range []func(string) (*os.File, error){openNameless, unsupported} {
		for ending, end := range endings {
			folder := t.TempDir()
			path := filepath.Join(folder, "proof")
			f, err := create(path, nameless)
			if err != nil {
				t.Fatal(err)
			}
			if _, err := f.Write([]byte("whole")); err != nil {
				t.Fatal(err)
			}
			if _, err := os.Stat(path); err == nil {
				t.Error("the file has appeared too early")
			}
			end(f)
			err = f.Commit()
			left, _ := os.ReadDir(folder)
			content, _ := os.ReadFile(path)
			if whole := ending == "committed"; whole && (err != nil || len(left) != 1 || string(content) != "whole") || !whole && (err == nil || len(left) > 0) {
				t.Errorf("%s: got %v, and %v stay", ending, err, left)
			}
		}
	}
}
