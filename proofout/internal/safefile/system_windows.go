package safefile

import (
	"os"
	"syscall"
)

// duplicate opens stream again, so that closing the copy leaves it open.
func duplicate(stream *os.File) (*os.File, error) {
	self, err := syscall.GetCurrentProcess()
	if err != nil {
		return nil, err
	}
	var handle syscall.Handle
	if err := syscall.DuplicateHandle(self, syscall.Handle(stream.Fd()), self, &handle, 0, false, syscall.DUPLICATE_SAME_ACCESS); err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(handle), stream.Name()), nil
}
