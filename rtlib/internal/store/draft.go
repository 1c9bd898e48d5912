package store

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// A draft is what a matrix in the Draft form holds: compressed rows, some of
// which have been replaced. A write costs its row at most, and entries, rows and
// columns can be read without a pass over the rest. It belongs to one header.
//
// A mirror is the transpose, in which every write is made as well. It is set up
// when columns are first wanted. A turned draft has nothing but its mirror, which
// suits a tall matrix with few exceptions: compressed rows would cost its height.
type draft struct {
	base   *Matrix // Compressed, Uniform or versioned; nil if turned
	mirror *Matrix // Compressed, Uniform, or a Draft that is not turned

	edited []editedRow
	slotOf map[uint32]uint32 // by row, 1 + its place in edited; nil while there is just one
	slots  []uint32          // the same, once the map has been used enough to pay for it
	probes int               // of the map
	heads  []Head            // by row, where Row last found it; made once Row has been used enough
	reads  int               // by Row

	stored int  // the number of exceptions
	alike  bool // they are all iso
	iso    Word
	writes int
	rent   int64 // work spent that compressed rows would have saved
}

// An editedRow stands in for a row of the base.
type editedRow struct {
	Line
	index  uint32
	writes uint16  // since the row was last read as a whole
	own    bool    // nothing else sees the arrays of Line
	wide   *Matrix // if not nil, a vector that holds the row instead of Line
}

// A sorted row makes room for an entry by moving the rest, which is quickest
// unless the row is long and is written many times for each time that it is read.
// Then it is kept as a vector, whose form follows its use like any other's.
func (r *editedRow) wantsWidening(writes int) bool {
	long, busy := stress.Threshold(256, 3), stress.Threshold(8, 1)
	return len(r.Idx)+writes > long && int(r.writes)+writes > busy
}

// Turned is Transpose for a result that need not be tidy. One that is sparse and
// tall is not formed.
func (e *Env) Turned(m *Matrix) *Matrix {
	switch {
	case m.IsTurned():
		return m.draft.mirror.Copy()
	case m.Tidy().Form == Compressed && m.Flipped().IsTall():
		return turned(m.Copy())
	}
	return e.Transpose(m)
}

func turned(mirror *Matrix) *Matrix {
	return &Matrix{Layout: mirror.Flipped(), Form: Draft, draft: &draft{mirror: mirror}}
}

// IsTall reports whether there are several columns, and many rows for each.
func (l Layout) IsTall() bool { return l.Cols > 1 && l.Cols <= l.Rows/stress.Threshold(8, 1) }

// IsTurned reports whether m is held by columns alone.
func (m *Matrix) IsTurned() bool { return m.Form == Draft && m.draft.base == nil }

// IsEdited reports whether m is a Draft with writes that Tidy has yet to merge.
func (m *Matrix) IsEdited() bool {
	return m.Form == Draft && (m.draft.base != nil || m.draft.mirror.Form == Draft)
}

// Share is Copy for a variable, which may stay turned, or become a version.
func (m *Matrix) Share() *Matrix {
	if m.IsTurned() {
		return turned(m.draft.mirror.Copy())
	}
	if v := m.record(); v != nil {
		return v.thaw()
	}
	return m.Copy()
}

// Alike returns the value of the exceptions, if they are known to be equal.
func (m *Matrix) Alike() (iso Word, ok bool) {
	switch {
	case m.IsTurned():
		return m.draft.mirror.Alike()
	case m.Form == Draft:
		return m.draft.iso, m.draft.alike
	case m.Form == versioned:
		return m.version.iso, m.version.alike
	}
	return m.Iso, m.Form != Dense && m.Vals == nil
}

// WorthMerging notes that a kernel is about to do extra work because m is a
// Draft, and reports whether such work now adds up to a Tidy.
func (m *Matrix) WorthMerging(extra int) bool {
	m.draft.rent += int64(extra)
	m.debt = 0 // such a kernel would take far longer over a Dense matrix
	return m.draft.rent > int64(stress.Threshold(1, 8))*int64(m.Stored()+m.Rows)
}

// find returns the row that stands in for row i, if any, until the next edit.
func (d *draft) find(i int) *editedRow {
	var slot uint32
	if d.slots != nil {
		slot = d.slots[i]
	} else if d.slotOf != nil {
		slot = d.probe(i)
	} else if len(d.edited) > 0 && d.edited[0].index == uint32(i) {
		slot = 1
	}
	if slot == 0 {
		return nil
	}
	return &d.edited[slot-1]
}

func (d *draft) probe(i int) uint32 {
	slot := d.slotOf[uint32(i)]
	if d.probes++; d.probes > d.base.Rows/stress.Threshold(probeCost, 1) {
		slots := Make[uint32](nil, d.base.Layout, d.base.Rows)
		for k := range d.edited {
			slots[d.edited[k].index] = uint32(k + 1)
		}
		d.slots, d.slotOf = slots, nil
	}
	return slot
}

// edit returns the row that stands in for row i, until the next edit.
func (d *draft) edit(i int) *editedRow {
	if d.heads != nil {
		d.heads[i] = Head{}
	}
	if r := d.find(i); r != nil {
		return r
	}
	if len(d.edited) == cap(d.edited) {
		const bytesPerRow = 160
		Reserve(nil, d.base.Layout, bytesPerRow*float64(len(d.edited)))
		d.edited = slices.Grow(d.edited, len(d.edited))
	}
	d.edited = append(d.edited, editedRow{Line: d.base.Line(i), index: uint32(i)})
	if slot := uint32(len(d.edited)); d.slots != nil {
		d.slots[i] = slot
	} else if slot == 2 {
		d.slotOf = map[uint32]uint32{d.edited[0].index: 1, uint32(i): 2}
	} else if slot > 2 {
		d.slotOf[uint32(i)] = slot
	}
	return &d.edited[len(d.edited)-1]
}

