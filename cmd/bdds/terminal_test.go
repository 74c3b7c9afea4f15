//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/creack/pty"
)

// A terminal runs the program in a pseudo-terminal, and keeps the lines that a user would see.
type terminal struct {
	folder
	cmd  *exec.Cmd
	keys *os.File

	mutex       sync.Mutex
	rows        [][]rune
	row, column int
	colored     bool
}

func (f folder) terminal(line string, columns uint16) *terminal {
	t := &terminal{folder: f, cmd: f.command(line), rows: [][]rune{nil}}
	var err error
	t.keys, err = pty.StartWithSize(t.cmd, &pty.Winsize{Rows: 40, Cols: columns})
	f.must(err)
	f.Cleanup(func() { t.keys.Close() })
	go t.emulate(bufio.NewReader(t.keys))
	return t
}

func (t *terminal) emulate(output *bufio.Reader) {
	for {
		r, _, err := output.ReadRune()
		sequence := ""
		for r == '\x1b' || sequence != "" && err == nil && (r == '[' || r < '@') {
			sequence += string(r)
			r, _, err = output.ReadRune()
		}
		if err != nil {
			return
		}
		t.mutex.Lock()
		if sequence == "" {
			t.put(r)
		} else {
			distance, _ := strconv.Atoi(strings.TrimPrefix(sequence, "\x1b["))
			t.control(r, max(1, distance))
		}
		t.mutex.Unlock()
	}
}

func (t *terminal) put(r rune) {
	switch r {
	case '\r':
		t.column = 0
	case '\n':
		if t.row++; t.row == len(t.rows) {
			t.rows = append(t.rows, nil)
		}
	default:
		for len(t.rows[t.row]) <= t.column {
			t.rows[t.row] = append(t.rows[t.row], ' ')
		}
		t.rows[t.row][t.column] = r
		t.column++
	}
}

func (t *terminal) control(letter rune, distance int) {
	switch letter {
	case 'A':
		t.row -= distance
	case 'C':
		t.column += distance
	case 'J':
		t.rows = t.rows[:t.row+1]
		fallthrough
	case 'K':
		t.rows[t.row] = t.rows[t.row][:min(t.column, len(t.rows[t.row]))]
	case 'm':
		t.colored = true
	}
}

func (t *terminal) screen() (text string, colored bool) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	lines := make([]string, len(t.rows))
	for i, row := range t.rows {
		lines[i] = strings.TrimRight(string(row), " ")
	}
	return strings.Join(lines, "\n"), t.colored
}

// press sends keys, and waits until the screen ends with text that matches the pattern.
func (t *terminal) press(keys, pattern string) {
	t.Helper()
	_, err := t.keys.WriteString(keys)
	t.must(err)
	want := regexp.MustCompile(`(?m)` + pattern + `\z`)
	for start := time.Now(); ; time.Sleep(2 * time.Millisecond) {
		screen, _ := t.screen()
		if want.MatchString(screen) {
			return
		}
		if time.Since(start) > patience/4 {
			t.Fatalf("after %q the screen does not end with %q:\n%s", keys, pattern, screen)
		}
	}
}

func (t *terminal) leave() {
	t.Helper()
	t.press(ctrlD, `^bdds>\n`)
	t.must(t.cmd.Wait())
}

const (
	ctrlC, ctrlD, ctrlR, ctrlU, ctrlZ = "\x03", "\x04", "\x12", "\x15", "\x1a"
	up, left, home, deleteKey         = "\x1b[A", "\x1b[D", "\x1b[1~", "\x1b[3~"

	ready = `\n.* nodes.* steps.*\nbdds>` // a status line, and the next prompt
)

func (f folder) prompt() *terminal {
	t := f.terminal("bdds", 100)
	t.press("", "^bdds>")
	return t
}

func TestTerminalCompletes(t *testing.T) {
	term := newFolder(t, "formula.cnf", satCNF).prompt()
	term.press("load \"for\t", `^bdds> load "formula.cnf"?`)
	term.press(ctrlU+"var apple apricot pair[1..2, 1..3]\r", ready)
	term.press("quan\t", "^bdds> quantify")
	term.press(ctrlU+"clause ap\t", `^bdds> clause ap\n +apple +apricot`)
	term.press("\t", `^bdds> clause apple\n +›apple +apricot`)
	term.press(" pair[2,\t", `pair\[2,1\] +pair\[2,2\] +pair\[2,3\].*`)
	term.press("3]\r", `^bdds> clause apple pair\[2,3\]`+ready)
	term.leave()
}

func TestTerminalIndentsBlocksAndRecallsThemWholeInALaterRun(t *testing.T) {
	f := newFolder(t)
	const block = `^bdds> for i in 1..2 {\n  \.\.\.>     print i\*11\n  \.\.\.> }`
	term := f.prompt()
	term.press("for i in 1..2 {\r", `^  \.\.\.>`)
	term.press("print i*11\r", `11\n  \.\.\.>`)
	term.press("}\r", block+`\n11\n22`+ready)
	term.press("print 5\r", "^5"+ready)
	term.leave()

	term = f.prompt()
	term.press(up, "^bdds> print 5")
	term.press(up, block)
	term.press(left+left+"1\r", `^111\n222`+ready)
	term.press(ctrlR+"nt 5", "^bdds> print 5\nsearch: nt 5")
	term.press("\r", "^5"+ready)
	term.leave()
}

