package product

import (
	"math/bits"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/simd"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A search of a road map has thousands of small rounds over short rows, and each array
// as long as the vector costs it a cache miss for each vertex. So such a round lists
// its edges as arcs, and all that follows is plain loops over a list that is in the cache.

// An arc is a word with a column in its high half, and in its low half the row that leads there.
type arc = word

func head(a arc) uint32 { return uint32(a >> 32) }

// isNarrow reports whether a logical push of those rows is best done by lowestArcs.
func (v *matVec) isNarrow(b band) bool {
	return b.isShort() && b.entries <= v.length()/stress.Threshold(8, 1)
}

// lowestArcs returns, for each wanted column that some rows have, the arc from the lowest of them.
// They are in scratch memory, in no order.
func (v *matVec) lowestArcs(p *store.Pattern, b band, wanted *filter) []arc {
	s := v.env.Scratch(0)
	v.env.Poll()
	simd.FetchRows(p.Idx, nil, b.ptr, b.rows)
	arcs := fanOut(s.Blocks.Get(b.entries+4), b.ptr, p.Idx, b.rows)
	if wanted.applies() {
		set, flip := wanted.bits(v.length())
		arcs = wantedArcs(arcs, set, flip)
	}
	// Each pass finds the lowest column in each slot of a hash table, which is most of them.
	lowest, count := s.Words.Get(len(arcs)+1), 0
	for multiplier := uint32(0x9e3779b1); len(arcs) > 0; multiplier *= 0x85ebca6b {
		table := s.Table.Get(stress.Threshold(2, 1) << bits.Len(uint(len(arcs)-1)))
		found, left := hashPass(lowest[count:], arcs, table, multiplier)
		count, arcs = count+found, arcs[:left]
	}
	return lowest[:count]
}

// fanOut lists the entries of some rows end to end. arcs has room for four more than there are.
func fanOut(arcs []arc, ptr []int, idx, rows []uint32) []arc {
	n := 0
	for _, i := range rows {
		p, end := ptr[i], ptr[i+1]
		next, row := n+end-p, arc(i)
		for p+4 <= len(idx) {
			to, from := (*[4]arc)(arcs[n:n+4]), (*[4]uint32)(idx[p:p+4])
			to[0], to[1], to[2], to[3] = arc(from[0])<<32|row, arc(from[1])<<32|row, arc(from[2])<<32|row, arc(from[3])<<32|row
			if p, n = p+4, n+4; p >= end {
				break
			}
		}
		for ; p < end; p, n = p+1, n+1 { // the matrix's last few
			arcs[n] = arc(idx[p])<<32 | row
		}
		n = next
	}
	return arcs[:n]
}

// wantedArcs drops the arcs whose column is not in set ^ flip. Inlined, this loop and those
// below would lose their registers to the caller.
//
//go:noinline
func wantedArcs(arcs []arc, set []uint64, flip uint64) []arc {
	n := 0
	for _, a := range arcs {
		arcs[n] = a
		n += int((set[head(a)>>6] ^ flip) >> (head(a) & 63) & 1)
	}
	return arcs[:n]
}

// hashPass copies to lowest the lowest arc in each slot of table, whose length is a power
// of two. It leaves at the front of arcs those that lost their slot to another column.
//
//go:noinline
func hashPass(lowest, arcs []arc, table []word, multiplier uint32) (found, left int) {
	slot := func(a arc) uint64 { return uint64(head(a)*multiplier) * uint64(len(table)) >> 32 }
	clear(table)
	for _, a := range arcs {
		table[slot(a)] = max(table[slot(a)], ^a) // so that an empty slot is 0
	}
	for _, a := range arcs {
		difference := a ^ ^table[slot(a)]
		lowest[found], arcs[left] = a, a
		found += int(algebra.Bit(difference == 0))
		left += int(algebra.Bit(head(difference) != 0))
	}
	return found, left
}

func (v *matVec) heads(arcs []arc) []uint32 {
	cols := store.Uncleared[uint32](v.env, v.layout, len(arcs))
	for k, a := range arcs {
		cols[k] = head(a)
	}
	return cols
}

func (v *matVec) tails(arcs []arc) []word {
	rows := store.Uncleared[word](v.env, v.layout, len(arcs))
	for k, a := range arcs {
		rows[k] = word(uint32(a))
	}
	return rows
}
