//go:build !linux

package safefile

import (
	"errors"
	"os"
)

func openNameless(string) (*os.File, error) { return nil, errors.ErrUnsupported }

func giveName(*os.File, string) error { return errors.ErrUnsupported }

func startWriteback(*os.File, int64, int64) {}

func pinned(string) error { return nil }
