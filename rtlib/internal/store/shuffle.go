package store

import "math/rand/v2"

// Shuffle gives m a random form, over a random background, for stress.Shuffle.
// A matrix that has exceptions keeps some unless it is a fresh result, since
// an expression that is waiting for it may have seen that it is not Uniform.
func (e *Env) Shuffle(m *Matrix, fresh bool) {
	const largest = 1 << 20
	hasChoice := m.Size() > 1 && !m.IsView() && m.Formula == nil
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
		return e.inSomeDraft(m)
	case m.Form == List && m.Vals == nil && e.random.IntN(2) == 0:
		return m.AsBits()
	case m.Form == List:
		e.random.Shuffle(len(m.Idx), m.swap)
		m.jumbled = true
	}
	return m
}

// inSomeDraft returns compressed rows with their transpose, turned, edited, or as a version.
func (e *Env) inSomeDraft(m *Matrix) *Matrix {
	switch e.random.IntN(3) {
	case 0:
		e.Transpose(m)
	case 1:
		m = turned(e.Transpose(m))
	}
	for range e.random.IntN(4) {
		i, j := e.random.IntN(m.Rows), e.random.IntN(m.Cols)
		right := e.lookUp(m, i, j)
		e.Put(m, i, j, e.lookUp(m, e.random.IntN(m.Rows), e.random.IntN(m.Cols)))
		if choice := e.random.IntN(3); choice == 0 {
			m.Tidy()
		} else if choice == 1 {
			m = m.Share()
		}
		e.Put(m, i, j, right)
	}
	if e.random.IntN(2) == 0 {
		return m.Share()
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
