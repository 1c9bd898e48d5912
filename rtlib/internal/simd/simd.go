// Package simd has the small loops that a processor's vector and prefetch instructions speed up:
// entry-wise operators, sets of bits, and the fetching of sparse rows. Each has a plain Go
// equivalent, and the two give the same bits.
package simd

// A Level is a set of instructions, which includes those of the levels below.
type Level uint8

// The levels.
const (
	Portable Level = iota
	AVX2
	AVX512
)

// Best is the highest level that both the processor and the operating system support.
var Best = detect()
