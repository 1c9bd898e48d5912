package dense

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

// Dot returns the inner product of two vectors of one length.
func Dot(x, y []float64) float64 {
	sum := []float64{0}
	addDot(sum, x, y)
	return sum[0]
}

// AddScaled adds scale × x to y.
func AddScaled(y []float64, scale float64, x []float64) { addMultiple(y, []float64{scale}, x) }

// AddRows adds to c each of some rows, which are stride apart, times its weight.
func AddRows(c, rows []float64, stride int, weights []float64) {
	slide := currentUnit().rings[PlusTimes].slide
	for lo := 0; lo < len(weights) && len(c) > 0; lo += streamRows {
		hi := min(lo+streamRows, len(weights))
		slide(c, rows[lo*stride:(hi-1)*stride+len(c)], stride, weights[lo:hi], 1, true)
	}
}

// AddDots adds to each entry of c the inner product of x with one of some rows, which are stride apart.
func AddDots(c, rows []float64, stride int, x []float64) {
	if len(c) > 0 && len(x) > 0 {
		currentUnit().rings[PlusTimes].dots(c, rows[:(len(c)-1)*stride+len(x)], stride, x, true)
	}
}