// startDraft makes a Compressed, Uniform or versioned matrix a Draft of itself.
func (m *Matrix) startDraft() {
	base := *m
	*m = base.drafted()
	m.debt = base.debt
}

func (m *Matrix) drafted() Matrix {
	d := &draft{base: m, stored: m.Stored()}
	d.iso, d.alike = m.Alike()
	return Matrix{Layout: m.Layout, Form: Draft, draft: d, Regrown: m.Regrown}
}

// lookUp is Get for a sparse matrix that is not a vector. It never changes m's form.
func (e *Env) lookUp(m *Matrix, i, j int) Word {
	switch {
	case m.Form != Draft:
		return m.Entry(i, j)
	case m.IsTurned():
		return e.lookUp(m.draft.mirror, j, i)
	}
	switch r := m.draft.find(i); {
	case r == nil:
		return m.draft.base.Entry(i, j)
	case r.wide != nil:
		return e.Get(r.wide, 0, j)
	default:
		return r.At(uint32(j))
	}
}

// write puts vals[p] in row i and column cols[p] of a sparse matrix that is not
// a vector. The columns are distinct. m is a Draft afterwards.
func (e *Env) write(m *Matrix, i int, cols []uint32, vals []Word) {
	if m.Form != Draft {
		m.startDraft()
	}
	d, mirror := m.draft, m.draft.mirror
	d.rent = 0 // tidying before now would have saved nothing from here on
	if d.base != nil {
		d.mirror = nil // so that a want of memory cannot leave it out of step
		e.writeRow(d, i, cols, vals)
	}
	if mirror != nil {
		for p, j := range cols {
			e.write(mirror, int(j), []uint32{uint32(i)}, vals[p:p+1])
		}
	}
	d.mirror = mirror
}

func (e *Env) writeRow(d *draft, i int, cols []uint32, vals []Word) {
	l, r := d.base.Layout, d.edit(i)
	if r.wide == nil && r.wantsWidening(len(cols)) {
		r.wide, r.Line = r.Vector(Layout{1, l.Cols, l.Kind, l.Back}), Line{}
	}
	r.writes = uint16(min(int(r.writes)+len(cols), 1<<8))
	if v := r.wide; v != nil && len(cols) > 1 && (v.Form == Dense || v.Form == Bits) {
		old := e.Scratch(0).Blocks.Get(len(cols))
		v.Gather(old, cols)
		e.Scatter(v, cols, vals)
		for p, w := range vals {
			d.note(old[p], w)
		}
		return
	}
	for p, j := range cols {
		if w := vals[p]; r.wide == nil {
			d.note(r.put(l, j, w), w)
		} else {
			old := e.Get(r.wide, 0, int(j))
			e.Set(r.wide, 0, int(j), w)
			d.note(old, w)
		}
	}
}

// note keeps count of the exceptions when w has replaced old.
func (d *draft) note(old, w Word) {
	kind, back := d.base.Kind, d.base.Back
	d.writes++
	if !algebra.Same(kind, old, back) {
		d.stored--
	}
	if !algebra.Same(kind, w, back) {
		if d.stored++; d.stored == 1 {
			d.iso, d.alike = w, true
		}
		d.alike = d.alike && w == d.iso
	}
}

// put writes w in column j, and returns what was there.
func (r *editedRow) put(l Layout, j uint32, w Word) (old Word) {
	p, found := search(r.Idx, j)
	isException := !algebra.Same(l.Kind, w, l.Back)
	if old = r.Back; found {
		old = r.Value(p)
	}
	if old == w || !found && !isException {
		return old
	}
	if len(r.Idx) == 0 {
		r.Vals, r.Iso = nil, w
	}
	if !r.own || len(r.Idx) == cap(r.Idx) {
		r.makeRoom(l)
	}
	if r.Vals == nil && isException && w != r.Iso {
		r.Vals = Make[Word](nil, l, cap(r.Idx))[:len(r.Idx)]
		Fill(r.Vals, r.Iso)
	}
	switch hasVals := r.Vals != nil; {
	case !found:
		if r.Idx = slices.Insert(r.Idx, p, j); hasVals {
			r.Vals = slices.Insert(r.Vals, p, w)
		}
	case !isException:
		if r.Idx = slices.Delete(r.Idx, p, p+1); hasVals {
			r.Vals = slices.Delete(r.Vals, p, p+1)
		}
	default:
		r.Vals[p] = w
	}
	return old
}

// makeRoom moves the row to arrays of its own, in which it can grow.
func (r *editedRow) makeRoom(l Layout) {
	room := len(r.Idx) + len(r.Idx)/4 + 2
	idx := append(Make[uint32](nil, l, room)[:0], r.Idx...)
	if r.Vals != nil {
		r.Vals = append(Make[Word](nil, l, room)[:0], r.Vals...)
	}
	r.Idx, r.own = idx, true
}

// line returns the exceptions of the row, which last until it is next written.
func (r *editedRow) line(back Word) Line {
	if v := r.wide; v != nil {
		if v.Settle().Form == Dense {
			list := &Matrix{Layout: Layout{v.Rows, v.Cols, v.Kind, back}, Form: List}
			for c := range v.Unlike(back) {
				list.Idx, list.Vals = append(list.Idx, uint32(c.Col)), append(list.Vals, c.Value)
			}
			v = list
		}
		r.Line, r.own, r.wide = v.AsList().Line(0), false, nil
	}
	r.writes = 0
	return r.Line
}
