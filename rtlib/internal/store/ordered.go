package store

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
)

// A round may count on a vector having no nan, and cannot afford a pass each time to see that.
// So a Dense vector remembers. It passes for shared meanwhile, which sends every write by way
// of Prepare, where it forgets.

// IsOrdered reports whether no entry is nan.
func (m *Matrix) IsOrdered() bool {
	return m.ordered || !m.Tidy().HasNaN() && (m.Form == Dense || !math.IsNaN(m.Kind.Num(m.Back).Float()))
}

// WatchOrder is IsOrdered for a vector that will be asked again.
func (m *Matrix) WatchOrder() bool {
	ordered := m.IsOrdered()
	if ordered {
		m.KeepOrdered(nil)
	}
	return ordered
}

// KeepOrdered notes that m had no nan before those entries were written to it.
func (m *Matrix) KeepOrdered(written []Word) {
	if m.Form == Dense && !m.shared && !slices.ContainsFunc(algebra.As[float64](written), math.IsNaN) {
		m.ordered, m.shared = true, true
		m.Gates.closeForWriting()
	}
}
