//go:build !unix

package guard

import (
	"os"
	"syscall"
)

var stopSignals = map[os.Signal]string{syscall.SIGTERM: "SIGTERM"}
