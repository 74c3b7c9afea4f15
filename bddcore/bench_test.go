package bddcore_test

import (
	"io"
	"testing"

	"bdds/bddcore"
	"bdds/proofout"
	"bdds/proofout/families"
)

// BenchmarkProve times the prover with no reader and no file: alone, with the
// text writer, and with the checker. cmd/bddsbench times the whole program.
func BenchmarkProve(b *testing.B) {
	for _, c := range []struct {
		name     string
		formula  proofout.Formula
		schedule families.Schedule
	}{
		{"chess-100", families.Mutilated(100).Formula(), families.Mutilated(100).Schedule()},
		{"pigeon-75", families.PigeonSinz(75, 76), families.PigeonSchedule(75, 76)},
		{"parity-1000", families.Parity(1000, true, 1), nil},
		{"urquhart-15", families.Urquhart(15, true, 1), nil},
		{"cubic-2000", families.TseitinCubic(2000, true, 1), nil},
	} {
		for _, sink := range []string{"count", "text", "check"} {
			b.Run(c.name+"/"+sink, func(b *testing.B) {
				for b.Loop() {
					log := proofout.NewStream(map[string][]proofout.Sink{
						"text":  {proofout.NewWriter(io.Discard, proofout.TextLRAT)},
						"check": {proofout.NewChecker()},
					}[sink]...)
					p := bddcore.New(bddcore.Options{Log: log})
					sure(p.AddFormula(c.formula))
					play(p, c.schedule)
					verdict := sure(p.Bucket(nil)).Verdict
					if fine(log.Close()); verdict != bddcore.Unsatisfiable {
						b.Fatal("no refutation")
					}
					b.ReportMetric(float64(log.Last()), "clauses")
				}
			})
		}
	}
}
