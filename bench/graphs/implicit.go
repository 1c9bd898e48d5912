package graphs

import "slices"

// An Implicit is a directed graph too large to hold twice: a row is computed whenever it is asked for.
// Its degrees are uneven, its targets favour some vertices, and one vertex in 64 has no edges.
type Implicit struct{ Scale uint }

// Vertices returns the number of vertices.
func (g Implicit) Vertices() int { return 1 << g.Scale }

// Scrambled is a permutation of the vertices.
func (g Implicit) Scrambled(u uint32) uint32 { return u * 2654435761 & (1<<g.Scale - 1) }

// Row returns the distinct neighbours of u, about 32 and in no order, in the array of row.
func (g Implicit) Row(row []uint32, u uint32) []uint32 {
	state := uint64(u) << 16
	next := func() uint64 {
		state++
		h := state * 0x9e3779b97f4a7c15
		h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
		h = (h ^ h>>27) * 0x94d049bb133111eb
		return h ^ h>>31
	}
	row = row[:0]
	if isolated(u) {
		return row
	}
	for draws := next() % 66; draws > 0; draws-- {
		h := next()
		// The product of two uniform numbers is mostly small.
		if v := g.Scrambled(uint32(h >> 32 * (h & (1<<32 - 1)) >> (64 - g.Scale))); v != u && !isolated(v) && !slices.Contains(row, v) {
			row = append(row, v)
		}
	}
	return row
}

func isolated(u uint32) bool { return u%64 == 1 }
