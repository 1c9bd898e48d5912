package atomicfile

import (
	"strings"
	"syscall"
)

const accessList = "system.posix_acl_access"

// keepAttributes gives the file at to the extended attributes of that at from, and reports
// whether the two have the same access list. With one, a mode's group bits are only its mask.
func keepAttributes(to, from string) bool {
	syscall.Removexattr(to, accessList) // which it may have from its folder
	const most = 64 << 10               // Linux's limit on a list and on a value
	names, value := make([]byte, most), make([]byte, most)
	n, err := syscall.Listxattr(from, names)
	if err != nil {
		return err == syscall.ENOTSUP
	}
	for name := range strings.SplitSeq(string(names[:n]), "\x00") {
		if n, err = syscall.Getxattr(from, name, value); err == nil {
			err = syscall.Setxattr(to, name, value[:n], 0)
		}
		if err != nil && name == accessList {
			return false
		}
	}
	return true
}
