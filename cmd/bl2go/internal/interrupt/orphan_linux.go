package interrupt

import "syscall"

// dieWithParent keeps a child from running on after a signal that cannot be caught.
func dieWithParent() *syscall.SysProcAttr { return &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} }
