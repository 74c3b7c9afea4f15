package sweep

import (
	"context"
	"iter"
	"sync"
	"sync/atomic"
)

// An Attempt is a run, or the error that ends the sweep there.
type Attempt struct {
	Run
	Messages string // what its process wrote to standard error
	Err      error
}

// Attempts calls attempt for the points, up to jobs at a time, and yields the
// results in the grid's order. Nothing more begins once ctx has ended or an
// attempt has an error. When the loop ends, so has every call.
func (g Grid) Attempts(ctx context.Context, jobs int, attempt func(context.Context, Point) Attempt) iter.Seq[Attempt] {
	return func(yield func(Attempt) bool) {
		ctx, cancel := context.WithCancel(ctx)
		var running sync.WaitGroup
		defer running.Wait()
		defer cancel()

		inOrder := make(chan chan Attempt, g.Len()) // has room for all, so a slow run holds up no other
		running.Go(func() {
			defer close(inOrder)
			var failed atomic.Bool
			slots := make(chan struct{}, jobs)
			for i := range g.Len() {
				if slots <- (struct{}{}); ctx.Err() != nil || failed.Load() {
					return
				}
				result := make(chan Attempt, 1)
				inOrder <- result
				running.Go(func() {
					made := attempt(ctx, g.Point(i))
					if made.Point = g.Point(i); made.Err != nil {
						failed.Store(true)
					}
					result <- made
					<-slots
				})
			}
		})
		for result := range inOrder {
			if !yield(<-result) {
				return
			}
		}
	}
}
