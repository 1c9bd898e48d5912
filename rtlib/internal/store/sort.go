package store

import (
	"math/bits"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// SortIndices sorts indices that are all below limit.
func (s *Scratch) SortIndices(indices []uint32, limit int) {
	if !slices.IsSorted(indices) {
		copy(indices, radixSort(indices, s.Keys.Get(len(indices)), 0, bits.Len(uint(limit-1))))
	}
}

// SortEntries sorts indices below limit, and their values along with them.
// Equal indices keep their order. vals may be nil.
func (s *Scratch) SortEntries(indices []uint32, vals []Word, limit int) {
	if vals == nil {
		s.SortIndices(indices, limit)
		return
	}
	if slices.IsSorted(indices) {
		return
	}
	n := len(indices)
	both := s.Blocks.Get(2 * n)
	keys, spare := both[:n], both[n:]
	for p, i := range indices {
		keys[p] = uint64(i)<<32 | uint64(p)
	}
	if sorted := radixSort(keys, spare, 32, bits.Len(uint(limit-1))); &sorted[0] != &keys[0] {
		keys, spare = spare, keys
	}
	copy(spare, vals)
	for p, key := range keys {
		indices[p], vals[p] = uint32(key>>32), spare[uint32(key)]
	}
}

// radixSort sorts keys by their width bits from bit low upward, and returns keys or spare,
// whichever they end up in. Comparison sorts lose to it from a few dozen keys on, for their mispredicted branches.
func radixSort[K uint32 | uint64](keys, spare []K, low, width int) []K {
	if len(keys) <= stress.Threshold(32, 3) {
		insertionSort(keys)
		return keys
	}
	widest := min(11, 1+bits.Len(uint(len(keys))))
	passes := max(1, (width+widest-1)/widest)
	digit := (width + passes - 1) / passes
	mask := K(1)<<digit - 1
	from, to := keys, spare
	var table [1 << 11]uint32
	for pass := range passes {
		shift := uint(low+pass*digit) & 63
		clear(table[:1<<digit])
		for _, k := range from {
			table[k>>shift&mask&2047]++
		}
		var start uint32
		for d, count := range table[:1<<digit] {
			table[d] = start
			start += count
		}
		for _, k := range from {
			d := k >> shift & mask & 2047
			to[table[d]] = k
			table[d]++
		}
		from, to = to, from
	}
	return from
}

func insertionSort[K uint32 | uint64](keys []K) {
	for i := 1; i < len(keys); i++ {
		k, j := keys[i], i
		for ; j > 0 && keys[j-1] > k; j-- {
			keys[j] = keys[j-1]
		}
		keys[j] = k
	}
}
