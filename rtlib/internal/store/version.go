package store

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A version is a draft that has stopped changing, so that any number of headers and
// goroutines can share it. The next one costs only the rows that differ, and points to no
// earlier one, so those are collected. Once the replaced rows are a good part of the whole,
// they are merged into a new base.
//
// Each header that sees a version is a Draft with the version as its base.
type version struct {
	revision
	header Matrix // of the form versioned

	flat   Derived[Matrix]  // its compressed rows
	mirror Derived[version] // its transpose
}

// A revision is what one version hands on to the next.
type revision struct {
	base     *Matrix // Compressed or Uniform, and no larger than the version
	replaced trie
	weight   int // of the replaced rows, in entries

	stored   int
	alike    bool
	iso      Word
	extremes extremes
}

// rowWeight is the memory of a replaced row besides its entries, in entries.
const rowWeight = 16

func newVersion(l Layout, r revision) *version {
	v := &version{revision: r}
	v.header = Matrix{Layout: l, Form: versioned, version: v}
	return v
}

// line returns the exceptions of row i.
func (r *revision) line(i int) Line {
	if line := r.replaced.at(i); line != nil {
		return *line
	} else if i >= r.base.Rows {
		return Line{Back: r.base.Back}
	}
	return r.base.Line(i)
}

func (r *revision) replace(i int, line Line) {
	if old := r.replaced.at(i); old != nil {
		r.weight -= rowWeight + len(old.Idx)
	}
	r.replaced, r.weight = r.replaced.with(i, &line), r.weight+rowWeight+len(line.Idx)
}

// isFew reports whether keeping so many entries apart beats a pass over a matrix.
func isFew(weight, stored, rows int) bool {
	return stress.Threshold(4, 1)*weight < stored+rows*stress.Threshold(1, 2*rowWeight)
}

// asVersion returns the present value of a matrix that HasLines and is not turned.
// If that is a Draft it must not be written again, as the version has its rows.
func (m *Matrix) asVersion() *version {
	switch d := m.draft; {
	case m.Form == versioned:
		return m.version
	case m.Form != Draft:
		iso, alike := m.Alike()
		return newVersion(m.Layout, revision{base: m.Copy(), stored: m.Stored(), alike: alike, iso: iso, extremes: m.extremes()})
	case len(d.edited) == 0:
		return d.base.asVersion()
	}
	d := m.draft
	r := d.base.asVersion().revision
	for c := range d.changes {
		r.extremes.note(m.Layout, d.base.Entry(c.Row, c.Col), c.Value)
	}
	for k := range d.edited {
		r.replace(int(d.edited[k].index), d.edited[k].line(m.Back))
	}
	r.stored, r.alike, r.iso = d.stored, d.alike, d.iso
	return newVersion(m.Layout, r)
}

// unchangedVersion returns the version that m is a Draft of, if nothing has been written since.
func (m *Matrix) unchangedVersion() *version {
	if m.Form != Draft || m.IsTurned() || len(m.draft.edited) > 0 {
		return nil
	}
	return m.draft.base.version
}

// record makes the writes to a Draft a version, unless merging them would cost about as little.
// It returns that, or nil. A transpose that is at hand follows.
func (m *Matrix) record() *version {
	d := m.draft
	if m.Form != Draft || m.IsTurned() {
		return nil
	} else if v := m.unchangedVersion(); v != nil {
		return v
	} else if !isFew(rowWeight*d.writes, d.stored, m.Rows) {
		return nil
	}
	v := m.asVersion()
	if d.mirror == nil && d.base.hasMirror() {
		alone(func(e *Env) { e.startMirror(d) })
	}
	if d.mirror != nil {
		v.mirror.Know(d.mirror.asVersion())
	}
	*m = v.thawed()
	if !isFew(v.weight, v.stored, m.Rows) {
		m.Tidy()
		return nil
	}
	return v
}

// hasMirror reports whether the transpose of a draft's base has been made, or that of the version's base.
func (m *Matrix) hasMirror() bool {
	if m.Form == versioned {
		return m.version.mirror.Peek() != nil || m.version.base.hasMirror()
	}
	return m.Form == Compressed && m.HasTranspose()
}

// alone is for a header's changes of form, which are no one call's work.
func alone(do func(*Env)) {
	e := NewEnv(work.Serial)
	defer e.Close()
	do(e)
}

