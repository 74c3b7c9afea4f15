package editor

import (
	"fmt"
	"os"
	"strings"
	"sync"

	"golang.org/x/term"

	"bdds/internal/cells"
)

// screen draws the input. Between two calls the terminal's cursor stays where
// the first one left it, which is how the second finds the top again.
type screen struct {
	out          *os.File
	prompt, more string

	mutex  sync.Mutex // a resize draws from a goroutine of its own
	again  func()     // draws the same once more; nil if nothing is drawn
	above  []int      // the widths of the rows that were drawn above the cursor's
	column int        // of the cursor
}

type place struct{ row, column int }

func (s *screen) size() (columns, rows int) {
	columns, rows, err := term.GetSize(int(s.out.Fd()))
	if err != nil || columns == 0 || rows == 0 {
		return 80, 24
	}
	return columns, rows
}

// draw shows painted text with the cursor before character number cursor, and a footer below.
func (s *screen) draw(painted string, cursor int, footer []string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.again = func() { s.drawRows(painted, cursor, footer) }
	s.again()
}

// redraw fits what is drawn to the terminal's new size.
func (s *screen) redraw() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.again != nil {
		s.again()
	}
}

func (s *screen) drawRows(painted string, cursor int, footer []string) {
	columns, height := s.size()
	rows, at := s.layOut(painted, cursor, columns)

	// What scrolls off the top cannot be redrawn, so a tall block shows the part around the cursor.
	room := max(1, height-len(footer))
	first := max(0, at.row-room+1)
	rows = rows[first:min(len(rows), first+room)]
	at.row -= first
	for _, row := range footer {
		rows = append(rows, cells.Clip(row, columns-1))
	}

	text := s.erase() + strings.Join(rows, "\n")
	if at != (place{len(rows) - 1, cells.Width(rows[len(rows)-1])}) {
		text += move(len(rows)-1-at.row, 'A') + "\r" + move(at.column, 'C')
	}
	s.write(text)
	for _, row := range rows[:at.row] {
		s.above = append(s.above, cells.Width(row))
	}
	s.column = at.column
}

// layOut breaks the text into rows that leave the last column free, since
// terminals disagree on where the cursor is after it.
func (s *screen) layOut(painted string, cursor, columns int) (rows []string, at place) {
	var row strings.Builder
	column := 0
	begin := func(prompt string) {
		row.Reset()
		row.WriteString(prompt)
		column = cells.Width(prompt)
	}
	begin(s.prompt)
	for cell := range cells.Of(painted) {
		if cell.IsColor() {
			row.WriteString(cell.Text)
			continue
		}
		if cell.Text == "\t" {
			cell = cells.Cell{Text: indentation, Width: len(indentation)}
		}
		if cell.Width > 0 && column+cell.Width >= columns {
			rows = append(rows, row.String())
			begin("")
		}
		if cursor == 0 {
			at = place{len(rows), column}
		}
		cursor--
		if cell.Text == "\n" {
			rows = append(rows, row.String())
			begin(s.more)
			continue
		}
		row.WriteString(cell.Text)
		column += cell.Width
	}
	if cursor == 0 {
		at = place{len(rows), column}
	}
	return append(rows, row.String()), at
}

// leave shows the text whole, wrapped by the terminal so that it can be copied, and goes below it.
func (s *screen) leave(painted string) {
	text := strings.NewReplacer("\n", "\n"+s.more, "\t", indentation).Replace(painted)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.write(s.erase() + s.prompt + text + "\n")
	s.again = nil
}

func (s *screen) clear() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.write("\x1b[H\x1b[2J")
}

// cursorRow says how far the cursor is below the first row that was drawn. A terminal that has
// become narrower since is taken to have wrapped the rows, as nearly all do.
func (s *screen) cursorRow(columns int) int {
	row := s.column / columns
	for _, width := range s.above {
		row += 1 + max(0, width-1)/columns
	}
	return row
}

// erase returns the sequence that removes what was drawn. It clears the first
// row by itself: some terminals save a screen that is cleared from its corner.
func (s *screen) erase() string {
	columns, _ := s.size()
	return move(s.cursorRow(columns), 'A') + "\r\x1b[K\x1b[C\x1b[J\r"
}

func (s *screen) write(text string) {
	_, _ = s.out.WriteString(text) // a terminal that is gone also ends the input
	s.above, s.column = nil, 0
}

func move(distance int, direction byte) string {
	if distance == 0 {
		return ""
	}
	return fmt.Sprintf("\x1b[%d%c", distance, direction)
}
