package store

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/simd"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// BitWords returns how many words hold n bits.
func BitWords(n int) int { return int((uint(n) + 63) / 64) }

// BitAt returns bit i, as 0 or 1.
func BitAt(set []uint64, i uint32) uint64 { return set[i>>6] >> (i & 63) & 1 }

// SetBits sets the listed bits.
func SetBits(set []uint64, indices []uint32) {
	for _, i := range indices {
		set[i>>6] |= 1 << (i & 63)
	}
}

// CountBits returns how many bits are set.
func CountBits(set []uint64) int { return simd.Count(set) }

// CountFlags returns the sum of words that are 0 or 1.
func CountFlags(flags []Word) (n int) {
	var set [8]uint64
	for part := range slices.Chunk(flags, 64*len(set)) {
		simd.Pack(set[:], part)
		n += CountBits(set[:BitWords(len(part))])
	}
	return n
}

// ListBits returns the indices of the set bits, in rising order. e may be nil, for one thread and no call's memory.
func (e *Env) ListBits(set []uint64) []uint32 {
	length := work.Chunk() / 64
	if e == nil || len(set) < 2*length {
		indices := Uncleared[uint32](e, Layout{Rows: 64 * len(set), Cols: 1}, CountBits(set))
		ListBitsIn(indices, set, 0)
		return indices
	}
	starts := make([]int, (len(set)+length-1)/length+1)
	for c := range starts[1:] {
		starts[c+1] = starts[c] + CountBits(set[c*length:min(len(set), (c+1)*length)])
	}
	indices, team := Uncleared[uint32](e, Layout{Rows: 64 * len(set), Cols: 1}, starts[len(starts)-1]), e.Team
	if len(indices) < work.Chunk()/2 {
		team = work.Alone(team)
	}
	team.Ranges(len(set), length, func(_, lo, hi int) {
		ListBitsIn(indices[starts[lo/length]:starts[lo/length+1]], set[lo:hi], uint32(lo)<<6)
	})
	return indices
}

// ListBitsIn fills indices, which has just the room, with those of the set bits, counted from first.
func ListBitsIn(indices []uint32, set []uint64, first uint32) {
	// Neither which words have bits nor how many can be predicted. So the words that
	// have any are listed without a branch, and then each gives four indices at a time.
	// Those too many are overwritten.
	var occupied [256]uint8
	n := 0
	for part := range slices.Chunk(set, len(occupied)) {
		count := 0
		for k, w := range part {
			occupied[uint8(count)] = uint8(k)
			count += int(algebra.Bit(w != 0))
		}
		for _, k := range occupied[:count] {
			w, base := part[k], first+uint32(k)<<6
			for end := n + bits.OnesCount64(w); w != 0 && n+4 <= len(indices); n = min(n+4, end) {
				four := (*[4]uint32)(indices[n : n+4])
				four[0], w = base+uint32(bits.TrailingZeros64(w)), w&(w-1)
				four[1], w = base+uint32(bits.TrailingZeros64(w)), w&(w-1)
				four[2], w = base+uint32(bits.TrailingZeros64(w)), w&(w-1)
				four[3], w = base+uint32(bits.TrailingZeros64(w)), w&(w-1)
			}
			for ; w != 0; w, n = w&(w-1), n+1 {
				indices[n] = base + uint32(bits.TrailingZeros64(w))
			}
		}
		first += uint32(len(part)) << 6
	}
}

// spellBits sets dst[p] to iso if bit first+p is set, and otherwise to back.
func spellBits(dst []Word, set []uint64, first uint32, back, iso Word) {
	change := back ^ iso
	if first%64 == 0 && len(dst) >= 4*64 { // enough to pay for spelling each four bits once
		var fours [16][4]Word
		for k := range 16 * 4 {
			fours[k/4][k%4] = back ^ change&-Word(k/4>>(k%4)&1)
		}
		for ; len(dst) >= 64; dst, first = dst[64:], first+64 {
			group, w := (*[64]Word)(dst), set[first/64]
			for p := 0; p <= 64-4; p, w = p+4, w>>4 {
				*(*[4]Word)(group[p:]) = fours[w&15]
			}
		}
	}
	for p := range dst {
		dst[p] = back ^ change&-BitAt(set, first+uint32(p))
	}
}

// UnpackBits sets a byte for each set bit; flags are all 0 beforehand.
func UnpackBits(flags []uint8, set []uint64) {
	for k, w := range set {
		for ; w != 0; w &= w - 1 {
			flags[k<<6+bits.TrailingZeros64(w)] = 1
		}
	}
}

// PackFlags is the inverse of UnpackBits, for a multiple of 64 flags.
func PackFlags(flags []uint8) []uint64 {
	set := make([]uint64, len(flags)/64)
	for k := range len(flags) / 8 {
		// The product gathers the lowest bit of each byte in its top byte.
		set[k/8] |= binary.LittleEndian.Uint64(flags[8*k:]) * 0x0102040810204080 >> 56 << (k % 8 * 8)
	}
	return set
}

// InvertBits returns the complement of a set of n bits.
func InvertBits(set []uint64, n int) []uint64 {
	inverse := make([]uint64, len(set))
	for k, w := range set {
		inverse[k] = ^w
	}
	if n%64 != 0 {
		inverse[len(set)-1] &= 1<<(n%64) - 1
	}
	return inverse
}
