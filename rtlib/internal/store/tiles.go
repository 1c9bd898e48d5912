package store

import (
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A Strip is some consecutive rows of a matrix as tiles, from left to right.
type Strip struct {
	Lo, Hi int
	Tiles  []algebra.Tile
}

// A tiling is kept with a pattern if the exceptions are alike, and otherwise with the values.
type tiling struct {
	strips Derived[[]Strip] // empty if tiles would not help
	pulls  atomic.Int64     // made without them
}

// tileShift gives a tile's width. So many entries of a vector fill half of a small second-level cache.
func tileShift() uint { return uint(stress.Threshold(15, 3)) }

// TileWidth returns how many columns a tile spans.
func TileWidth() int { return 1 << tileShift() }

// Strips notes that all of a Compressed matrix is about to be pulled. Once that has
// happened often enough to pay for tiles, it returns them, and until then nil.
func (e *Env) Strips(m *Matrix) []Strip {
	t, bytes := &m.Pattern.tiling, 3*float64(m.Stored())
	if m.Vals != nil {
		t, bytes = &m.memo.tiling, 11*float64(m.Stored())
	}
	if strips := t.strips.Peek(); strips != nil {
		return *strips
	}
	// Making them takes about five pulls, and they then save half of each.
	pullsToPay := int64(stress.Threshold(12, 0))
	if m.Stored() < stress.Threshold(1<<12, 1) || t.pulls.Add(1) <= pullsToPay {
		return nil
	}
	// Tiles are a luxury, which must not use up memory that the program may need.
	if memory.Check(m.Rows, m.Cols, 4*bytes) != nil {
		t.strips.Know(new([]Strip))
	}
	return *t.strips.Get(e, m, (*Env).tile)
}

func (e *Env) tile(m *Matrix) *[]Strip {
	// A strip reads the whole vector, so it needs entries enough to repay that.
	grain := max(min(stress.Threshold(1<<19, 200), m.Stored()/8), work.Chunk(), m.Cols)
	const tallest = 1 << 15
	var strips []Strip
	cuts := work.Split(m.Pattern.Ptr, grain)
	for c, end := range cuts[1:] {
		for lo := cuts[c]; lo < end; lo += tallest {
			strips = append(strips, Strip{Lo: lo, Hi: min(lo+tallest, end)})
		}
	}
	if isScattered(m, strips[len(strips)/2]) {
		return new([]Strip)
	}
	tilers := make([]tiler, e.Size())
	e.Each(len(strips), func(worker, k int) { strips[k].Tiles = tilers[worker].tiles(m, strips[k].Lo, strips[k].Hi) })
	return &strips
}

// isScattered reports whether the tiles of s would be so empty that little of the vector is read twice.
func isScattered(m *Matrix, s Strip) bool {
	cols, shift := m.Pattern.Idx[m.Pattern.Ptr[s.Lo]:m.Pattern.Ptr[s.Hi]], tileShift()
	used := make([]uint64, BitWords(m.Cols>>shift+1))
	for _, j := range cols {
		used[j>>shift>>6] |= 1 << (j >> shift & 63)
	}
	return len(cols) < (CountBits(used)-1)*stress.Threshold(1<<14, 1)
}

// A tiler is one worker's memory for cutting strips.
type tiler struct {
	parts  [][]part // by tile
	sorted []part
}

// A part is the entries that one row has in one tile.
type part struct {
	start  int
	length int32
	row    uint16
}

// longestBundled is the length beyond which too few parts are equal to be worth sorting.
const longestBundled = 255

func (t *tiler) tiles(m *Matrix, lo, hi int) (tiles []algebra.Tile) {
	ptr, idx, shift := m.Pattern.Ptr, m.Pattern.Idx, tileShift()&31
	if t.parts == nil {
		t.parts = make([][]part, m.Cols>>shift+1)
	}
	for i := lo; i < hi; i++ {
		for p, end := ptr[i], ptr[i+1]; p < end; {
			k, start := idx[p]>>shift, p
			if idx[end-1]>>shift == k {
				p = end
			}
			for p < end && idx[p]>>shift == k {
				p++
			}
			t.parts[k] = append(t.parts[k], part{start, int32(p - start), uint16(i - lo)})
		}
	}
	for k, parts := range t.parts {
		if len(parts) > 0 {
			tile := algebra.Tile{Row: lo, Col: k << shift}
			lay(&tile, m, t.byLength(parts))
			tiles, t.parts[k] = append(tiles, tile), parts[:0]
		}
	}
	return tiles
}

// byLength is a stable counting sort, in which all long parts count as equal.
func (t *tiler) byLength(parts []part) []part {
	var next [longestBundled + 2]int
	for _, p := range parts {
		next[min(p.length, longestBundled)+1]++
	}
	PrefixSums(next[:])
	t.sorted = append(t.sorted[:0], parts...)
	for _, p := range parts {
		class := min(p.length, longestBundled)
		t.sorted[next[class]] = p
		next[class]++
	}
	return t.sorted
}

// lay fills a tile with its parts, of which those of equal length are together.
func lay(tile *algebra.Tile, m *Matrix, parts []part) {
	entries := 0
	for _, p := range parts {
		entries += int(p.length)
	}
	tile.Idx = Uncleared[uint16](nil, m.Layout, entries+len(parts))
	if m.Vals != nil {
		tile.Vals = Uncleared[Word](nil, m.Layout, entries)
	}
	idx, vals, first := tile.Idx, tile.Vals, uint32(tile.Col)
	for len(parts) > 0 {
		length, lanes := parts[0].length, 1
		if len(parts) >= algebra.Lanes && length < longestBundled && parts[algebra.Lanes-1].length == length {
			lanes = algebra.Lanes
		}
		n := int(length)
		for lane, p := range parts[:lanes] {
			idx[lane] = p.row
			for q, j := range m.Pattern.Idx[p.start:][:n] {
				idx[(q+1)*lanes+lane] = uint16(j - first)
			}
			if vals != nil {
				for q, w := range m.Vals[p.start:][:n] {
					vals[q*lanes+lane] = w
				}
			}
		}
		if parts, idx = parts[lanes:], idx[(n+1)*lanes:]; vals != nil {
			vals = vals[n*lanes:]
		}
		last := len(tile.Bundles) - 1
		if lanes > 1 && last >= 0 && tile.Bundles[last].Length == length { // lone rows come after the groups of their length
			tile.Bundles[last].Groups++
		} else {
			tile.Bundles = append(tile.Bundles, algebra.Bundle{Length: length, Groups: int32(lanes / algebra.Lanes)})
		}
	}
}
