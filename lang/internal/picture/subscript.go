package picture

import (
	"fmt"
	"regexp"
	"strings"
	"sync"

	"bdds/lang/internal/typeset"
)

// A subscript has this size, and stands this much lower, in pixels.
const subscriptSize, subscriptDrop = 11.5, 4.0

// indexed matches the last character of a name and its indices, as in `p[1,2]` or `x[i]`.
var indexed = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`([\pL\pM\pN_'])\[(-?[\pL\pN]+(?:, ?-?[\pL\pN]+)*)\]`)
})

// eachPart hands text to part in pieces: what stands on the line, and the subscript after it, if there is one.
func eachPart(text string, part func(line, subscript string)) {
	done := 0
	for _, at := range indexed().FindAllStringSubmatchIndex(text, -1) {
		part(text[done:at[3]], strings.ReplaceAll(text[at[4]:at[5]], " ", ""))
		done = at[1]
	}
	if done < len(text) {
		part(text[done:], "")
	}
}

// extent estimates the width of a text in a figure.
func extent(text string) (width float64) {
	eachPart(text, func(line, subscript string) {
		width += typeset.Extent(line, textSize) + typeset.Extent(subscript, subscriptSize)
	})
	return width
}

// markUp quotes the pieces of a text, and puts each subscript into a format.
func markUp(text string, quote func(string) string, format string) string {
	var b strings.Builder
	eachPart(text, func(line, subscript string) {
		if b.WriteString(quote(line)); subscript != "" {
			fmt.Fprintf(&b, format, quote(subscript))
		}
	})
	return b.String()
}

func texText(text string) string { return markUp(text, typeset.TeX, `\textsubscript{%s}`) }

// dotText is for a label in Graphviz's form of HTML, which still reads backslashes.
func dotText(text string) string {
	return markUp(strings.ReplaceAll(text, `\`, `\\`), typeset.XML, `<sub><font point-size="10">%s</font></sub>`)
}

// svgText moves down and up again with dy, since not every viewer knows baseline-shift.
func svgText(text string) string {
	var b strings.Builder
	eachPart(text, func(line, subscript string) {
		if b.Len() == 0 {
			b.WriteString(typeset.XML(line))
		} else {
			fmt.Fprintf(&b, `<tspan dy="%g">%s</tspan>`, -subscriptDrop, typeset.XML(line))
		}
		if subscript != "" {
			fmt.Fprintf(&b, `<tspan dy="%g" font-size="%g">%s</tspan>`, subscriptDrop, subscriptSize, typeset.XML(subscript))
		}
	})
	return b.String()
}
