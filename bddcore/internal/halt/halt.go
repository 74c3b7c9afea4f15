// Package halt stops a long computation from deep inside a recursion, as a
// limit or an interrupt requires. The error travels as a panic, which never
// leaves bddcore: every exported method that computes defers Catch.
package halt

import "errors"

type signal struct{ err error }

// On stops the computation if err is not nil.
func On(err error) {
	if err != nil {
		panic(signal{err})
	}
}

// Catch, when deferred, stores the error that stopped the computation.
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case signal:
		*err = r.err
	default:
		panic(r)
	}
}

// Unless runs f, and reports whether it came to its end. If f stops with another error than expected, so does the caller.
func Unless(expected error, f func()) (ended bool) {
	var err error
	func() {
		defer Catch(&err)
		f()
	}()
	if !errors.Is(err, expected) {
		On(err)
	}
	return err == nil
}

// Interval is the work between two polls of a Meter.
const Interval = 1 << 12

// Meter returns the function to which an algorithm outside the kernel reports
// its work, in units of about one memory access. It passes the sum on to poll
// every Interval units. An error from poll asks the algorithm to stop.
func Meter(poll func(work int) error) func(work int) error {
	unreported := 0
	return func(work int) error {
		if unreported += work; unreported < Interval {
			return nil
		}
		work, unreported = unreported, 0
		return poll(work)
	}
}
