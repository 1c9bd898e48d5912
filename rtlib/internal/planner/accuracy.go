package planner

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/dense"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/reduce"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// A plan of floats has the rounding error of the terms that it adds up. Where those
// cancel, the written order may have had far smaller ones: `(X .- mean) * w` has none
// of the size of `X * w`. So an entry that is small beside the plan's terms is in
// doubt, and each of these steps looks only at what the last has left in doubt.
//
//  1. Compare the result with a rough size of the terms, which takes one pass.
//  2. Let it be if the plan has no signs that could cancel.
//  3. Run the plan on magnitudes, which gives each entry's terms.
//  4. Run the formula with random signs, which gives a lower bound on the written order's terms.
//     If those are as large, the entry is small by nature and would be no better.
//  5. Compute the rows that are left as written, a block at a time.

// tolerated is how many times the written order's terms a plan's may be.
const tolerated = 1 << 16

// vouched returns the result of root, mended where need be. It returns nil if an entry
// is in doubt, and the result is not the product of the two written operands.
func (pl *plan) vouched(root *step, result *store.Matrix, keep *entrywise.Expr) *store.Matrix {
	doubt := pl.firstDoubts(root, result, keep)
	if doubt == nil || pl.ring == algebra.Arithmetic && !pl.mayCancel(root) {
		return result
	}
	if pl.doubted = true; pl.b.matrix == nil {
		return nil
	}
	mend := pl.newRepair(result, doubt)
	if pl.ring == algebra.Arithmetic {
		pl.clear(mend, root)
	}
	return mend.finish(keep)
}

// firstDoubts returns where an entry may have lost digits, or nil.
func (pl *plan) firstDoubts(root *step, result *store.Matrix, keep *entrywise.Expr) *entrywise.Expr {
	least := pl.termSize(root) / tolerated
	if least == 0 {
		return nil
	}
	// Of many entries of either sign, a few are small by chance. They pass if the rest are large.
	if result.Form == store.Dense && keep == nil && pl.ring == algebra.Arithmetic {
		entries := algebra.As[float64](result.Vals)
		if count := float64(len(entries)); dense.Norm(pl.env.Team, entries) > least*math.Sqrt(count) {
			least /= max(1, count/16)
		}
	}
	doubt := apply(algebra.Less, magnitude(entrywise.Of(result)), number(least))
	if keep != nil && sameShape(keep, result) {
		doubt = apply(algebra.And, keep, doubt)
	}
	if !parts.Any(pl.env, doubt) {
		return nil
	}
	return doubt
}

// clear takes from a repair the entries that are as accurate as the written order would make them.
func (pl *plan) clear(r *repair, root *step) {
	var terms *store.Matrix
	positive := pl.magnitudes(root, make(map[*step]*step))
	if pl.trusted = nil; fault.Overflows(func() { terms = pl.newRun(positive).matrix(positive, r.doubt) }) {
		return
	}
	least := apply(algebra.Div, magnitude(entrywise.Of(terms)), number(tolerated))
	r.narrow(apply(algebra.Less, magnitude(entrywise.Of(r.result)), least))

	// A probe may be small by chance too, but each is a bound, so more can only help.
	const mostProbes = 16
	rows, inner := pl.a.dims()
	for probe := int64(1); probe <= mostProbes && r.cost() > 2*float64(probe)*pl.cost(root, nil); probe++ {
		draws := shape.Random(pl.env, store.Layout{Rows: inner, Cols: 1, Kind: algebra.Float}, probe)
		signed := func(o operand) operand {
			return pl.admit(pl.at, pl.ring, apply(algebra.Mul, apply(algebra.Sub, entrywise.Of(draws), number(0.5)), entrywise.Of(pl.matrixOf(pl.at, o))))
		}
		a, b := pl.a, pl.b
		if _, cols := b.dims(); cols <= rows {
			b = signed(b)
		} else {
			a = signed(a.flippedIf(true)).flippedIf(true)
		}
		f := pl.unformed(pl.product(pl.at, pl.ring, a, b))
		f.isBound = true
		half := magnitude(entrywise.Of(pl.Planner.multiply(f, r.doubt)))
		r.narrow(apply(algebra.Less, apply(algebra.Mul, half, number(2)), least))
	}
}

// A repair is the entries of a result that are still in doubt. It is turned so that
// a is the operand that is dearer to form, since it forms b whole but only rows of a.
type repair struct {
	*plan
	result *store.Matrix
	doubt  *entrywise.Expr
	turned bool
	rows   *store.Matrix // that have a doubt, as a column
}

func (pl *plan) newRepair(result *store.Matrix, doubt *entrywise.Expr) *repair {
	r := &repair{plan: pl, result: result, doubt: doubt, turned: pl.costOf(pl.b.matrix) > pl.costOf(pl.a.matrix)}
	r.narrow(doubt)
	return r
}

func (r *repair) operands() (a, b operand) {
	if r.turned {
		return r.b.flippedIf(true), r.a.flippedIf(true)
	}
	return r.a, r.b
}

// narrow keeps the doubts where still is 1.
func (r *repair) narrow(still *entrywise.Expr) {
	r.doubt = entrywise.Of(r.entries(apply(algebra.And, r.doubt, still), nil))
	var lines store.Operand = r.doubt
	if r.turned {
		lines = store.Flipped{Of: lines}
	}
	hasDoubt := parts.Rows(r.env, reduce.Plus(algebra.Logical), lines)
	r.rows = shape.Indices(r.env, shape.NonZeros(r.env, entrywise.Of(hasDoubt)))
}

// cost returns that of finishing now.
func (r *repair) cost() float64 {
	if r.rows.Rows == 0 {
		return 0
	}
	a, b := r.operands()
	left := r.sizeOf(a)
	_, product := productOfSizes(r.ring, left, r.sizeOf(b))
	return (r.costOf(a.matrix)+product)*float64(r.rows.Rows)/left.rows + r.costOf(b.matrix)
}

// finish computes the doubted rows as written, wherever keep is 1.
func (r *repair) finish(keep *entrywise.Expr) *store.Matrix {
	const blockEntries = 1 << 20
	a, b := r.operands()
	_, inner := a.dims()
	_, width := b.dims()
	r.spent += r.cost()
	block := int(max(1, blockEntries/r.sizeOf(a).perRow()))
	for first := 0; first < r.rows.Rows; first += block {
		listed := shape.Select(r.env, r.rows, shape.Run(first, min(block, r.rows.Rows-first)), shape.Run(0, 1))
		rows, cols := shape.NewAxis(r.env, r.result, int(algebra.Bit(r.turned)), listed, 1), shape.Run(0, width)
		left, right := r.part(a, rows, shape.Run(0, inner)), b
		if r.turned {
			rows, cols, left, right = cols, rows, right.flippedIf(true), left.flippedIf(true)
		}
		var kept *entrywise.Expr
		if keep != nil && sameShape(keep, r.result) {
			kept = r.partOfExpr(keep, rows, cols)
		}
		values := parts.Multiply(r.env, r.ring, r.factor(left), r.factor(right)).Within(kept)
		shape.Assign(r.env, r.result.Formed(), rows, cols, values.Tidy())
	}
	return r.result
}
