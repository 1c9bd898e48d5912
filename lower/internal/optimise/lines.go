package optimise

import (
	"slices"

	"github.com/blastoff-lang/bl2go/lower/internal/usage"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// findLines turns the rangeFromVector of a row or a column into a line, wherever
// all that is asked of it is its length and single entries.
func findLines(f *ir.Func) {
	// A variable holds lines if all its assignments and all its reads allow.
	fitting := make(map[*ir.Var]int)
	for s := range ir.Stmts(f.Body) {
		if s.Kind == ir.Assign && neighbours(s.X) != nil {
			fitting[s.Var]++
		}
		for x := range s.X.All() {
			if readsAsLine(x) {
				fitting[x.Args[0].Var]++
			}
		}
	}
	for v, u := range usage.Of(f) {
		v.Line = !v.Type.IsScalar() && fitting[v] == u.Assignments+u.Reads
	}
	for s := range ir.Stmts(f.Body) {
		if s.Kind == ir.Assign && s.Var.Line {
			s.X = neighbours(s.X)
		}
		s.X = s.X.Rewrite(onLine)
	}
}

func readsAsLine(x *ir.Expr) bool {
	return x.Op == ir.Rows || x.Op == ir.Select && len(x.Args) == 2 && x.Args[1].Type.IsScalar()
}

// onLine returns x as an operation on a line, if it can be one, and otherwise as it is.
func onLine(x *ir.Expr) *ir.Expr {
	var line *ir.Expr
	switch {
	case x.Op == ir.Nnz || x.Op == ir.AnyNonZero:
		line = lineOf(x.Args[0])
	case !readsAsLine(x):
	case x.Args[0].Op == ir.Ref && x.Args[0].Var.Line:
		line = x.Args[0]
	default:
		line = neighbours(x.Args[0])
	}
	switch {
	case line == nil:
		return x
	case x.Op == ir.Select:
		return ir.New(ir.Neighbour, x.Pos, line, integer(x.Args[1], x.Pos, "an index"))
	case x.Op == ir.AnyNonZero:
		return ir.New(ir.Greater, x.Pos, ir.New(ir.Degree, x.Pos, line), ir.NewInt(0))
	}
	return ir.New(ir.Degree, x.Pos, line)
}

// neighbours returns x as a line, if it is the rangeFromVector of a row or a column.
func neighbours(x *ir.Expr) *ir.Expr {
	if x.Op != ir.RangeFromVector {
		return nil
	}
	return lineOf(x.Args[0])
}

// lineOf returns the line of where x is not 0, if x is a row or a column of a
// variable, or a comparison of one with a number. It does not change x.
func lineOf(x *ir.Expr) *ir.Expr {
	for x.Op == ir.Transpose || x.Op == ir.DotNotEqual && x.Args[1].IsInt(0) {
		x = x.Args[0]
	}
	if dim, args := asRowOrColumn(x); args != nil {
		return ir.New([]*ir.Op{ir.RowLine, ir.ColumnLine}[dim], x.Pos, args...)
	}
	if !slices.Contains(comparisons, x.Op) || !x.Args[1].Type.IsScalar() {
		return nil
	}
	dim, args := asRowOrColumn(x.Args[0])
	if args == nil {
		return nil
	}
	line := ir.New([]*ir.Op{ir.RowLineWhere, ir.ColumnLineWhere}[dim], x.Args[0].Pos, append(args, x.Args[1])...)
	line.Text = x.Op.Symbol
	return line
}

var comparisons = []*ir.Op{ir.DotLess, ir.DotLessEq, ir.DotGreater, ir.DotGreaterEq, ir.DotEqual, ir.DotNotEqual}

// asRowOrColumn returns the variable, the index and the length, if x reads a row
// (dim 0) or a column (dim 1) of a variable from its start, in any spelling.
func asRowOrColumn(x *ir.Expr) (dim int, args []*ir.Expr) {
	if x.Op != ir.Select {
		return 0, nil
	}
	m, axes := x.Args[0], axesOf(x.Args[1:])
	if m.Op == ir.Transpose {
		m, axes[0], axes[1] = m.Args[0], axes[1], axes[0]
	}
	if m.Op != ir.Ref || !m.Var.IsMatrix() {
		return 0, nil
	}
	for dim, across := range axes {
		if !across.corners.Type.IsScalar() || !across.size.IsInt(1) {
			continue
		}
		if n := axes[1-dim].lengthFromZero(m, 1-dim, x); n != nil {
			return dim, []*ir.Expr{m, integer(across.corners, x.Pos, "an index"), n}
		}
	}
	return 0, nil
}

// selectLines passes the index of a row or a column that is still selected as a
// plain integer. A shape that is known is left alone, since these would forget it.
func selectLines(f *ir.Func) {
	for s := range ir.Stmts(f.Body) {
		s.X = s.X.Rewrite(func(x *ir.Expr) *ir.Expr {
			if dim, args := asRowOrColumn(x); args != nil && x.Args[0].Op == ir.Ref && !x.Type.HasShape() && !trims(x) {
				return ir.New([]*ir.Op{ir.SelectRow, ir.SelectColumn}[dim], x.Pos, args...)
			}
			return x
		})
	}
}

// An axis is the rows, or the columns, that a selection's arguments ask for.
type axis struct{ corners, size *ir.Expr }

func axesOf(args []*ir.Expr) [2]axis {
	all := [4]*ir.Expr{nil, ir.NewInt(0), ir.NewInt(1), ir.NewInt(1)}
	copy(all[:], args)
	return [2]axis{{all[0], all[2]}, {all[1], all[3]}}
}

// lengthFromZero returns n, if a is the first n rows (dim 0) or columns (dim 1) of m in selection.
func (a axis) lengthFromZero(m *ir.Expr, dim int, selection *ir.Expr) *ir.Expr {
	isInt := func(x *ir.Expr) bool { return x.Type == ir.NewInt(0).Type }
	switch list := a.corners; {
	case list.IsInt(0) && isInt(a.size) && !a.size.IsInt(1):
		return a.size
	case !a.size.IsInt(1):
	case list.Op == ir.All:
		return ir.New([]*ir.Op{ir.Rows, ir.Cols}[dim], selection.Pos, m.Clone())
	case list.Op == ir.Range && (len(list.Args) == 1 || len(list.Args) == 2 && list.Args[0].IsInt(0)):
		if n := list.Args[len(list.Args)-1]; n.Type.IsScalar() {
			return ir.New(ir.Prefix, selection.Pos, m.Clone(), ir.NewInt(int64(dim)), integer(n, list.Pos, "an argument of range"))
		}
	}
	return nil
}
