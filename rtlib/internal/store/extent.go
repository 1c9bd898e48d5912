package store

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
)

// An Extent says how far some numbers are from 0, which is what decides whether
// regrouping arithmetic on them can overflow or underflow.
type Extent struct {
	Smallest, Largest float64 // magnitudes, of those that are finite and not 0; inf and 0 if none is
	Odd               Oddities
}

// Oddities is a set of the floats that are not finite.
type Oddities uint8

// The oddities.
const (
	NaN Oddities = 1 << iota
	Inf
	NegInf
)

// With returns the extent of the numbers of both.
func (x Extent) With(y Extent) Extent {
	return Extent{min(x.Smallest, y.Smallest), max(x.Largest, y.Largest), x.Odd | y.Odd}
}

// ExtentOf returns the extent of words of one kind.
func ExtentOf(k algebra.Kind, words ...Word) Extent {
	if k == algebra.Int {
		return extentOf(algebra.As[int64](words))
	}
	x := extentOf([]float64{})
	// Magnitudes are in the order of their bits, so one comparison lets nearly every entry by.
	low, width := ^Word(0), Word(0)
	for p, w := range words {
		if size := w << 1; size-low > width && size != 0 {
			if x = x.With(extentOf(algebra.As[float64](words[p : p+1]))); x.Largest > 0 {
				low = math.Float64bits(x.Smallest) << 1
				width = math.Float64bits(x.Largest)<<1 - low
			}
		}
	}
	return x
}

func extentOf[T algebra.Value](values []T) Extent {
	x := Extent{Smallest: math.Inf(1)}
	for _, v := range values {
		// A new extreme is rare, so the first case takes nearly all, and is well predicted.
		switch size := math.Abs(float64(v)); {
		case size <= x.Largest && (size >= x.Smallest || size == 0):
		case size <= math.MaxFloat64:
			x.Smallest, x.Largest = min(x.Smallest, size), max(x.Largest, size)
		case v > 0:
			x.Odd |= Inf
		case v < 0:
			x.Odd |= NegInf
		default:
			x.Odd |= NaN
		}
	}
	return x
}

// Extent returns that of all the entries of a tidy matrix.
func (m *Matrix) Extent() Extent {
	m.mustBeTidy()
	x := m.storedExtent()
	if int64(m.Stored()) < m.Size() {
		x = x.With(ExtentOf(m.Kind, m.Back))
	}
	return x
}

func (m *Matrix) storedExtent() Extent {
	switch {
	case m.Vals == nil && m.Stored() > 0:
		return ExtentOf(m.Kind, m.Iso)
	case m.memo == nil:
		return ExtentOf(m.Kind, m.Vals...)
	case m.memo.extent.Load() == nil:
		x := ExtentOf(m.Kind, m.Vals...)
		m.memo.extent.Store(&x)
	}
	return *m.memo.extent.Load()
}
