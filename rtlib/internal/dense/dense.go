// Package dense multiplies, convolves and factors matrices that store every
// entry, row after row.
//
// All heavy floating-point work comes down to four inner loops, the kernels:
// tile, slide, dots and gather. A vector unit supplies them for each Ring, in Go or in
// assembly, and the best unit that the processor has is chosen at start-up. The
// rest of the package is the same on every processor. It picks the kernel that
// suits the shapes, cuts the work to fit the caches and hands it to a team.
//
// Threads share out the entries of a result, never the terms of one entry, and
// the way terms are grouped depends only on the shapes and the unit. So the
// number of threads does not show in the bits of a result, though the unit may.
//
// Except under PlusTimes, operands hold no NaN, and no ⊗ of two entries may give
// one: vector min and max do not propagate it. A result must not overlap an operand.
package dense

// A Ring is a semiring over float64, named by its ⊕ and then its ⊗.
type Ring uint8

// The rings that have kernels.
const (
	PlusTimes Ring = iota
	MinPlus
	MaxPlus
	MaxMin
	MinMax

	ringCount = iota
)
