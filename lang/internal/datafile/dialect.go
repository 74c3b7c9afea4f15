package datafile

import (
	"slices"
	"strings"
	"unicode"
)

// A dialect is how one file parts its columns.
type dialect struct {
	separator byte
	spaced    bool // spaces stand between numbers somewhere, so `1 300` is two of them
}

var separators = map[byte]string{';': "the semicolon", '\t': "the tab", ',': "the comma", ' ': "the space"}

// dialectOf takes the first of semicolon, tab and comma that the rows of numbers have, and else the space.
// A comma comes late because it also stands inside numbers. Words have no say: a title may hold anything.
func dialectOf(text string) dialect {
	const byRank = " ,\t;"
	rank := 0
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(numericStart(content(line)))
		for r := rank + 1; r < len(byRank); r++ {
			padding := byRank[r] == '\t' && (strings.Contains(line, ",\t") || strings.Contains(line, "\t,"))
			if strings.IndexByte(line, byRank[r]) >= 0 && !padding && len(splitAt(line, byRank[r])) > 1 {
				rank = r
			}
		}
	}
	d := dialect{separator: byRank[rank]}
	// A first line `sep=;` tells a spreadsheet the separator.
	if told, ok := strings.CutPrefix(strings.TrimPrefix(text, `"`), "sep="); ok && told != "" && separators[told[0]] != "" {
		d.separator = told[0]
	}
	if d.spaced = d.separator == ' '; d.spaced {
		return d
	}
	for line := range strings.Lines(text) {
		if strings.Contains(line, " ") {
			for _, column := range d.columns(numericStart(content(line))) {
				d.spaced = d.spaced || strings.Contains(column, " ") && !d.isNumber(column)
			}
		}
	}
	return d
}

// errorCells are what a spreadsheet saves for a formula that failed. They begin no comment.
var errorCells = strings.Fields("#DIV/0! #N/A #NAME? #NULL! #NUM! #REF! #VALUE! #SPILL! #CALC! #ERROR!")

func isErrorCell(text string) bool {
	return slices.ContainsFunc(errorCells, func(cell string) bool { return strings.HasPrefix(text, cell) })
}

// content returns a line without its comment and its end.
func content(line string) string {
	if isComment(strings.TrimLeftFunc(line, func(c rune) bool { return c == '"' || isSpace(c) })) {
		return ""
	}
	for i := 1; i < len(line); i++ {
		if line[i] == '#' && (line[i-1] == ' ' || line[i-1] == '\t') && !isErrorCell(line[i:]) {
			return line[:i]
		}
	}
	return strings.TrimSuffix(line, "\n")
}

func isComment(text string) bool {
	if rest, ok := strings.CutPrefix(text, "c"); ok {
		return rest == "" || strings.IndexFunc(rest, func(c rune) bool { return isSpace(c) || strings.ContainsRune(`,;"`, c) }) == 0
	}
	return strings.HasPrefix(text, "%") || strings.HasPrefix(text, "sep=") || strings.HasPrefix(text, "#") && !isErrorCell(text)
}

// numericStart returns a line up to its first word, or "" if no digit stands there. The `e` of an exponent or of an edge is no word.
func numericStart(line string) string {
	if end := strings.IndexFunc(line, func(c rune) bool { return unicode.IsLetter(c) && c != 'e' && c != 'E' }); end >= 0 {
		line = line[:end]
	}
	if !strings.ContainsAny(line, "0123456789") {
		return ""
	}
	return line
}

// columns parts a line, and takes the padding and the quotes off each column.
func (d dialect) columns(line string) []string {
	var columns []string
	for _, column := range splitAt(line, d.separator) {
		column = strings.TrimFunc(column, isSpace)
		if len(column) > 1 && column[0] == '"' && strings.IndexByte(column[1:], '"') == len(column)-2 {
			column = strings.TrimFunc(column[1:len(column)-1], isSpace)
		}
		if column != "" || d.separator != ' ' {
			columns = append(columns, column)
		}
	}
	return columns
}

// splitAt parts a line at each separator that is not in quotes.
func splitAt(line string, separator byte) (parts []string) {
	start, quoted := 0, false
	for i := range len(line) {
		if quoted = quoted != (line[i] == '"'); line[i] == separator && !quoted {
			parts, start = append(parts, line[start:i]), i+1
		}
	}
	return append(parts, line[start:])
}

// isNumber reports whether text is one number in some spelling.
func (d dialect) isNumber(text string) bool {
	return (!d.spaced || !strings.Contains(text, " ")) && len(readings(text)) > 0
}

func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' }
