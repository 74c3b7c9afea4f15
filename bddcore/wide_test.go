package bddcore_test

import (
	"errors"
	"reflect"
	"strconv"
	"testing"

	"bdds/bddcore"
	"bdds/proofout"
	"bdds/proofout/families"
)

// Every strategy must carry ids and extension variables across 2^31 and 2^32.
func TestProofsGoPast32Bits(t *testing.T) {
	for _, start := range []int64{1<<31 - 20, 1<<32 - 20} {
		if strconv.IntSize < 64 {
			t.Skip("counts of variables are ints")
		}
		for i, strategy := range []func(*bddcore.Prover) (bddcore.Outcome, error){(*bddcore.Prover).Scan, (*bddcore.Prover).Gauss, solveQuietly} {
			f := families.Mutilated(4).Formula()
			f.AddVars(int(start) - f.NumVars())
			b := newBench(t, f, i%2 == 0, 16)
			fine(b.Close())
			// Only a proof of that length would otherwise get the log this far.
			*(*bddcore.ClauseID)(reflect.ValueOf(b.log).Elem().FieldByName("last").Addr().UnsafePointer()) = bddcore.ClauseID(start)
			verdict := sure(strategy(b.Prover)).Verdict
			if b.log.Spooled() {
				fine(b.log.Replay(t.Context(), b.sinks...))
			}
			fine(b.log.Close())
			result := sure(proofout.CheckProof(f, sure(proofout.NewInput(t.Context(), "proof", &b.text, proofout.RoleProof))))
			if verdict != bddcore.Unsatisfiable || result.Steps < 100 || int(b.log.Last()) != int(start)+int(result.Steps) {
				t.Errorf("from %d: %v, %+v, last id %d", start, verdict, result, b.log.Last())
			}
		}
	}
}

func TestLargeNumbersDoNotWrap(t *testing.T) {
	b := newBench(t, families.Mutilated(4).Formula(), false, 0)
	for _, wide := range []bddcore.BDD{bddcore.Input(1<<32 + 1), bddcore.Literal(1<<32 + 1), bddcore.Literal(-1<<32 + 1)} {
		if _, err := b.Size(wide); !errors.Is(err, bddcore.ErrGone) {
			t.Errorf("got %v", err)
		}
	}
}
