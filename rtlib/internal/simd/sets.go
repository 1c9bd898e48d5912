package simd

import "math/bits"

// Pack sets bit i of set to flags[i], which is 0 or 1. It clears the rest of the last word.
func Pack(set, flags []uint64) {
	if Best > Portable {
		whole := len(flags) / 64
		vectorPack(set[:whole], flags)
		set, flags = set[whole:], flags[64*whole:]
	}
	for k := 0; len(flags) > 0; k++ {
		group := flags[:min(64, len(flags))]
		flags = flags[len(group):]
		var packed uint64
		for shift := 0; len(group) > 0; shift += 8 {
			if len(group) < 8 {
				group = append(make([]uint64, 0, 8), group...)[:8]
			}
			w := (*[8]uint64)(group)
			packed |= (w[0] + 2*w[1] + 4*(w[2]+2*w[3]) + 16*(w[4]+2*w[5]+4*(w[6]+2*w[7]))) << (shift & 63)
			group = group[8:]
		}
		set[k] = packed
	}
}

// Count returns how many bits of a set are 1.
func Count(set []uint64) (n int) {
	if Best > Portable { // whatever has AVX2 has POPCNT
		countInFours(set, &n)
		set = set[len(set)&^3:]
	}
	for _, w := range set {
		n += bits.OnesCount64(w)
	}
	return n
}

// TakeLeast merges two arrays, which may be the same, for up to 64 rows. Each entry is the complement of a number,
// or 0 for none. For each wanted row that has one, it sets least to the lesser number. It returns those rows.
func TakeLeast(least []uint64, offers, others []uint32, wanted uint64) (taken uint64) {
	least, others = least[:len(offers)], others[:len(offers)]
	if Best > Portable && len(offers) == 64 {
		vectorTakeLeast(least, offers, others, &wanted)
		return wanted
	}
	for i, offer := range offers {
		if offer = max(offer, others[i]); offer != 0 && wanted>>i&1 != 0 {
			least[i], taken = uint64(^offer), taken|1<<i
		}
	}
	return taken
}
