package product

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// reach is push in the logical semiring, where there is nothing to add up: it
// lists each wanted column the first time that it sees it.
func (v *matVec) reach(p *store.Pattern, rows []uint32, pushes int, wanted *filter) *store.Matrix {
	n, bands := v.length(), bandCount(v.env.Size(), len(rows), pushes)
	// A pass over a set is cheap, so one that lets threads share the work pays well before that.
	if worthSharing := pushes > max(n/32, work.Chunk()/4); v.floods(pushes) || worthSharing {
		return v.flood(p, rows, pushes, wanted)
	}
	if b := v.bandOf(p, rows); v.isNarrow(b) {
		return v.env.Fit(store.NewList(v.over(0), v.heads(v.lowestArcs(p, b, wanted)), nil, 1, true))
	}
	seen, found := v.env.Scratch(0).TakeMarks(n), make([][]uint32, bands)
	set, flip := seen, ^uint64(0)
	if wanted.applies() {
		set, flip = wanted.bits(n)
	}
	v.eachBand(p, rows, bands, func(k int, b band, s *store.Scratch) {
		list, count := s.Indices.Get(min(n, b.entries)+1), 0
		b.inRuns(v.env, p.Idx, nil, func(lo, hi int) { count = reachRows(list, count, b.ptr, p.Idx, b.rows[lo:hi], seen, set, flip) })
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

// flood is reach for so many entries that a list is of no use.
// Each worker marks a set of its own, so they can share the rows however short those are.
func (v *matVec) flood(p *store.Pattern, rows []uint32, pushes int, wanted *filter) *store.Matrix {
	n, all := v.length(), v.bandOf(p, rows)
	sets := make([][]uint64, v.env.Size())
	v.env.Ranges(len(rows), all.rowsFor(min(work.Chunk()/2, pushes/8)), func(worker, first, end int) {
		if sets[worker] == nil {
			sets[worker] = store.Make[uint64](v.env, v.layout, store.BitWords(n))
		}
		some := all.part(first, end)
		some.inRuns(v.env, p.Idx, nil, func(lo, hi int) {
			for _, i := range some.rows[lo:hi] {
				store.SetBits(sets[worker], p.Row(int(i)))
			}
		})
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
