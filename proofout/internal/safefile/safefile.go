// Package safefile writes files that appear under their names only when they
// are whole. The data goes to a temporary file in the target's folder, which
// is synced and renamed at the end. Where the system allows, that file has no name until
// then, so that even a killed process leaves nothing behind.
package safefile

import (
	"cmp"
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
)

// maxLinks bounds a chain of symbolic links.
const maxLinks = 40

// writebackBytes is how much is gathered before it is sent to the disk, so that little is left for Commit to wait for.
const writebackBytes = 8 << 20

var errAbandoned = errors.New("the output was discarded")

// pending holds the files that wait for their name. Its lock also guards
// their temp fields, and is held while names change.
var pending = struct {
	sync.Mutex
	files map[*File]bool
}{files: map[*File]bool{}}

// File is an open output.
type File struct {
	file    *os.File
	target  string      // with links resolved; empty if the file is written directly
	temp    string      // the temporary file's name, while it has one
	earlier fs.FileInfo // what the path named when it was opened, or nil
	err     error       // of the first write that failed
	closed  bool

	size, sent int64 // the bytes written, and how many of them are on their way to the disk
}

// Create opens an output for path, where "-" is standard output.
func Create(path string) (*File, error) { return create(path, openNameless) }

func create(path string, nameless func(folder string) (*os.File, error)) (*File, error) {
	earlier, err := os.Stat(path)
	if path == "-" {
		earlier, err = os.Stdout.Stat()
	}
	if err != nil && (path == "" || !errors.Is(err, fs.ErrNotExist)) {
		return nil, err
	}
	f := &File{earlier: earlier}
	if stream := standardStream(earlier); stream != nil {
		f.file, err = duplicate(stream)
		return f, err
	}
	if earlier == nil || earlier.Mode().IsRegular() {
		if f.target, err = resolve(path); err != nil {
			return nil, err
		}
	}
	if earlier != nil || f.target == "" {
		// For a file that is to be replaced, this only asks whether we may.
		if f.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0); err != nil || f.target == "" {
			return f, err
		}
		_ = f.file.Close()
		if err := cmp.Or(pinned(f.target), guardedBySticky(f.target, earlier, os.Geteuid())); err != nil {
			return nil, err
		}
	}
	return f, f.openTemporary(nameless)
}

// guardedBySticky refuses a file that user may write, but not rename over, as in /tmp.
func guardedBySticky(path string, file fs.FileInfo, user int) error {
	folder, err := os.Stat(filepath.Dir(path))
	if err != nil || folder.Mode()&fs.ModeSticky == 0 || user == 0 || ownedBy(file, user) || ownedBy(folder, user) {
		return err
	}
	return errors.New("the file is another user's and its folder is sticky, so it cannot be replaced")
}

// standardStream returns the stream of this process that leads to info. Such
// a file must be written through that stream, to share its position.
func standardStream(info fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if own, err := stream.Stat(); err == nil && info != nil && os.SameFile(own, info) {
			return stream
		}
	}
	return nil
}

// resolve follows symbolic links, also to a file that does not exist yet. It
// returns "" for a path such as /dev/fd/3, which names an open file.
func resolve(path string) (string, error) {
	for range maxLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if errors.Is(err, fs.ErrNotExist) {
			return "", errors.New("its folder does not exist")
		} else if err != nil {
			return "", err
		}
		if folder == "/dev/fd" || strings.HasPrefix(folder, "/proc/") {
			return "", nil
		}
		path = filepath.Join(folder, name)
		link, err := os.Readlink(path)
		if err != nil {
			return filepath.Abs(path)
		}
		if path = link; !filepath.IsAbs(link) {
			path = folder + string(filepath.Separator) + link
		}
	}
	return "", errors.New("too many symbolic links")
}

func (f *File) openTemporary(nameless func(folder string) (*os.File, error)) (err error) {
	pending.Lock()
	defer pending.Unlock()
	if f.file, err = nameless(filepath.Dir(f.target)); err != nil {
		f.temp = f.freshName()
		if f.file, err = os.OpenFile(f.temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
			return err
		}
	}
	if f.earlier != nil {
		// Not every file system, and not every user, can keep these.
		keepOwner(f.file, f.earlier)
		_ = f.file.Chmod(f.earlier.Mode().Perm())
	}
	pending.files[f] = true
	return nil
}

func (f *File) freshName() string {
	return filepath.Join(filepath.Dir(f.target), ".bdds-"+strconv.FormatUint(rand.Uint64(), 36)+".tmp")
}

// Write writes p, unless an earlier write has failed.
func (f *File) Write(p []byte) (n int, err error) {
	if f.err == nil {
		n, f.err = f.file.Write(p)
		if f.size += int64(n); f.target != "" && f.size >= f.sent+writebackBytes {
			startWriteback(f.file, f.sent, f.size-f.sent)
			f.sent = f.size
		}
	}
	return n, f.err
}

// Commit closes the file and, if all was written, gives it its name.
func (f *File) Commit() error {
	if f.closed {
		return fs.ErrClosed
	}
	defer f.Discard()
	if f.err != nil {
		return f.err
	}
	if f.target == "" {
		return f.file.Close()
	}
	// Without the first sync a power cut could leave the name on a file that is
	// not whole. Without the second it could leave the earlier file.
	if err := f.file.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, syscall.EINVAL) {
		return err
	}
	if err := f.rename(); err != nil {
		return err
	}
	if folder, err := os.Open(filepath.Dir(f.target)); err == nil {
		_ = folder.Sync() // not every system can
		_ = folder.Close()
	}
	return nil
}

func (f *File) rename() error {
	pending.Lock()
	defer pending.Unlock()
	if !pending.files[f] {
		return errAbandoned
	}
	if f.temp == "" {
		f.temp = f.freshName()
		if err := giveName(f.file, f.temp); err != nil {
			return err
		}
	}
	if err := f.file.Close(); err != nil {
		return err
	}
	return os.Rename(f.temp, f.target)
}

// Discard closes the file and removes what is left of its temporary file.
func (f *File) Discard() {
	f.closed = true
	_ = f.file.Close()
	pending.Lock()
	defer pending.Unlock()
	f.abandon()
}

// AbandonAll removes every temporary file. Any goroutine may call it.
func AbandonAll() {
	pending.Lock()
	defer pending.Unlock()
	for f := range pending.files {
		f.abandon()
	}
}

func (f *File) abandon() {
	if f.temp != "" {
		_ = os.Remove(f.temp)
		f.temp = ""
	}
	delete(pending.files, f)
}

// Closed reports whether the file was committed or discarded.
func (f *File) Closed() bool { return f.closed }

// Direct reports whether the file is a pipe, a device or a standard stream, which is not replaced but written.
func (f *File) Direct() bool { return f.target == "" }

// Replaces reports whether Commit would replace an earlier file.
func (f *File) Replaces() bool { return f.target != "" && f.earlier != nil }

// Overwrites reports whether f would change the regular file that info describes.
func (f *File) Overwrites(info fs.FileInfo) bool {
	return f.earlier != nil && info.Mode().IsRegular() && os.SameFile(f.earlier, info)
}

// SameTarget reports whether one of the two files would replace the other.
func (f *File) SameTarget(other *File) bool { return f.target != "" && f.target == other.target }
