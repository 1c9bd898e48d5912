//go:build !unix

package atomicfile

import (
	"io/fs"
	"os"
)

// keepOwner does nothing here, where a file's owner is not a number to copy.
func keepOwner(*os.File, fs.FileInfo) bool { return true }
