package product

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A matVec is the product of a matrix and a vector, both of one kind.
//
// It can push each exception of the vector along its column of the matrix,
// which costs the entries touched, but scatters its writes. Or it can pull each
// wanted entry of the result from its row, which is quicker for each entry and
// can skip what a mask rules out. direction.go estimates both.
type matVec struct {
	env     *store.Env
	ring    *algebra.Ring
	a       factor
	onRight bool          // the entries of a are the right operands of ⊗
	x       *store.Matrix // a row or a column
	layout  store.Layout  // of the result, a row or a column
	zero    word          // the background of a, once it is known to be skipped
	screen  *screen       // that a term must pass, if any
	counted int           // the entries that a push would walk, if the plan has counted them
}

func (v *matVec) length() int { return int(v.layout.Size()) }

func (v *matVec) over(back word) store.Layout {
	l := v.layout
	l.Back = back
	return l
}

func (v *matVec) compute(keep *entrywise.Expr) (m *store.Matrix, masked bool) {
	switch a := v.a; {
	case a.Form == store.Dense:
		return v.dense(), false
	case a.Form == store.Uniform:
		left, right := store.Operand(entrywise.Spread(entrywise.Of(a.Kind.Num(a.Back)), v.x.Rows, v.x.Cols)), store.Operand(v.x)
		if v.onRight {
			left, right = right, left
		}
		sum := dot(v.env, v.ring, left, right)
		if sum.Kind() != a.Kind {
			panic(algebra.NeedFloats{})
		}
		return store.NewUniform(v.over(sum.Word(a.Kind))), false
	case v.addsUpRows():
		return reduce.Rows(v.env, reduce.Plus(v.ring), a.formed(v.env)).Reshape(v.layout.Dims()), false
	case !Skips(v.ring, a.Back, a.Matrix, v.x):
		return v.general(), false
	}
	if scale := v.a.OnlyDiagonal(); scale != nil && v.x.Form == store.Dense && !v.ring.Declared {
		x := entrywise.Of(v.x.View(v.layout.Dims()))
		return entrywise.Eval(v.env, entrywise.Apply("", v.ring.Times, entrywise.Of(scale.Reshape(v.layout.Dims())), x)), false
	}
	v.zero = v.a.Back
	return v.sparse(keep)
}

// addsUpRows reports whether x is all ones, which need not be read. A row of
// equal entries then costs no more than its length does.
func (v *matVec) addsUpRows() bool {
	x := v.x
	return x.Form == store.Uniform && v.ring.Times.EffectOf(algebra.Left, x.Kind.Num(x.Back)) == algebra.Neutral && v.canPull()
}

// frontier returns x as exceptions to zero, or nil if it has more than limit.
func (v *matVec) frontier(limit int) *store.Matrix {
	switch x := v.x; {
	case x.Form != store.Dense && algebra.Same(x.Kind, x.Back, v.zero):
		return x
	case x.Form != store.Dense && x.Size()-int64(x.Stored()) > int64(limit):
		return nil
	}
	return v.env.Sparsify(v.env.AsDense(v.x), v.zero, limit)
}

// sparse multiplies by compressed rows whose background is skipped. It reports
// whether it applied keep.
func (v *matVec) sparse(keep *entrywise.Expr) (*store.Matrix, bool) {
	from, pushes, wanted := v.plan(keep)
	if v.screen != nil && from == v.screen.best { // whose form may be about to change
		from = from.View(from.Dims())
	}
	switch {
	case from == nil:
		return v.pull(wanted), wanted.applies()
	case len(from.Idx) == 0:
		return store.NewUniform(v.over(v.zero)), true
	case v.screens() && v.admits(from, pushes):
		return v.pushScreened(from), false
	}
	return v.push(from, pushes, wanted)
}

// dense multiplies by a Dense matrix, or by just the part that x picks out.
func (v *matVec) dense() *store.Matrix {
	a, x := v.a, v.x
	if x.Form != store.Dense && int64(x.Stored()) < x.Size()/4 && v.ring.Zero.Equal(x.Kind.Num(x.Back)) {
		if x = v.env.Settle(x.AsList()); len(x.Idx) == 0 {
			return store.NewUniform(v.over(x.Back))
		}
		a = a.part(v.env, shape.Run(0, v.length()), shape.Axis{Len: len(x.Idx), At: x.Idx})
		x = store.NewColumn(x.Kind, x.StoredValues())
	}
	x = v.env.AsDense(x)
	var m *store.Matrix
	// Where ⊗ commutes, take the order that needs no transpose.
	if v.ring.Declared && v.onRight || !v.ring.Declared && a.flipped {
		m = denseProduct(v.env, v.ring, x.View(1, len(x.Vals)), v.env.AsDense(a.transposed().formed(v.env)))
	} else {
		m = denseProduct(v.env, v.ring, v.env.AsDense(a.formed(v.env)), x.View(len(x.Vals), 1))
	}
	return m.Reshape(v.layout.Dims())
}
