package planner

import (
	"iter"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// leavesOf yields the matrices in x, as often as they occur.
func leavesOf(x *entrywise.Expr) iter.Seq[*store.Matrix] {
	return func(yield func(*store.Matrix) bool) {
		eachLeaf(x, func(m *store.Matrix, _ bool) bool { return yield(m) })
	}
}

// eachLeaf reports whether visit returned true for all.
func eachLeaf(x *entrywise.Expr, visit func(m *store.Matrix, spent bool) bool) bool {
	if m, spent := entrywise.Leaf(x); m != nil {
		return visit(m, spent)
	}
	_, args := entrywise.Parts(x)
	for _, arg := range args {
		if !eachLeaf(arg, visit) {
			return false
		}
	}
	return true
}

// whole returns the matrix that x is, or nil if it is anything more.
func whole(x *entrywise.Expr) *store.Matrix {
	m, _ := entrywise.Whole(x)
	return m
}

func sameShape(a, b store.Operand) bool {
	aRows, aCols := a.Dims()
	bRows, bCols := b.Dims()
	return aRows == bRows && aCols == bCols
}

func isVector(x store.Operand) bool {
	rows, cols := x.Dims()
	return rows == 1 || cols == 1
}

func spreadLike(x *entrywise.Expr, model store.Operand) *entrywise.Expr {
	rows, cols := model.Dims()
	return entrywise.Spread(x, rows, cols)
}

// mapParts returns x with each of its operands changed.
func mapParts(x *entrywise.Expr, change func(*entrywise.Expr) *entrywise.Expr) *entrywise.Expr {
	_, args := entrywise.Parts(x)
	args = slices.Clone(args)
	for k, arg := range args {
		args[k] = change(arg)
	}
	return entrywise.WithParts(x, args...)
}

// fitted returns x in the least shape that broadcasts to its own, and likewise
// each part of it. Parts that are vectors are computed, so that they are so once.
func (p *Planner) fitted(x *entrywise.Expr) *entrywise.Expr {
	if m, _ := entrywise.Leaf(x); m != nil {
		if m.IsVector() {
			p.formed(m)
		}
		return entrywise.Of(m)
	}
	rows, cols := 1, 1
	x = mapParts(x, func(arg *entrywise.Expr) *entrywise.Expr {
		arg = p.fitted(arg)
		r, c := arg.Dims()
		rows, cols = max(rows, r), max(cols, c)
		return arg
	})
	if x = entrywise.Spread(x, rows, cols); isVector(x) {
		return entrywise.Of(parts.Peek(p.env, x))
	}
	return x
}

// transposed returns the transpose of x, by transposing its leaves.
func (p *Planner) transposed(at string, x *entrywise.Expr) *entrywise.Expr {
	rows, cols := x.Dims()
	if m, _ := entrywise.Leaf(x); m != nil {
		x = entrywise.Of(p.matrixOf(at, operand{matrix: m, flipped: true}))
	} else {
		x = mapParts(x, func(arg *entrywise.Expr) *entrywise.Expr { return p.transposed(at, arg) })
	}
	return entrywise.Spread(x, cols, rows)
}

// onlyTransposes reports whether x has matrices, and each is a transpose that is not formed.
func (p *Planner) onlyTransposes(x *entrywise.Expr) bool {
	return entrywise.HasDeferred(x) && eachLeaf(x, func(m *store.Matrix, _ bool) bool {
		return m.IsVector() && m.Form != store.Deferred || p.operandOf(m).flipped
	}) && !isVector(x)
}

// entrywise returns x, which is not a vector, as a Deferred matrix that borrows its leaves.
func (p *Planner) entrywise(at string, x *entrywise.Expr) *store.Matrix {
	return p.define(at, entrywise.Layout(x), entrywise.IsBoolean(x), definition{op: entrywiseOf, expr: spreadLike(p.fitted(x), x)})
}

// admit returns x as an operand of a product in ring. An expression stays unformed
// if the product might be distributed over it, or might select from it.
func (p *Planner) admit(at string, ring *algebra.Ring, x store.Operand) operand {
	if t, ok := x.(store.Flipped); ok {
		return p.admit(at, ring, t.Of).flippedIf(true)
	}
	e := entrywise.Admit(p.env, ring, entrywise.Of(x))
	switch entrywise.Fetch(e); {
	case whole(e) != nil:
		return p.operandOf(whole(e))
	case p.onlyTransposes(e):
		return p.admit(at, ring, p.transposed(at, e)).flippedIf(true)
	case isVector(e) || p.isFree(e):
		return operand{matrix: parts.Peek(p.env, e)}
	}
	return operand{matrix: p.entrywise(at, e)}
}

// isFree reports whether x is one of its operands in a new guise, and as good to multiply by.
func (p *Planner) isFree(x *entrywise.Expr) bool {
	if entrywise.HasDeferred(x) || p.estimate(x).backgroundCounts() {
		return false
	}
	return parts.IsFree(p.env, x)
}
