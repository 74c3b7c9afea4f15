package main

import (
	"fmt"
	"math/big"
	"strconv"

	"bdds/proofout/formats"
)

// maxValueLine is the SAT competition's bound on a `v` line, its line end included.
const maxValueLine = 4096

// valueLines writes a model as `v` lines, in the spelling of the competition that has this format.
func valueLines(model []int32, format formats.Format) (lines []string) {
	line := []byte("v")
	add := func(word string) {
		if len(line)+len(word) >= maxValueLine && format != formats.WCNF {
			lines, line = append(lines, string(line)), line[:len("v")]
		}
		line = append(line, word...)
	}
	if format == formats.WCNF {
		add(" ")
	}
	for _, literal := range model {
		switch {
		case format == formats.WCNF && literal > 0:
			add("1")
		case format == formats.WCNF:
			add("0")
		case format == formats.OPB && literal > 0:
			add(" x" + strconv.Itoa(int(literal)))
		case format == formats.OPB:
			add(" -x" + strconv.Itoa(int(-literal)))
		default:
			add(" " + strconv.Itoa(int(literal)))
		}
	}
	if format == formats.DIMACS {
		add(" 0")
	}
	return append(lines, string(line))
}

// boundFlag is --bound, an integer of any size.
type boundFlag struct{ value *big.Int }

const boundUsage = `put the constraint "better than ` + "`N`" + `" in the objective's place`

func (f *boundFlag) Type() string { return "N" }

func (f *boundFlag) String() string {
	if f.value == nil {
		return ""
	}
	return f.value.String()
}

func (f *boundFlag) Set(text string) error {
	if f.value, _ = new(big.Int).SetString(text, 10); f.value == nil {
		return fmt.Errorf("%q is no whole number", text)
	}
	return nil
}
