package product

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// reach is push in the logical semiring, where there is nothing to add up: it
// lists each wanted column the first time that it sees it.
func (v *matVec) reach(a *store.Matrix, rows []uint32, bands int, wanted *filter) *store.Matrix {
	n, p := v.length(), a.Pattern
	seen, found := v.env.Scratch(0).TakeMarks(n), make([][]uint32, bands)
	set, flip := seen, ^uint64(0)
	if wanted.applies() {
		set, flip = wanted.bits(n)
	}
	v.eachBand(p, rows, bands, func(k int, b band) {
		list, count := b.Indices.Get(min(n, b.entries)+1), 0
		v.eachBatch(a, b, func(lo, hi int) { count = reachRows(list, count, b.ptr, p.Idx, b.rows[lo:hi], seen, set, flip) })
		found[k] = slices.Clone(list[:min(count, n/32+1)]) // a longer list is not wanted
	})
	list := joined(found)
	if len(list) > n/32 {
		return store.NewBits(v.over(0), seen, 1)
	}
	for _, j := range list {
		seen[j>>6] = 0
	}
	v.env.Scratch(0).PutMarks(seen)
	return store.NewList(v.over(0), list, nil, 1, true)
}

func reachRows(found []uint32, count int, ptr []int, idx, rows []uint32, seen, set []uint64, flip uint64) int {
	set = set[:len(seen)]
	for _, i := range rows {
		for _, j := range idx[ptr[i]:ptr[i+1]] {
			k := j >> 6
			fresh := (set[k] ^ flip) &^ seen[k] & (1 << (j & 63))
			seen[k] |= fresh
			found[count] = j
			count += int(algebra.Bit(fresh != 0))
		}
	}
	return count
}

// flood is reach for more entries than there are columns, when a list is of no use.
// Each worker marks a set of its own, so they can share the rows however short those are.
func (v *matVec) flood(a *store.Matrix, rows []uint32, pushes int, wanted *filter) *store.Matrix {
	n, p := v.length(), a.Pattern
	sets := make([][]uint64, v.env.Size())
	perChunk := 1 + int(int64(len(rows))*int64(work.Chunk())/int64(pushes))
	v.env.Ranges(len(rows), min(perChunk, prefetchRows), func(worker, lo, hi int) {
		if sets[worker] == nil {
			sets[worker] = store.Make[uint64](v.env, v.layout, store.BitWords(n))
		}
		store.WarmRows(p.Idx, p.Ptr, rows[lo:hi])
		for _, i := range rows[lo:hi] {
			store.SetBits(sets[worker], p.Row(int(i)))
		}
	})
	sets = slices.DeleteFunc(sets, func(set []uint64) bool { return set == nil })
	kept, flip := wanted.bits(n)
	found := sets[0]
	v.env.Ranges(len(found), work.ScatteredChunk(), func(_, lo, hi int) {
		for k := lo; k < hi; k++ {
			for _, set := range sets[1:] {
				found[k] |= set[k]
			}
			found[k] &= kept[k] ^ flip
		}
	})
	return v.asVector(found)
}
