package parts

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A slab is the rows of a result, or the columns, that this rank computes.
type slab struct {
	env       *store.Env
	cuts      cuts
	lo, hi    int
	byColumns bool
}

func newSlab(env *store.Env, c cuts) slab {
	lo, hi := c.of(env.Ranks.Rank)
	return slab{env: env, cuts: c, lo: lo, hi: hi}
}

func (m *Matrix) slab() slab { return newSlab(m.env, m.cuts) }

func (s slab) len() int { return s.hi - s.lo }

// of returns the part of x that lies in s. All ranks must call it together, since a
// leaf with other cuts has to move.
func (s slab) of(x *entrywise.Expr) *entrywise.Expr {
	if x == nil {
		return nil
	}
	entrywise.PartedIn(s.env, x) // no formula may be left for one rank to compute
	rows, cols := x.Dims()
	if s.byColumns {
		cols = s.len()
	} else {
		rows = s.len()
	}
	taken := make(map[*store.Matrix]*store.Matrix)
	return entrywise.Substitute(x, rows, cols, func(m *store.Matrix) *store.Matrix {
		if taken[m] == nil {
			taken[m] = s.part(m)
		}
		return taken[m]
	})
}

// part returns a View of what m has in s, or of all of m if it is broadcast across s.
func (s slab) part(m *store.Matrix) *store.Matrix {
	rows, cols := shape.Run(s.lo, s.len()), shape.Run(0, m.Cols)
	across := m.Rows
	if s.byColumns {
		rows, cols, across = shape.Run(0, m.Rows), rows, m.Cols
	}
	switch p := Of(m); {
	case p != nil && s.byColumns:
		return view(s.env.Transpose(p.transposed().recut(s.cuts).Normal()))
	case p != nil:
		return view(p.recut(s.cuts).Normal())
	case across == 1:
		return m.Apart()
	case m.IsVector():
		return s.stretchOf(view(m)).View(rows.Len, cols.Len)
	}
	return view(shape.Select(s.env, m.Apart(), rows, cols))
}

// stretchOf returns the entries of a vector that lie in s, as a column. A search takes
// this of its mask in every round, so it copies no more than a list.
func (s slab) stretchOf(v *store.Matrix) *store.Matrix {
	l := store.Layout{Rows: s.len(), Cols: 1, Kind: v.Kind, Back: v.Back}
	isWholeWords := s.lo%64 == 0 && (s.hi%64 == 0 || int64(s.hi) == v.Size())
	switch {
	case v.Form == store.Uniform || s.len() == 0:
		return store.NewUniform(l)
	case v.Form == store.Dense:
		return store.NewDense(l, v.Vals[s.lo:s.hi:s.hi])
	case v.Form == store.Bits && isWholeWords:
		return store.NewBits(l, v.Bits[s.lo/64:store.BitWords(s.hi)], v.Iso)
	}
	list := v.AsList()
	var kept entries
	for p, i := range list.Idx {
		if i -= uint32(s.lo); i < uint32(s.len()) {
			if kept.idx = append(kept.idx, i); list.Vals != nil {
				kept.vals = append(kept.vals, list.Vals[p])
			}
		}
	}
	return store.NewList(l, kept.idx, kept.vals, list.Iso, list.Jumbled())
}
