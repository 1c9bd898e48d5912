package rt

import (
	"github.com/blastoff-lang/bl2go/rtlib"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// This file passes values between a generated package and its caller.

// ExportFloat returns f, with 0 for -0.
func ExportFloat(f float64) float64 {
	if f == 0 {
		return 0
	}
	return f
}

// ExportInts returns the entries of a column that CheckInts has passed.
func (r *Task) ExportInts(m *Matrix) []int64 { return exportColumn(r, m, Num.Int) }

// ExportFloats returns the entries of a column that CheckFloats has passed.
func (r *Task) ExportFloats(m *Matrix) []float64 {
	return exportColumn(r, m, func(n Num) float64 { return ExportFloat(n.Float()) })
}

// ExportText returns all the bytes of a column that CheckText has passed.
func (r *Task) ExportText(m *Matrix) string {
	return string(exportColumn(r, m, func(n Num) byte { return byte(n.Int()) }))
}

func exportColumn[T int64 | float64 | byte](r *Task, m *Matrix, convert func(Num) T) []T {
	words := r.env.AsDense(m).Vals
	store.Reserve(r.env, m.Layout, 8*float64(len(words)))
	entries := make([]T, len(words))
	for i, w := range words {
		entries[i] = convert(m.Kind.Num(w))
	}
	return entries
}

// Import returns the value of an exported function's argument.
func (r *Task) Import(name string, m *rtlib.Matrix) *Matrix {
	if m == nil {
		fault.Raise("the argument %s is nil", name)
	}
	return (*store.Frozen)(m).Thaw()
}

// Export returns the present value of m.
func Export(m *Matrix) *rtlib.Matrix { return (*rtlib.Matrix)(store.Freeze(m)) }
