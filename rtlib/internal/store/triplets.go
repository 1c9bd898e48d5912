package store

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A Batch is a run of entries in any order. If Values is nil, each is 1.
type Batch struct {
	Row, Col []uint32
	Values   []Word
}

// Triplets are the entries of a matrix as a file or a program lists them.
type Triplets struct {
	Batches   []Batch
	Symmetric bool        // each entry off the diagonal stands for its mirror image too
	Repeats   *algebra.Op // combines the values listed for one place
}

// FromTriplets returns the matrix with those entries, which are within l.
func (e *Env) FromTriplets(l Layout, t Triplets) *Matrix {
	if l.Cols == 1 && l.Rows > 1 { // a row needs no offsets
		flipped := make([]Batch, len(t.Batches))
		for b, batch := range t.Batches {
			flipped[b] = Batch{batch.Col, batch.Row, batch.Values}
		}
		return e.FromTriplets(l.Flipped(), Triplets{Batches: flipped, Repeats: t.Repeats}).Reshape(l.Rows, 1)
	}
	if !slices.ContainsFunc(t.Batches, func(b Batch) bool { return len(b.Row) > 0 }) {
		return NewUniform(l)
	}
	one := algebra.IntNum(1).Word(l.Kind)
	combine := t.Repeats.For[l.Kind].One
	rows := e.groupByRow(l, t, one)
	unweighted := rows.Vals == nil && combine(one, one) == one
	m := e.Build(l, work.Split(rows.Ptr, work.Chunk()), func(worker, lo, hi int, run *Run) {
		run.Iso = one
		for i := lo; i < hi; i++ {
			line := Line{Idx: rows.Idx, Vals: rows.Vals, Iso: one}.Slice(rows.Ptr[i], rows.Ptr[i+1])
			e.Scratch(worker).SortEntries(line.Idx, line.Vals, l.Cols)
			if unweighted {
				run.Idx = append(run.Idx, slices.Compact(line.Idx)...)
			} else {
				addCombined(run, line, combine)
			}
			run.EndRow()
		}
	})
	if t.Symmetric && m.Form == Compressed {
		m.markSymmetric()
	}
	return m
}

func addCombined(run *Run, line Line, combine func(a, b Word) Word) {
	for p, j := range line.Idx {
		if last := len(run.Vals) - 1; p > 0 && line.Idx[p-1] == j {
			run.Vals[last] = combine(run.Vals[last], line.Value(p))
		} else {
			run.Add(j, line.Value(p))
		}
	}
}

// groupByRow is a stable counting sort by row. Each worker takes a share of
// the batches and counts it alone.
func (e *Env) groupByRow(l Layout, t Triplets, one Word) algebra.Sparse {
	listed, weighted := 0, false
	var batches []Batch
	for _, b := range t.Batches {
		listed += len(b.Row)
		weighted = weighted || b.Values != nil
		for lo := 0; lo < len(b.Row); lo += work.Chunk() {
			hi := min(len(b.Row), lo+work.Chunk())
			batches = append(batches, Batch{b.Row[lo:hi], b.Col[lo:hi], b.Values[min(lo, len(b.Values)):min(hi, len(b.Values))]})
		}
	}
	shares := max(1, min(e.Size(), listed/(4*work.Chunk()), 1+listed/l.Rows))
	share := func(s int) []Batch { return batches[s*len(batches)/shares : (s+1)*len(batches)/shares] }
	next := make([][]int, shares)
	e.Each(shares, func(_, s int) {
		counts := Make[int](e, l, l.Rows)
		for _, b := range share(s) {
			for p, i := range b.Row {
				counts[i]++
				if t.Symmetric && b.Col[p] != i {
					counts[b.Col[p]]++
				}
			}
		}
		next[s] = counts
	})
	rows := algebra.Sparse{Ptr: Make[int](e, l, int64(l.Rows)+1)}
	total := 0
	for i := range l.Rows {
		for _, counts := range next {
			counts[i], total = total, total+counts[i]
		}
		rows.Ptr[i+1] = total
	}
	rows.Idx = Uncleared[uint32](e, l, total)
	if weighted {
		rows.Vals = Uncleared[Word](e, l, total)
	}
	e.Each(shares, func(_, s int) {
		next, idx, vals := next[s], rows.Idx, rows.Vals
		place := func(i, j uint32, w Word) {
			q := next[i]
			next[i]++
			idx[q] = j
			if vals != nil {
				vals[q] = w
			}
		}
		for _, b := range share(s) {
			e.Poll()
			for p, i := range b.Row {
				j, w := b.Col[p], one
				if b.Values != nil {
					w = b.Values[p]
				}
				place(i, j, w)
				if t.Symmetric && i != j {
					place(j, i, w)
				}
			}
		}
	})
	return rows
}
