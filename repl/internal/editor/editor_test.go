package editor

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"bdds/internal/cells"
)

func TestHistoryKeepsBlocksWholeInAPrivateFile(t *testing.T) {
	file := filepath.Join(t.TempDir(), "state", "history")
	want := []string{"var a", "for i in 1..3 {\n\tprint i\n\n}", `print "a\nb"`}
	first, second := loadHistory(file), loadHistory(file)
	first.add(want[0])
	first.add(want[0])
	second.add(want[1])
	first.add("  ")
	first.add(want[2])

	if got := loadHistory(file).entries; !slices.Equal(got, want) {
		t.Errorf("loaded %q, want %q", got, want)
	}
	if info, err := os.Stat(file); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the file is %v, %v; want mode 0600", info, err)
	}
}

func TestLongHistoryIsCutToItsNewestCommands(t *testing.T) {
	file := filepath.Join(t.TempDir(), "history")
	var text strings.Builder
	for i := range 2*historyLength + 1 {
		fmt.Fprintln(&text, "print", i)
	}
	if err := os.WriteFile(file, []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	loadHistory(file)
	entries := loadHistory(file).entries
	if len(entries) != historyLength || entries[historyLength-1] != fmt.Sprint("print ", 2*historyLength) {
		t.Errorf("kept %d commands, the last being %q", len(entries), entries[len(entries)-1])
	}
}

func TestKeyboardTranslates(t *testing.T) {
	begin, end := string(keyPasteBegin), string(keyPasteEnd)
	for _, c := range []struct {
		name   string
		bursts []string
		want   string
	}{
		{"typing", []string{"con", "\t", "\r"}, "con\t\r"},
		{"a fast Tab and Enter", []string{"con\t\r"}, "con\t\r"},
		{"an unmarked paste", []string{"a\r\n\tb\n"}, begin + "a\r\tb\r" + end},
		{"a marked paste", []string{pasteBegin + "a\x03\tb" + pasteEnd}, begin + "a\tb" + end},
		{"a mark cut in two", []string{"\x1b[20", "0~a\x1b", "[201~"}, begin + "a" + end},
		{"a character cut in two", []string{"∧"[:1], "∧"[1:]}, "∧"},
		{"Delete is not Ctrl-D", []string{"\x1b[3~"}, string(keyDelete)},
		{"Esc, and then Enter", []string{"a\x1b", "\r"}, "a\r"},
		{"Alt-Enter", []string{"a", "\x1b\r"}, "a" + string(keyNewLine)},
		{"NUL is not the end", []string{"a\x00b"}, "ab"},
	} {
		var readers []io.Reader
		for _, burst := range c.bursts {
			readers = append(readers, strings.NewReader(burst))
		}
		if got, _ := io.ReadAll(&keyboard{in: io.MultiReader(readers...)}); string(got) != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestLayOutWrapsAndFindsTheCursor(t *testing.T) {
	s := screen{prompt: "> ", more: ". "}
	for _, c := range []struct {
		text   string
		cursor int
		rows   []string
		at     place
	}{
		{"", 0, []string{"> "}, place{0, 2}},
		{"abcdefgh", 5, []string{"> abcde", "fgh"}, place{1, 0}},
		{"a{\nb", 2, []string{"> a{", ". b"}, place{0, 4}},
		{"変数変数", 3, []string{"> 変数", "変数"}, place{1, 2}},
		{"\x1b[1mab\x1b[0mc", 2, []string{"> \x1b[1mab\x1b[0mc"}, place{0, 4}},
	} {
		if rows, at := s.layOut(c.text, c.cursor, 8); !slices.Equal(rows, c.rows) || at != c.at {
			t.Errorf("%q: got %q with the cursor at %v, want %q and %v", c.text, rows, at, c.rows, c.at)
		}
	}
}

func TestMenuFitsAnyScreen(t *testing.T) {
	m := menu{choices: slices.Repeat([]string{"a_rather_long_name"}, 100), chosen: 57}
	for _, columns := range []int{1, 10, 80} {
		rows := m.rows(columns, 10)
		if len(rows) > 5 || !strings.Contains(strings.Join(rows, ""), "›") {
			t.Errorf("%d columns: the chosen one is not on a short page: %q", columns, rows)
		}
		if columns == 80 && cells.Width(rows[0]) >= columns {
			t.Errorf("a row is too wide: %q", rows[0])
		}
	}
}

func TestANarrowerTerminalHasWrappedTheRows(t *testing.T) {
	s := screen{above: []int{30, 0, 10}, column: 25}
	for columns, want := range map[int]int{80: 3, 20: 5, 10: 7} {
		if got := s.cursorRow(columns); got != want {
			t.Errorf("with %d columns the cursor is in row %d, not %d", columns, got, want)
		}
	}
}
