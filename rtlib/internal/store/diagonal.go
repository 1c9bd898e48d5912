package store

// NewDiagonal returns the square matrix whose diagonal has these exceptions, of
// which none is the background. It takes their arrays over.
func NewDiagonal(l Layout, diagonal Line) *Matrix {
	p := &Pattern{Ptr: Uncleared[int](nil, l, int64(l.Rows)+1), Idx: diagonal.Idx, diagonal: len(diagonal.Idx) == l.Rows}
	row := 0
	for k, i := range p.Idx {
		for ; row <= int(i); row++ {
			p.Ptr[row] = k
		}
	}
	for ; row <= l.Rows; row++ {
		p.Ptr[row] = len(p.Idx)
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
