package proofout

import (
	"io"
	"math/rand/v2"
	"testing"
)

const benchmarkRounds = 250 // a million steps

func reportSteps(b *testing.B, steps int64) {
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(steps), "ns/step")
}

func BenchmarkSinks(b *testing.B) {
	log := NewSpool()
	defer log.Close()
	log.Start(square())
	refuteSquare(log, benchmarkRounds)
	for _, name := range []string{"lrat", "lratb", "drat", "dratb", "check"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				sink := NewWriter(io.Discard, FormatOf("proof."+name))
				if name == "check" {
					sink = NewChecker()
				}
				must(0, log.Replay(b.Context(), sink))
			}
			reportSteps(b, int64(log.Last()))
		})
	}
}

func BenchmarkCheckProof(b *testing.B) {
	for _, name := range []string{"lrat", "lratb"} {
		proof := written(square(), FormatOf("proof."+name), func(log *Log) { refuteSquare(log, benchmarkRounds) })
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(proof)))
			var result CheckResult
			for b.Loop() {
				result = must(checkText(square(), proof))
			}
			reportSteps(b, result.Steps)
		})
	}
}

func BenchmarkReadDIMACS(b *testing.B) {
	var f Formula
	rng := rand.New(rand.NewPCG(1, 1))
	for range 1_000_000 {
		f.Add([]Lit{1 + Lit(rng.IntN(300_000)), -1 - Lit(rng.IntN(300_000)), 1 + Lit(rng.IntN(300_000))})
	}
	text := strict(f)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := readInstance(text); err != nil {
			b.Fatal(err)
		}
	}
}
