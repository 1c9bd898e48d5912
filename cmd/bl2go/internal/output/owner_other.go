//go:build !unix

package output

import "io/fs"

func inheritOwner(string, fs.FileInfo) {}
