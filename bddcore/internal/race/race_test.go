package race

import (
	"errors"
	"math"
	"runtime"
	"strings"
	"testing"
	"time"

	"bdds/bddcore/internal/halt"
)

// plodder needs some work, holds nodes in proportion, and ends with a given error.
type plodder struct {
	need, nodesPerWork int
	end                error
	done               int
	lost               bool
}

func (p *plodder) runner() Runner {
	return func(lane *Lane) {
		for ; p.done < p.need; p.done += 1000 {
			lane.Hold(p.done * p.nodesPerWork)
			if err := lane.Spend(1000); err != nil {
				p.lost = errors.Is(err, ErrLost)
				halt.On(err)
			}
		}
		halt.On(p.end)
	}
}

func (p *plodder) rival(spend func(int) error) {
	for ; p.done < p.need; p.done += 1000 {
		if err := spend(1000); err != nil {
			p.lost = errors.Is(err, ErrLost)
			halt.On(err)
		}
	}
	halt.On(p.end)
}

func raceOf(rival *plodder, runners ...*plodder) *Race {
	r := &Race{Rival: rival.rival, Poll: func() error { return nil }}
	for _, p := range runners {
		r.Runners = append(r.Runners, p.runner())
	}
	return r
}

func TestLosersCostLittleAndAreStopped(t *testing.T) {
	const need = 10_000_000
	steady, growing, best := &plodder{need: math.MaxInt}, &plodder{need: math.MaxInt, nodesPerWork: 1}, &plodder{need: need}
	quitter, rival := &plodder{end: errors.New("no chance")}, &plodder{need: math.MaxInt}
	winner, err := raceOf(rival, quitter, steady, growing, best).try()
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
	if _, err := raceOf(&plodder{end: errors.New("too hard")}, third, second, first).try(); !errors.Is(err, last) {
		t.Errorf("got %v; want the last runner's error", err)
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
		if _, err := r.try(); !errors.Is(err, enough) || !rival.lost || runner.lost != (runner.need > 0) {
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
			r.Rival = func(spend func(int) error) {
				time.Sleep(time.Duration(round%3) * time.Millisecond)
				rival.rival(spend)
			}
			if winner, err := r.try(); winner != want || err != nil {
				t.Fatalf("the rival needs %d: got winner %d and error %v; want %d", rivalNeeds, winner, err, want)
			}
		}
	}
}

func TestNodesGrowAsTheRootOfTheRivalsWork(t *testing.T) {
	growing := &plodder{need: math.MaxInt, nodesPerWork: 1}
	if winner, err := raceOf(&plodder{need: 1 << 28}, growing).try(); winner != 1 || err != nil || growing.done > 1<<23 {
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
	r.Rival = func(func(int) error) { panic("a bug") }
	_, err := r.try()
	t.Errorf("the race ended with %v", err)
}

func (r *Race) try() (winner int, err error) {
	err = halt.Try(func() { winner = r.Run() })
	return winner, err
}

func TestTheUserIsToldOnceOfALongRace(t *testing.T) {
	asked := 0
	r := raceOf(&plodder{end: ErrWithdrawn}, &plodder{need: 10_000_000})
	r.Patience, r.Discouraged = 10_000, func() bool { asked++; return asked == 2 }
	if winner := r.Run(); winner != 0 || asked != 2 {
		t.Errorf("got winner %d, and was asked %d times", winner, asked)
	}
}
