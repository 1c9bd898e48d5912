package dense

import "github.com/blastoff-lang/bl2go/rtlib/internal/work"

const (
	// chunkTerms is about how many ⊗ make a chunk of unpacked work.
	chunkTerms = 8 * work.Grain

	// Packing does not pay for a product with at most tinyTerms ⊗ in all, nor
	// for one where a has at most thinSide rows or columns.
	tinyTerms = 16 * 16 * 16
	thinSide  = 4

	// An unpacked product reads streamRows rows of b side by side, few enough
	// for the prefetcher to follow, and up to streamCols entries of each.
	streamRows = 16
	streamCols = 512
)

// Product overwrites c, which is m×n, with the m×k matrix a times the k×n
// matrix b. No dimension may be 0.
func Product(t *work.Team, ring Ring, c, a, b []float64, m, k, n int) {
	product{t, currentUnit(), ring, viewOf(c, m, n), viewOf(a, m, k), viewOf(b, k, n), false}.run()
}

// addProduct adds the ordinary product of a and b to c.
func addProduct(t *work.Team, c, a, b view) {
	product{t, currentUnit(), PlusTimes, c, a, b, true}.run()
}

// A product is the job of storing a times b in c, or with add set, c ⊕ that.
type product struct {
	team    *work.Team
	unit    *unit
	ring    Ring
	c, a, b view
	add     bool
}

func (p product) run() {
	m, k, n := p.a.rows, p.a.cols, p.b.cols
	terms := int64(m) * int64(k) * int64(n)
	switch {
	case n == 1 && p.b.packed() && p.c.packed():
		p.spread(max(1, chunkTerms/k), 1, product.byDots)
	case terms <= chunkTerms && (terms <= tinyTerms || min(m, k) <= thinSide):
		p.spread(m, n, product.byRows)
	case min(m, k) <= thinSide:
		width := evenly(n, max(streamCols, chunkTerms/k/m), p.unit.lanes)
		p.spread(max(thinSide, chunkTerms/k/width), width, product.byRows)
	default:
		height, width := p.blockShape(terms)
		p.spread(height, width, product.byTiles)
	}
}

// spread calls method on the products that give each height×width chunk of c.
func (p product) spread(height, width int, method func(product)) {
	if height >= p.c.rows && width >= p.c.cols {
		p.team.Poll()
		method(p) // without allocating, for the sake of tiny matrices
		return
	}
	whole := p // only this copy moves to the heap
	grid(p.team, p.c.rows, p.c.cols, height, width, func(i, j, h, w int) {
		q, k := whole, whole.a.cols
		q.c, q.a, q.b = q.c.part(i, j, h, w), q.a.part(i, 0, h, k), q.b.part(0, j, k, w)
		method(q)
	})
}

// byDots multiplies a matrix by a column.
func (p product) byDots() {
	p.unit.rings[p.ring].dots(p.c.data, p.a.data, p.a.stride, p.b.data, p.add)
}

// byRows treats each row of a as an upright window that slides along b.
func (p product) byRows() {
	slide := p.unit.rings[p.ring].slide
	for lo := 0; lo < p.a.cols; lo += streamRows {
		p.team.Poll()
		hi := min(lo+streamRows, p.a.cols)
		for i := range p.a.rows {
			slide(p.c.row(i), p.b.from(lo, 0), p.b.stride, p.a.row(i)[lo:hi], 1, p.add || lo > 0)
		}
	}
}
