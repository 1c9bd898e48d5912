package product

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// denseAdvantage is about how many terms the dense kernels add in the time
// that the sparse ones add one.
const denseAdvantage = 16

// matMat computes a product whose result is not a vector.
func (p *Product) matMat(keep *entrywise.Expr) (m *store.Matrix, masked bool) {
	env, l := p.env, p.layout
	a, b := p.a.Matrix, p.b.Matrix
	zero, skipped := p.commonZero()
	if skipped && keep != nil && p.ring.Products[l.Kind] != nil {
		if m := p.withinSparse(keep, zero); m != nil {
			return m, true
		}
	}
	zeroes := func(m *store.Matrix) bool {
		return skipped && m.Form != store.Dense && algebra.Same(l.Kind, m.Back, zero)
	}
	vanishes := func(m *store.Matrix) bool { return zeroes(m) && m.Form == store.Uniform }
	switch {
	case vanishes(a) || vanishes(b):
		return store.NewUniform(p.over(zero)), false
	case a.Form == store.Uniform && b.Form == store.Uniform:
		term := p.ring.Times.For[l.Kind].One(a.Back, b.Back)
		return store.NewUniform(p.over(p.ring.Plus.For[l.Kind].Repeat(term, int64(p.inner)))), false
	}
	if m := p.byScaling(); m != nil {
		return m, false
	}
	if m := p.byGathering(); m != nil {
		return m, false
	}
	switch {
	case zeroes(a) && zeroes(b) || skipped && p.inner == 1:
		if m := p.compressed(zero).rowByRow(zero, keep); m != nil {
			return m, true
		}
	case p.inner == 1:
		return entrywise.Eval(env, p.outer()), false
	case !mostlyStored(a):
		return p.byVectors(p.a, p.b.transposed(), false), false
	case !mostlyStored(b):
		return p.byVectors(p.b.transposed(), p.a, true), false
	}
	return denseProduct(env, p.ring, env.AsDense(p.a.formed(env)), env.AsDense(p.b.formed(env))), false
}

// mostlyStored reports whether the dense kernels would be the quicker on m.
func mostlyStored(m *store.Matrix) bool {
	return m.Size() <= int64(stress.Threshold(64, 0))+denseAdvantage*int64(m.Stored())
}

// withinSparse computes just the entries that keep lists, or returns nil if it does not list few.
func (p *Product) withinSparse(keep *entrywise.Expr, zero word) *store.Matrix {
	mask := entrywise.PeekSparse(p.env, keep)
	if mask == nil || mask.Back != 0 || mask.Form == store.Dense {
		return nil
	}
	bothSparse := p.a.Form != store.Dense && p.b.Form != store.Dense
	switch {
	case mask.Form == store.Uniform:
		return store.NewUniform(p.over(zero))
	case bothSparse || int64(mask.Stored()) < p.layout.Size()/denseAdvantage:
		return p.compressed(zero).maskedProduct(mask.Pattern, zero)
	}
	return nil
}

func (p *Product) over(back word) store.Layout {
	l := p.layout
	l.Back = back
	return l
}

// commonZero returns a value that acts as zero, the background of an operand if possible.
func (p *Product) commonZero() (zero word, ok bool) {
	a, b := p.a.Matrix, p.b.Matrix
	for _, m := range []*store.Matrix{a, b} {
		if m.Form != store.Dense && Skips(p.ring, m.Back, a, b) {
			return m.Back, true
		}
	}
	k := p.layout.Kind
	return p.ring.Zero.Word(k), a.Form == store.Dense && b.Form == store.Dense && p.ring.Zero.Kind()|k == k
}

// compressed returns p with both factors as compressed rows over zero.
func (p *Product) compressed(zero word) *Product {
	q := *p
	q.a.Matrix, q.b.Matrix = p.env.AsRows(p.a.Matrix, zero), p.env.AsRows(p.b.Matrix, zero)
	return &q
}

