package product

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A filter is the entries of a vector that a mask keeps. The nil filter keeps all.
type filter struct {
	set  []uint64 // the kept entries are the set bits of set ^ flip
	flip uint64
	list []uint32 // the kept entries in any order; nil until asked for, if there is a set
}

// newFilter returns the filter for keep. Unless thorough is set, it gives up
// rather than take a pass over the vector.
func newFilter(env *store.Env, keep *entrywise.Expr, thorough bool) *filter {
	if keep == nil {
		return nil
	}
	m := entrywise.PeekFree(env, keep)
	if m == nil && thorough {
		m = entrywise.Peek(env, keep)
	}
	switch {
	case m == nil || m.Form == store.Dense:
		return nil
	case m.Form == store.Bits || thorough && m.Back == 1:
		return &filter{set: m.AsBits().Bits, flip: -m.Back}
	case m.Back == 0:
		return &filter{list: append(m.Idx[:0:0], m.Idx...)}
	}
	return nil
}

func (f *filter) applies() bool { return f != nil }

func (f *filter) listed() bool { return f != nil && f.set == nil }

// count returns how many of the n entries are kept.
func (f *filter) count(n int) int {
	switch {
	case f == nil:
		return n
	case f.set == nil:
		return len(f.list)
	case f.flip != 0:
		return n - store.CountBits(f.set)
	}
	return store.CountBits(f.set)
}

// rows lists the kept entries.
func (f *filter) rows(env *store.Env, n int) []uint32 {
	if f.list == nil && f.set != nil {
		set := f.set
		if f.flip != 0 {
			set = store.InvertBits(set, n)
		}
		f.list = env.ListBits(set)
	}
	return f.list
}

// bits returns the filter as a set, for a kernel that takes a pass anyway.
func (f *filter) bits(n int) (set []uint64, flip uint64) {
	if f != nil && f.set != nil {
		return f.set, f.flip
	}
	set = make([]uint64, store.BitWords(n))
	if f == nil {
		return set, ^uint64(0)
	}
	store.SetBits(set, f.list)
	return set, 0
}
