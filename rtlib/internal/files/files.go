// Package files joins the file formats to the stored forms of a matrix.
package files

import (
	"iter"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/format"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Matrix returns what a file lists, with absent elsewhere. Repeated entries add up.
func Matrix(env *store.Env, listing *format.Listing, absent algebra.Num) *store.Matrix {
	return build(env, listing, absent, algebra.Add)
}

// Graph is Matrix for a graph, where a repeated edge keeps its smallest weight.
func Graph(env *store.Env, listing *format.Listing, absent algebra.Num) *store.Matrix {
	return build(env, listing, absent, algebra.Min)
}

func build(env *store.Env, listing *format.Listing, absent algebra.Num, repeats *algebra.Op) *store.Matrix {
	listed := algebra.Int
	if listing.Float {
		listed = algebra.Float
	}
	kind := listed | absent.Kind()
	convert := func(words []algebra.Word) []algebra.Word {
		if kind == listed || words == nil {
			return words
		}
		return env.AsKind(store.NewColumn(listed, words), kind).Vals
	}
	l := store.Shaped(int64(listing.Rows), int64(listing.Cols), kind, absent.Word(kind))
	if listing.IsDense {
		return store.NewDense(l, convert(listing.Dense))
	}
	t := store.Triplets{Symmetric: listing.Symmetric, Repeats: repeats}
	for _, b := range listing.Batches {
		t.Batches = append(t.Batches, store.Batch{Row: b.Row, Col: b.Col, Values: convert(b.Values)})
	}
	return env.FromTriplets(l, t)
}

// Writable returns a settled matrix as the writers take it. They call poll as they go.
func Writable(m *store.Matrix, poll func()) format.Matrix { return writable{m, poll} }

type writable struct {
	m    *store.Matrix
	poll func()
}

func (w writable) Size() (rows, cols int) { return w.m.Dims() }
func (w writable) IsFloat() bool          { return w.m.Kind == algebra.Float }
func (w writable) CountNonZeros() int64   { return w.m.CountUnlike(0) }

func (w writable) NonZeros() iter.Seq[format.Entry] {
	return func(yield func(format.Entry) bool) {
		for c := range w.m.Unlike(0) {
			if w.poll(); !yield(format.Entry(c)) {
				return
			}
		}
	}
}
