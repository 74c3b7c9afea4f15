package bddcore_test

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"bdds/bddcore"
	"bdds/proofout"
)

// bench is a Prover whose proof is kept as text, and checked when the test asks.
type bench struct {
	*bddcore.Prover
	t     *testing.T
	log   *proofout.Log
	text  bytes.Buffer
	sinks []proofout.Sink
}

func newBench(t *testing.T, f proofout.Formula, spooled bool, tableSize int) *bench {
	t.Helper()
	b := &bench{t: t}
	b.sinks = []proofout.Sink{proofout.NewWriter(&b.text, proofout.TextLRAT), proofout.NewChecker()}
	if b.log = proofout.NewStream(b.sinks...); spooled {
		b.log = proofout.NewSpool()
	}
	b.Prover = bddcore.New(bddcore.Options{Log: b.log, TableSize: tableSize})
	sure(b.AddFormula(f))
	return b
}

// sure drops an error that the test does not expect.
func sure[T any](value T, err error) T {
	fine(err)
	return value
}

func fine(err error) {
	if err != nil {
		panic(err)
	}
}

// finish checks the proof, with the checker and by the writer's rules, and returns it.
func (b *bench) finish() string {
	b.t.Helper()
	fine(b.Settle())
	fine(b.Close())
	if b.log.Spooled() {
		fine(b.log.Replay(context.Background(), b.sinks...))
	}
	if err := b.log.Close(); err != nil {
		b.t.Fatal(err)
	}
	refuted, err := keepsWriterRules(b.Formula(), b.text.String())
	if err != nil {
		b.t.Fatal(err)
	}
	if refuted != (b.Verdict() == bddcore.Unsatisfiable) {
		b.t.Fatalf("the verdict is %v, and the proof has the empty clause: %v", b.Verdict(), refuted)
	}
	return b.text.String()
}

// keepsWriterRules tests what our checker forgives and others do not: ids and
// extension variables run on, and every hint but the last gives a new unit.
func keepsWriterRules(f proofout.Formula, proof string) (refuted bool, err error) {
	clauses := map[int][]int{}
	for id := 1; id <= f.Len(); id++ {
		clauses[id] = []int{}
		for _, lit := range f.Clause(proofout.ClauseID(id)) {
			clauses[id] = append(clauses[id], int(lit))
		}
	}
	lastID, lastVar := f.Len(), f.NumVars()
	for line := range strings.Lines(proof) {
		var numbers []int
		for word := range strings.FieldsSeq(strings.Replace(line, "d", "", 1)) {
			numbers = append(numbers, sure(strconv.Atoi(word)))
		}
		if strings.Contains(line, "d") {
			for _, id := range numbers[1 : len(numbers)-1] {
				delete(clauses, id)
			}
			continue
		}
		if lastID++; numbers[0] != lastID || refuted {
			return false, fmt.Errorf("out of turn: %s", line)
		}
		end := slices.Index(numbers, 0)
		lits, hints := numbers[1:end], numbers[end+1:len(numbers)-1]
		isFalse := map[int]bool{}
		for _, lit := range lits {
			if isFalse[lit] || isFalse[-lit] || max(lit, -lit) > lastVar+1 {
				return false, fmt.Errorf("literal %d is repeated or skips a variable: %s", lit, line)
			}
			isFalse[lit], lastVar = true, max(lastVar, lit, -lit)
		}
		for i, id := range hints {
			if id < 0 {
				break
			}
			open := slices.DeleteFunc(slices.Clone(clauses[id]), func(lit int) bool { return isFalse[lit] })
			if last := i == len(hints)-1; last && len(open) > 0 || !last && (len(open) != 1 || isFalse[-open[0]]) {
				return false, fmt.Errorf("hint %d leaves %v: %s", id, open, line)
			} else if !last {
				isFalse[-open[0]] = true
			}
		}
		clauses[lastID], refuted = lits, len(lits) == 0
	}
	return refuted, nil
}
