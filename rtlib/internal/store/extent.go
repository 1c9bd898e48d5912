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
		return extentOfInts(algebra.As[int64](words))
	}
	x := Extent{Smallest: math.Inf(1)}
	// Magnitudes are in the order of their bits, so one comparison lets nearly every entry by.
	// Zeros come at random, so they are masked rather than tested.
	low, width := ^Word(0), Word(0)
	for _, w := range words {
		if size := w << 1; (size-low)&-Word(algebra.Bit(size != 0)) > width {
			if x = x.withFloat(math.Float64frombits(w)); x.Largest > 0 {
				low = math.Float64bits(x.Smallest) << 1
				width = math.Float64bits(x.Largest)<<1 - low
			}
		}
	}
	return x
}

// withFloat adds a float that is not 0.
func (x Extent) withFloat(v float64) Extent {
	switch size := math.Abs(v); {
	case size <= math.MaxFloat64:
		x.Smallest, x.Largest = min(x.Smallest, size), max(x.Largest, size)
	case v > 0:
		x.Odd |= Inf
	case v < 0:
		x.Odd |= NegInf
	default:
		x.Odd |= NaN
	}
	return x
}

func extentOfInts(values []int64) Extent {
	belowSmallest, largest := uint64(math.MaxUint64), uint64(0)
	for _, v := range values {
		size := uint64(v^v>>63) - uint64(v>>63)
		belowSmallest, largest = min(belowSmallest, size-1), max(largest, size) // 0 wraps round, and so never counts
	}
	if largest == 0 {
		return Extent{Smallest: math.Inf(1)}
	}
	return Extent{Smallest: float64(belowSmallest + 1), Largest: float64(largest)}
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
