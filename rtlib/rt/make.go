package rt

import (
	"bytes"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/text"
)

// None returns the 0×0 matrix.
func None() *Matrix { return Ints(0, 0) }

// Ints is a matrix literal of integers.
func Ints(rows, cols int, entries ...int64) *Matrix {
	return store.NewDense(store.Layout{Rows: rows, Cols: cols}, algebra.Words(slices.Clone(entries)))
}

// Floats is a matrix literal of floats.
func Floats(rows, cols int, entries ...float64) *Matrix {
	return store.NewDense(store.Layout{Rows: rows, Cols: cols, Kind: algebra.Float}, algebra.Words(slices.Clone(entries)))
}

// ParseInts is Ints for a long literal, with white space between its entries.
func ParseInts(rows, cols int, entries string) *Matrix {
	return parseTable(rows, cols, algebra.Int, entries)
}

// ParseFloats is ParseInts for floats.
func ParseFloats(rows, cols int, entries string) *Matrix {
	return parseTable(rows, cols, algebra.Float, entries)
}

func parseTable(rows, cols int, k algebra.Kind, entries string) *Matrix {
	l := store.Layout{Rows: rows, Cols: cols, Kind: k}
	words := store.Make[algebra.Word](nil, l, l.Size())[:0]
	for spelling := range bytes.FieldsSeq([]byte(entries)) {
		words = append(words, parseNumber(spelling).Word(k))
	}
	return store.NewDense(l, words)
}

// Nums is a matrix literal with entries of either kind.
func Nums(rows, cols int, entries ...Num) *Matrix {
	l := store.Layout{Rows: rows, Cols: cols}
	for _, n := range entries {
		l.Kind |= n.Kind()
	}
	words := make([]algebra.Word, len(entries))
	for i, n := range entries {
		words[i] = n.Word(l.Kind)
	}
	return store.NewDense(l, words)
}

// Text is a string literal.
func Text(s string) *Matrix { return text.Column(s) }

// Size is |x|.
func (r *Task) Size(x Operand) *Matrix { return Ints(2, 1, r.Rows(x), r.Cols(x)) }

// size returns the shape that one argument or two describe.
func (r *Task) size(at Pos, args ...Operand) store.Layout {
	if len(args) == 2 {
		return store.Shaped(r.whole(at, args[0], "a size"), r.whole(at, args[1], "a size"), algebra.Int, 0)
	}
	rows, cols := shape.Pair(r.env, r.operand(at, args[0]), "a size")
	return store.Shaped(rows, cols, algebra.Int, 0)
}

// Zero is Zero(size) or Zero(rows, cols).
func (r *Task) Zero(at Pos, size ...Operand) *Matrix { return store.NewUniform(r.size(at, size...)) }

// Full is full(size, x).
func (r *Task) Full(at Pos, size, x Operand) *Matrix {
	l, n := r.size(at, size), r.Scalar(at, x, "the value that full repeats")
	l.Kind, l.Back = n.Kind(), n.Word(n.Kind())
	return store.NewUniform(l)
}

// I is I(n). The last one is kept, since a program that takes columns of it asks for it over and over.
func (r *Task) I(at Pos, n Operand) *Matrix {
	if l := r.size(at, n, n); r.identity == nil || r.identity.Rows != l.Rows {
		r.identity = shape.Identity(l, 1)
	}
	return r.identity.Copy()
}

// Range is range(hi), range(lo:hi), range(lo, hi) or range(lo, hi, step).
func (r *Task) Range(at Pos, args ...Operand) *Matrix { return r.span(at, args).eval(r) }

// Random is random(size, seed).
func (r *Task) Random(at Pos, size, seed Operand) *Matrix {
	l := r.size(at, size)
	l.Kind = algebra.Float
	return shape.Random(r.env, l, r.whole(at, seed, "a seed"))
}

// Concat is top : bottom.
func (r *Task) Concat(at Pos, top, bottom Operand) *Matrix {
	_, spent := top.(store.Spent)
	x, y := r.matrices(at, top, bottom)
	return shape.Concat(r.env, x, y, spent)
}

// Reshape is reshape(a, size).
func (r *Task) Reshape(at Pos, a, size Operand) *Matrix {
	m := r.operand(at, a)
	return shape.Reshape(r.env, m, r.size(at, size))
}

// Diag is diag(a).
func (r *Task) Diag(at Pos, a Operand) *Matrix {
	m := r.lazily(a)
	r.at = at
	return r.planner.Diagonal(m)
}

// Tril is tril(a, k).
func (r *Task) Tril(at Pos, a, k Operand) *Matrix {
	m := r.spreadAt(at, a)
	return parts.Band(r.env, m, math.MinInt64, r.whole(at, k, "the diagonal of tril"))
}

// Triu is triu(a, k).
func (r *Task) Triu(at Pos, a, k Operand) *Matrix {
	m := r.spreadAt(at, a)
	return parts.Band(r.env, m, r.whole(at, k, "the diagonal of triu"), math.MaxInt64)
}

// Kron is kron(a, b).
func (r *Task) Kron(at Pos, a, b Operand) *Matrix {
	x, y := r.matrices(at, a, b)
	return shape.Kron(r.env, x, y)
}

// Edges is edges(a).
func (r *Task) Edges(at Pos, a Operand) *Matrix { return shape.Edges(r.env, r.operand(at, a)) }

// RangeFromVector is rangeFromVector(v).
func (r *Task) RangeFromVector(at Pos, v Operand) *Matrix {
	return shape.Indices(r.env, shape.NonZeros(r.env, r.exprAt(at, v)))
}

// Places returns where map or zip has to apply a function without effects to a and b.
func (r *Task) Places(at Pos, a, b Operand) *Matrix {
	x, y := r.matrices(at, a, b)
	if x.Rows != y.Rows || x.Cols != y.Cols {
		fault.Raise("zip needs equal shapes, not %s and %s", x.Shape(), y.Shape())
	}
	return shape.Places(r.env, x, y)
}

// Samples returns the column of a's entries at places, then its background if that shows anywhere.
func (r *Task) Samples(at Pos, a, places Operand) *Matrix {
	x, y := r.matrices(at, a, places)
	return shape.Samples(r.env, x, y)
}

// FromSamples is the inverse of Samples.
func (r *Task) FromSamples(at Pos, samples, places Operand) *Matrix {
	x, y := r.matrices(at, samples, places)
	return shape.FromSamples(r.env, x, y)
}
