//go:build unix

package safefile

import (
	"io/fs"
	"os"
	"syscall"
)

// duplicate opens stream again. On the copy a closed pipe is an error, where
// on standard output itself Go would end the process.
func duplicate(stream *os.File) (*os.File, error) {
	fd, err := syscall.Dup(int(stream.Fd()))
	if err != nil {
		return nil, err
	}
	syscall.CloseOnExec(fd)
	return os.NewFile(uintptr(fd), stream.Name()), nil
}

func keepOwner(file *os.File, earlier fs.FileInfo) {
	if stat, ok := earlier.Sys().(*syscall.Stat_t); ok {
		_ = file.Chown(-1, int(stat.Gid)) // apart, since most users may set only the group
		_ = file.Chown(int(stat.Uid), -1)
	}
}

func ownedBy(info fs.FileInfo, user int) bool {
	stat, ok := info.Sys().(*syscall.Stat_t)
	return !ok || int(stat.Uid) == user
}
