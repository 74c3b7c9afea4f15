package proofout

import (
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// startingAt is a proof of square() whose ids and extension variables run on from a number.
func startingAt(last int64) func(*Log) {
	return func(log *Log) {
		log.last = ClauseID(last)
		e := Lit(last)
		log.DefineIte(0, e+1, 1, 2, -TrueLit) // 1 ∧ 2
		log.DefineIte(0, e+2, 1, TrueLit, -e-1)
		log.DefineIte(0, e+3, 2, -e-2, e+1)
		implied := log.Add(0, []Lit{-e - 1, e + 2}, []ClauseID{ClauseID(last) + 2, ClauseID(last) + 5})
		log.Delete(implied-4, 5)
		log.Add(0, nil, []ClauseID{log.Add(0, []Lit{2}, []ClauseID{1, 2}), 3, 4})
	}
}

func TestNumbersHaveNoCeiling(t *testing.T) {
	// In these lines, #k stands for the starting number plus k.
	const lrat = `#1 -#1 -1 2 0 0
#2 -#1 1 0 0
#3 #1 -1 -2 0 -#1 -#2 0
#4 -#2 1 -#1 0 0
#5 #2 -1 0 -#4 0
#6 #2 1 #1 0 -#4 0
#7 -#3 -2 -#2 0 0
#8 -#3 2 #1 0 0
#9 #3 -2 #2 0 -#7 -#8 0
#10 #3 2 -#1 0 -#7 -#8 0
#11 -#1 #2 0 #2 #5 0
#11 d #7 #8 #9 #10 #11 0
#12 2 0 1 2 0
#13 0 #12 3 4 0
`
	drat := regexp.MustCompile(`(?m)^#\d+ | 0 .*$`).ReplaceAllStringFunc(lrat, func(part string) string {
		if part[0] == '#' {
			return ""
		}
		return " 0"
	})
	lines := strings.SplitAfter(drat, "\n")
	drat = strings.Join(lines[:11], "") + "d " + strings.Join(lines[6:11], "d ") + "2 0\n0\n"

	for _, start := range []int64{1e8 - 2, 1<<31 - 2, 1<<32 - 2, 1<<34 - 2, 1e12 - 2, 1e16 - 2, math.MaxInt64 - 20} {
		fill := func(text string) string {
			return regexp.MustCompile(`#\d+`).ReplaceAllStringFunc(text, func(k string) string {
				return fmt.Sprint(start + int64(must(strconv.Atoi(k[1:]))))
			})
		}
		spool := NewSpool()
		spool.Start(square())
		startingAt(start)(spool)
		for format, want := range map[Format]string{
			TextLRAT: fill(lrat), BinaryLRAT: inBinary(fill(lrat)), TextDRAT: fill(drat), BinaryDRAT: inBinary(fill(drat)),
		} {
			var replayed strings.Builder
			inLine := NewChecker()
			must(0, spool.Replay(t.Context(), NewWriter(&replayed, format), inLine))
			if got := written(square(), format, startingAt(start)); got != want || replayed.String() != want || !inLine.Result().Refuted {
				t.Errorf("from %d: got %q and %q, want %q", start, got, replayed.String(), want)
			}
			if format <= BinaryLRAT && must(checkText(square(), want)).Steps != 13 {
				t.Errorf("from %d: the file does not check", start)
			}
		}
		id, e := ClauseID(start), Lit(start)
		if got := must(spool.Step(id + 9)); !reflect.DeepEqual(got, Step{id + 9, 2, []Lit{e + 3, -2, e + 2}, []ClauseID{-id - 7, -id - 8}}) {
			t.Errorf("got %v", got)
		}
		must(0, spool.Close())
	}
}

// inBinary translates a proof from text.
func inBinary(text string) string {
	var out []byte
	for line := range strings.Lines(text) {
		kind := byte('a')
		if _, ids, deletes := strings.Cut(line, "d"); deletes {
			kind, line = 'd', ids
		}
		out = append(out, kind)
		for word := range strings.FieldsSeq(line) {
			digits, negative := strings.CutPrefix(word, "-")
			n := 2 * must(strconv.ParseUint(digits, 10, 64))
			if negative {
				n++
			}
			out = binary.AppendUvarint(out, n)
		}
	}
	return string(out)
}
