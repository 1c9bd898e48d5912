package planner

import (
	"math"
	"sync/atomic"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/solver"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A system shows an operand to the solver.
type system struct {
	*Planner
	at string
	operand
}

func (s system) Layout() store.Layout {
	l := s.matrix.Layout
	l.Rows, l.Cols = s.dims()
	return l
}

func (s system) Transposed() solver.System { return system{s.Planner, s.at, s.flippedIf(true)} }

func (s system) Times(x *store.Matrix) *store.Matrix {
	return s.product(s.at, algebra.Arithmetic, s.operand, operand{matrix: x}).Formed()
}

func (s system) Cost() float64 {
	own := s.sizeOf(s.operand)
	if own.backgroundCounts() {
		own.entries *= backgroundCost
	}
	return min(own.entries, s.held(s.matrix))
}

func (s system) Diagonal() *store.Matrix { return s.Planner.Diagonal(s.matrix) }

func (s system) Formed() *store.Matrix { return s.formed(s.matrixOf(s.at, s.operand)).Tidy() }

func (s system) Magnitudes() solver.System { return system{s.Planner, s.at, s.magnitudes(s.operand)} }

func (s system) Gram() solver.System {
	return system{s.Planner, s.at, operand{matrix: s.product(s.at, algebra.Arithmetic, s.flippedIf(true), s.operand)}}
}

func (s system) Report(how func() string) {
	if s.Planner.Report != nil {
		s.Planner.Report(s.at, how())
	}
}

// Slots returns one that lives as long as the largest sparse matrix in s, and one for the place in
// the program, in case a loop makes the matrix anew. A place that is met only once keeps nothing.
func (s system) Slots() (slots []*atomic.Value) {
	if m := s.largestSparse(s.matrix); m != nil && s.env.Ranks == nil {
		slots = append(slots, &m.Pattern.Solved)
	}
	if s.slots == nil {
		s.slots = make(map[string]*atomic.Value)
	}
	if slot := s.slots[s.at]; slot != nil {
		return append(slots, slot)
	}
	s.slots[s.at] = new(atomic.Value)
	return slots
}

func (p *Planner) largestSparse(m *store.Matrix) (largest *store.Matrix) {
	if f := p.unformed(m); f != nil {
		for operand := range f.operands() {
			if m := p.largestSparse(operand); m != nil && (largest == nil || m.Stored() > largest.Stored()) {
				largest = m
			}
		}
	} else if m.Form == store.Compressed {
		return m
	}
	return largest
}

func floatOnes(n int) *store.Matrix {
	return store.NewUniform(store.Layout{Rows: n, Cols: 1, Kind: algebra.Float, Back: math.Float64bits(1)})
}

func (s system) Sparse(force bool) *store.Matrix {
	if f := s.unformed(s.matrix); f != nil {
		own := s.forecast(f)
		isTooFull := own.dense || own.backgroundCounts() || own.entries > dearness*own.held
		if isTooFull || !force && !s.mayBeTriangular(f) {
			return nil
		}
	}
	if m := s.formed(s.matrix).Tidy(); m.Form != store.Compressed || m.Kind.Num(m.Back).Float() != 0 {
		return nil
	} else if below, above := solver.Sides(m); below && above && !force {
		return nil
	}
	return s.Formed()
}

// mayBeTriangular reports whether every matrix that f is made from is triangular.
func (p *Planner) mayBeTriangular(f *formula) bool {
	for m := range f.operands() {
		if inner := p.unformed(m); inner != nil {
			if !p.mayBeTriangular(inner) {
				return false
			}
		} else if m.Tidy().Form == store.Compressed {
			if below, above := solver.Sides(m); below && above {
				return false
			}
		}
	}
	return true
}

// magnitudes returns a formula like o, with nothing in it that could cancel.
func (s system) magnitudes(o operand) operand {
	switch f := s.unformed(o.matrix); {
	case f != nil && f.op == productOf && f.ring == algebra.Arithmetic:
		return operand{matrix: s.product(s.at, f.ring, s.magnitudes(f.a), s.magnitudes(f.b)), flipped: o.flipped}
	case f != nil && f.op == powerOf && f.ring == algebra.Arithmetic:
		return s.power(s.at, f.ring, s.magnitudes(f.a), f.exponent).flippedIf(o.flipped)
	case f != nil && f.op == entrywiseOf:
		return s.admit(s.at, algebra.Arithmetic, s.magnitudesIn(f.expr)).flippedIf(o.flipped)
	}
	if m := s.formed(o.matrix).Tidy(); m.Bounds().Least.Float() >= 0 {
		return o
	}
	return operand{matrix: entrywise.Eval(s.env, magnitude(entrywise.Of(o.matrix))), flipped: o.flipped}
}

func (s system) magnitudesIn(x *entrywise.Expr) *entrywise.Expr {
	op, args := entrywise.Parts(x)
	switch m, _ := entrywise.Leaf(x); {
	case m != nil:
		return spreadLike(entrywise.Of(s.matrixOf(s.at, s.magnitudes(s.operandOf(m)))), x)
	case op == algebra.ToFloat:
		return spreadLike(s.magnitudesIn(args[0]), x)
	case op == algebra.Sub:
		op = algebra.Add
	case op != algebra.Add && op != algebra.Mul && !(op == algebra.Div && isVector(args[1])):
		return magnitude(x)
	}
	// In floats, since the magnitudes may overflow where the entries do not.
	return spreadLike(entrywise.Apply("", op, entrywise.AsKind(s.magnitudesIn(args[0]), algebra.Float), s.magnitudesIn(args[1])), x)
}

func magnitude(x *entrywise.Expr) *entrywise.Expr {
	return entrywise.Apply("", algebra.Abs, entrywise.AsKind(x, algebra.Float), nil)
}
