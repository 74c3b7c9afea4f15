package repl

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A manual is short. The generated reference counts as a page, but its words do not.
func TestManualIsShort(t *testing.T) {
	const maxPages, maxWords = 16, 26_000
	pages, words := readAll(t, "../docs/*.md"), 0
	readme := readAll(t, "../README.md")["README.md"]
	for name, page := range pages {
		if name != "reference.md" {
			words += len(strings.Fields(page))
		}
		if !strings.Contains(readme, "](docs/"+name+") |") {
			t.Errorf("the README's table lacks %s", name)
		}
	}
	if len(pages) > maxPages || words > maxWords {
		t.Errorf("the manual has %d pages and %d words, and may have %d and %d", len(pages), words, maxPages, maxWords)
	}
}

func TestManualsLinksResolve(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`) // one with a colon leads outside
	code := regexp.MustCompile("`[^`\n]*`")
	paths, _ := filepath.Glob("../docs/*.md")
	for _, path := range append(paths, "../README.md") {
		for _, found := range link.FindAllStringSubmatch(code.ReplaceAllString(prose(t, path), ""), -1) {
			target := path
			if found[1] != "" {
				target = filepath.Join(filepath.Dir(path), found[1])
			}
			if _, err := os.Stat(target); err != nil || found[2] != "" && !slices.Contains(anchors(prose(t, target)), found[2]) {
				t.Errorf("%s: the link %s leads nowhere", path, found[0][1:])
			}
		}
	}
}

// prose returns a page without its fenced blocks.
func prose(t *testing.T, path string) string {
	return regexp.MustCompile("(?ms)^```.*?^```").ReplaceAllString(readAll(t, path)[filepath.Base(path)], "")
}

// anchors names a page's headings as GitHub does.
func anchors(page string) (names []string) {
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
		names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return names
}
