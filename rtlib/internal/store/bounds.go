package store

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Bounds are the least and the greatest of some numbers: inf and -inf if there
// are none, and both nan if one is.
type Bounds struct{ Least, Greatest algebra.Num }

// StoredBounds returns the bounds of the exceptions, or of all entries if m is Dense.
func (m *Matrix) StoredBounds() Bounds {
	m.mustBeTidy()
	if m.memo != nil {
		if b := m.memo.bounds.Load(); b != nil {
			return *b
		}
	}
	switch {
	case len(m.Vals) > 0:
		b := boundsOfWords(m.Kind, m.Vals)
		if m.memo != nil {
			m.memo.bounds.Store(&b)
		}
		return b
	case m.Stored() > 0:
		return Bounds{m.Kind.Num(m.Iso), m.Kind.Num(m.Iso)}
	}
	return Bounds{algebra.FloatNum(math.Inf(1)), algebra.FloatNum(math.Inf(-1))}
}

// StoredBounds is m.StoredBounds, in parallel.
func (e *Env) StoredBounds(m *Matrix) Bounds {
	length := work.Chunk() / 4
	if known := m.memo != nil && m.memo.bounds.Load() != nil; known || len(m.Vals) <= length {
		return m.StoredBounds()
	}
	m.mustBeTidy()
	extremes := make([]Word, 2*((len(m.Vals)+length-1)/length))
	e.Ranges(len(m.Vals), length, func(_, lo, hi int) {
		b := boundsOfWords(m.Kind, m.Vals[lo:hi])
		extremes[2*(lo/length)], extremes[2*(lo/length)+1] = b.Least.Word(m.Kind), b.Greatest.Word(m.Kind)
	})
	b := boundsOfWords(m.Kind, extremes)
	if m.memo != nil {
		m.memo.bounds.Store(&b)
	}
	return b
}

func boundsOfWords(k algebra.Kind, words []Word) Bounds {
	if k == algebra.Int {
		return boundsOf(algebra.As[int64](words), algebra.IntNum)
	}
	return boundsOf(algebra.As[float64](words), algebra.FloatNum)
}

// boundsOf branches, since a new extreme is rare, and min and max would make
// each step wait for the last.
func boundsOf[T algebra.Value](values []T, num func(T) algebra.Num) Bounds {
	least, greatest := values[0], values[0]
	for _, x := range values {
		if !(least <= x && x <= greatest) {
			least, greatest = min(least, x), max(greatest, x)
		}
	}
	return Bounds{num(least), num(greatest)}
}

// Bounds returns the bounds of all entries.
func (m *Matrix) Bounds() Bounds {
	stored, back := int64(m.Stored()), m.Kind.Num(m.Back)
	if stored == 0 && m.Size() > 0 {
		return Bounds{back, back}
	}
	b := m.StoredBounds()
	if stored < m.Size() {
		b = Bounds{algebra.Min.Apply(b.Least, back), algebra.Max.Apply(b.Greatest, back)}
	}
	return b
}

// IsBelowBackground reports whether m is Compressed, and its exceptions are known to be less than its background.
func (m *Matrix) IsBelowBackground() bool {
	if m.Form != Compressed || m.Kind != algebra.Float {
		return false
	} else if m.Vals == nil {
		return math.Float64frombits(m.Iso) < math.Float64frombits(m.Back)
	}
	b := m.memo.bounds.Load()
	return b != nil && b.Greatest.Float() < math.Float64frombits(m.Back)
}

// HasNaN reports whether an exception of a tidy matrix is nan, or any entry if it is Dense.
func (m *Matrix) HasNaN() bool {
	if m.Kind == algebra.Int {
		return false
	}
	for _, x := range algebra.As[float64](m.Vals) {
		if x != x {
			return true
		}
	}
	return m.Vals == nil && m.Form != Uniform && math.IsNaN(math.Float64frombits(m.Iso))
}
