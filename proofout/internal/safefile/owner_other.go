//go:build !unix

package safefile

import (
	"io/fs"
	"os"
)

func ownedBy(fs.FileInfo, int) bool { return true }

func keepOwner(*os.File, fs.FileInfo) {}
