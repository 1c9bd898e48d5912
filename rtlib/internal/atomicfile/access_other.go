//go:build !linux

package atomicfile

// keepAttributes does nothing here, where the standard library cannot read an access list.
func keepAttributes(_, _ string) bool { return true }
