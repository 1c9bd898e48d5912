package oracle

import "github.com/blastoff-lang/bl2go/frontend/ast"

// A selection is the checked meaning of `[rows, cols, height, width]`: entry
// (i, j) of what it reads is entry (rows[i], cols[j]) of the matrix.
type selection struct {
	rows, cols    []int
	height, width int
}

// selectFrom takes a nil argument for a lone `:`.
func selectFrom(m *Matrix, args []*Matrix) selection {
	if len(args) < 1 || len(args) > 4 {
		failf("a selection takes one to four arguments, not %d", len(args))
	}
	all := [4]*Matrix{1: scalar(integer(0)), 2: scalar(integer(1)), 3: scalar(integer(1))}
	copy(all[:], args)
	for k, n := range []int{m.Rows, m.Cols} {
		if all[k] == nil {
			all[k] = wholeRange([]*Matrix{scalar(integer(n))})
		}
	}
	height, width := all[2].only().natural(), all[3].only().natural()
	return selection{covered(all[0], height, m.Rows), covered(all[1], width, m.Cols), height, width}
}

// covered lists the span indices from each corner in turn, all below limit.
func covered(corners *Matrix, span, limit int) []int {
	if corners.Cols != 1 && corners.len() > 0 {
		failf("indices must be a column, not %s", corners.shape())
	}
	var indices []int
	for _, x := range corners.entries() {
		corner := x.natural()
		if corner > limit-span {
			failf("%d entries from index %d reach outside a dimension of %d", span, corner, limit)
		}
		if len(indices)+span > maxEntries {
			fail(ErrTooLong)
		}
		for k := range span {
			indices = append(indices, corner+k)
		}
	}
	return indices
}

func (sel selection) read(m *Matrix) *Matrix {
	return tabulate(len(sel.rows), len(sel.cols), m.IsFloat, func(i, j int) number {
		return m.at(sel.rows[i], sel.cols[j])
	})
}

// assign returns what m is after `m[sel] op= w`, and the value of that expression.
func (sel selection) assign(op ast.Op, s semiring, m, w *Matrix) (stored, value *Matrix) {
	switch op {
	case ast.NoOp:
		return sel.write(func(_, y number) number { return y }, m, w), w
	case ast.Minus:
		stored = sel.write(subtract, m, w)
	case ast.Plus, ast.Times:
		stored = sel.accumulate(op, s, m, w)
	default:
		return sel.assign(ast.NoOp, s, m, binary(op, s, sel.read(m), w))
	}
	return stored, sel.read(stored)
}

// accumulate combines w into m with ⊕ or ⊗.
func (sel selection) accumulate(op ast.Op, s semiring, m, w *Matrix) *Matrix {
	if s.admit == nil {
		return s.perform(func(s semiring, m, w *Matrix) *Matrix { return sel.write(s.entrywise(op), m, w) }, m, w)
	}
	// The entries of m outside the selection are not operands, so they are
	// neither refused nor normalised.
	combine := s.entrywise(op)
	return sel.write(func(x, y number) number { return combine(s.admit(x), s.admit(y)) }, m, w.apply(false, s.admit))
}

// write returns m with each selected entry x replaced by combine(x, y), where y
// is the entry of w that belongs there. It goes block by block.
func (sel selection) write(combine operator, m, w *Matrix) *Matrix {
	if !w.is(sel.height, sel.width) && !w.is(len(sel.rows), len(sel.cols)) {
		failf("cannot assign %s to a %d×%d selection of %d×%d blocks",
			w.shape(), len(sel.rows), len(sel.cols), sel.height, sel.width)
	}
	stored := tabulate(m.Rows, m.Cols, m.IsFloat || w.IsFloat, m.at)
	for top := 0; top < len(sel.rows); top += sel.height {
		for left := 0; left < len(sel.cols); left += sel.width {
			for i := top; i < top+sel.height; i++ {
				for j := left; j < left+sel.width; j++ {
					row, col := sel.rows[i], sel.cols[j]
					stored.set(row, col, combine(stored.at(row, col), w.at(i%w.Rows, j%w.Cols)))
				}
			}
		}
	}
	return stored
}
