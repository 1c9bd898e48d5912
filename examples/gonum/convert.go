package main

import (
	"gonum.org/v1/gonum/mat"

	"github.com/blastoff-lang/bl2go/rtlib"
)

// fromGonum copies m. One that can list its non-zeros, such as a band matrix,
// takes time and memory only for those.
func fromGonum(m mat.Matrix) (*rtlib.Matrix, error) {
	rows, cols := m.Dims()
	if sparse, ok := m.(mat.NonZeroDoer); ok {
		var entries []rtlib.Entry[float64]
		sparse.DoNonZero(func(row, col int, value float64) {
			entries = append(entries, rtlib.Entry[float64]{Row: row, Col: col, Value: value})
		})
		return rtlib.FromEdges(rows, cols, entries)
	}
	dense := make([][]float64, rows)
	for i := range dense {
		dense[i] = mat.Row(nil, i, m)
	}
	return rtlib.FromRows(dense)
}

// A view lets gonum read a matrix where it lies: Dims and At are already what
// mat.Matrix asks for. mat.DenseCopyOf makes a copy that can be changed.
type view struct{ *rtlib.Matrix }

func (v view) T() mat.Matrix { return mat.Transpose{Matrix: v} }