// thaw returns a header with the version's value.
func (v *version) thaw() *Matrix {
	m := v.thawed()
	return &m
}

func (v *version) thawed() Matrix {
	if flat := v.flat.Peek(); flat != nil {
		return *flat
	}
	return v.header.drafted()
}

// Readable returns m for Entry, Read and Unlike, which unlike the kernels can take a version as it is.
func (e *Env) Readable(m *Matrix) *Matrix {
	if v := m.record(); v != nil {
		return &v.header
	}
	return e.Settle(m)
}

// over returns the version as edits of a base, for merging or listing them.
func (v *version) over(base *Matrix) *Matrix {
	d := &draft{base: base, stored: v.stored, alike: v.alike, iso: v.iso, writes: math.MaxInt}
	v.replaced.root.each(0, func(i int, line *Line) { d.edited = append(d.edited, editedRow{Line: *line, index: uint32(i)}) })
	return &Matrix{Layout: v.header.Layout, Form: Draft, draft: d}
}

// flattened returns the version's compressed rows, in a header of the caller's own.
func (v *version) flattened() *Matrix {
	padded := func(v *version) *Matrix { return v.over(v.base.padded(v.header.Layout)) }
	alone(func(e *Env) {
		v.flat.Get(e, &v.header, func(*Env, *Matrix) *Matrix {
			m := padded(v)
			if mirror := v.mirror.Peek(); mirror != nil {
				m.draft.mirror = padded(mirror)
			}
			return m.Copy()
		})
	})
	return v.thaw()
}

// transposed returns the mirror, which it makes from the base's transpose if it has to.
func (v *version) transposed(e *Env) *version {
	return v.mirror.Get(e, &v.header, func(e *Env, _ *Matrix) *version {
		base, l := *v.base, v.header.Layout
		mirror := e.Transpose(&base).asVersion().grown(l.Flipped()).thaw()
		e.writeTurned(mirror, v.over(&newVersion(l, revision{base: v.base}).header).draft)
		return mirror.asVersion()
	})
}

func (v *version) grown(l Layout) *version {
	larger := newVersion(l, v.revision)
	if mirror := v.mirror.Peek(); mirror != nil {
		larger.mirror.Know(newVersion(l.Flipped(), mirror.revision))
	}
	return larger
}

// padded returns a Compressed or Uniform matrix with more rows and columns of its background.
func (m *Matrix) padded(l Layout) *Matrix {
	if same := *m; l == m.Layout {
		return &same
	} else if m.Form == Uniform {
		return NewUniform(l)
	}
	ptr := append(Uncleared[int](nil, l, int64(l.Rows)+1)[:0], m.Pattern.Ptr...)
	for len(ptr) <= l.Rows {
		ptr = append(ptr, m.Stored())
	}
	larger := newRows(l, &Pattern{Ptr: ptr, Idx: slices.Clip(m.Pattern.Idx)}, slices.Clip(m.Vals), m.Iso)
	if l.Rows == l.Cols && m.symmetric() {
		larger.markSymmetric()
	}
	return larger
}

// Grown returns m with more rows and columns of back. That takes constant time if m is sparse over back.
func (e *Env) Grown(m *Matrix, rows, cols int, back Word) *Matrix {
	l := Layout{rows, cols, m.Kind, back}
	switch v := m.record(); {
	case m.Size() == 0:
		return NewUniform(l)
	case v != nil && m.Back == back:
		return v.grown(l).thaw()
	case m.IsVector():
		return e.AsRows(m, back).padded(l).Normal()
	}
	sparse := e.AsRows(m, back).Normal()
	l.Back = sparse.Back // which may be -0 for 0
	return sparse.asVersion().grown(l).thaw()
}

// Spaced returns the matrix of that layout whose listed rows are those of few, and whose
// others are its background. It costs nothing for those others.
func (e *Env) Spaced(l Layout, rows []uint32, few *Matrix) *Matrix {
	few = e.AsRows(few, l.Back)
	m := NewUniform(l)
	for k, i := range rows {
		line := few.Line(k)
		vals := make([]Word, len(line.Idx))
		line.copyValues(vals)
		e.write(m, int(i), line.Idx, vals)
	}
	return m
}

// SparesRows reports whether so many entries are better placed by Spaced than by making offsets for all rows.
func (l Layout) SparesRows(entries int) bool {
	return !l.IsVector() && isFew(8*rowWeight*entries, 0, l.Rows)
}
