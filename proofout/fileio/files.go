// Package fileio opens the inputs and outputs of a run. An input comes decompressed
// and in UTF-8, and a file that is plainly of another kind is refused with a hint.
//
// Invariants: an output appears under its name only when it is whole, it never
// replaces an input, and every error names its file.
package fileio

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"time"

	"bdds/proofout/internal/safefile"
)

// Files opens the inputs and outputs of one run, and ensures that no output
// replaces an input or another output. The zero value is ready. The path "-"
// is standard input or output.
type Files struct {
	// Flush, if set, is called before each write to a pipe, a device or a standard
	// stream, so that what the caller has buffered for it comes first.
	Flush func() error

	inputs  []string
	outputs []*Output
}

// Open opens a file, a pipe or standard input, as [NewInput] does a reader.
func (fs *Files) Open(ctx context.Context, path string, role Role) (*Input, error) {
	if err := fs.Protect(path); err != nil {
		return nil, err
	}
	if path == "-" {
		return NewInput(ctx, "<stdin>", os.Stdin, role)
	}
	file, err := openUntil(ctx, path)
	if err != nil {
		return nil, fileError(path, "", err)
	}
	in, err := NewInput(ctx, path, readerUntil{ctx, file}, role)
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	in.closer = file
	return in, nil
}

// openUntil opens a file so that ctx can cancel the wait for a pipe's writer or its data.
func openUntil(ctx context.Context, path string) (*os.File, error) {
	if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
		return os.Open(path)
	}
	type opened struct {
		file *os.File
		err  error
	}
	done := make(chan opened, 1)
	go func() {
		file, err := os.Open(path)
		done <- opened{file, err}
	}()
	select {
	case o := <-done:
		context.AfterFunc(ctx, func() { _ = o.file.SetReadDeadline(time.Now()) })
		return o.file, o.err
	case <-ctx.Done():
		go func() { _ = (<-done).file.Close() }()
		return nil, context.Cause(ctx)
	}
}

// readerUntil reads a file from openUntil, and says why a read was cut short.
type readerUntil struct {
	ctx  context.Context
	file *os.File
}

func (r readerUntil) Read(p []byte) (int, error) {
	n, err := r.file.Read(p)
	if errors.Is(err, os.ErrDeadlineExceeded) {
		err = context.Cause(r.ctx)
	}
	return n, err
}

// Protect counts path among the inputs, as Open does. Use it for a file that
// is read later or by other means.
func (fs *Files) Protect(path string) error {
	for _, out := range fs.pending() {
		if isInput(out.file, path) {
			return &Diagnostic{File: path, Message: "this input is also the output " + out.name + ", which would replace it"}
		}
	}
	if absolute, err := filepath.Abs(path); err == nil && path != "-" {
		path = absolute
	}
	if !slices.Contains(fs.inputs, path) {
		fs.inputs = append(fs.inputs, path)
	}
	return nil
}

// Create opens an output. Call it before the work, so that a bad path is
// reported at once; nothing changes under that path until [Output.Commit].
// A name that ends in .gz, .bz2, .xz, .lzma or .zst gets that compression.
func (fs *Files) Create(path string) (*Output, error) {
	file, err := safefile.Create(path)
	if err != nil {
		return nil, fileError(path, cannotWrite, err)
	}
	clash := ""
	if slices.ContainsFunc(fs.inputs, func(input string) bool { return isInput(file, input) }) {
		clash = "it is also an input, which would be lost"
	} else if slices.ContainsFunc(fs.pending(), func(out *Output) bool { return file.SameTarget(out.file) }) {
		clash = "it is named for two outputs"
	}
	if clash != "" {
		file.Discard()
		return nil, &Diagnostic{File: path, Message: cannotWrite + clash}
	}
	out := &Output{name: path, file: file, sink: fileWriter{file, fs}}
	fs.outputs = append(fs.outputs, out)
	return out, nil
}

func (fs *Files) pending() []*Output {
	fs.outputs = slices.DeleteFunc(fs.outputs, func(out *Output) bool { return out.file.Closed() })
	return fs.outputs
}

func isInput(out *safefile.File, path string) bool {
	info, err := os.Stat(path)
	if path == "-" {
		info, err = os.Stdin.Stat()
	}
	return err == nil && out.Overwrites(info)
}
