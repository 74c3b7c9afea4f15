// Package spell finds the word that a misspelled one was meant to be.
package spell

import (
	"slices"
	"strings"
)

// Nearest returns the first of the candidates that are closest to word, or ""
// if none is close enough to be worth suggesting.
func Nearest(word string, candidates []string) string {
	typed := []rune(strings.ToLower(word))
	best, bound := "", min(len(typed)/3, 3)+1
	for _, candidate := range candidates {
		known := []rune(strings.ToLower(candidate))
		if candidate == word || max(len(known)-len(typed), len(typed)-len(known)) >= bound || len(known) > 100 {
			continue
		}
		if d := distance(typed, known); d < bound && isSlip(typed, known, d) {
			best, bound = candidate, d
		}
	}
	return best
}

// isSlip tells a slip of the fingers from another word that happens to be near, such as
// `compose` and `compare`: two letters are seldom both mistyped, nor the first of a short word.
func isSlip(typed, known []rune, distance int) bool {
	if len(typed) != len(known) || slices.Equal(slices.Sorted(slices.Values(typed)), slices.Sorted(slices.Values(known))) {
		return true
	}
	return distance <= 1 && (len(typed) > 4 || typed[0] == known[0])
}

// distance counts the insertions, deletions, replacements and swaps of neighbours that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
