package families

import (
	"strconv"
	"strings"
)

// A Schedule is a classic schedule. Its String is the text of its file.
type Schedule []Line

// A Line is one command of a schedule: 'c' pushes the clauses Args, 'a' does
// Args[0] conjunctions, and 'q' quantifies the variables Args out of the top.
type Line struct {
	Command byte
	Args    []int32
}

func (s Schedule) String() string {
	var text strings.Builder
	for _, line := range s {
		text.WriteByte(line.Command)
		for _, arg := range line.Args {
			text.WriteByte(' ')
			text.WriteString(strconv.Itoa(int(arg)))
		}
		text.WriteByte('\n')
	}
	return text.String()
}

// scanBuilder collects a formula together with the schedule of its column scan.
type scanBuilder struct {
	builder
	schedule Schedule
	pushed   int  // the clauses up to this one are in the schedule
	inColumn bool // the current column's product is on the stack
	hasState bool // so is the product of the columns before it
}

// conjoinNew conjoins the clauses added since the last call into the current column.
func (b *scanBuilder) conjoinNew() {
	var clauses []int32
	for b.pushed < b.Len() {
		b.pushed++
		clauses = append(clauses, int32(b.pushed))
	}
	if len(clauses) == 0 {
		return
	}
	b.schedule = append(b.schedule, Line{'c', clauses})
	conjunctions := len(clauses)
	if !b.inColumn {
		conjunctions--
	}
	b.conjoin(conjunctions)
	b.inColumn = true
}

// endColumn quantifies the column's own variables, conjoins it with the state,
// and quantifies the variables that it shared with the columns before.
func (b *scanBuilder) endColumn(own, shared []lit) {
	if !b.inColumn {
		return
	}
	b.quantify(own)
	if b.hasState {
		b.conjoin(1)
		b.quantify(shared)
	}
	b.inColumn, b.hasState = false, true
}

func (b *scanBuilder) conjoin(times int) {
	if times > 0 {
		b.schedule = append(b.schedule, Line{'a', []int32{int32(times)}})
	}
}

func (b *scanBuilder) quantify(vars []lit) {
	if len(vars) == 0 {
		return
	}
	args := make([]int32, len(vars))
	for i, v := range vars {
		args[i] = int32(v)
	}
	b.schedule = append(b.schedule, Line{'q', args})
}
