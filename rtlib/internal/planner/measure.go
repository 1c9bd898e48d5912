package planner

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A measure says how large the entries of a matrix are.
type measure struct {
	store.Extent
	typical float64 // their root mean square, or the largest where that is quicker to find
}

// A survey is what has been found out about an operand. A formula keeps
// those of its scales, which a loop would otherwise read again in each round.
type survey struct {
	measure *measure
	bounds  *store.Bounds
}

// measure returns that of m. Unless it must be exact, the extent of a long array of
// floats is a bound that takes one pass at the speed of memory.
func (p *Planner) measure(m *store.Matrix, exact bool) measure {
	if p.formed(m).Form == store.Dense && m.Kind == algebra.Float && !exact {
		// Squares lose what is tiny, which is of no matter beside a norm that is not.
		if norm := dense.Norm(p.env.Team, algebra.As[float64](m.Vals)); 1e-140 < norm && norm <= math.MaxFloat64 {
			return measure{store.Extent{Smallest: math.SmallestNonzeroFloat64, Largest: norm}, norm / math.Sqrt(float64(len(m.Vals)))}
		}
	}
	x := parts.Extent(m)
	// The largest of some degrees is far from typical, and a vector or a diagonal is soon read.
	if n := len(m.Vals); 0 < n && n <= m.Rows+m.Cols && 1e-140 < x.Largest && x.Largest < 1e140 {
		squares := 0.0
		for _, w := range m.Vals {
			squares += m.Kind.Num(w).Float() * m.Kind.Num(w).Float()
		}
		return measure{x, math.Sqrt(squares / float64(n))}
	}
	return measure{x, x.Largest}
}

// measureOf is measure for an operand.
func (p *Planner) measureOf(s *step, exact bool) measure {
	if s.survey == nil {
		return p.measure(s.operand.matrix, exact)
	}
	if s.survey.measure == nil {
		m := p.measure(s.operand.matrix, exact)
		if m.Smallest == math.SmallestNonzeroFloat64 { // the next may have to be exact
			return m
		}
		s.survey.measure = &m
	}
	return *s.survey.measure
}

// hasSign reports whether an operand has an entry of that sign, 1 or -1.
func (p *Planner) hasSign(s *step, sign float64) bool {
	m := p.formed(s.operand.matrix)
	if m.Form == store.Parted {
		return parts.Any(p.env, apply(algebra.Less, number(0), apply(algebra.Mul, entrywise.Of(m), number(sign))))
	}
	if s.survey == nil {
		s.survey = new(survey)
	}
	if s.survey.bounds == nil {
		bounds := m.Bounds()
		s.survey.bounds = &bounds
	}
	return sign*s.survey.bounds.Least.Float() > 0 || sign*s.survey.bounds.Greatest.Float() > 0
}

// sampledSize returns the largest of a few entries of a dense matrix of floats.
func sampledSize(m *store.Matrix) (largest float64) {
	const samples, stride = 256, 7919 // a prime, so as to meet every column
	entries := algebra.As[float64](m.Vals)
	for k := range samples {
		largest = max(largest, math.Abs(entries[(len(entries)/samples*k+stride*k)%len(entries)]))
	}
	return largest
}
