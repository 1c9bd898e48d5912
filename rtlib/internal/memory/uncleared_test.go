package memory

import (
	"runtime"
	"testing"
	"unsafe"
)

// Uncleared leans on how strings.Builder allocates, which a Go release could change.
func TestUnclearedArraysAreAlignedSeparateAndKeptAlive(t *testing.T) {
	var arrays [][]uint64
	for k, n := range []int{0, 1, 8191, 8192, 8193, 8193, 1 << 20, 8192} {
		array := Uncleared[uint64](n)
		if address := uintptr(unsafe.Pointer(unsafe.SliceData(array))); len(array) != n || n > 0 && address%unsafe.Alignof(array[0]) != 0 {
			t.Fatalf("asked for %d and got %d at %#x", n, len(array), address)
		}
		for i := range array {
			array[i] = uint64(k<<24 | i)
		}
		arrays = append(arrays, array)
		runtime.GC()
	}
	for k, array := range arrays {
		for i, w := range array {
			if w != uint64(k<<24|i) {
				t.Fatalf("entry %d of array %d became %#x", i, k, w)
			}
		}
	}
}
