package race

import (
	"errors"
	"math"
	"runtime"
	"strings"
	"testing"
	"time"
)

// plodder needs some work, holds nodes in proportion, and ends with a given error.
type plodder struct {
	need, nodesPerWork int
	end                error
	done               int
	lost               bool
}

func (p *plodder) runner() Runner {
	return func(lane *Lane) error {
		for ; p.done < p.need; p.done += 1000 {
			lane.Hold(p.done * p.nodesPerWork)
			if err := lane.Spend(1000); err != nil {
				p.lost = errors.Is(err, ErrLost)
				return err
			}
		}
		return p.end
	}
}

func (p *plodder) rival(spend func(int) error) error {
	for ; p.done < p.need; p.done += 1000 {
		if err := spend(1000); err != nil {
			p.lost = errors.Is(err, ErrLost)
			return err
		}
	}
	return p.end
}

func raceOf(rival *plodder, runners ...*plodder) *Race {
	r := &Race{Rival: rival.rival, Poll: func() error { return nil }, Round: func(int) error { return nil }}
	for _, p := range runners {
		r.Runners = append(r.Runners, p.runner())
	}
	return r
}

func TestLosersCostLittleAndAreStopped(t *testing.T) {
	const need = 10_000_000
	steady, growing, best := &plodder{need: math.MaxInt}, &plodder{need: math.MaxInt, nodesPerWork: 1}, &plodder{need: need}
	quitter, rival := &plodder{end: errors.New("no chance")}, &plodder{need: math.MaxInt}
	winner, err := raceOf(rival, quitter, steady, growing, best).Run()
	if winner != 3 || err != nil {
		t.Fatalf("got winner %d and error %v; want 3", winner, err)
	}
	if steady.done > need*13/10 || growing.done > need/10 || !steady.lost || !growing.lost || !rival.lost {
		t.Errorf("the losers ended as %+v and %+v", *steady, *growing)
	}
}

func TestAllGiveUp(t *testing.T) {
	last := errors.New("out of nodes")
	first, second := &plodder{end: errors.New("no chance")}, &plodder{need: 1_000_000, end: last}
	third := &plodder{need: 2_000_000, end: ErrWithdrawn}
	if _, err := raceOf(&plodder{end: errors.New("too hard")}, third, second, first).Run(); !errors.Is(err, last) {
		t.Errorf("got %v; want the last runner's error", err)
	}
}

func TestRoundEndsTheRace(t *testing.T) {
	enough := errors.New("enough")
	endless := &plodder{need: math.MaxInt}
	_, err := Run([]Runner{endless.runner()}, func(nodes int) error {
		if nodes > 100_000 {
			return enough
		}
		return nil
	})
	if !errors.Is(err, enough) || !endless.lost {
		t.Errorf("got %v with the runner at %+v; want it stopped", err, *endless)
	}
}

func TestPollEndsTheRace(t *testing.T) {
	enough := errors.New("enough")
	for _, runner := range []*plodder{{need: math.MaxInt}, {end: ErrWithdrawn}} {
		rival, polls := &plodder{need: math.MaxInt}, 0
		r := raceOf(rival, runner)
		r.Poll = func() error {
			if polls++; polls > 1000 {
				return enough
			}
			return nil
		}
		if _, err := r.Run(); !errors.Is(err, enough) || !rival.lost || runner.lost != (runner.need > 0) {
			t.Errorf("got %v with the runner at %+v and the rival at %+v; want them stopped", err, *runner, *rival)
		}
	}
}

// Around a photo finish, work alone decides: not the cores, nor who is held up.
func TestTheWinnerDependsOnWorkAlone(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	const need = 40 * lap
	for round := range 12 {
		runtime.GOMAXPROCS(1 + round%2)
		for rivalNeeds, want := range map[int]int{need - (headStart+2)*lap: 1, need - headStart*lap + 1000: 0} {
			rival := &plodder{need: rivalNeeds}
			r := raceOf(rival, &plodder{need: need})
			r.Rival = func(spend func(int) error) error {
				time.Sleep(time.Duration(round%3) * time.Millisecond)
				return rival.rival(spend)
			}
			if winner, err := r.Run(); winner != want || err != nil {
				t.Fatalf("the rival needs %d: got winner %d and error %v; want %d", rivalNeeds, winner, err, want)
			}
		}
	}
}

func TestNodesGrowAsTheRootOfTheRivalsWork(t *testing.T) {
	growing := &plodder{need: math.MaxInt, nodesPerWork: 1}
	if winner, err := raceOf(&plodder{need: 1 << 28}, growing).Run(); winner != 1 || err != nil || growing.done > 1<<23 {
		t.Errorf("got winner %d and error %v, after %d nodes", winner, err, growing.done)
	}
}

func TestABugOfTheRivalReachesTheCaller(t *testing.T) {
	defer func() {
		if report, _ := recover().(string); !strings.Contains(report, "a bug") {
			t.Errorf("recovered %q", report)
		}
	}()
	r := raceOf(nil)
	r.Rival = func(func(int) error) error { panic("a bug") }
	_, err := r.Run()
	t.Errorf("the race ended with %v", err)
}
