package store

// A Formula stands for the entries of a Deferred matrix. Package planner has those,
// and may do better than form them for a use that it knows. So may package parts, with
// those of Parted matrices.
type Formula interface {
	// Form returns the matrix. Later calls cost nothing.
	Form() *Matrix
	// Entry returns one entry, by forming the matrix only if that has come to pay.
	Entry(i, j int) Word
}

// NewDeferred returns the matrix that f stands for.
func NewDeferred(l Layout, f Formula) *Matrix {
	l.Back = 0
	return &Matrix{Layout: l, Form: Deferred, Formula: f}
}

// NewAwaited returns a header that f.Form will give its entries. It may not be copied until then.
func NewAwaited(l Layout, f Formula) *Matrix {
	l.Back = 0
	return &Matrix{Layout: l, Form: Awaited, Formula: f}
}

// Fulfil makes m, which is Awaited or about to be overwritten, go on where n has left off. n is not used again.
func (m *Matrix) Fulfil(n *Matrix) { *m = *n.MustOwn() }

// Formed replaces a Deferred, Parted or Resident matrix by all its entries, and returns m.
func (m *Matrix) Formed() *Matrix {
	if m.Formula != nil {
		m.form()
	}
	return m
}

func (m *Matrix) form() {
	if m.Computed().Form == Parted {
		m.Become(m.Formula.Form())
	}
}

// Computed is Formed for a caller that can use a Parted matrix.
func (m *Matrix) Computed() *Matrix {
	if m.Form == Awaited {
		m.Formula.Form()
	}
	if m.Form == Deferred {
		n := m.Formula.Form()
		if m.shared { // other headers will come for the same entries
			n = n.Copy()
		}
		m.Become(n)
	}
	return m.Fetched()
}

// Fits reports whether so many bytes are within the limits of the process and of the call, whatever is in use now.
func (e *Env) Fits(bytes float64) bool {
	return bytes < float64(e.Limit())
}
