//go:build !linux

package memory

// preferHugePages does nothing on this system.
func preferHugePages[T any]([]T) {}

// resident is not known here, so Go's account of its heap stands in for it.
func resident() (bytes int64, known bool) { return 0, false }

func untouched(array []byte) int { return len(array) }
