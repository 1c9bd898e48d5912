package memory

import (
	"strings"
	"unsafe"
)

// An Element is a type without pointers, for which any bits are a value.
type Element interface {
	uint8 | uint16 | ~uint32 | uint64 | int
}

// Uncleared returns n elements with any contents, for a caller that writes
// each before reading it. make would clear them on one thread while the others
// wait, which shows in the time of a cheap kernel.
func Uncleared[T Element](n int) []T {
	const smallest = 1 << 16 // in bytes; an object this large starts on a page, so it is aligned for T
	size := n * int(unsafe.Sizeof(T(0)))
	if size < smallest {
		return make([]T, n)
	}
	// A Builder is the standard library's one way to memory that is not cleared.
	// Its string is the start of its buffer, and only the address is kept.
	var b strings.Builder
	b.Grow(size)
	b.WriteByte(0)
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.StringData(b.String()))), n)
}
