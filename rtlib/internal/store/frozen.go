package store

import "sync/atomic"

// A Frozen is a matrix that never changes, so that goroutines can share it.
type Frozen struct {
	m     Matrix
	index atomic.Value
}

// Freeze returns m's present value.
func Freeze(m *Matrix) *Frozen {
	if v := m.record(); v != nil {
		return &Frozen{m: v.header}
	}
	return &Frozen{m: *m.Settle().Copy()}
}

// Thaw returns a header for the calling goroutine.
func (f *Frozen) Thaw() *Matrix {
	if f.m.Form == versioned {
		return f.m.version.thaw()
	}
	m := f.m
	return &m
}

// Peek returns the frozen header itself, for Entry, Read and Unlike.
func (f *Frozen) Peek() *Matrix { return &f.m }

// Index is where a matrix of names keeps what finds them.
func (f *Frozen) Index() *atomic.Value { return &f.index }
