package store

// NewDiagonal returns the square matrix whose diagonal has these exceptions, of
// which none is the background. It takes their arrays over.
func NewDiagonal(l Layout, diagonal Line) *Matrix {
	p := &Pattern{Ptr: Uncleared[int](nil, l, int64(l.Rows)+1), Idx: diagonal.Idx, diagonal: len(diagonal.Idx) == l.Rows}
	if p.diagonal {
		for i := range p.Ptr {
			p.Ptr[i] = i
		}
	} else {
		clear(p.Ptr)
		for _, i := range p.Idx {
			p.Ptr[i+1] = 1
		}
		PrefixSums(p.Ptr)
	}
	return NewCompressed(l, p, diagonal.Vals, diagonal.Iso).KnownSymmetric()
}

// OnlyDiagonal returns the diagonal of m as a column, if the rest is
// known to be the background, and otherwise nil.
func (m *Matrix) OnlyDiagonal() *Matrix {
	if m.Form != Compressed || !m.Pattern.diagonal {
		return nil
	}
	l := Layout{m.Rows, 1, m.Kind, m.Iso}
	if m.Vals == nil {
		return NewUniform(l)
	}
	return NewDense(l, m.Vals).Copy()
}
