package parts

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/collective"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A report is what a rank tells the others of its piece of a result.
type report struct {
	size      int64 // 0 if the rank has no rows, and then the rest means nothing
	cols      int
	stored    int
	back, iso word
	kind      algebra.Kind

	dense, alike, jumbled  bool
	samePlaces, sameValues bool // as the block of the operand that the result may be a guise of
}

func reportOn(piece *store.Matrix, source *Matrix) report {
	if piece == nil {
		return report{}
	}
	r := report{size: piece.Tidy().Size(), cols: piece.Cols, stored: piece.Stored(), back: piece.Back, kind: piece.Kind}
	r.iso, r.alike = piece.Alike()
	r.dense, r.jumbled = piece.Form == store.Dense, piece.Jumbled()
	if source != nil && !r.dense {
		block := source.block
		bothEmpty := r.stored == 0 && block.Stored() == 0
		sameArray := len(piece.Vals) > 0 && len(block.Vals) > 0 && &piece.Vals[0] == &block.Vals[0]
		r.samePlaces = bothEmpty || piece.Pattern == block.Pattern
		r.sameValues = r.samePlaces && (bothEmpty || sameArray)
	}
	return r
}

// A summary is what the reports add up to. Its flags hold of every piece, but for jumbled.
type summary struct {
	report
	starts     []int // the number of exceptions before each rank's, and last of all
	mixedKinds bool
	conforming int64 // the entries of the pieces that are sparse over back
}

func summarise(reports []report) summary {
	all := summary{report: report{alike: true, samePlaces: true, sameValues: true}, starts: []int{0}}
	// Kernels choose a piece's form from its entries alone, so the largest sparse one sets the background.
	largest := int64(0)
	for _, r := range reports {
		if !r.dense && r.size > largest {
			largest, all.back = r.size, r.back
		}
	}
	for _, r := range reports {
		if all.starts = append(all.starts, all.stored+r.stored); r.size == 0 {
			continue
		}
		all.mixedKinds = all.mixedKinds || all.size > 0 && r.kind != all.kind
		if r.stored > 0 {
			all.alike = all.alike && r.alike && (all.stored == 0 || r.iso == all.iso)
			all.iso = r.iso
		}
		if !r.dense && algebra.Same(r.kind, r.back, all.back) {
			all.conforming += r.size
		}
		all.size, all.stored, all.cols, all.kind = all.size+r.size, all.stored+r.stored, r.cols, all.kind|r.kind
		all.jumbled = all.jumbled || r.jumbled
		all.samePlaces, all.sameValues = all.samePlaces && r.samePlaces, all.sameValues && r.sameValues
	}
	return all
}

// compute runs a kernel on every rank that has rows in s, and returns the matrix that
// their pieces make, one under another. It may be a guise of source, if that is not nil.
func (s slab) compute(source *Matrix, kernel func() *store.Matrix) *store.Matrix {
	var piece *store.Matrix
	all := summarise(each(s.env, func() report {
		if s.len() > 0 {
			piece = kernel()
		}
		return reportOn(piece, source)
	}))
	l := store.Layout{Rows: s.cuts[len(s.cuts)-1], Cols: all.cols, Kind: all.kind, Back: all.back}
	if s.len() == 0 {
		piece = store.NewRows(store.Layout{Cols: l.Cols, Kind: l.Kind, Back: l.Back}, &store.Pattern{Ptr: []int{0}}, nil, 0)
	}
	switch isSparse := all.conforming == all.size; {
	case all.mixedKinds: // a declared semiring has needed floats on some ranks
		return s.compute(nil, func() *store.Matrix { return s.env.AsKind(piece, l.Kind) })
	case isSparse && all.stored == 0:
		return store.NewUniform(l)
	case isSparse && l.Cols == 1:
		return s.joinSparse(l, piece, all)
	case l.IsVector() || all.conforming < all.size/2+1:
		return s.joinDense(l, piece)
	case !isSparse:
		return s.compute(nil, func() *store.Matrix { return s.env.AsRows(piece, l.Back) })
	}
	m := newMatrix(s.env, l, s.cuts, s.env.AsRows(piece, l.Back).Copy(), all)
	if !isLarge(l, all.stored) {
		return m.gather()
	}
	if source != nil && all.samePlaces {
		if m.places = source.places; all.sameValues {
			m.values = source.values
		}
	}
	return m.header()
}

func (s slab) joinDense(l store.Layout, piece *store.Matrix) *store.Matrix {
	var out *store.Matrix
	if l.IsVector() {
		out = s.env.Alloc(l)
	} else {
		s.allocateWhole(l, func() { out = s.env.Alloc(l) })
	}
	if s.len() > 0 {
		mine := out.Vals[s.lo*l.Cols : s.hi*l.Cols]
		if piece.Form == store.List { // spare it the sort
			piece = s.env.AsDense(piece)
		}
		piece.Read(mine, 0)
		s.env.Recycle(piece)
	}
	collective.Complete(s.env.Ranks, out.Vals, s.cuts.scaled(l.Cols))
	return out
}

// joinSparse sends a column in the form that it is best kept in, which is also the shortest.
func (s slab) joinSparse(l store.Layout, piece *store.Matrix, all summary) *store.Matrix {
	const bitsPerIndex = 32
	switch {
	case all.alike && all.stored > l.Rows/bitsPerIndex:
		return s.joinBits(l, piece, all.iso)
	case !all.alike && !store.SuitsList(all.stored, l.Rows):
		return s.joinDense(l, piece)
	}
	g, joined := s.env.Ranks, entries{idx: store.Uncleared[uint32](s.env, l, all.stored)}
	if !all.alike {
		joined.vals = store.Uncleared[word](s.env, l, all.stored)
	}
	if mine := joined.slice(all.starts[g.Rank], all.starts[g.Rank+1]); len(mine.idx) > 0 {
		list := piece.AsList()
		for p, i := range list.Idx {
			if mine.idx[p] = i + uint32(s.lo); mine.vals != nil {
				mine.vals[p] = list.Value(p)
			}
		}
	}
	joined.complete(g, all.starts)
	return store.NewList(l, joined.idx, joined.vals, all.iso, all.jumbled)
}

// complete fills in the other ranks' entries.
func (e entries) complete(g *collective.Group, starts []int) {
	if collective.Complete(g, e.idx, starts); e.vals != nil {
		collective.Complete(g, e.vals, starts)
	}
}

func (s slab) joinBits(l store.Layout, piece *store.Matrix, iso word) *store.Matrix {
	g, starts := s.env.Ranks, []int{0}
	for r := range g.Size {
		starts = append(starts, starts[r]+store.BitWords(s.cuts[r+1]-s.cuts[r]))
	}
	words := store.Make[uint64](s.env, l, starts[g.Size])
	if s.len() > 0 {
		copy(words[starts[g.Rank]:], piece.AsBits().Bits)
	}
	collective.Complete(g, words, starts)

	// A cut inside a word leaves a gap, which this closes. Its last word is a spare.
	set := store.Make[uint64](s.env, l, store.BitWords(l.Rows)+1)
	for r := range g.Size {
		into, shift := set[s.cuts[r]/64:], uint(s.cuts[r]%64)
		for k, w := range words[starts[r]:starts[r+1]] {
			into[k] |= w << shift
			into[k+1] |= w >> (64 - shift)
		}
	}
	return store.NewBits(l, set[:len(set)-1], iso)
}
