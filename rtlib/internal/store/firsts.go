package store

import "github.com/blastoff-lang/bl2go/rtlib/internal/work"

// A First is the first column of a row, and in its top bit whether there are more.
type First uint32

// NoFirst is the First of an empty row. No column is as high.
const NoFirst First = MaxDim

// Column returns the column, which means nothing for NoFirst.
func (f First) Column() uint32 { return uint32(f) & MaxDim }

// HasMore returns 1 if the row has a second column, and otherwise 0.
func (f First) HasMore() uint64 { return uint64(f >> 31) }

// FirstColumns returns the First of each row of a Compressed matrix. They are kept
// with its pattern, and take as long to find as one look at every row.
func (e *Env) FirstColumns(m *Matrix) []First {
	return *m.Pattern.firsts.Get(e, m, func(e *Env, m *Matrix) *[]First {
		ptr, idx, firsts := m.Pattern.Ptr, m.Pattern.Idx, Uncleared[First](e, m.Layout, m.Rows)
		e.Ranges(m.Rows, work.Chunk()/4, func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				first, length := NoFirst, ptr[i+1]-ptr[i]
				if length > 0 {
					first = First(idx[ptr[i]]) | First(min(length-1, 1))<<31
				}
				firsts[i] = first
			}
		})
		return &firsts
	})
}
