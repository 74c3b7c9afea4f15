package proofout

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"runtime/debug"
	"slices"
	"testing"
)

func TestFormulaSnapshots(t *testing.T) {
	f := formulaOf([]Lit{1, 1, -2}, nil, []Lit{2})
	older := f
	f.Add([]Lit{5})
	older.Clip()
	older.Add([]Lit{-3})
	if got, want := strict(f)+strict(older), "p cnf 5 4\n1 1 -2 0\n0\n2 0\n5 0\np cnf 3 4\n1 1 -2 0\n0\n2 0\n-3 0\n"; got != want {
		t.Errorf("got %q", got)
	}
}

func TestCountsAndTheEnd(t *testing.T) {
	log := NewStream()
	log.Start(square())
	unit := log.Add(0, []Lit{2}, []ClauseID{1, 2})
	log.Delete(1, 2)
	empty := log.Add(0, nil, []ClauseID{unit, 3, 4})
	late := log.Add(0, []Lit{1}, []ClauseID{empty})
	log.Delete(3, 1)
	if err := log.Close(); err != nil || !log.Refuted() || late != 6 || log.Last() != 6 || log.Live() != 4 || log.MaxLive() != 5 {
		t.Errorf("got %v, %+v", err, log.progress)
	}
}

// A round of refuteSquare fills a batch, so with this many the prover has to wait for its sinks.
const pastTheQueue = 2 * batchesInFlight

