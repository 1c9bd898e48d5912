package dense

import "math"

// The kernels take scalars as slices, and so do these: a local variable passed
// to one would move to the heap.

// addDot adds to sum[0] the inner product of x and the start of y.
func addDot(sum, x, y []float64) {
	if len(x) > 0 {
		currentUnit().rings[PlusTimes].dots(sum[:1], y[:len(x)], 0, x, true)
	}
}

// addMultiple adds to x the start of y times scale[0].
func addMultiple(x, scale, y []float64) {
	currentUnit().rings[PlusTimes].slide(x, y[:len(x)], 0, scale[:1], 1, true)
}

func subtract(x, y []float64) {
	for i := range x {
		x[i] -= y[i]
	}
}

func negate(x []float64) {
	for i := range x {
		x[i] = -x[i]
	}
}

func exchange(x, y []float64) {
	for i := range x {
		x[i], y[i] = y[i], x[i]
	}
}

// largest returns the greatest magnitude in x, or NaN if x holds one.
func largest(x []float64) (size float64) {
	for _, v := range x {
		size = max(size, math.Abs(v))
	}
	return size
}
