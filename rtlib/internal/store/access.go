package store

import (
	"math/bits"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// Single entries of a sparse matrix are slow to reach. Like a skier who buys
// once the rent has added up to the price, a header keeps count of that work
// and moves to a denser form when it has paid for the move. The costs are in
// words of a sequential pass.
const (
	readCost  = 8
	writeCost = 32

	// A write to a sparse vector goes into a map, and is sorted when it is merged.
	pendingCost, probeCost = 240, 48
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

// openGates follows the access to one entry. Bits that are busy with such get Flags, or else become Dense.
func (e *Env) openGates(m *Matrix) {
	areFlags := m.Cols == 1 && m.Kind == algebra.Int && m.Back == 0 && m.Iso == 1
	if m.Form == Bits {
		if m.touches++; !areFlags && m.touches == 8+int(m.Size())/32 && m.affordsDense(0) {
			m.Become(e.AsDense(m))
		}
	}
	switch rows := uint64(m.Rows); {
	case m.Form == Dense && m.Kind == algebra.Int:
		m.Gates = Gates{ReadInt: rows, WriteInt: rows, Cols: uint64(m.Cols)}
	case m.Form == Dense:
		m.Gates = Gates{ReadFloat: rows, WriteFloat: rows, Cols: uint64(m.Cols)}
	case m.Form == Bits && areFlags && m.touches > 8+m.Rows/256:
		m.Gates.Flags = Make[uint8](nil, m.Layout, 64*int64(len(m.Bits)))[:m.Rows]
		UnpackBits(m.Gates.Flags, m.Bits)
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
		e.openGates(m)
		return m.Entry(i, j)
	}
	if m.Form == Resident {
		return e.getRemote(m, i, j)
	}
	if m.Form == Awaited {
		return e.Get(m.Formed(), i, j)
	}
	if m.Formula != nil {
		return m.Formula.Entry(i, j)
	}
	if !m.IsVector() {
		w := e.lookUp(m, i, j)
		e.charge(m, readCost)
		return w
	}
	if m.pending != nil {
		m.debt += int64(stress.Threshold(probeCost, 0))
	}
	if w, ok := m.pending[uint32(i+j)]; ok {
		e.charge(m, readCost)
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
	e.Put(m, i, j, w)
	e.openGates(m)
}

// Prepare makes m ready for that many calls of Put, whose values are all w if
// alike is set. Afterwards m's form can hold those values, and any array that
// Put will change is m's alone.
func (e *Env) Prepare(m *Matrix, writes int64, w Word, alike bool) {
	if m.MustOwn().Formed().Form == Bits {
		m.Tidy() // Flags may be ahead of the bits
	}
	if m.ordered {
		m.ordered, m.shared = false, false
	}
	isException := !algebra.Same(m.Kind, w, m.Back)
	if m.Form != Dense && m.Form != Bits {
		// `seen[…] = 1` on a fresh Zero can go straight to Bits. Later on, only
		// merging the writes could tell whether they were all alike.
		untouched := m.Form == Uniform && m.pending == nil
		oneNewValue := alike && isException
		cost := writeCost * writes
		if m.IsVector() {
			cost = int64(stress.Threshold(pendingCost, writeCost)) * writes
		}
		if untouched && oneNewValue && m.paysForBits(m.debt+cost) {
			m.Iso = w
			m.Become(m.AsBits())
		} else {
			e.chargeWrites(m, cost, writes)
		}
	}
	// Bits hold two values, and these writes may bring a third.
	if keepsTwoValues := alike && (!isException || w == m.Iso); m.Form == Bits && !keepsTwoValues {
		m.Become(e.AsDense(m))
	}
	if inPlace := m.Form == Dense || m.Form == Bits; inPlace && m.shared {
		m.Vals, m.Bits = e.clone(m.Layout, m.Vals), e.clone(m.Layout, m.Bits)
		m.shared, m.counts = false, false
	}
}

// PrepareDense is Prepare for a kernel that will write straight to Vals.
func (e *Env) PrepareDense(m *Matrix) {
	if m.MustOwn().Form != Dense {
		m.Become(e.AsDense(m))
	}
	e.Prepare(m, 0, 0, false)
}

func (e *Env) clone(l Layout, words []Word) []Word {
	if words == nil {
		return nil
	}
	return append(Uncleared[Word](e, l, len(words))[:0], words...)
}

// paysForBits reports whether that much work is as much as making m Bits, at a word for 64 entries.
func (m *Matrix) paysForBits(debt int64) bool { return m.IsVector() && debt > m.Size()/64 }

// Put writes w in row i and column j of a prepared matrix.
func (e *Env) Put(m *Matrix, i, j int, w Word) {
	m.mustBePrepared()
	switch {
	case m.Form == Dense:
		m.Vals[i*m.Cols+j] = w
	case m.Form == Bits:
		k := uint(i + j)
		m.Bits[k>>6] = m.Bits[k>>6]&^(1<<(k&63)) | uint64(algebra.Bit(w == m.Iso))<<(k&63)
	case !m.IsVector():
		e.write(m, i, []uint32{uint32(j)}, []Word{w})
	default:
		if m.pending == nil {
			m.pending = make(map[uint32]Word)
		}
		if len(m.pending)%stress.Threshold(1<<16, 4) == 3 {
			Reserve(nil, m.Layout, 64*float64(len(m.pending)))
		}
		m.pending[uint32(i+j)] = w
	}
}

// charge adds to a sparse matrix's debt, and changes its form once that pays.
// So the work of converting never exceeds the work that asked for it.
func (e *Env) charge(m *Matrix, cost int64) { e.chargeWrites(m, cost, cost/writeCost) }

// chargeWrites is charge for work that is about to add so many exceptions.
func (e *Env) chargeWrites(m *Matrix, cost, writes int64) {
	before := m.debt
	m.debt += cost

	// Bits need exceptions that are all alike. With writes pending, only merging
	// them tells, so look just when the debt passes a power of two.
	doubled := bits.Len64(uint64(m.debt)) > bits.Len64(uint64(before))
	if mayLook := m.pending == nil || doubled; mayLook && m.paysForBits(m.debt) {
		if m.Tidy(); m.Form == List && m.Vals == nil {
			m.Become(m.AsBits())
			return
		}
	}

	if m.debt > m.priceOfDense() && m.affordsDense(writes) {
		m.Become(e.AsDense(m))
	}
}

// priceOfDense returns the work of making a sparse matrix Dense.
func (m *Matrix) priceOfDense() int64 {
	switch {
	case stress.Tiny && !m.IsVector(): // or no small matrix would stay a Draft
		return 16 * m.Size()
	case m.isNarrow() && m.Back == 0: // fresh memory is zero, and costs nothing until it is used
		return m.Size() / 16
	}
	return m.Size() / 2
}

// isNarrow reports whether m is a table of so few columns that the offsets of
// compressed rows are a good part of what Dense would take.
func (m *Matrix) isNarrow() bool { return 1 < m.Cols && m.Cols <= 4 }

// affordsDense reports whether m may be Dense, with that many more exceptions. A
// large matrix with few exceptions stays sparse, however slow that is.
func (m *Matrix) affordsDense(more int64) bool {
	const small, smallIfNarrow, sparsest = 1 << 24, 1 << 27, 32
	exceptions := int64(m.Stored()+len(m.pending)) + more
	return m.Size() <= small || m.isNarrow() && m.Size() <= smallIfNarrow || exceptions >= m.Size()/sparsest
}
