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

// Try runs f, and returns the error that stopped it.
func Try(f func()) (err error) {
	defer Catch(&err)
	f()
	return nil
}

// Unless runs f, and reports whether it came to its end. If f stops with another error than expected, so does the caller.
func Unless(expected error, f func()) (ended bool) {
	err := Try(f)
	if !errors.Is(err, expected) {
		On(err)
	}
	return err == nil
}

// Interval is the work between two polls of a Meter.
const Interval = 1 << 12

// A Meter is told of work outside the kernel, in units of about one memory access. It may halt.
type Meter func(work int)

// NewMeter returns one that passes the sum on to poll every Interval units, and halts on its error.
func NewMeter(poll func(work int) error) Meter {
	unreported := 0
	return func(work int) {
		if unreported += work; unreported >= Interval {
			work, unreported = unreported, 0
			On(poll(work))
		}
	}
}
