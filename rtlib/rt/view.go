package rt

import (
	"unsafe"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A View reads one row or column of a dense matrix that does not change
// meanwhile. It has no slow path, so an inner loop can keep it in registers.
type View struct {
	first          unsafe.Pointer
	length, stride uint64
	of             *Matrix
}

// IntRow returns row i of m, which is Valid if it exists and m is dense and of integers.
func IntRow(m *Matrix, i int64) View { return viewOf(m, algebra.Int, i, true) }

// IntColumn is IntRow for a column.
func IntColumn(m *Matrix, j int64) View { return viewOf(m, algebra.Int, j, false) }

// FloatRow is IntRow for floats.
func FloatRow(m *Matrix, i int64) View { return viewOf(m, algebra.Float, i, true) }

// FloatColumn is IntColumn for floats.
func FloatColumn(m *Matrix, j int64) View { return viewOf(m, algebra.Float, j, false) }

func viewOf(m *Matrix, k algebra.Kind, index int64, isRow bool) View {
	switch {
	case m == nil || m.Form != store.Dense || m.Kind != k || len(m.Vals) == 0: // nil if the loop is not going to read it
	case isRow && uint64(index) < uint64(m.Rows):
		return View{unsafe.Pointer(&m.Vals[int(index)*m.Cols]), uint64(m.Cols), 8, m}
	case !isRow && uint64(index) < uint64(m.Cols):
		return View{unsafe.Pointer(&m.Vals[index]), uint64(m.Rows), 8 * uint64(m.Cols), m}
	}
	return View{}
}

// Valid reports whether v can be used.
func (v View) Valid() bool { return v.first != nil }

// IntInRow returns an entry of an IntRow.
func (v View) IntInRow(at Pos, j int64) int64 { return *(*int64)(v.entry(at, 1, j, 8)) }

// IntInColumn returns an entry of an IntColumn.
func (v View) IntInColumn(at Pos, i int64) int64 { return *(*int64)(v.entry(at, 0, i, v.stride)) }

// FloatInRow returns an entry of a FloatRow.
func (v View) FloatInRow(at Pos, j int64) float64 { return *(*float64)(v.entry(at, 1, j, 8)) }

// FloatInColumn returns an entry of a FloatColumn.
func (v View) FloatInColumn(at Pos, i int64) float64 { return *(*float64)(v.entry(at, 0, i, v.stride)) }

func (v View) entry(at Pos, dim int, index int64, stride uint64) unsafe.Pointer {
	if uint64(index) >= v.length {
		panic(outOfView{at, v.of, dim, index})
	}
	return unsafe.Add(v.first, uint64(index)*stride)
}

// outOfView is the panic for an entry that is out of range.
type outOfView struct {
	at    Pos
	of    *Matrix
	dim   int
	index int64
}

func (f outOfView) err() error {
	return fault.Catch(func() { shape.CheckBlock(f.of, f.dim, f.index, 1) })
}
