package memory

import (
	"os"
	"syscall"
)

// CanDiscard says whether Discard frees anything on this system.
const CanDiscard = true

// Discard gives the pages of a large array back to the system now, and not at
// some later collection. The array may hold anything afterwards.
func Discard[T Element](array []T) {
	const smallest = 1 << 15
	if bytes, page := bytesOf(array), os.Getpagesize(); len(bytes) >= max(smallest, 2*page) {
		bytes = bytes[-addressOf(bytes)&uintptr(page-1):]
		syscall.Madvise(bytes[:len(bytes)&^(page-1)], syscall.MADV_DONTNEED) // if it fails, the collector will do it
	}
}