func TestTerminalTakesAPastedScript(t *testing.T) {
	const script = "for i in 1..2 {\n\tprint\ti+30\t# note\n}\nif false {\n}\nelse { print \"other\" }\nprint \"done\"\n"
	const shown = `^  \.\.\.>     print    i\+30    # note\n  \.\.\.> }\n31\n32\n(.*\n)*other\n.*\nbdds> print "done"\ndone` + ready
	f := newFolder(t)
	for _, keys := range []string{script, "\x1b[200~" + strings.ReplaceAll(script, "\n", "\r") + "\x1b[201~"} {
		term := f.prompt()
		term.press(keys, shown)
		term.leave()
	}
}

func TestTerminalCtrlCEndsOnlyTheCommand(t *testing.T) {
	term := newFolder(t).prompt()
	term.press("k = 1\r", ready)
	term.press("if true {\r", `\.\.\.>`)
	term.press(ctrlC, `\^C\nbdds>`)
	term.press("try {\r", `\.\.\.>`)
	term.press("bucket"+ctrlC, `bucket\^C\nbdds>`)
	term.press(up, `^bdds> try {\n.*bucket`)
	term.press(ctrlU+"for j in 1..3 { k = 2; while true { } }\rk = 3\r", `\d s .*nodes.*steps.*j = 1.*`)
	term.press(ctrlC, `\}\n.*interrupted.*\n(.*\n)*bdds>`)
	term.press("print \"k is\" k\r", "^k is 1"+ready)
	term.leave()
}

func TestTerminalKeysThatMustNotEndTheSession(t *testing.T) {
	term := newFolder(t).prompt()
	term.press(deleteKey+"\x13\x14\x00"+ctrlZ, `\^Z\nbdds>`)
	term.press("xprint 21"+"\x14"+home+ctrlD+"\r", "^12"+ready)
	term.press("print nothing\r", `\^\n(.*\n)*bdds>`)
	term.leave()
}

func TestTerminalIsGivenBackAfterSIGTERM(t *testing.T) {
	f := newFolder(t)
	term := f.terminal(`before=$(stty -g); sh -c 'echo $$ > pid; exec "$0"' "$0"; test $before = $(stty -g) && echo restored`, 100)
	term.press("", "^bdds>")
	f.run("kill $(cat pid)", 0)
	term.press("", "^s UNKNOWN\nrestored\n")
}

func TestTerminalColor(t *testing.T) {
	f := newFolder(t)
	for line, want := range map[string]bool{"bdds": true, "NO_COLOR=1; export NO_COLOR; bdds": false, "bdds --color never": false} {
		term := f.terminal(line, 100)
		term.press("", "^bdds>")
		term.press("print 1\r", ready)
		if _, colored := term.screen(); colored != want {
			t.Errorf("%s: colour is %v", line, colored)
		}
		term.leave()
	}
}

func TestNarrowTerminal(t *testing.T) {
	const columns = 44
	term := newFolder(t).terminal("bdds run pigeon -q --interactive", columns)
	term.press("", "^bdds>")
	for _, command := range []string{"stack", "names", "status"} {
		term.press(command+"\r", "^bdds> "+command+`\n(.*\n)+bdds>`)
	}
	term.press("a_name_that_is_wider_than_the_whole_of_the_terminal = 1\r", `= 1\n(.*\n)+bdds>`)
	term.press("print a_na\t", `^bdds> print a_name\w+\n\w+terminal`)
	screen, _ := term.screen()
	for line := range strings.Lines(screen) {
		if len([]rune(line)) > columns+1 && !strings.HasPrefix(line, "bdds>") {
			t.Errorf("too wide: %q", line)
		}
	}
}

func TestRunShowsProgressOnATerminalAndRemovesIt(t *testing.T) {
	term := newFolder(t, "endless.bdds", endless).terminal("bdds run endless.bdds", 100)
	term.press("", `^begun\n.*\d s .*nodes.*steps.*`)
	term.press(ctrlC, `^begun\nc stopped: .*SIGINT\n.*\ns UNKNOWN\n`)
}

func TestTerminalCutsAndPassesWordsOfAnyAlphabet(t *testing.T) {
	const ctrlW, ctrlY, altB, altD, altF = "\x17", "\x19", "\x1bb", "\x1bd", "\x1bf"
	term := newFolder(t).prompt()
	term.press("if true {\r", `^  \.\.\.>`)
	term.press("größe"+ctrlW+"k", `^bdds> if true {\n  \.\.\.>     k`)
	term.press(" = "+ctrlY+" + αβ"+altB+altB+altD+"1"+altF+"2", `\.\.\.>     k = 1 \+ αβ2`)
	term.press(ctrlU+"print 7\x1b", "^bdds> print 7")
	term.press("\r", "^7"+ready)
	term.leave()
}

func TestTerminalRedrawsAfterAResize(t *testing.T) {
	term := newFolder(t).terminal("bdds", 20)
	term.press("", "^bdds>")
	term.press("print 1234567890", "^bdds> print 1234567\n890")
	term.must(pty.Setsize(term.keys, &pty.Winsize{Rows: 40, Cols: 60}))
	term.press("", "^bdds> print 1234567890")
}

func TestDumbTerminalGetsNoEscapeCodes(t *testing.T) {
	f := newFolder(t)
	keys, err := pty.Start(f.command("TERM=dumb; bdds --timeout 0.5"))
	f.must(err)
	defer keys.Close()
	_, err = keys.WriteString("while true { }\nprint 6 * 7\nquit\n")
	f.must(err)
	shown, _ := io.ReadAll(keys) // it ends in an error once the program has left
	if text := string(shown); strings.Contains(text, "\x1b") || !strings.Contains(text, "bdds> 42") {
		t.Errorf("the terminal got %q", text)
	}
}
