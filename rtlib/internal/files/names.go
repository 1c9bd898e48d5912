package files

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/labels"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/text"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Names returns the names of m's rows (side 0) or columns (side 1), which are
// their numbers if the file has no others.
func Names(m *listing.Listing, side int) *listing.Names {
	if names := [2]*listing.Names{m.RowNames, m.ColNames}[side]; names != nil {
		return names
	}
	names, err := listing.CountingNames([2]int{m.Rows, m.Cols}[side], m.First)
	fault.Check(err)
	return names
}

// NameMatrix returns a row of bytes for each name, padded with zeros. It has at
// least two columns, since one column is numbers.
func NameMatrix(env *store.Env, names *listing.Names) *store.Matrix {
	l := store.Shaped(int64(names.Len()), int64(max(2, names.Longest())), algebra.Int, 0)
	// One very long name must not cost its length for every vertex.
	if mostlyPadding := l.Size() > 3*int64(names.Size()); mostlyPadding {
		return env.Build(l, store.EvenCuts(l.Rows, 1+names.Size()/l.Rows), func(_, lo, hi int, run *store.Run) {
			for i := lo; i < hi; i++ {
				for j, c := range names.At(i) {
					run.Add(uint32(j), algebra.Word(c))
				}
				run.EndRow()
			}
		})
	}
	m := env.Alloc(l)
	env.Ranges(l.Rows, work.Grain/max(l.Cols, 1), func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			row, name := m.Vals[i*l.Cols:(i+1)*l.Cols], names.At(i)
			for j, c := range name {
				row[j] = algebra.Word(c)
			}
			clear(row[len(name):])
		}
	})
	return m
}

// LabelMatrix returns what loadLabels does: a column if all the names are
// numbers, and otherwise rows of bytes.
func LabelMatrix(env *store.Env, names *listing.Names) *store.Matrix {
	store.Reserve(env, store.Layout{Rows: names.Len(), Cols: 1}, 16*float64(names.Len()))
	switch values, numeric := labels.Values(names); {
	case !numeric:
		return NameMatrix(env, names)
	case values.Float:
		return store.NewColumn(algebra.Float, values.Words)
	default:
		return store.NewColumn(algebra.Int, values.Words)
	}
}

// NamesIn returns the names in a settled matrix of them.
func NamesIn(env *store.Env, m *store.Matrix, what string) *listing.Names {
	store.Reserve(env, m.Layout, 16*float64(m.Rows)+2*float64(m.Stored()))
	names, rows := new(listing.Names), text.NewRows(m, what)
	for i := range m.Rows {
		env.Poll()
		names.Add(rows.At(i))
	}
	return names
}
