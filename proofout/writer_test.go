package proofout

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"
)

func TestFormats(t *testing.T) {
	prove := func(log *Log) {
		down := log.Add(0, []Lit{-3, 1}, nil)
		log.Add(0, []Lit{3, -1}, []ClauseID{-down})
		unit := log.Add(0, []Lit{2}, []ClauseID{1, 2})
		log.Delete(down, 2)
		log.Delete(1, 1)
		log.Add(0, nil, []ClauseID{unit, 3, 4})
		log.Delete(unit, 1)
	}
	lrat := "5 -3 1 0 0\n6 3 -1 0 -5 0\n7 2 0 1 2 0\n7 d 5 6 1 0\n8 0 7 3 4 0\n"
	for name, want := range map[string]string{
		"p.lrat":  lrat,
		"p.txt":   lrat,
		"p.LRATB": "a\x0a\x07\x02\x00\x00a\x0c\x06\x03\x00\x0b\x00a\x0e\x04\x00\x02\x04\x00d\x0a\x0c\x02\x00a\x10\x00\x0e\x06\x08\x00",
		"p.drat":  "-3 1 0\n3 -1 0\n2 0\nd -3 1 0\nd 3 -1 0\nd 1 2 0\n0\n",
		"p.dratb": "a\x07\x02\x00a\x06\x03\x00a\x04\x00d\x07\x02\x00d\x06\x03\x00d\x02\x04\x00a\x00",
	} {
		got := written(square(), FormatOf(name), prove)
		if got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
		if _, err := checkText(square(), got); strings.Contains(name, "drat") {
			wantError(t, err, "looks like a DRAT proof")
		} else if err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestNumbersOfEveryLength(t *testing.T) {
	clause := []Lit{2, math.MaxInt64}
	for _, base := range []int64{2, 10} {
		for power := base; power < math.MaxInt64/base; power *= base {
			clause = append(clause, Lit(power-1), Lit(power), Lit(power+1), Lit(power+power/3))
		}
	}
	for _, l := range clause {
		clause = append(clause, -l)
	}
	text, encoded := "5 ", []byte("a\x0a")
	for _, l := range clause {
		text += fmt.Sprint(l, " ")
		encoded = binary.AppendUvarint(encoded, 2*uint64(l.Var())+uint64(l)>>63)
	}
	for format, want := range map[Format]string{TextLRAT: text + "0 0\n", BinaryLRAT: string(encoded) + "\x00\x00"} {
		got := written(square(), format, func(log *Log) { log.Add(0, clause, nil) })
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		_, err := checkText(square(), got)
		wantError(t, err, "every step holds")
	}
}

func TestLinesLongerThanABlock(t *testing.T) {
	const n = 100_000
	for _, format := range []Format{TextLRAT, BinaryLRAT} {
		proof := written(square(), format, func(log *Log) {
			long := []Lit{2}
			for v := range Lit(n) {
				long = append(long, 3+v)
				log.Add(0, []Lit{2}, []ClauseID{1, 2})
			}
			log.Add(0, long, []ClauseID{log.Last()})
			for id := range ClauseID(n / 2) {
				log.Delete(5+2*id, 2)
			}
			refuteSquare(log, 0)
		})
		if got := must(checkText(square(), proof)); got.Steps != n+3 || format == TextLRAT && strings.Count(proof, "d") != 1 {
			t.Errorf("got %+v", got)
		}
	}
}

func TestDRATDeletesWhatItAdded(t *testing.T) {
	live := map[string]int{}
	for line := range strings.Lines(written(square(), TextDRAT, func(log *Log) { refuteSquare(log, 10) })) {
		if clause, deleted := strings.CutPrefix(line, "d "); !deleted {
			live[clause]++
		} else if live[clause]--; live[clause] == 0 {
			delete(live, clause)
		}
	}
	if got := fmt.Sprint(live); got != "map[0\n:1 2 0\n:1]" {
		t.Errorf("live at the end: %.200q", got)
	}
}

func TestFormatOfACompressedFile(t *testing.T) {
	if FormatOf("p.DRAT.gz") != TextDRAT || FormatOf("p.lratb.zst") != BinaryLRAT || FormatOf("p.xz") != TextLRAT {
		t.Error("the format is not taken from the name inside")
	}
}
