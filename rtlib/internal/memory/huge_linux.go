package memory

import (
	"syscall"
	"unsafe"
)

// PreferHugePages asks for a large new array to be backed by huge pages, which
// makes first touching it, and random access to it, several times cheaper.
func PreferHugePages[T any](array []T) {
	const hugePage = 2 << 20
	if size := uintptr(cap(array)) * unsafe.Sizeof(array[0]); size >= hugePage/2 {
		// Go maps its heap in multiples of huge pages, so rounding outward stays inside it.
		start := uintptr(unsafe.Pointer(unsafe.SliceData(array)))
		from := start &^ (hugePage - 1)
		syscall.Syscall(syscall.SYS_MADVISE, from, (start+size-from+hugePage-1)&^(hugePage-1), syscall.MADV_HUGEPAGE) // it is only advice
	}
}
