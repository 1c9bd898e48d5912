package planner

import (
	"math"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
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
//  1. Let it be if the plan has no signs that could cancel.
//  2. Compare the result with a rough size of the terms, which takes one pass.
//  3. Run the plan on magnitudes, which gives each entry's terms.
//  4. Run the formula with random signs, which gives a lower bound on the written order's terms.
//     If those are as large, the entry is small by nature and would be no better.
//  5. Compute the rows that are left as written, a block at a time.

const (
	// tolerated is how many times the written order's terms a plan's may be.
	tolerated = 1 << 16
	// unremarkable is how many times smaller than chance would make it a result may be.
	unremarkable = 1 << 13
)

// vouched returns the result of root, mended where need be. It returns nil if that has
// overflowed. If it is not the product of the written operands, its doubts are left to the caller.
func (pl *plan) vouched(root *step, result *store.Matrix, keep *entrywise.Expr) *store.Matrix {
	var found measure
	isArithmetic := pl.ring == algebra.Arithmetic
	if isArithmetic {
		if found = pl.measure(result, false); found.Odd != 0 {
			return nil
		}
	}
	if pl.isBound || isArithmetic && !pl.mayCancel(root, true) {
		return result
	}
	doubt := pl.firstDoubts(root, result, found.typical, keep)
	if doubt == nil || isArithmetic && !pl.mayCancel(root, false) {
		return result
	}
	if pl.b.matrix == nil {
		pl.unmended = doubt
		return result
	}
	mend := &repair{plan: pl, result: result, doubt: entrywise.Of(pl.entries(doubt, nil)), turned: pl.costOf(pl.b.matrix) > pl.costOf(pl.a.matrix)}
	if isArithmetic {
		pl.clear(mend, root)
	}
	return mend.finish(keep)
}

// firstDoubts returns where an entry may have lost digits, or nil.
func (pl *plan) firstDoubts(root *step, result *store.Matrix, typical float64, keep *entrywise.Expr) *entrywise.Expr {
	// Terms of either sign add up to about their size over the root of their number.
	least := pl.termSize(root) / math.Sqrt(max(1, pl.mostTerms)) / unremarkable
	if least == 0 {
		return nil
	}
	// Of many entries of either sign, a few are small by chance. They pass if the rest are large.
	if result.Form == store.Dense && keep == nil && typical > least {
		least /= max(16, float64(result.Size())/16)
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
	for probe := int64(1); probe <= mostProbes; probe++ {
		if _, cost := r.doubtedRows(); cost <= 2*float64(probe)*pl.cost(root, nil) {
			return
		}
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
}

// doubtedRows returns them as a column, and what computing them as written costs.
func (r *repair) doubtedRows() (rows *store.Matrix, cost float64) {
	if !parts.Any(r.env, r.doubt) {
		return store.NewColumn(algebra.Int, nil), 0
	}
	var lines store.Operand = r.doubt
	if r.turned {
		lines = store.Flipped{Of: lines}
	}
	hasDoubt := parts.Rows(r.env, reduce.Plus(algebra.Logical), lines)
	rows = shape.Indices(r.env, shape.NonZeros(r.env, entrywise.Of(hasDoubt)))
	a, b := r.operands()
	left := r.sizeOf(a)
	_, product := productOfSizes(r.ring, left, r.sizeOf(b))
	return rows, (r.priceOf(a)+product)*float64(rows.Rows)/left.rows + r.priceOf(b)
}

// finish computes the doubted rows as written, wherever keep is 1.
func (r *repair) finish(keep *entrywise.Expr) *store.Matrix {
	const blockEntries = 1 << 20
	a, b := r.operands()
	_, inner := a.dims()
	_, width := b.dims()
	doubted, cost := r.doubtedRows()
	r.spent += cost
	block := int(max(1, blockEntries/r.sizeOf(a).perRow()))
	for first := 0; first < doubted.Rows; first += block {
		listed := shape.Select(r.env, doubted, shape.Run(first, min(block, doubted.Rows-first)), shape.Run(0, 1))
		rows, cols := shape.NewAxis(r.env, r.result, int(algebra.Bit(r.turned)), listed, 1), shape.Run(0, width)
		left, right := r.part(a, rows, shape.Run(0, inner)), b
		if r.turned {
			rows, cols, left, right = cols, rows, right.flippedIf(true), left.flippedIf(true)
		}
		var kept *entrywise.Expr
		if keep != nil && sameShape(keep, r.result) {
			kept = r.partOfExpr(keep, rows, cols)
		}
		values := r.times(r.ring, r.factor(left), r.factor(right)).Within(kept)
		shape.Assign(r.env, r.result.Formed(), rows, cols, values.Tidy())
	}
	return r.result
}
