package typeset

import (
	"strings"
	"testing"
)

func TestTeX(t *testing.T) {
	for text, want := range map[string]string{
		"α_1":                `\ensuremath{\alpha}\_1`,
		`\x`:                 `\texttt{\char92}x`,
		"変":                  `\bddschar{5909}{変}`,
		Shorten("abcdef", 3): `ab\ensuremath{\ldots}`,
	} {
		if got := TeX(text); got != want {
			t.Errorf("%s became %s, want %s", text, got, want)
		}
	}
	if runes, names := len([]rune(mathRunes)), len(strings.Fields(mathNames)); runes != names {
		t.Errorf("%d characters have %d names", runes, names)
	}
}
