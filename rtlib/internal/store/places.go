package store

// Places are where a matrix of some shape is to be read or written: at the
// exceptions of Pattern or, if Turned is set, at their mirror images.
type Places struct {
	*Pattern
	Turned bool
}

// Leader returns the compressed rows that hold m, which has exceptions and is not
// a vector, and the places of those exceptions in m.
func (m *Matrix) Leader() (*Matrix, Places) {
	if m.IsTurned() {
		mirror := m.draft.mirror.Tidy()
		return mirror, Places{mirror.Pattern, true}
	}
	m.Tidy()
	return m, Places{m.Pattern, false}
}

// each calls do for each row of the pattern that has exceptions, which are numbered lo up to hi.
func (at Places) each(do func(i, lo, hi int)) {
	for i := range len(at.Ptr) - 1 {
		if lo, hi := at.Ptr[i], at.Ptr[i+1]; lo < hi {
			do(i, lo, hi)
		}
	}
}

// ReadAt sets dst to the entries of m at those places, in the order of their
// pattern. A dimension of 1 is broadcast. A Draft is not tidied.
func (e *Env) ReadAt(m *Matrix, at Places, dst []Word) {
	if m.IsTurned() {
		m, at.Turned = m.draft.mirror, !at.Turned
	}
	if m.Form != Draft {
		e.Settle(m)
	}
	switch {
	case m.Form == Compressed && m.Pattern == at.Pattern && !at.Turned:
		Line{Idx: at.Idx, Vals: m.Vals, Iso: m.Iso}.copyValues(dst)
	case m.IsVector() && (m.Rows == 1) != at.Turned: // it runs along the pattern's rows
		m.Gather(dst, at.Idx)
	case m.IsVector():
		at.each(func(i, lo, hi int) { Fill(dst[lo:hi], m.Entry(min(i, m.Rows-1), min(i, m.Cols-1))) })
	case m.Form == Dense:
		outer, inner := at.strides(m)
		at.each(func(i, lo, hi int) {
			for p, j := range at.Idx[lo:hi] {
				dst[lo+p] = m.Vals[i*outer+int(j)*inner]
			}
		})
	case at.Turned:
		at.each(func(j, lo, hi int) {
			for p, i := range at.Idx[lo:hi] {
				dst[lo+p] = e.lookUp(m, int(i), j)
			}
		})
	default:
		at.each(func(i, lo, hi int) { e.readInRow(m, i, at.Idx[lo:hi], dst[lo:hi]) })
	}
}

// strides returns how far apart a Dense matrix keeps the pattern's rows, and its columns.
func (at Places) strides(m *Matrix) (outer, inner int) {
	if at.Turned {
		return 1, m.Cols
	}
	return m.Cols, 1
}

func (e *Env) readInRow(m *Matrix, i int, cols []uint32, dst []Word) {
	if m.Form != Draft {
		m.Line(i).Lookup(dst, cols)
		return
	}
	switch r := m.draft.find(i); {
	case r == nil:
		m.draft.base.Line(i).Lookup(dst, cols)
	case r.wide == nil:
		r.Lookup(dst, cols)
	case r.wide.Form == Dense || r.wide.Form == Bits:
		r.wide.Gather(dst, cols)
	default:
		for p, j := range cols {
			dst[p] = e.Get(r.wide, 0, int(j))
		}
	}
}

// WriteAt is the inverse of ReadAt, for a matrix that is not a vector. The busy
// rows of a sparse one take whatever forms suit them. If its exceptions are alike
// that is bits, so only then is the whole never worth making Dense.
func (e *Env) WriteAt(m *Matrix, at Places, vals []Word) {
	if _, alike := m.MustOwn().Alike(); !alike && m.Form != Dense {
		e.charge(m, readCost*int64(len(vals)))
	}
	if m.Form == Dense {
		e.Prepare(m, 0, 0, false)
		outer, inner := at.strides(m)
		at.each(func(i, lo, hi int) {
			for p, j := range at.Idx[lo:hi] {
				m.Vals[i*outer+int(j)*inner] = vals[lo+p]
			}
		})
		return
	}
	if at.Turned && m.Form != Draft && m.IsTall() {
		m.Become(turned(e.Transpose(m)))
	}
	if m.IsTurned() {
		m, at.Turned = m.draft.mirror, !at.Turned
	}
	at.each(func(i, lo, hi int) {
		if e.Poll(); !at.Turned {
			e.write(m, i, at.Idx[lo:hi], vals[lo:hi])
			return
		}
		for p := lo; p < hi; p++ {
			e.write(m, int(at.Idx[p]), []uint32{uint32(i)}, vals[p:p+1])
		}
	})
}
