package fileio

import (
	"io"

	"bdds/proofout/internal/safefile"
)

const cannotWrite = "cannot write: "

// Output is a file that appears under its name only when it is whole. Pipes
// and devices are written directly. Its errors are *[Diagnostic].
type Output struct {
	name string
	file *safefile.File
	sink io.Writer

	compressed io.WriteCloser // if the name asks for it; made at the first write, since it may write a header
}

// A fileWriter writes to a file of files.
type fileWriter struct {
	file  *safefile.File
	files *Files
}

func (w fileWriter) Write(p []byte) (int, error) {
	if w.files.Flush != nil && w.file.Direct() {
		if err := w.files.Flush(); err != nil {
			return 0, err
		}
	}
	return w.file.Write(p)
}

// Name returns the path as it was given.
func (o *Output) Name() string { return o.name }

// Replaces reports whether an earlier file has the name. That file stays as it
// is unless the output is committed.
func (o *Output) Replaces() bool { return o.file.Replaces() }

// Write implements [io.Writer], with no buffer but a compressor's.
func (o *Output) Write(p []byte) (n int, err error) {
	if compress := compressorFor(o.name); compress != nil && o.compressed == nil {
		if o.compressed, err = compress(o.sink); err != nil {
			return 0, o.diagnose(err)
		}
		o.sink = o.compressed
	}
	n, err = o.sink.Write(p)
	return n, o.diagnose(err)
}

// Commit closes the output, waits until it is on the disk, and gives it its
// name. It fails if a write has.
func (o *Output) Commit() error {
	if compressorFor(o.name) != nil {
		_, err := o.Write(nil) // no content still needs a header
		if err == nil {
			err = o.diagnose(o.compressed.Close())
		}
		if err != nil {
			o.Discard()
			return err
		}
	}
	return o.diagnose(o.file.Commit())
}

// Discard closes the output and leaves no trace of it. After Commit it does
// nothing, so it can be deferred.
func (o *Output) Discard() { o.file.Discard() }

func (o *Output) diagnose(err error) error {
	if err == nil {
		return nil
	}
	return fileError(o.name, cannotWrite, err)
}

// DiscardOutputs removes the temporary files of all the process's open
// outputs, whose Commit then fails. It never waits for a write, and is meant
// for a goroutine that is about to end the process.
func DiscardOutputs() { safefile.AbandonAll() }
