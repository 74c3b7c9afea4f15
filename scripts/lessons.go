package scripts

import "embed"

//go:embed lessons/*.bdds
var lessons embed.FS

// Lessons returns the texts of the tutorial's lessons, in order. Each is a
// script that solves its own tasks.
func Lessons() []string {
	entries, _ := lessons.ReadDir("lessons") // an embedded folder is always there
	texts := make([]string, len(entries))
	for i, entry := range entries {
		text, _ := lessons.ReadFile("lessons/" + entry.Name())
		texts[i] = string(text)
	}
	return texts
}
