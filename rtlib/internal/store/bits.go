package store

import "math/bits"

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

// PackBits sets bit i of set to the lowest bit of words[i].
func PackBits(set []uint64, words []Word) {
	for k := 0; len(words) > 0; k++ {
		group := words[:min(64, len(words))]
		var packed uint64
		for i := len(group) - 1; i >= 0; i-- {
			packed = packed<<1 | group[i]&1
		}
		set[k], words = packed, words[len(group):]
	}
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
