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

func TestAnotherUsersFileInAStickyFolderIsRefused(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "proof")
	if err := os.WriteFile(path, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	file, _ := os.Stat(path)
	owner, other := os.Geteuid(), os.Geteuid()+1
	if ownedBy(file, other) {
		t.Skip("files have no owners here")
	}
	if err := guardedBySticky(path, file, other); err != nil {
		t.Errorf("in a plain folder: %v", err)
	}
	if err := errors.Join(os.Chmod(folder, 0o777|os.ModeSticky), guardedBySticky(path, file, owner)); err != nil {
		t.Errorf("for the owner: %v", err)
	}
	if guardedBySticky(path, file, other) == nil {
		t.Error("another user is let through")
	}
}
