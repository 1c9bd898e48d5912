package listing

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/spread"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// IsTriangular reports whether all the entries are on one side of the diagonal, or on it.
func IsTriangular(m *Listing) bool {
	var above, below bool
	for _, b := range m.Batches {
		for k, row := range b.Row {
			above, below = above || row < b.Col[k], below || row > b.Col[k]
		}
		if above && below {
			break
		}
	}
	return !spread.Any(m.Ranks, above) || !spread.Any(m.Ranks, below)
}

// FindByMirror returns the first position off the diagonal whose mirror image is
// listed, or is not, as wanted. It is slow, and for files that look wrong.
func FindByMirror(m *Listing, listed bool) (p Position, found bool, err error) {
	n := m.countOwn()
	if err := spread.FirstError(m.Ranks, memory.Check(m.Rows, m.Cols, 8*float64(n))); err != nil {
		return 0, false, err
	}
	all := make([]Position, 0, n)
	for _, b := range m.Batches {
		for k, row := range b.Row {
			all = append(all, At(row, b.Col[k]))
		}
	}
	if m.Ranks != nil {
		all = besideMirrors(m.Ranks, all)
	}
	slices.Sort(all)
	const none = ^Position(0)
	first := none
	for _, p := range all {
		if _, ok := slices.BinarySearch(all, p.Mirror()); ok == listed && p != p.Mirror() {
			first = p
			break
		}
	}
	first = slices.Min(spread.Each(m.Ranks, first))
	return first, first != none, nil
}

// besideMirrors deals the ranks' positions out anew, so that each is on the rank of its mirror image.
func besideMirrors(g *collective.Group, mine []Position) []Position {
	rankOf := func(p Position) int { return int((p.Row() + p.Col()) % uint32(g.Size)) }
	slices.SortFunc(mine, func(a, b Position) int { return rankOf(a) - rankOf(b) })
	counts := make([]int, g.Size)
	for _, p := range mine {
		counts[rankOf(p)]++
	}
	send, receive := make([][]Position, g.Size), make([][]Position, g.Size)
	for r, coming := range collective.Swap(g, counts) {
		send[r], mine, receive[r] = mine[:counts[r]], mine[counts[r]:], make([]Position, coming)
	}
	collective.AllToAll(g, send, receive)
	return slices.Concat(receive...)
}
