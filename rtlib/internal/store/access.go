package store

import (
	"maps"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
)

// Single entries of a sparse matrix are slow to reach. Like a skier who buys
// once the rent has added up to the price, a header keeps count of that work
// and moves to a denser form when it has paid for the move. The costs are in
// words of a sequential pass.
const (
	readCost  = 8
	writeCost = 32
)

// Gates let generated code reach an entry with one test. The slow path opens
// them, and any change of form closes them.
type Gates struct {
	// Each of these is the number of rows while that kind of access may go
	// straight to the Vals of a Dense matrix, and 0 otherwise.
	ReadInt, ReadFloat, WriteInt, WriteFloat uint64
	Cols                                     uint64

	// Flags stand in for Bits in a column of 0 and 1 while its single entries are
	// busy, since a write to a bit has to wait for the one before. Tidy packs them.
	Flags []uint8
}

func (g *Gates) closeForWriting() { g.WriteInt, g.WriteFloat = 0, 0 }

func (m *Matrix) openGates() {
	switch rows := uint64(m.Rows); {
	case m.Form == Dense && m.Kind == algebra.Int:
		m.Gates = Gates{ReadInt: rows, WriteInt: rows, Cols: uint64(m.Cols)}
	case m.Form == Dense:
		m.Gates = Gates{ReadFloat: rows, WriteFloat: rows, Cols: uint64(m.Cols)}
	case m.Form == Bits && m.Cols == 1 && m.Kind == algebra.Int && m.Back == 0 && m.Iso == 1:
		if m.touches++; m.touches > 8+m.Rows/64 {
			m.Gates.Flags = Make[uint8](m.Layout, 64*int64(len(m.Bits)))[:m.Rows]
			UnpackBits(m.Gates.Flags, m.Bits)
		}
	}
	if m.shared {
		m.Gates.closeForWriting()
	}
}

// Get returns the entry in row i and column j.
func (e *Env) Get(m *Matrix, i, j int) Word {
	if m.Gates.Flags != nil {
		return Word(m.Gates.Flags[i])
	}
	if m.Form == Dense || m.Form == Bits {
		m.openGates()
		return m.Entry(i, j)
	}
	if w, ok := m.pending[int64(i)*int64(m.Cols)+int64(j)]; ok {
		return w
	}
	if m.jumbled {
		m.sort(e.Scratch(0))
	}
	w := m.Entry(i, j)
	e.charge(m, readCost)
	return w
}

// Set writes w, which is of m's kind, in row i and column j.
func (e *Env) Set(m *Matrix, i, j int, w Word) {
	if m.Gates.Flags != nil && w <= 1 {
		m.Gates.Flags[i] = uint8(w)
		return
	}
	touches := m.touches
	e.Prepare(m, 1, w, true)
	m.touches = touches
	m.Put(i, j, w)
	m.openGates()
}

// Prepare makes m ready for that many calls of Put, whose values are all w if
// alike is set.
func (e *Env) Prepare(m *Matrix, writes int64, w Word, alike bool) {
	if m.Form == Bits {
		m.Tidy()
	}
	changes := !algebra.Same(m.Kind, w, m.Back)
	switch cost := writeCost * writes; {
	case m.Form == Uniform && m.pending == nil && m.IsVector() && alike && changes && m.debt+cost > m.Size()/64:
		m.Iso = w
		m.Become(m.AsBits())
	case m.Form != Dense && m.Form != Bits:
		e.charge(m, cost)
	}
	if m.Form == Bits && (!alike || changes && w != m.Iso) {
		m.Become(e.AsDense(m))
	}
	if m.shared && (m.Form == Dense || m.Form == Bits) {
		Reserve(m.Layout, 8*float64(len(m.Vals)+len(m.Bits)))
		m.Vals, m.Bits, m.shared = slices.Clone(m.Vals), slices.Clone(m.Bits), false
	}
}

// Put writes w in row i and column j of a prepared matrix.
func (m *Matrix) Put(i, j int, w Word) {
	switch m.Form {
	case Dense:
		m.Vals[i*m.Cols+j] = w
	case Bits:
		k := uint(i + j)
		m.Bits[k>>6] = m.Bits[k>>6]&^(1<<(k&63)) | uint64(algebra.Bit(w == m.Iso))<<(k&63)
	default:
		if m.pending == nil {
			m.pending = make(map[int64]Word)
		}
		if len(m.pending)&0xffff == 0xffff {
			Reserve(m.Layout, 64*float64(len(m.pending)))
		}
		m.pending[int64(i)*int64(m.Cols)+int64(j)] = w
	}
}

