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

// Dot returns the inner product of two vectors of one length.
func Dot(x, y []float64) float64 {
	sum := []float64{0}
	addDot(sum, x, y)
	return sum[0]
}

// AddScaled adds scale × x to y.
func AddScaled(y []float64, scale float64, x []float64) { addMultiple(y, []float64{scale}, x) }
