//go:build unix

package output

import (
	"io/fs"
	"os"
	"syscall"
)

// inheritOwner keeps a file that root rewrites from becoming root's. For another
// user only the group can be kept.
func inheritOwner(path string, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok {
		os.Chown(path, -1, int(stat.Gid))
		os.Chown(path, int(stat.Uid), -1)
	}
}
