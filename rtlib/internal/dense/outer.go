package dense

import "github.com/blastoff-lang/bl2go/rtlib/internal/work"

// Margin is how many rows and columns beyond its own a Square must have room for. Tiles overhang into them.
const Margin = maxTileCols

// A Square is N×N entries, whose rows are Stride apart.
type Square struct {
	Data      []float64
	N, Stride int
	// Upper says that only the diagonal and what is above it matter. The rest may be left with any value.
	Upper bool
}

// AddOuter adds outer products to c: for each weight, that times a row of a, as a column, times the same row of b.
// The rows of both are stride apart, and there are at most blockDepth.
func AddOuter(t *work.Team, c Square, weights, a, b []float64, stride int) {
	u, depth := currentUnit(), len(weights)
	if c.N == 0 || depth == 0 {
		return
	}
	if c.N*c.N*depth <= 96 { // too few for a tile
		for p, weight := range weights {
			for i, x := range a[p*stride:][:c.N] {
				row, x := c.Data[i*c.Stride:][:c.N], weight*x
				for j, y := range b[p*stride:][:c.N] {
					row[j] += x * y
				}
			}
		}
		return
	}
	_ = c.Data[(c.N+Margin-1)*c.Stride] // the assembly would not notice
	o := outer{u, c, weights, view{a, depth, c.N, stride}, view{b, depth, c.N, stride}}
	height, width := c.N, min(2*blockVectors*u.lanes, len(tileScratch{}.block)/depth)/u.tileCols*u.tileCols
	if t.Size() > 1 && c.N*c.N*depth > serialTerms*u.lanes {
		height = evenly(c.N, max(minChunkRows, c.N/(chunksPerWorker*t.Size())), u.tileRows)
	}
	if c.N <= min(height, width) {
		o.addBlock(0, 0, c.N, c.N)
		return
	}
	whole := o // only this copy moves to the heap
	grid(t, c.N, c.N, height, width, whole.addBlock)
}

type outer struct {
	unit    *unit
	c       Square
	weights []float64
	a, b    view
}

func (o *outer) addBlock(top, left, height, width int) {
	u, depth, c := o.unit, len(o.weights), o.c
	if c.Upper && left+width <= top {
		return
	}
	s := tileScratches.Get().(*tileScratch)
	defer tileScratches.Put(s)
	s.packBlock(o.b.part(0, left, depth, width), u.tileCols)
	tile := u.rings[PlusTimes].tile
	for i := top; i < top+height; i += u.tileRows {
		first := 0
		if c.Upper && i > left {
			first = (i - left) / u.tileCols * u.tileCols
		}
		if first >= width {
			break
		}
		for p, weight := range o.weights {
			for r, x := range o.a.from(p, i)[:min(u.tileRows, c.N-i)] {
				s.strip[r*stripStride+p] = weight * x
			}
		}
		for j := first; j < width; j += u.tileCols {
			tile(c.Data[i*c.Stride+left+j:], c.Stride, s.strip[:], stripStride, s.block[j*depth:], depth, true)
		}
	}
}
