//go:build !purego

package dense

var allUnits = []*unit{&portable, &avx2, &avx512}
