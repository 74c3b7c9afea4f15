package bddcore_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

func TestTheReadingPathIsShortAndNamesThePaper(t *testing.T) {
	var path []byte
	for _, name := range regexp.MustCompile(`\w+/\w+\.go`).FindAllString(string(sure(os.ReadFile("doc.go"))), -1) {
		path = append(path, sure(os.ReadFile(filepath.Join("internal", name)))...)
	}
	if lines := bytes.Count(path, []byte("\n")); lines >= 2000 {
		t.Errorf("the path has %d lines", lines)
	}
	names := []string{"GetNode", "Apply", "JustifyAnd", "JustifyImplication", "equation 1", "equation 2", "equation 3", "equation 4"}
	for n := range 9 {
		names = append(names, fmt.Sprint("figure ", n+1))
	}
	for _, name := range names {
		if !bytes.Contains(path, []byte(name)) {
			t.Errorf("no file of the path names %s", name)
		}
	}
}
