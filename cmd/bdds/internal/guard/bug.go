package guard

import (
	"fmt"
	"os"
	"path"
	"runtime"
	"runtime/debug"
	"strings"
)

// Catch calls work, and turns a panic into an error that names its place.
// With BDDS_TRACE set, the error holds the whole stack.
func Catch(work func() error) (err error) {
	defer func() {
		value := recover()
		if value == nil {
			return
		}
		err = fmt.Errorf("internal error at %s: %v\nThis is a bug in bdds. Please report it, with the input", panicPlace(), value)
		if os.Getenv("BDDS_TRACE") != "" {
			err = fmt.Errorf("%w\n%s", err, debug.Stack())
		}
	}()
	return work()
}

// panicPlace finds the innermost caller outside the runtime, above the deferred function.
func panicPlace() string {
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf("%s line %d", path.Base(frame.File), frame.Line)
		}
	}
}
