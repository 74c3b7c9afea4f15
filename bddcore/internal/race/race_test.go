package race

import (
	"errors"
	"math"
	"testing"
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

func goOn(int) error { return nil }

func TestLosersCostLittleAndAreStopped(t *testing.T) {
	const need = 10_000_000
	steady, growing, best := &plodder{need: math.MaxInt}, &plodder{need: math.MaxInt, nodesPerWork: 1}, &plodder{need: need}
	quitter := &plodder{end: errors.New("no chance")}
	winner, err := Run([]Runner{quitter.runner(), steady.runner(), growing.runner(), best.runner()}, goOn)
	if winner != 3 || err != nil {
		t.Fatalf("got winner %d and error %v; want 3", winner, err)
	}
	if steady.done > need*13/10 || growing.done > need/10 || !steady.lost || !growing.lost {
		t.Errorf("the losers ended as %+v and %+v", *steady, *growing)
	}
}

func TestAllGiveUp(t *testing.T) {
	last := errors.New("out of nodes")
	first, second := &plodder{end: errors.New("no chance")}, &plodder{need: 1_000_000, end: last}
	third := &plodder{need: 2_000_000, end: ErrWithdrawn}
	if _, err := Run([]Runner{third.runner(), second.runner(), first.runner()}, goOn); !errors.Is(err, last) {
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
