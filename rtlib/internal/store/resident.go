package store

// A Device is a GPU, as one call uses it. Package offload says what it can do.
type Device interface {
	// Close gives back what the call holds there. No Resident matrix may be read afterwards.
	Close()
}

// A Remote is the Formula of a Resident matrix. It has the entries row by row, whatever shape
// a header gives them, so Entry takes a place in that order and 0.
type Remote interface {
	Formula
	// IsBoolean reports whether its entries are known to be the integers 0 and 1.
	IsBoolean() bool
	// Release says that no header will read it again.
	Release()
}

// NewResident returns the matrix whose entries a device holds. It has more than one.
func NewResident(l Layout, r Remote) *Matrix {
	l.Back = 0
	return &Matrix{Layout: l, Form: Resident, Formula: r}
}

// Fetched brings a Resident matrix to the host, and returns m.
func (m *Matrix) Fetched() *Matrix {
	if m.Form == Resident {
		m.mustBeAlive()
		entries := m.Formula.Form()
		if m.shared { // other headers will come for the same entries
			entries = entries.Copy()
		} else {
			m.Formula.(Remote).Release()
		}
		m.Become(entries.Reshape(m.Rows, m.Cols))
	}
	return m
}

// getRemote is Get for a Resident matrix, which is fetched once single entries have cost as much.
func (e *Env) getRemote(m *Matrix, i, j int) Word {
	const roundTrip = 1 << 14 // in entries fetched
	if m.debt += roundTrip; m.debt > m.Size() {
		m.debt = 0
		return e.Get(m.Fetched(), i, j)
	}
	return m.Formula.Entry(i*m.Cols+j, 0)
}
