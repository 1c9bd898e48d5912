package store

import (
	"maps"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
)

// Tidy forms a Deferred matrix, merges pending writes and packs Flags, and returns m.
// A List may still be jumbled.
func (m *Matrix) Tidy() *Matrix {
	m.mustBeAlive()
	if m.Formed().pending != nil {
		m.mergePending()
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
	pending := m.pending
	m.pending = nil
	defer func() { // a result that does not fit must not lose the writes
		if pending != nil {
			m.pending = pending
		}
	}()
	places := slices.Sorted(maps.Keys(pending))
	m.Settle()
	total := m.Stored() + len(places)
	idx, vals := Make[uint32](nil, m.Layout, total)[:0], Make[Word](nil, m.Layout, total)[:0]
	var ptr []int
	if !m.IsVector() {
		ptr = Make[int](nil, m.Layout, int64(m.Rows)+1)
	}
	add := func(place int64, w Word) {
		if algebra.Same(m.Kind, w, m.Back) {
			return
		}
		if ptr != nil {
			ptr[place/int64(m.Cols)+1]++
			place %= int64(m.Cols)
		}
		idx, vals = append(idx, uint32(place)), append(vals, w)
	}
	for c := range m.Unlike(m.Back) {
		place := int64(c.Row)*int64(m.Cols) + int64(c.Col)
		for ; len(places) > 0 && places[0] < place; places = places[1:] {
			add(places[0], pending[places[0]])
		}
		if len(places) == 0 || places[0] != place {
			add(place, c.Value)
		}
	}
	for _, place := range places {
		add(place, pending[place])
	}
	m.debt += int64(total + len(ptr))
	if ptr == nil {
		m.Become(NewList(m.Layout, idx, vals, 0, false))
	} else {
		m.Become(NewCompressed(m.Layout, &Pattern{Ptr: PrefixSums(ptr), Idx: idx}, vals, 0))
	}
	pending = nil
}
