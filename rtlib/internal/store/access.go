package store

import (
	"math/bits"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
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
			m.Gates.Flags = Make[uint8](nil, m.Layout, 64*int64(len(m.Bits)))[:m.Rows]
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
	if m.Formula != nil {
		return m.Formula.Entry(i, j)
	}
	if !m.IsVector() {
		w := e.lookUp(m, i, j)
		e.charge(m, readCost)
		return w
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
	m.openGates()
}

// Prepare makes m ready for that many calls of Put, whose values are all w if
// alike is set. Afterwards m's form can hold those values, and any array that
// Put will change is m's alone.
func (e *Env) Prepare(m *Matrix, writes int64, w Word, alike bool) {
	if m.MustOwn().Formed().Form == Bits {
		m.Tidy() // Flags may be ahead of the bits
	}
	isException := !algebra.Same(m.Kind, w, m.Back)
	if m.Form != Dense && m.Form != Bits {
		// `seen[…] = 1` on a fresh Zero can go straight to Bits. Later on, only
		// merging the writes could tell whether they were all alike.
		untouched := m.Form == Uniform && m.pending == nil
		oneNewValue := alike && isException
		if cost := writeCost * writes; untouched && oneNewValue && m.paysForBits(m.debt+cost) {
			m.Iso = w
			m.Become(m.AsBits())
		} else {
			e.charge(m, cost)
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
func (e *Env) charge(m *Matrix, cost int64) {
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

	if m.debt > m.priceOfDense() && m.affordsDense(cost/writeCost) {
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
	case m.Form == Bits: // Prepare has seen to it that w is the background
		clearBits(m.Bits, at)
	default:
		for p, i := range at { // either way round, a vector's place is the sum of row and column
			e.Put(m, 0, int(i), vals[min(p, len(vals)-1)])
		}
	}
}

// ScatterApart is Scatter for indices that are distinct, which threads can share.
func (e *Env) ScatterApart(m *Matrix, at []uint32, vals []Word) {
	if m.Form != Dense || len(vals) < 2*work.ScatteredChunk() {
		e.Scatter(m, at, vals)
		return
	}
	e.Prepare(m, int64(len(at)), 0, false)
	e.Ranges(len(at), work.ScatteredChunk(), func(_, lo, hi int) {
		dst, vals := m.Vals, vals[lo:hi]
		for p, i := range at[lo:hi] {
			dst[i] = vals[p]
		}
	})
}

// FillWhere writes w to the entries of a Dense vector that are in a set.
func (e *Env) FillWhere(m *Matrix, set []uint64, w Word) {
	e.Prepare(m, 0, w, true)
	e.Ranges(len(set), work.Chunk()/64, func(_, lo, hi int) {
		for k := lo; k < hi; k++ {
			for open := set[k]; open != 0; open &= open - 1 {
				m.Vals[k<<6+bits.TrailingZeros64(open)] = w
			}
		}
	})
}
