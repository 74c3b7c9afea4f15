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
// written \bddschar{CODE}{CHARACTER}, which TikZ defines.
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

// The file is a whole document unless TikZ is loaded already, so that
// pdflatex takes it as it is, and so does \input in a talk or a paper.
const texDocument = `%% Run LaTeX on this file, or \input it in a document that uses TikZ.
\ifdefined\tikzpicture
  \def\bddsend{}
\else
  \documentclass{article}
  \usepackage[paperwidth=%.0fpt,paperheight=%.0fpt,margin=0pt]{geometry}
  \usepackage{tikz}
  \pagestyle{empty}
  \def\bddsend{\end{document}}
  \begin{document}
  \noindent
\fi
\begin{tikzpicture}[%s]
  %% pdfLaTeX has some letters only in the encoding T1. One that it does not know is shown by its code.
  \def\bddschar#1#2{\ifdefined\Umathcode#2\else
    \ifcsname u8:\detokenize{#2}\endcsname{\fontencoding{T1}\selectfont#2}\else{\tiny U+#1}\fi\fi}
%s\end{tikzpicture}%%
\bddsend
`

// TikZ makes a file of a picture whose size is given in points. It defines what TeX's quoting needs.
func TikZ(width, height float64, options, body string) string {
	return fmt.Sprintf(texDocument, width+2, height+2, options, body)
}