// charge adds to a sparse matrix's debt, and changes its form once that pays.
func (e *Env) charge(m *Matrix, cost int64) {
	before := m.debt
	m.debt += cost
	size := m.Size()
	// Only merging tells whether the exceptions are all alike, so look each time the debt doubles.
	if m.IsVector() && m.debt > size/64 && (m.pending == nil || before^m.debt > before) {
		if m.Tidy(); m.Form == List && m.Vals == nil {
			m.Become(m.AsBits())
			return
		}
	}
	// A large matrix with few exceptions stays sparse, however slow that is.
	const small, sparsest = 1 << 24, 32
	if m.debt > size/2 && (size <= small || size/sparsest <= int64(m.Stored()+len(m.pending))+cost/writeCost) {
		m.Become(e.AsDense(m))
	}
}

// Tidy merges pending writes and packs Flags. Every operation calls it before it reads m's
// fields; a List may still be jumbled. It returns m.
func (m *Matrix) Tidy() *Matrix {
	if m.pending != nil {
		m.mergePending()
	}
	if flags := m.Gates.Flags; flags != nil {
		m.Bits, m.shared, m.Gates.Flags = PackFlags(flags[:cap(flags)]), false, nil
	}
	if m.touches != 0 { // workers may call it on a tidy matrix
		m.touches = 0
	}
	return m
}

func (m *Matrix) mergePending() {
	pending := m.pending
	m.pending = nil
	defer func() { // a result that does not fit must not lose the writes
		if pending != nil {
			m.pending = pending
		}
	}()
	places := slices.Sorted(maps.Keys(pending))
	m.Settle()
	total := m.Stored() + len(places)
	idx, vals := Make[uint32](m.Layout, total)[:0], Make[Word](m.Layout, total)[:0]
	var ptr []int
	if !m.IsVector() {
		ptr = Make[int](m.Layout, int64(m.Rows)+1)
	}
	add := func(place int64, w Word) {
		if algebra.Same(m.Kind, w, m.Back) {
			return
		}
		if ptr != nil {
			ptr[place/int64(m.Cols)+1]++
			place %= int64(m.Cols)
		}
		idx, vals = append(idx, uint32(place)), append(vals, w)
	}
	for c := range m.Unlike(m.Back) {
		place := int64(c.Row)*int64(m.Cols) + int64(c.Col)
		for ; len(places) > 0 && places[0] < place; places = places[1:] {
			add(places[0], pending[places[0]])
		}
		if len(places) == 0 || places[0] != place {
			add(place, c.Value)
		}
	}
	for _, place := range places {
		add(place, pending[place])
	}
	m.debt += int64(total + len(ptr))
	if ptr == nil {
		m.Become(NewList(m.Layout, idx, vals, 0, false))
	} else {
		m.Become(NewCompressed(m.Layout, &Pattern{Ptr: PrefixSums(ptr), Idx: idx}, vals, 0))
	}
	pending = nil
}

// Scatter writes vals[p] to entry at[p] of a vector, in order. A single value
// is written at every index.
func (e *Env) Scatter(m *Matrix, at []uint32, vals []Word) {
	if len(at) == 0 {
		return
	}
	alike := len(vals) == 1 || m.Form != Dense && !slices.ContainsFunc(vals, func(w Word) bool { return w != vals[0] })
	e.Prepare(m, int64(len(at)), vals[0], alike)
	switch dst, w := m.Vals, vals[0]; {
	case m.Form == Dense && alike:
		for _, i := range at {
			dst[i] = w
		}
	case m.Form == Dense:
		for p, i := range at {
			dst[i] = vals[p]
		}
	case m.Form == Bits && w == m.Iso:
		SetBits(m.Bits, at)
	default:
		for p, i := range at { // either way round, a vector's place is the sum of row and column
			m.Put(0, int(i), vals[min(p, len(vals)-1)])
		}
	}
}
