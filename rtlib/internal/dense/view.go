package dense

import "github.com/blastoff-lang/bl2go/rtlib/internal/work"

// A view is a non-empty rectangle within a row-major matrix.
type view struct {
	data               []float64 // from the first entry to the last
	rows, cols, stride int
}

// viewOf panics if data is too short, which the assembly would not notice.
func viewOf(data []float64, rows, cols int) view {
	_ = data[rows*cols-1]
	return view{data[:rows*cols], rows, cols, cols}
}

func (v view) row(i int) []float64 { return v.data[i*v.stride:][:v.cols] }

// from returns the data from entry i, j on.
func (v view) from(i, j int) []float64 { return v.data[i*v.stride+j:] }

func (v view) at(i, j int) float64 { return v.data[i*v.stride+j] }

// part returns the rectangle of the given size that starts at entry i, j.
func (v view) part(i, j, rows, cols int) view {
	return view{v.from(i, j)[:(rows-1)*v.stride+cols], rows, cols, v.stride}
}

// split cuts v into its first i rows and the rest.
func (v view) split(i int) (top, bottom view) {
	return v.part(0, 0, i, v.cols), v.part(i, 0, v.rows-i, v.cols)
}

// packed reports whether the rows follow one another without gaps.
func (v view) packed() bool { return len(v.data) == v.rows*v.cols }

func (v view) copyFrom(src view) {
	for i := range v.rows {
		copy(v.row(i), src.row(i))
	}
}

// grid covers a rows×cols result with chunks of at most height×width, and calls
// do with the corner and the size of each.
func grid(t *work.Team, rows, cols, height, width int, do func(i, j, h, w int)) {
	across := ceilDiv(cols, width)
	t.Each(ceilDiv(rows, height)*across, func(_, chunk int) {
		i, j := chunk/across*height, chunk%across*width
		do(i, j, min(height, rows-i), min(width, cols-j))
	})
}

// evenly returns the length, a multiple of step, that cuts n into as few pieces
// as limit does but leaves no sliver at the end.
func evenly(n, limit, step int) int {
	return ceilDiv(ceilDiv(n, ceilDiv(n, limit)), step) * step
}

func ceilDiv(n, d int) int { return (n + d - 1) / d }
