package store

import (
	"encoding/binary"
	"math/bits"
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

func clearBits(set []uint64, indices []uint32) {
	for _, i := range indices {
		set[i>>6] &^= 1 << (i & 63)
	}
}

// CountBits returns how many bits are set.
func CountBits(set []uint64) (n int) {
	for _, w := range set {
		n += bits.OnesCount64(w)
	}
	return n
}

// ListBits appends the indices of the set bits, in rising order.
func ListBits(indices []uint32, set []uint64) []uint32 {
	for k, w := range set {
		for ; w != 0; w &= w - 1 {
			indices = append(indices, uint32(k<<6+bits.TrailingZeros64(w)))
		}
	}
	return indices
}

// PackBits sets bit i of set to words[i], which is 0 or 1.
func PackBits(set []uint64, words []Word) {
	for k := 0; len(words) > 0; k++ {
		group := words[:min(64, len(words))]
		words = words[len(group):]
		var packed uint64
		for shift := 0; len(group) > 0; shift += 8 {
			if len(group) < 8 {
				group = append(make([]Word, 0, 8), group...)[:8]
			}
			w := (*[8]Word)(group)
			packed |= (w[0] + 2*w[1] + 4*(w[2]+2*w[3]) + 16*(w[4]+2*w[5]+4*(w[6]+2*w[7]))) << (shift & 63)
			group = group[8:]
		}
		set[k] = packed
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
