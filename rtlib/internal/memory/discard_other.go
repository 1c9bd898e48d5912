//go:build !linux

package memory

// CanDiscard says whether Discard frees anything on this system.
const CanDiscard = false

// Discard leaves the array to the collector on this system.
func Discard[T Element]([]T) {}