func TestSeveralSinksAtOnce(t *testing.T) {
	var text, binary bytes.Buffer
	inLine := NewChecker()
	log := NewStream(NewWriter(&text, TextLRAT), inLine, NewWriter(&binary, BinaryLRAT))
	log.Start(square())
	refuteSquare(log, pastTheQueue)
	must(0, log.Close())
	want := CheckResult{Refuted: true, Steps: int64(log.Last()) - 4, Clauses: int64(log.Last()), MaxLive: log.MaxLive()}
	for _, got := range []CheckResult{inLine.Result(), must(checkText(square(), text.String())), must(checkText(square(), binary.String()))} {
		if got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

// A heldSink counts batches, and takes none before its gate is closed.
type heldSink struct {
	gate  chan struct{}
	taken int
}

func (*heldSink) start(*claim) error { return nil }
func (*heldSink) finish() error      { return nil }
func (s *heldSink) take(batch) error { <-s.gate; s.taken++; return nil }

func TestManyLiveStepsLetTheProverRunFurtherAhead(t *testing.T) {
	sink := &heldSink{gate: make(chan struct{})}
	s := stream{sinks: []Sink{sink}}
	for range pastTheQueue {
		must(0, s.send(claim{Formula: square()}, nil, pastTheQueue*liveStepsPerBatch))
	}
	close(sink.gate)
	for range pastTheQueue {
		must(0, s.send(claim{Formula: square()}, nil, pastTheQueue*liveStepsPerBatch))
	}
	if must(0, s.close()); sink.taken != 2*pastTheQueue || s.batches != pastTheQueue {
		t.Errorf("the sink took %d batches from a queue of %d", sink.taken, s.batches)
	}
}

func TestTheQueueTakesLittleOfAMemoryLimit(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	for limit, want := range map[int64]int{100 << 20: batchesInFlight, 1 << 30: 256, 1 << 40: 2048} {
		if debug.SetMemoryLimit(limit); mostBatches() != want {
			t.Errorf("%d batches under a limit of %d bytes, want %d", mostBatches(), limit, want)
		}
	}
}

func TestABadStepReachesTheProver(t *testing.T) {
	log := NewStream(NewChecker(), NewWriter(io.Discard, TextLRAT))
	log.Start(square())
	log.Add(0, []Lit{1}, []ClauseID{1})
	refuteSquare(log, pastTheQueue)
	if failure, ok := errors.AsType[*Failure](log.Err()); !ok || failure.ID != 5 || log.Refuted() {
		t.Errorf("got %v", log.Err())
	}
	wantError(t, log.Close(), "step 5 does not hold")
}

func TestDeletingTwiceIsTheProversBug(t *testing.T) {
	for _, sink := range []Sink{NewChecker(), NewWriter(io.Discard, TextDRAT)} {
		log := NewStream(sink)
		log.Start(square())
		log.Delete(2, 1)
		log.Delete(1, 2)
		wantError(t, log.Close(), "deletes clause 2, which is not live")
	}
}

func TestStepsDoNotAllocate(t *testing.T) {
	log := NewStream()
	log.Start(square())
	steps := func() {
		for range 10000 {
			log.Delete(log.Add(0, []Lit{2}, []ClauseID{1, 2}), 1)
		}
	}
	if n := testing.AllocsPerRun(3, steps); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// A spool that is taken to random marks must hold what a stream is given directly.
func TestSpoolGoesToAnyMark(t *testing.T) {
	t.Setenv("TMPDIR", t.TempDir())
	type state struct {
		mark  Mark
		steps []Step
	}
	rng := rand.New(rand.NewPCG(3, 4))
	log := NewSpool()
	defer log.Close()
	unstarted := log.Mark()
	log.Start(square())
	states, steps := []state{{mark: log.Mark()}}, []Step(nil)
	for range 400 {
		switch rng.IntN(8) {
		case 0:
			back := states[len(states)-1-rng.IntN(min(len(states), 6))]
			log.Restore(unstarted)
			log.Restore(back.mark)
			steps = slices.Clip(back.steps)
		case 1, 2, 3:
			states = append(states, state{log.Mark(), steps})
		default:
			for range 1 + rng.IntN(3) + rng.IntN(20)/19*8000 {
				step := Step{Tag: Tag(rng.IntN(256)), Lits: []Lit{2, 3 + Lit(rng.IntN(99))}, Hints: []ClauseID{1, 2}}
				step.ID = log.Add(step.Tag, step.Lits, step.Hints)
				log.Delete(step.ID, int(step.Tag%2))
				steps = append(steps, step)
			}
		}
		if len(steps) > 0 {
			want := steps[rng.IntN(len(steps))]
			if got := must(log.Step(want.ID)); !reflect.DeepEqual(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	}
	var listed []Step
	for step, err := range log.Steps(1, math.MaxInt32) {
		listed = append(listed, must(step, err))
	}
	if log.spool.file == nil || !reflect.DeepEqual(listed, steps) {
		t.Errorf("%d steps listed of %d, from file %v", len(listed), len(steps), log.spool.file)
	}
	refuteSquare(log, 0)
	var replayed bytes.Buffer
	c := NewChecker()
	must(0, log.Replay(t.Context(), NewWriter(&replayed, TextLRAT), c))
	direct := written(square(), TextLRAT, func(direct *Log) {
		for _, step := range steps {
			direct.Delete(direct.Add(step.Tag, step.Lits, step.Hints), int(step.Tag%2))
		}
		refuteSquare(direct, 0)
	})
	if replayed.String() != direct || !c.Result().Refuted || c.Result().MaxLive != log.MaxLive() {
		t.Errorf("the replay differs: %+v", c.Result())
	}
	if left := must(os.ReadDir(os.TempDir())); len(left) > 0 {
		t.Errorf("the spool has a name: %v", left)
	}
}

func TestSpoolGivesDiskBack(t *testing.T) {
	log := NewSpool()
	defer log.Close()
	log.Start(square())
	start := log.Mark()
	refuteSquare(log, 20)
	log.Restore(start)
	if size := must(log.spool.file.Stat()).Size(); size != 0 || log.Refuted() {
		t.Errorf("%d bytes stay", size)
	}
	_, err := log.Step(5)
	wantError(t, err, "no step 5")
}

func TestSpoolOutlivesItsFile(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "missing"))
	log := NewSpool()
	log.Start(square())
	start := log.Mark()
	refuteSquare(log, 20)
	wantError(t, log.Err(), "temporary file")
	log.Restore(start)
	refuteSquare(log, 1)
	c := NewChecker()
	if err := log.Replay(t.Context(), c); err != nil || !c.Result().Refuted {
		t.Errorf("got %v, %+v", err, c.Result())
	}
}

func TestReplayStops(t *testing.T) {
	log := NewSpool()
	defer log.Close()
	log.Start(square())
	refuteSquare(log, 5)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := log.Replay(ctx, NewChecker()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if err := NewStream().Replay(t.Context()); !errors.Is(err, ErrNotSpooled) {
		t.Errorf("got %v", err)
	}
}
