package safefile

import (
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
