//go:build !amd64 || purego

package dense

func vectorUnits() []*unit { return nil }
