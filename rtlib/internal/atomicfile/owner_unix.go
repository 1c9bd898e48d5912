//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"syscall"
)

// keepOwner gives file the owner and the group of old, as far as the process may: only root can give
// a file away, but anyone can choose among their own groups. It reports whether no other group has gained by it.
func keepOwner(file *os.File, old fs.FileInfo) bool {
	stat, ok := old.Sys().(*syscall.Stat_t)
	if !ok {
		return true
	}
	keptGroup := file.Chown(int(stat.Uid), int(stat.Gid)) == nil || file.Chown(-1, int(stat.Gid)) == nil
	groupIsLikeOthers := old.Mode().Perm()>>3&7 == old.Mode().Perm()&7
	return keptGroup || groupIsLikeOthers
}
