//go:build !linux

package interrupt

import "syscall"

func dieWithParent() *syscall.SysProcAttr { return nil }
