package rt

import (
	"math"
	"unsafe"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Reading or writing one entry of a dense matrix must cost what it does in Go,
// so that path has to inline. A plain call of the slow path would use up the
// inliner's budget; a call of a function parameter costs a third as much.

// IntAt returns an entry of an integer matrix.
func (r *Task) IntAt(at Pos, m *Matrix, i, j int64) int64 {
	return int64(read(r, at, m, uint64(i), uint64(j), m.Gates.ReadInt, readInt))
}

// FloatAt returns an entry of any matrix, as a float.
func (r *Task) FloatAt(at Pos, m *Matrix, i, j int64) float64 {
	return math.Float64frombits(read(r, at, m, uint64(i), uint64(j), m.Gates.ReadFloat, readFloat))
}

func read(r *Task, at Pos, m *Matrix, i, j, rows uint64, slow func(*Task, Pos, *Matrix, uint64, uint64) uint64) uint64 {
	if i < rows && j < m.Gates.Cols {
		return *gated(m, i*m.Gates.Cols+j)
	}
	return slow(r, at, m, i, j)
}

// gated returns the place of an entry that an open gate has shown to be in range.
func gated(m *Matrix, number uint64) *uint64 {
	return (*uint64)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(m.Vals)), 8*number))
}

func readWord(r *Task, at Pos, m *Matrix, i, j uint64) uint64 {
	if i < uint64(len(m.Gates.Flags)) && j == 0 {
		return uint64(m.Gates.Flags[i])
	}
	r.checkEntry(at, m, i, j)
	return r.env.Get(m, int(i), int(j))
}

// readInt checks what the compiler inferred. The gates for integers never open on floats.
func readInt(r *Task, at Pos, m *Matrix, i, j uint64) uint64 {
	if m.Kind != algebra.Int {
		r.at = at
		panic(misinferred)
	}
	return readWord(r, at, m, i, j)
}

func readFloat(r *Task, at Pos, m *Matrix, i, j uint64) uint64 {
	return r.NumAt(at, m, int64(i), int64(j)).Word(algebra.Float)
}

// FlagAt is IntAt for a column that probably holds only 0 and 1.
func (r *Task) FlagAt(at Pos, m *Matrix, i int64) int64 {
	return int64(readFlag(r, at, m, uint64(i), readInt))
}

func readFlag(r *Task, at Pos, m *Matrix, i uint64, slow func(*Task, Pos, *Matrix, uint64, uint64) uint64) uint64 {
	if i < uint64(len(m.Gates.Flags)) {
		return uint64(m.Gates.Flags[i])
	}
	return slow(r, at, m, i, 0)
}

// SetFlag writes 1 to such a column.
func (r *Task) SetFlag(at Pos, m *Matrix, i int64) { setFlag(r, at, m, uint64(i), writeInt) }

func setFlag(r *Task, at Pos, m *Matrix, i uint64, slow func(*Task, Pos, *Matrix, uint64, uint64, uint64)) {
	if i < uint64(len(m.Gates.Flags)) {
		m.Gates.Flags[i] = 1
	} else {
		slow(r, at, m, i, 0, 1)
	}
}

// NumAt returns an entry of any matrix.
func (r *Task) NumAt(at Pos, m *Matrix, i, j int64) Num {
	return m.Kind.Num(read(r, at, m, uint64(i), uint64(j), m.Gates.ReadInt|m.Gates.ReadFloat, readWord))
}

// Pick returns an entry of x, and computes no other.
func (r *Task) Pick(at Pos, x Operand, i, j int64) Num {
	r.checkEntry(at, x, uint64(i), uint64(j))
	switch x := x.(type) {
	case store.Flipped:
		return r.Pick(at, x.Of, j, i)
	case ranking:
		return r.Number(r.selected(at, x, shape.Run(int(i), 1), shape.Run(0, 1)))
	}
	e := r.expr(x)
	return entrywise.Layout(e).Kind.Num(entrywise.Pick(r.env, e, int(i), int(j)))
}

func (r *Task) checkEntry(at Pos, x Operand, i, j uint64) {
	r.at = at
	if rows, cols := x.Dims(); i >= uint64(rows) || j >= uint64(cols) {
		shape.CheckBlock(x, 0, int64(i), 1)
		shape.CheckBlock(x, 1, int64(j), 1)
	}
}

// SetInt writes an integer to an entry of any matrix.
func (r *Task) SetInt(at Pos, m *Matrix, i, j, value int64) {
	write(r, at, m, uint64(i), uint64(j), m.Gates.WriteInt, uint64(value), writeInt)
}

// SetFloat writes a float to an entry of any matrix.
func (r *Task) SetFloat(at Pos, m *Matrix, i, j int64, value float64) {
	write(r, at, m, uint64(i), uint64(j), m.Gates.WriteFloat, math.Float64bits(value), writeFloat)
}

func write(r *Task, at Pos, m *Matrix, i, j, rows, w uint64, slow func(*Task, Pos, *Matrix, uint64, uint64, uint64)) {
	if i < rows && j < m.Gates.Cols {
		*gated(m, i*m.Gates.Cols+j) = w
	} else {
		slow(r, at, m, i, j, w)
	}
}

func writeInt(r *Task, at Pos, m *Matrix, i, j, w uint64) {
	if i < uint64(len(m.Gates.Flags)) && j == 0 && w <= 1 {
		m.Gates.Flags[i] = uint8(w)
		return
	}
	r.SetNum(at, m, int64(i), int64(j), Int(int64(w)))
}

func writeFloat(r *Task, at Pos, m *Matrix, i, j, w uint64) {
	r.SetNum(at, m, int64(i), int64(j), algebra.Float.Num(w))
}

// SetNum writes a number to an entry of any matrix.
func (r *Task) SetNum(at Pos, m *Matrix, i, j int64, value Num) {
	open := m.Gates.WriteFloat
	if value.Kind() == algebra.Int {
		open |= m.Gates.WriteInt
	}
	if uint64(i) < open && uint64(j) < m.Gates.Cols {
		m.Vals[uint64(i)*m.Gates.Cols+uint64(j)] = value.Word(m.Kind)
		return
	}
	r.checkEntry(at, m, uint64(i), uint64(j))
	r.env.Widen(m, value.Kind())
	r.env.Set(m, int(i), int(j), value.Word(m.Kind))
}

// Rows returns the number of rows of x.
func (r *Task) Rows(x Operand) int64 {
	rows, _ := x.Dims()
	return int64(rows)
}

// Cols returns the number of columns of x.
func (r *Task) Cols(x Operand) int64 {
	_, cols := x.Dims()
	return int64(cols)
}

// Append returns m with one more row, holding n. m is spent.
func (r *Task) Append(at Pos, m *Matrix, n Num) *Matrix {
	if m.Kind|n.Kind() == m.Kind && m.Push(n.Word(m.Kind)) {
		return m
	}
	if r.at = at; m.Kind|n.Kind() == m.Kind && r.env.MakeRoom(m) && m.Push(n.Word(m.Kind)) {
		return m
	}
	return r.Concat(at, Spent(m), n)
}
