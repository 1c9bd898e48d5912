package dense

import "sync"

// A large product follows Goto and BLIS, mirrored for row-major storage. A block
// of b is packed into panels one tile wide and stays in the second-level cache.
// A strip of a, one tile high, then meets each panel in turn. Every chunk packs
// its own blocks, so threads share nothing and never wait for one another.
const (
	// A block is blockDepth rows of blockVectors registers: 480 KiB with
	// AVX-512 and 240 KiB with AVX2, about half of the cache beside each.
	blockDepth   = 256
	blockVectors = 30

	// The taller a chunk, the more use it makes of each block that it packs.
	// Chunks shrink towards minChunkRows until each worker has chunksPerWorker.
	maxChunkRows    = 1024
	minChunkRows    = 64
	chunksPerWorker = 4

	// serialTerms is how many ⊗ a lane does while another thread wakes up.
	serialTerms = 1 << 18

	// Rows that lie a multiple of aliasStride apart compete for the same few
	// sets of the first-level cache. Rows stripStride apart do not.
	aliasStride = 128
	stripStride = blockDepth + 8

	// The largest of any unit.
	maxLanes    = 8
	maxTileRows = 8
	maxTileCols = 24
)

// tileScratch is large enough to be given whole pages, which aligns the block.
type tileScratch struct {
	block [blockDepth * blockVectors * maxLanes]float64
	strip [maxTileRows * stripStride]float64
	edge  [maxTileRows * maxTileCols]float64
}

var tileScratches = sync.Pool{New: func() any { return new(tileScratch) }}

// blockShape returns the size of the chunks of c. It may depend on the team,
// because an entry's terms are grouped alike wherever its tile lies.
func (p product) blockShape(terms int64) (height, width int) {
	u, m, n := p.unit, p.c.rows, p.c.cols
	width = evenly(n, blockVectors*u.lanes/u.tileCols*u.tileCols, u.tileCols)
	height = maxChunkRows
	if p.team.Size() > 1 && terms > serialTerms*int64(u.lanes) {
		down := ceilDiv(chunksPerWorker*p.team.Size(), ceilDiv(n, width))
		down = ceilDiv(down, p.team.Size()) * p.team.Size() // an equal share for each
		height = min(max(ceilDiv(m, down), minChunkRows), maxChunkRows)
	}
	return evenly(m, height, u.tileRows), width
}

// byTiles computes a product that is no wider than a block.
func (p product) byTiles() {
	s := tileScratches.Get().(*tileScratch)
	defer tileScratches.Put(s)
	u, m, k, n := p.unit, p.a.rows, p.a.cols, p.b.cols
	tile := u.rings[p.ring].tile
	for lo, full := 0, evenly(k, blockDepth, 1); lo < k; lo += full {
		depth, add := min(full, k-lo), p.add || lo > 0
		s.packBlock(p.b.part(lo, 0, depth, n), u.tileCols)
		for i := 0; i < m; i += u.tileRows {
			p.team.Poll()
			rows := min(u.tileRows, m-i)
			a := s.packStrip(p.a.part(i, lo, rows, depth), u.tileRows)
			for j := 0; j < n; j += u.tileCols {
				cols, panel := min(u.tileCols, n-j), s.block[j*depth:]
				if rows == u.tileRows && cols == u.tileCols {
					tile(p.c.from(i, j), p.c.stride, a.data, a.stride, panel, depth, add)
					continue
				}
				// A tile that would overhang c is computed to one side.
				c, edge := p.c.part(i, j, rows, cols), view{s.edge[:], rows, cols, u.tileCols}
				if add {
					edge.copyFrom(c)
				}
				tile(edge.data, edge.stride, a.data, a.stride, panel, depth, add)
				c.copyFrom(edge)
			}
		}
	}
}

// packBlock lays b out as panels of the given width. It pads the last with
// zeros, since leftovers could be subnormal numbers, which are slow.
func (s *tileScratch) packBlock(b view, width int) {
	for i := range b.rows {
		row := b.row(i)
		for j := 0; j < len(row); j += width {
			dst := s.block[j*b.rows+i*width:][:width]
			if n := copy(dst, row[j:]); n < width {
				clear(dst[n:])
			}
		}
	}
}

// packStrip returns a strip of the given height that starts with the rows of a.
// The kernels broadcast single entries of it, so it needs no interleaving and
// often no copy.
func (s *tileScratch) packStrip(a view, height int) view {
	if a.rows == height && a.stride%aliasStride != 0 {
		return a
	}
	strip := view{s.strip[:], height, a.cols, stripStride}
	for i := range height {
		if i < a.rows {
			copy(strip.row(i), a.row(i))
		} else {
			clear(strip.row(i))
		}
	}
	return strip
}
