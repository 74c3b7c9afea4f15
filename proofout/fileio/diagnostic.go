package fileio

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// Diagnostic is an error or a warning about a place in a file.
type Diagnostic struct {
	File    string
	Line    int // from 1; 0 stands for the file as a whole
	Warning bool
	Message string
	Cause   error // the system's error, if there was one
}

// Error returns "file:line: message" or "file:line: warning: message".
func (d *Diagnostic) Error() string {
	place := d.File
	if d.Line > 0 {
		place = fmt.Sprintf("%s:%d", d.File, d.Line)
	}
	if d.Warning {
		place += ": warning"
	}
	return place + ": " + d.Message
}

// Unwrap returns the cause.
func (d *Diagnostic) Unwrap() error { return d.Cause }

// fileError describes a system error, without the name of the call or of
// a temporary file.
func fileError(file, prefix string, err error) *Diagnostic {
	reason := err
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		reason = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		reason = e.Err
	}
	return &Diagnostic{File: file, Message: prefix + reason.Error(), Cause: err}
}
