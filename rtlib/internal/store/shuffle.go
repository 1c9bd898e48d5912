package store

import "math/rand/v2"

// Shuffle gives m a random form, over a random background, for stress.Shuffle.
// A matrix that has exceptions keeps some unless it is a fresh result, since
// an expression that is waiting for it may have seen that it is not Uniform.
func (e *Env) Shuffle(m *Matrix, fresh bool) {
	const largest = 1 << 20
	hasChoice := m.Size() > 1 && !m.IsView() && m.Form != Deferred
	if !hasChoice || m.Size() > largest || e.random.IntN(2) == 0 {
		return
	}
	n := e.AsDense(m.Copy())
	if e.random.IntN(4) > 0 {
		n = e.inSparseForm(n)
	}
	if n.Form != Uniform || fresh {
		m.Become(n)
	}
}

func (e *Env) inSparseForm(dense *Matrix) *Matrix {
	m := e.AsRows(dense, dense.Vals[e.random.IntN(len(dense.Vals))]).Normal()
	switch {
	case e.random.IntN(2) == 0:
	case m.Form == Compressed:
		e.Transpose(m)
	case m.Form == List && m.Vals == nil && e.random.IntN(2) == 0:
		return m.AsBits()
	case m.Form == List:
		e.random.Shuffle(len(m.Idx), m.swap)
		m.jumbled = true
	}
	return m
}

func (m *Matrix) swap(p, q int) {
	m.Idx[p], m.Idx[q] = m.Idx[q], m.Idx[p]
	if m.Vals != nil {
		m.Vals[p], m.Vals[q] = m.Vals[q], m.Vals[p]
	}
}

// newShuffler is seeded alike for every run, so that a failure can be repeated.
func newShuffler() *rand.Rand { return rand.New(rand.NewPCG(1, 1)) }
