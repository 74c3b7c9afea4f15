//go:build !unix && !windows

package safefile

import (
	"errors"
	"io/fs"
	"os"
)

func duplicate(*os.File) (*os.File, error) { return nil, errors.ErrUnsupported }

func keepOwner(*os.File, fs.FileInfo) {}
