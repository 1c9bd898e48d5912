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
// can skip what a mask rules out. It estimates both.
type matVec struct {
	env     *store.Env
	ring    *algebra.Ring
	a       factor
	onRight bool          // the entries of a are the right operands of ⊗
	x       *store.Matrix // a row or a column
	layout  store.Layout  // of the result, a row or a column
	zero    word          // the background of a, once it is known to be skipped
	best    []word        // the entries that a term must improve on, if there are any
}

// The costs of the steps, in about the time that pulling one entry takes.
const (
	pushCost        = 3
	pushRowCost     = 3 // in pushed entries
	filteredRowCost = 2
	probeCost       = 1.5 // for an entry of a row that may stop at it
)

// The estimates assume this many threads, however many there are: the choice
// decides the form of the result, and so the rounding of later sums.
const assumedThreads = 2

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
	case !skips(v.ring, a.Back, a.Matrix, v.x):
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
	return v.env.AsDense(v.x).Sparsify(v.zero, limit)
}

// sparse multiplies by compressed rows whose background is skipped. It reports
// whether it applied keep.
func (v *matVec) sparse(keep *entrywise.Expr) (*store.Matrix, bool) {
	from, pushes, wanted := v.plan(keep)
	switch {
	case from == nil:
		return v.pull(wanted), wanted.applies()
	case len(from.Idx) == 0:
		return store.NewUniform(v.over(v.zero)), true
	case v.screens():
		return v.pushImproving(from), false
	}
	return v.push(from, pushes, wanted)
}

// plan returns the List of x's exceptions if pushing them is the cheaper way, in
// about that many steps, and nil if pulling is. wanted is keep, if it pays to apply it.
func (v *matVec) plan(keep *entrywise.Expr) (from *store.Matrix, pushes int, wanted *filter) {
	inputs := int(v.x.Size())
	if from = v.frontier(inputs / 8); from != nil && from.Stored() == 0 {
		return from.AsList(), 0, nil
	}
	from, rows, pushes := v.countPushes(from)

	// Reading the whole mask is worth it only if pushing costs about a pass anyway.
	wanted = newFilter(v.env, keep, pushes > v.length()/16)
	push := pushCost * pushes / bandCount(assumedThreads, rows, pushes)
	if v.screens() { // it costs what pulling those entries would
		push = pushes / min(assumedThreads, 1+pushes>>16)
	}
	if v.prefersPull(push, v.pullCost(wanted, pushes)) {
		return nil, pushes, wanted
	}
	if from == nil {
		from = v.frontier(inputs)
	}
	return from.AsList(), pushes, wanted
}

// Pushing needs the columns of a as compressed rows, and pulling needs its rows.
func (v *matVec) canPush() bool { return v.a.flipped || v.a.HasTranspose() }
func (v *matVec) canPull() bool { return !v.a.flipped || v.a.HasTranspose() }

// countPushes returns how many columns a push would walk, and how many steps that
// would take. from is nil if x has many exceptions, and comes back as a List if
// it had to be made one.
func (v *matVec) countPushes(from *store.Matrix) (_ *store.Matrix, columns, pushes int) {
	inputs, entries := int(v.x.Size()), v.a.Stored()
	if from == nil {
		return nil, inputs, entries
	}
	columns = from.Stored()
	if v.canPush() && columns <= inputs/8 {
		// A few columns may hold hubs, so count them. Many are near the average.
		from = from.AsList()
		pushes = rowEntries(v.a.transposed().formed(v.env).Pattern, from.Idx)
	} else {
		pushes = int(int64(columns) * int64(entries) / int64(inputs))
	}
	return from, columns, pushes + pushRowCost*columns
}

// prefersPull picks the cheaper way, unless that needs a transpose for which the
// savings so far have yet to pay.
func (v *matVec) prefersPull(push, pull int) bool {
	if push > pull {
		return v.canPull() || v.a.WorthTransposing(push-pull)
	}
	return !v.canPush() && !v.a.WorthTransposing(pull-push)
}

func rowEntries(p *store.Pattern, rows []uint32) (n int) {
	for _, i := range rows {
		n += p.Ptr[i+1] - p.Ptr[i]
	}
	return n
}

func (v *matVec) pullCost(wanted *filter, pushes int) int {
	n, entries := v.length(), v.a.Stored()
	if !wanted.listed() && pushes < n/64 { // not even worth the counting
		return n + entries
	}
	rows := wanted.count(n)
	perRow := float64(entries) / float64(n)
	if v.ring == algebra.Logical { // a row stops at its first hit
		perRow = probeCost * (1 + min(perRow, float64(entries)/float64(pushes+1)))
	} else if v.canPull() && rows < min(n/2, pushes) {
		perRow = float64(rowEntries(v.a.formed(v.env).Pattern, wanted.rows(n))) / float64(rows+1)
	}
	if perRow++; wanted.applies() {
		perRow += filteredRowCost
	}
	cost := int(float64(rows) * perRow)
	if v.x.Form == store.List {
		cost += len(v.x.Idx)
	}
	return cost / min(assumedThreads, 1+cost>>16)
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
