package race

import (
	"fmt"
	"runtime/debug"

	"bdds/bddcore/internal/halt"
)

// A Rival runs beside the lanes, on a goroutine and so on a core of its own. It
// tells spend of its work, and ends as a Runner does. It must share nothing
// with the lanes that either changes.
type Rival func(spend func(work int) error)

// The rival and the lanes each mark off their work in laps. The lanes end a lap
// only when the rival has ended the same one, or has finished in it and so has
// won. Which side wins is then the same on any number of cores.
const (
	lap = 1 << 15
	// The lanes' first laps are free, so a small race has no rival.
	headStart = 16
	// The rival may be this many laps ahead, so that neither waits for each stumble of the other.
	lead = 16
)

// A track is the rival as the lanes see it.
type track struct {
	rival Rival
	met   int64         // the lanes' clock at the end of their last lap
	laps  chan struct{} // one for each lap of the rival; closed when it has ended
	over  chan struct{} // closed when the race is

	// These are the rival's until laps is closed.
	result error
	bug    string

	ended bool // the lanes know that it has
}

// meet waits for the rival's next lap.
func (t *track) meet() {
	if t.laps == nil {
		t.laps, t.over = make(chan struct{}, lead), make(chan struct{})
		go t.run()
	}
	t.met += lap
	_, running := <-t.laps
	if t.ended = !running; t.ended && t.bug != "" {
		panic(t.bug)
	}
}

func (t *track) run() {
	defer close(t.laps)
	defer func() {
		if r := recover(); r != nil {
			t.bug = fmt.Sprintf("%v\n\n%s", r, debug.Stack())
		}
	}()
	unreported := 0
	spend := func(work int) error {
		for unreported += work; unreported >= lap; unreported -= lap {
			select {
			case <-t.over:
				return ErrLost
			default:
			}
			t.laps <- struct{}{}
		}
		return nil
	}
	t.result = halt.Try(func() { t.rival(spend) })
}

// stop returns once the rival's goroutine has no more to do.
func (t *track) stop() {
	if t.laps != nil {
		close(t.over)
		for range t.laps {
		}
	}
}
