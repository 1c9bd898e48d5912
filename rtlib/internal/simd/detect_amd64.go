//go:build !purego

package simd

import (
	"os"
	"strings"
)

func detect() Level {
	const (
		hasFMA, hasXGETBV, hasAVX = 1 << 12, 1 << 27, 1 << 28 // CPUID leaf 1, ECX
		hasAVX2, hasAVX512F       = 1 << 5, 1 << 16           // CPUID leaf 7, EBX
		savesYMM, savesZMM        = 0b110, 0b1110_0000        // XCR0
	)
	all := func(bits, want uint32) bool { return bits&want == want }

	lastLeaf, _, _ := cpuid(0)
	_, _, basic := cpuid(1)
	isPresent := lastLeaf >= 7 && all(basic, hasFMA|hasXGETBV|hasAVX)
	if !isPresent || isOff("avx") || isOff("fma") {
		return Portable
	}
	_, extended, _ := cpuid(7)
	switch saved := savedState(); {
	case !all(extended, hasAVX2) || !all(saved, savesYMM) || isOff("avx2"):
		return Portable
	case !all(extended, hasAVX512F) || !all(saved, savesZMM) || isOff("avx512f"):
		return AVX2
	}
	return AVX512
}

// isOff reports whether GODEBUG turns a feature off, as it does for Go's own assembly. The last word counts.
func isOff(feature string) (off bool) {
	for setting := range strings.SplitSeq(os.Getenv("GODEBUG"), ",") {
		if name, value, _ := strings.Cut(setting, "="); name == "cpu."+feature || name == "cpu.all" {
			off = value == "off"
		}
	}
	return off
}