// termOffsets returns, as running sums, how many terms each row of a × b has.
func termOffsets(env *store.Env, a, b *store.Pattern) []int {
	offsets := make([]int, len(a.Ptr))
	env.Rows(a.Ptr, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			offsets[i+1] = rowEntries(b.Ptr, a.Row(i))
		}
	})
	return store.PrefixSums(offsets)
}

// rowByRow is Gustavson's method: each row of a is pushed through b. What
// keep rules out is dropped from each chunk of rows, and so never stored. It
// returns nil if there are so many terms that the dense kernels are quicker.
func (p *Product) rowByRow(zero word, keep *entrywise.Expr) *store.Matrix {
	env, l := p.env, p.over(zero)
	a, b := p.a.formed(env), p.b.formed(env)
	terms := termOffsets(env, a.Pattern, b.Pattern)
	denseCost := float64(stress.Threshold(1<<12, 16)) + float64(l.Size())*float64(p.inner)/denseAdvantage
	if hasVectorKernel := p.inner > 1 && !p.ring.Declared; hasVectorKernel && float64(terms[l.Rows]) > denseCost {
		return nil
	}
	sparse, push := view(p.ring, b, true), p.ring.Products[l.Kind].Push
	var wanted *entrywise.Probe
	if keep != nil {
		wanted = entrywise.NewProbe(env, keep)
	}
	if terms[l.Rows] < l.Cols/8 {
		env = env.Serial() // so few terms do not pay for an accumulator on each thread
	}
	return env.Build(l, work.Split(terms, work.Chunk()), func(worker, lo, hi int, run *store.Run) {
		scratch := env.Scratch(worker)
		acc := scratch.TakeAccumulator(l.Cols, zero)
		for i := lo; i < hi; i++ {
			line, touched := a.Line(i), scratch.Indices.Get(terms[i+1]-terms[i])
			touched = touched[:push(acc, touched, sparse, line.Idx, storedValues(line, &scratch.Words), zero)]
			if len(touched) > l.Cols/32 {
				touched = sortByMarks(scratch, touched, l.Cols)
			} else {
				scratch.SortIndices(touched, l.Cols)
			}
			idx, vals := run.Extend(len(touched))
			copy(idx, touched)
			drain(vals, touched, acc, zero)
			run.EndRow()
		}
		scratch.PutAccumulator(acc)
		if wanted != nil {
			for q, kept := range wanted.At(worker, lo, run) {
				run.Vals[q] = zero ^ (run.Vals[q]^zero)&-kept
			}
		}
	})
}

func sortByMarks(scratch *store.Scratch, indices []uint32, limit int) []uint32 {
	marks := scratch.TakeMarks(limit)
	store.SetBits(marks, indices)
	indices = indices[:store.CountBits(marks)]
	store.ListBitsIn(indices, marks, 0)
	clear(marks)
	scratch.PutMarks(marks)
	return indices
}

// byVectors multiplies a sparse matrix by each row of vectors in turn. Those
// are the columns of the right factor or, if onRight is set, the rows of the left.
func (p *Product) byVectors(matrix, vectors factor, onRight bool) *store.Matrix {
	env, l := p.env, p.layout
	if !onRight {
		l = l.Flipped()
	}
	out, rows := env.Alloc(l), vectors.formed(env)
	for i := range l.Rows {
		x := shape.Select(env, rows, shape.Run(i, 1), shape.Run(0, p.inner))
		v := &matVec{env: env, ring: p.ring, a: matrix, onRight: onRight, x: x, layout: store.Layout{Rows: 1, Cols: l.Cols, Kind: l.Kind}}
		y, _ := v.compute(nil)
		env.Settle(y).Read(out.Vals[i*l.Cols:][:l.Cols], 0)
		env.Recycle(x)
		env.Recycle(y)
	}
	if !onRight {
		return env.Transpose(out)
	}
	return out
}
