package store

import (
	"cmp"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// mergeDraft makes a Draft compressed rows again. If there is no memory for
// that, it raises a fault and leaves m as it was.
//
// A transpose that was cached is merged too, since copying runs of rows costs a
// fraction of sorting all the entries by column again.
func (m *Matrix) mergeDraft() {
	d := m.draft
	if d.base == nil {
		alone(func(e *Env) { m.Become(e.Transpose(d.mirror)) })
		return
	}
	if v := m.unchangedVersion(); v != nil {
		m.Become(v.flattened())
		m.debt = 0
		return
	}
	merged := d.merged()
	if merged.Form == Compressed && d.base.Form == Compressed { // or writes would put off the transpose for ever
		merged.Pattern.rent.Store(d.base.Pattern.rent.Load())
	}
	switch base := d.base; {
	case merged.Form != Compressed:
	case base.Form == Compressed && base.symmetric() && d.keptSymmetry(merged):
		merged.markSymmetric()
	case d.mirror != nil:
		merged.knowTranspose(d.mirror.flattened())
	case base.Form == Compressed && base.HasTranspose() && !base.symmetric() && d.isLightlyEdited():
		alone(func(e *Env) { e.startMirror(d) })
		merged.knowTranspose(d.mirror.flattened())
	}
	merged.Regrown = m.Regrown
	m.Become(merged)
	// Whatever wanted the whole matrix would have taken longer over a dense one.
	if m.Size() > 8*int64(d.stored+m.Rows) {
		m.debt = 0
	}
}

// isLightlyEdited reports whether repeating the writes in the transpose beats making that anew.
func (d *draft) isLightlyEdited() bool { return d.writes < d.stored/stress.Threshold(16, 1) }

// flattened returns a mirror as compressed rows, and leaves its own transpose out of it.
func (m *Matrix) flattened() *Matrix {
	if m.Form == Draft {
		return m.draft.merged()
	}
	return m
}

// merged returns the base with the edited rows in their places.
func (d *draft) merged() *Matrix {
	if d.base.Form == versioned {
		d.base = d.base.version.flattened()
	}
	l, base := d.base.Layout, d.base
	if d.stored == 0 {
		return NewUniform(l)
	}
	edited := make([]*editedRow, len(d.edited))
	for k := range edited {
		edited[k] = &d.edited[k]
	}
	slices.SortFunc(edited, func(a, b *editedRow) int { return cmp.Compare(a.index, b.index) })

	p := &Pattern{Ptr: Uncleared[int](nil, l, int64(l.Rows)+1), Idx: Uncleared[uint32](nil, l, d.stored)}
	var vals []Word
	if !d.alike {
		vals = Uncleared[Word](nil, l, d.stored)
	}
	stored, next := 0, 0 // the exceptions and the rows that are in place
	add := func(line Line) {
		line.copyTo(p.Idx, vals, stored)
		stored += len(line.Idx)
	}
	addUnedited := func(end int) {
		if base.Form == Uniform {
			for ; next < end; next++ {
				p.Ptr[next] = stored
			}
			return
		}
		from := base.Pattern.Ptr
		shift := stored - from[next]
		add(Line{Idx: base.Pattern.Idx, Vals: base.Vals, Iso: base.Iso}.Slice(from[next], from[end]))
		for to := p.Ptr[:end]; next < end; next++ {
			to[next] = from[next] + shift
		}
	}
	for _, r := range edited {
		addUnedited(int(r.index))
		p.Ptr[next] = stored
		next++
		add(r.line(l.Back))
	}
	addUnedited(l.Rows)
	p.Ptr[l.Rows] = stored
	return NewCompressed(l, p, vals, d.iso)
}

// copyTo puts the exceptions in idx and, unless that is nil, in vals, from place start on.
func (l Line) copyTo(idx []uint32, vals []Word, start int) {
	if copy(idx[start:], l.Idx); vals != nil {
		l.copyValues(vals[start:])
	}
}

func (l Line) copyValues(dst []Word) {
	if l.Vals == nil {
		Fill(dst[:len(l.Idx)], l.Iso)
	} else {
		copy(dst, l.Vals)
	}
}

// changes yields the entries that differ from the base's.
func (d *draft) changes(yield func(Cell) bool) {
	for k := range d.edited {
		r := &d.edited[k]
		was, is := d.base.Line(int(r.index)), r.line(d.base.Back)
		for p, q := 0, 0; p < len(was.Idx) || q < len(is.Idx); {
			removed := q == len(is.Idx) || p < len(was.Idx) && was.Idx[p] < is.Idx[q]
			if removed {
				if !yield(Cell{int(r.index), int(was.Idx[p]), was.Back}) {
					return
				}
				p++
				continue
			}
			stays := p < len(was.Idx) && was.Idx[p] == is.Idx[q]
			same := stays && was.Value(p) == is.Value(q)
			if !same && !yield(Cell{int(r.index), int(is.Idx[q]), is.Value(q)}) {
				return
			}
			p += int(algebra.Bit(stays))
			q++
		}
	}
}

// keptSymmetry reports whether each change has its mirror image in merged.
func (d *draft) keptSymmetry(merged *Matrix) bool {
	for c := range d.changes {
		if merged.Entry(c.Col, c.Row) != c.Value {
			return false
		}
	}
	return true
}

// startMirror transposes the base, and makes the changes so far in that.
func (e *Env) startMirror(d *draft) {
	var mirror *Matrix
	if d.base.Form == versioned {
		mirror = d.base.version.transposed(e).thaw()
	} else {
		mirror = e.Transpose(d.base)
	}
	e.writeTurned(mirror, d)
	d.mirror = mirror
}

func (e *Env) writeTurned(mirror *Matrix, d *draft) {
	for c := range d.changes {
		e.write(mirror, c.Col, []uint32{uint32(c.Row)}, []Word{c.Value})
	}
}

// knowTranspose caches t as the transpose of m, which is new.
func (m *Matrix) knowTranspose(t *Matrix) {
	// Equal exceptions may be listed on one side only, if t was never written.
	if (m.Vals == nil) != (t.Vals == nil) {
		return
	}
	// t's own pattern may be cached with an older transpose, which must not be kept alive.
	p := &Pattern{Ptr: t.Pattern.Ptr, Idx: t.Pattern.Idx}
	p.transposed.Know(m.Pattern)
	m.Pattern.transposed.Know(p)
	if m.Vals != nil {
		flipped := &values{t.Vals, new(memo)}
		flipped.memo.transposed.Know(&values{m.Vals, m.memo})
		m.memo.transposed.Know(flipped)
	}
}
