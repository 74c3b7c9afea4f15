package safefile

import (
	"errors"
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// openNameless makes a file in folder that has no name until giveName.
func openNameless(folder string) (*os.File, error) {
	file, err := os.OpenFile(folder, os.O_WRONLY|unix.O_TMPFILE, 0o666)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(procPath(file)); err != nil { // without /proc it could never be named
		_ = file.Close()
		return nil, err
	}
	return file, nil
}

func giveName(file *os.File, name string) error {
	return unix.Linkat(unix.AT_FDCWD, procPath(file), unix.AT_FDCWD, name, unix.AT_SYMLINK_FOLLOW)
}

func procPath(file *os.File) string { return "/proc/self/fd/" + strconv.Itoa(int(file.Fd())) }

func startWriteback(file *os.File, offset, size int64) {
	_ = unix.SyncFileRange(int(file.Fd()), offset, size, unix.SYNC_FILE_RANGE_WRITE) // Commit's sync reports a failure
}

// pinned returns why no user can rename a file over path, if none can.
func pinned(path string) error {
	var stat unix.Statx_t
	_ = unix.Statx(unix.AT_FDCWD, path, 0, 0, &stat) // where that fails, no attribute is known
	switch {
	case stat.Attributes&unix.STATX_ATTR_APPEND != 0:
		return errors.New("the file is append-only, so it cannot be replaced")
	case stat.Attributes&unix.STATX_ATTR_MOUNT_ROOT != 0:
		return errors.New("the file is a mount point, so it cannot be replaced: mount its folder instead")
	}
	return nil
}
