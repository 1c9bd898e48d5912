package dense

import (
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

const (
	// slideCols is a multiple of the places that any unit's slide takes at once.
	slideCols = 64

	// A result with at most narrowCols columns leaves slide's registers idle.
	// Dot products do better if the kernel has at least wideKernel columns.
	narrowCols = 4
	wideKernel = 16
)

// Convolve overwrites c with the ⊕ of the ⊗ of kernel and the entries of a that
// it covers, at each place where it fits. The kernel is not flipped, and c is
// (rows-kernelRows+1)×(cols-kernelCols+1). With check set it reports whether
// c holds an infinity or a NaN, which costs little while each part is still in the cache.
func Convolve(t *work.Team, ring Ring, c, a, kernel []float64, rows, cols, kernelRows, kernelCols int, check bool) (amiss bool) {
	if kernelRows > rows || kernelCols > cols {
		panic("dense: the kernel does not fit")
	}
	if cols == 1 { // a column is stored just like a row, and rows vectorise
		rows, cols, kernelRows, kernelCols = 1, rows, 1, kernelRows
	}
	v := convolution{
		kernels: &currentUnit().rings[ring],
		c:       viewOf(c, rows-kernelRows+1, cols-kernelCols+1),
		a:       viewOf(a, rows, cols),
		window:  viewOf(kernel, kernelRows, kernelCols),
		check:   check,
	}
	places := max(1, chunkTerms/len(v.window.data)) // in a chunk
	if len(v.c.data) <= places {
		t.Poll()
		return v.chunk(0, 0, v.c.rows, v.c.cols)
	}
	return v.spread(t, places)
}

type convolution struct {
	*kernels
	c, a, window view
	check        bool
}

// spread shares c out in chunks of about so many places, and reports whether any held an infinity or a NaN.
func (v convolution) spread(t *work.Team, places int) (amiss bool) {
	var found atomic.Bool
	width := evenly(v.c.cols, places, slideCols)
	grid(t, v.c.rows, v.c.cols, max(1, places/min(width, v.c.cols)), width, func(i, j, h, w int) {
		if v.chunk(i, j, h, w) {
			found.Store(true)
		}
	})
	return found.Load()
}

// chunk fills and inspects some whole rows or a part of one, whose data has no gaps.
func (v convolution) chunk(i, j, h, w int) (amiss bool) {
	v.fill(i, j, h, w)
	return v.check && overflowed(v.c.part(i, j, h, w).data)
}

// fill computes the h×w entries of c from i, j on.
func (v convolution) fill(i, j, h, w int) {
	switch {
	case v.c.cols == 1: // what the window covers is contiguous
		v.dots(v.c.data[i:i+h], v.a.from(i, 0), v.a.stride, v.window.data, false)
	case v.c.cols <= narrowCols && v.window.cols >= wideKernel:
		for row := i; row < i+h; row++ {
			for r := range v.window.rows {
				v.dots(v.c.from(row, j)[:w], v.a.from(row+r, j), 1, v.window.row(r), r > 0)
			}
		}
	default:
		for row := i; row < i+h; row++ {
			v.slide(v.c.from(row, j)[:w], v.a.from(row, j), v.a.stride, v.window.data, v.window.cols, false)
		}
	}
}
