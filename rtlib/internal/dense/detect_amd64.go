//go:build !purego

package dense

// vectorUnits returns the units that both the processor and the operating system
// support, slowest first.
func vectorUnits() []*unit {
	const (
		hasFMA, hasXGETBV, hasAVX = 1 << 12, 1 << 27, 1 << 28 // CPUID leaf 1, ECX
		hasAVX2, hasAVX512F       = 1 << 5, 1 << 16           // CPUID leaf 7, EBX
		savesYMM, savesZMM        = 0b110, 0b1110_0000        // XCR0
	)
	all := func(bits, want uint32) bool { return bits&want == want }

	lastLeaf, _, _ := cpuid(0)
	_, _, basic := cpuid(1)
	if lastLeaf < 7 || !all(basic, hasFMA|hasXGETBV|hasAVX) {
		return nil
	}
	_, extended, _ := cpuid(7)
	switch saved := savedState(); {
	case !all(extended, hasAVX2) || !all(saved, savesYMM):
		return nil
	case !all(extended, hasAVX512F) || !all(saved, savesZMM):
		return []*unit{&avx2}
	}
	return []*unit{&avx2, &avx512}
}
