//go:build !unix

package safefile

import "io/fs"

func ownedBy(fs.FileInfo, int) bool { return true }
