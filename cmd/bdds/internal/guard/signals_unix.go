//go:build unix

package guard

import (
	"os"
	"syscall"
)

// stopSignals end the program's work. Batch systems send the last three as a
// limit on time draws near, and Go would ignore them.
var stopSignals = map[os.Signal]string{
	syscall.SIGTERM: "SIGTERM",
	syscall.SIGHUP:  "SIGHUP",
	syscall.SIGXCPU: "SIGXCPU",
	syscall.SIGALRM: "SIGALRM",
	syscall.SIGUSR2: "SIGUSR2",
}
