package memory

import (
	"fmt"
	"os"
	"syscall"
	"unsafe"
)

// preferHugePages asks for a large new array to be backed by huge pages, which
// makes first touching it, and random access to it, several times cheaper.
func preferHugePages[T any](array []T) {
	const hugePage = 2 << 20
	if size := uintptr(cap(array)) * unsafe.Sizeof(array[0]); size >= hugePage/2 {
		// Go maps its heap in multiples of huge pages, so rounding outward stays inside it.
		start := uintptr(unsafe.Pointer(unsafe.SliceData(array)))
		from := start &^ (hugePage - 1)
		syscall.Syscall(syscall.SYS_MADVISE, from, (start+size-from+hugePage-1)&^(hugePage-1), syscall.MADV_HUGEPAGE) // it is only advice
	}
}

// resident returns the memory that the process holds. Pages of files are left
// out, since the system can drop them.
func resident() (bytes int64, known bool) {
	statm, _ := os.ReadFile("/proc/self/statm")
	var mapped, held, files int64
	_, err := fmt.Sscan(string(statm), &mapped, &held, &files)
	return (held - files) * int64(os.Getpagesize()), err == nil && held > 0
}

// untouched returns how many bytes of an array have no page behind them yet.
func untouched(array []byte) (bytes int) {
	page := os.Getpagesize()
	var present [4096]byte
	array = array[min(len(array), int(-addressOf(array)&uintptr(page-1))):]
	for len(array) >= page {
		pages := min(len(array)/page, len(present))
		_, _, failure := syscall.Syscall(syscall.SYS_MINCORE, uintptr(unsafe.Pointer(&array[0])), uintptr(pages*page), uintptr(unsafe.Pointer(&present)))
		if failure != 0 {
			return bytes + len(array)
		}
		for _, flags := range present[:pages] {
			bytes += page * int(^flags&1)
		}
		array = array[pages*page:]
	}
	return bytes
}
