package rt

import "math"

// These are the accesses of entries.go, for a matrix that should have cols columns. That is
// a constant, so an entry's address waits for no multiplication. If it is wrong, they are only slow.

// IntIn is IntAt.
func (r *Task) IntIn(at Pos, m *Matrix, i, j int64, cols uint64) int64 {
	return int64(readIn(r, at, m, uint64(i), uint64(j), m.Gates.ReadInt, cols, readInt))
}

// FloatIn is FloatAt.
func (r *Task) FloatIn(at Pos, m *Matrix, i, j int64, cols uint64) float64 {
	return math.Float64frombits(readIn(r, at, m, uint64(i), uint64(j), m.Gates.ReadFloat, cols, readFloat))
}

func readIn(r *Task, at Pos, m *Matrix, i, j, rows, cols uint64, slow func(*Task, Pos, *Matrix, uint64, uint64) uint64) uint64 {
	if i < rows && j < cols && cols == m.Gates.Cols {
		return *gated(m, i*cols+j)
	}
	return slow(r, at, m, i, j)
}

// SetIntIn is SetInt.
func (r *Task) SetIntIn(at Pos, m *Matrix, i, j int64, cols uint64, value int64) {
	writeIn(r, at, m, uint64(i), uint64(j), m.Gates.WriteInt, cols, uint64(value), writeInt)
}

// SetFloatIn is SetFloat.
func (r *Task) SetFloatIn(at Pos, m *Matrix, i, j int64, cols uint64, value float64) {
	writeIn(r, at, m, uint64(i), uint64(j), m.Gates.WriteFloat, cols, math.Float64bits(value), writeFloat)
}

func writeIn(r *Task, at Pos, m *Matrix, i, j, rows, cols, w uint64, slow func(*Task, Pos, *Matrix, uint64, uint64, uint64)) {
	if i < rows && j < cols && cols == m.Gates.Cols {
		*gated(m, i*cols+j) = w
	} else {
		slow(r, at, m, i, j, w)
	}
}
