// Package typeset measures and quotes text for pictures, plots and pages.
// Whatever a user wrote comes out as text in every format, never as markup.
package typeset

import (
	"fmt"
	"html"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

// widths ignores the locale, so that a picture is the same everywhere.
var widths runewidth.Condition

// Columns is the number of terminal cells that s fills.
func Columns(s string) int { return widths.StringWidth(s) }

// Pad fills s with spaces on the right, up to the given number of columns.
func Pad(s string, columns int) string { return widths.FillRight(s, columns) }

// PadLeft fills s with spaces on the left, up to the given number of columns.
func PadLeft(s string, columns int) string { return widths.FillLeft(s, columns) }

// Shorten puts s on one line of at most the given number of columns.
func Shorten(s string, columns int) string {
	return widths.Truncate(strings.Join(strings.Fields(Printable(s)), " "), columns, "…")
}

// Printable replaces control characters, which XML forbids and terminals obey, by spaces.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, s)
}

// Extent estimates the width of s in a proportional font of the given size.
func Extent(s string, size float64) float64 {
	ems := 0.0
	for _, r := range s {
		switch {
		case strings.ContainsRune("[](),.:;|!'ijlft ", r):
			ems += 0.36
		case unicode.IsUpper(r) || unicode.IsSymbol(r) || strings.ContainsRune("mw&%#@", r):
			ems += 0.82
		default:
			ems += 0.62 * float64(Columns(string(r)))
		}
	}
	return ems * size
}

// XML quotes s for an element or an attribute of SVG.
func XML(s string) string { return html.EscapeString(Printable(s)) }

// pdfLaTeX knows these characters only as commands of its mathematics mode.
const (
	mathRunes = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ¬∧∨⊕→↔−…"
	mathNames = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau " +
		"upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega " +
		"neg wedge vee oplus rightarrow leftrightarrow relbar ldots"
)

// TeX quotes s for LaTeX's text mode. A character that pdfLaTeX may lack is
// written \bddschar{CODE}{CHARACTER}, which the document must define.
func TeX(s string) string {
	var b strings.Builder
	for _, r := range Printable(s) {
		at := strings.IndexRune(mathRunes, r)
		switch {
		case at >= 0:
			index := len([]rune(mathRunes[:at]))
			fmt.Fprintf(&b, `\ensuremath{\%s}`, strings.Fields(mathNames)[index])
		case strings.ContainsRune(`#%&_`, r):
			b.WriteString(`\` + string(r))
		case strings.ContainsRune(`<>|-`, r):
			fmt.Fprintf(&b, `\ensuremath{{%c}}`, r)
		case strings.ContainsRune("\\{}$^~\"`", r):
			fmt.Fprintf(&b, `\texttt{\char%d}`, r)
		case r > unicode.MaxASCII:
			fmt.Fprintf(&b, `\bddschar{%04X}{%c}`, r, r)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}
