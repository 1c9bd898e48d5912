//go:build !amd64 || purego

package dense

var allUnits = []*unit{&portable}
