//go:build !native

package native

// Open returns nil, since the libraries are not linked in.
func Open(threads int) Libraries { return nil }
