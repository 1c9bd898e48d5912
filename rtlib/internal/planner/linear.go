package planner

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A linear is an entry-wise expression as a product can go through it: a matrix,
// or the sum of two linears, or one that is scaled by a number, a row or a column.
type linear struct {
	part operand // if op is nil

	op   *algebra.Op
	a, b *linear       // b only in a sum
	by   *store.Matrix // in a scaling; with neither, op converts a to floats

	survey survey // of by
}

// adds reports whether products in ring distribute over op.
func adds(ring *algebra.Ring, op *algebra.Op) bool {
	return op == ring.Plus || ring == algebra.Arithmetic && op == algebra.Sub
}

// scalings are the ordinary operators that act as each semiring's ⊗, on the numbers that the guard lets by.
var scalings = map[*algebra.Ring]*algebra.Op{
	algebra.Arithmetic: algebra.Div, // by its right operand only
	algebra.MinPlus:    algebra.Add,
	algebra.MaxPlus:    algebra.Add,
	algebra.MaxMin:     algebra.Min,
	algebra.MinMax:     algebra.Max,
}

func scales(ring *algebra.Ring, op *algebra.Op) bool {
	return op != nil && (op == ring.Times || op == scalings[ring])
}

// termsOf returns an entry-wise formula as a linear, or nil if it is just one opaque matrix.
func (pl *plan) termsOf(f *formula) *linear {
	terms, known := f.terms[pl.ring]
	if !known {
		if terms = pl.split(f.expr, f.layout); f.terms == nil {
			f.terms = make(map[*algebra.Ring]*linear)
		}
		f.terms[pl.ring] = terms
	}
	return terms
}

// split returns nil if a product cannot go through the operator at the root of x.
// x is fitted, and stands for its broadcast to the shape of l.
func (pl *plan) split(x *entrywise.Expr, l store.Layout) *linear {
	op, args := entrywise.Parts(x)
	part := func(x *entrywise.Expr) *linear {
		if terms := pl.split(x, l); terms != nil {
			return terms
		}
		return &linear{part: pl.admit(pl.at, pl.ring, x)}
	}
	// Under #logical, ⊕ and ⊗ are bitwise operators only on truths.
	isTruths := !slices.ContainsFunc(args, func(arg *entrywise.Expr) bool { return !entrywise.IsBoolean(arg) })
	switch m, _ := entrywise.Leaf(x); {
	case m != nil && !m.IsVector():
		return nil
	case len(args) == 0:
		return pl.broadcast(x, l)
	case pl.ring == algebra.Logical && !isTruths:
	case op == algebra.ToFloat:
		return &linear{op: op, a: part(args[0])}
	case adds(pl.ring, op):
		return &linear{op: op, a: part(args[0]), b: part(args[1])}
	case scales(pl.ring, op) && isVector(args[1]):
		return pl.scaled(op, part(args[0]), args[1])
	case scales(pl.ring, op) && isVector(args[0]) && op != algebra.Div:
		return pl.scaled(op, part(args[1]), args[0])
	}
	return nil
}

// broadcast returns the matrix that repeats a number, a row or a column.
func (pl *plan) broadcast(x *entrywise.Expr, l store.Layout) *linear {
	l.Kind = entrywise.Layout(x).Kind
	m, _ := entrywise.Leaf(x)
	if m == nil {
		l.Back = entrywise.Layout(x).Back
		return &linear{part: operand{matrix: store.NewUniform(l)}}
	}
	return &linear{op: pl.ring.Times, a: &linear{part: pl.ones(l)}, by: m}
}

// ones returns the matrix whose entries change nothing that they multiply.
func (pl *plan) ones(l store.Layout) operand {
	switch isInt := l.Kind == algebra.Int; {
	case pl.ring == algebra.MaxMin && isInt:
		l.Back = math.MaxInt64
	case pl.ring == algebra.MinMax && isInt:
		l.Back = 1 << 63
	case pl.ring == algebra.MinMax: // its empty product is 0, which is neutral only for costs
		l.Back = math.Float64bits(math.Inf(-1))
	default:
		l.Back = pl.ring.One.Word(l.Kind)
	}
	return operand{matrix: store.NewUniform(l), isOnes: true}
}

func (pl *plan) scaled(op *algebra.Op, a *linear, by *entrywise.Expr) *linear {
	if op != algebra.Div {
		op = pl.ring.Times
	}
	if pl.ring == algebra.Arithmetic {
		by = pl.tamed(op, a, by)
	}
	return &linear{op: op, a: a, by: parts.Peek(pl.env, by)}
}

// tamed returns a scale without the zero divisors and infinities that meet only
// zeros, as those of `A ./ degrees` do at vertices with no edges. They leave no
// trace in the matrix, so they must not stop it from being rearranged.
func (pl *plan) tamed(op *algebra.Op, a *linear, by *entrywise.Expr) *entrywise.Expr {
	l := entrywise.Layout(by)
	for a.op != nil && a.b == nil { // scaling keeps zeros
		a = a.a
	}
	if l.IsScalar() || l.Kind == algebra.Int || a.op != nil || pl.unformed(a.part.matrix) != nil {
		return by
	}
	wild := entrywise.Not(by)
	if op != algebra.Div {
		wild = entrywise.Truth(entrywise.Apply("", algebra.Sub, by, by))
	}
	if !parts.Any(pl.env, wild) {
		return by
	}
	used := parts.Rows(pl.env, reduce.Plus(algebra.Logical), pl.factor(a.part.flippedIf(l.Rows == 1)))
	return entrywise.Where(entrywise.Of(used.Reshape(l.Dims())), by, entrywise.Of(algebra.FloatNum(1)))
}

// distribute returns terms × other, or other × terms if onRight is set, as the same
// combination of the products with each part.
func (pl *plan) distribute(terms *linear, flipped bool, other *step, onRight bool, mask *size) *step {
	through := func(terms *linear, other *step) *step { return pl.distribute(terms, flipped, other, onRight, mask) }
	switch {
	case terms.op == nil:
		return pl.beside(pl.factors(narrowed(terms.part.flippedIf(flipped), onRight)), other, onRight, mask)
	case terms.b != nil:
		return pl.combine(terms.op, through(terms.a, other), through(terms.b, other))
	case terms.by == nil:
		return pl.combine(terms.op, through(terms.a, other), nil)
	}
	// A scale that varies along the side that meets other goes to other, and any other to the result.
	by := operand{matrix: terms.by, flipped: flipped}
	scale := func(s *step, by operand) *step {
		given := pl.give(by)
		given.survey = &terms.survey
		return pl.combine(terms.op, s, given)
	}
	if rows, cols := by.dims(); onRight && rows > 1 || !onRight && cols > 1 {
		return through(terms.a, scale(other, by.flippedIf(true)))
	}
	return scale(through(terms.a, other), by)
}

// narrowed returns one row of a Uniform left factor, or one column of a right one.
// The product with that is broadcast to the rest.
func narrowed(o operand, onRight bool) operand {
	if o.matrix.Form != store.Uniform {
		return o
	}
	l := o.matrix.Layout
	if l.Rows, l.Cols = o.dims(); onRight {
		l.Cols = 1
	} else {
		l.Rows = 1
	}
	return operand{matrix: store.NewUniform(l), isOnes: o.isOnes}
}
