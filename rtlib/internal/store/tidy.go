package store

import (
	"maps"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
)

// Tidy forms a Deferred matrix, gathers a Parted one, ends a Draft, merges pending writes and packs Flags,
// and returns m. A List may still be jumbled.
func (m *Matrix) Tidy() *Matrix {
	m.mustBeAlive()
	if m.Formed().pending != nil {
		m.mergePending()
	}
	if m.Form == Draft {
		m.mergeDraft()
	}
	if flags := m.Gates.Flags; flags != nil {
		m.Bits, m.shared, m.Gates.Flags = PackFlags(flags[:cap(flags)]), false, nil
	}
	if m.touches != 0 { // workers may call it on a tidy matrix
		m.touches = 0
	}
	return m
}

func (m *Matrix) mergePending() {
	if m.jumbled {
		m.sort(new(Scratch))
	}
	places, rest := slices.Sorted(maps.Keys(m.pending)), m.Line(0)
	total := len(rest.Idx) + len(places)
	idx, vals, n := Uncleared[uint32](nil, m.Layout, total), Uncleared[Word](nil, m.Layout, total), 0
	for _, place := range places {
		before, replaced := search(rest.Idx, place)
		rest.Slice(0, before).copyTo(idx, vals, n)
		rest = rest.Slice(before+int(algebra.Bit(replaced)), len(rest.Idx))
		n += before
		idx[n], vals[n] = place, m.pending[place]
		n++
	}
	rest.copyTo(idx, vals, n)
	n += len(rest.Idx)
	m.debt += int64(total)
	m.Become(NewList(m.Layout, idx[:n], vals[:n], 0, false))
}
