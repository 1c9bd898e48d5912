package entrywise

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Rows show an expression to a kernel a row at a time, and never store it.
//
// A row is listed only where the sparse operands have exceptions, if what is
// left is the same in every row. That background may vary from column to column,
// so `G .+ v^T` costs the exceptions of G, although it could only be stored dense.
type Rows struct {
	plan       *plan
	background *store.Matrix    // one row; nil if every entry is listed
	patterns   []*store.Pattern // of the sparse operands
	sources    []*store.Matrix  // the inputs, as runRows takes them
	everyCol   []uint32         // if every entry is listed
}

// ByRows returns the rows of x, which has entries and more than one column.
func ByRows(env *store.Env, x *Expr) *Rows {
	if x.layout.IsVector() { // its exceptions are not compressed rows yet
		m := Peek(env, x)
		if m.Form != store.Dense {
			m = env.AsRows(m, m.Back)
		}
		x = Of(m)
	}
	p := newPlan(env, x, false)
	p.tidy()
	r := &Rows{plan: p}
	var sparse set
	for i, in := range p.inputs {
		source := env.Settle(in.Matrix)
		if in.Form == store.Compressed {
			sparse |= 1 << i
			if !slices.Contains(r.patterns, in.Pattern) {
				r.patterns = append(r.patterns, in.Pattern)
			}
		}
		r.sources = append(r.sources, source)
	}
	if r.background = p.commonRow(x, sparse); r.background == nil {
		r.everyCol = store.Uncleared[uint32](env, p.layout, p.layout.Cols)
		for j := range r.everyCol {
			r.everyCol[j] = uint32(j)
		}
	}
	return r
}

// commonRow returns the row that x is wherever the sparse inputs hold their
// backgrounds, or nil if that differs from row to row.
func (p *plan) commonRow(x *Expr, sparse set) (row *store.Matrix) {
	var back *Expr
	// Backgrounds may overflow where they never meet. Visiting every entry finds out.
	failure := fault.Catch(func() {
		if f := p.deduce(assumption{background: sparse}); f.known {
			back = Of(p.layout.Kind.Num(f.value))
		} else {
			back = withoutExceptions(p.env, x)
		}
	})
	if failure != nil || back.layout.Rows > 1 {
		return nil
	}
	return Peek(p.env, Spread(back, 1, p.layout.Cols))
}

// withoutExceptions returns x with its sparse matrices replaced by their
// backgrounds, in the least shape that broadcasts to that of x.
func withoutExceptions(env *store.Env, x *Expr) *Expr {
	var y *Expr
	switch {
	case x.role == constant:
		return Spread(x, 1, 1)
	case x.role == leaf && x.matrix.Form == store.Compressed:
		return Of(x.matrix.Kind.Num(x.matrix.Back))
	case x.role == leaf:
		return Of(x.matrix)
	case x.role == choice:
		y = Where(withoutExceptions(env, x.args[0]), withoutExceptions(env, x.args[1]), withoutExceptions(env, x.args[2]))
	case x.args[1] == nil:
		y = Apply(x.at, x.op, withoutExceptions(env, x.args[0]), nil)
	default:
		y = Apply(x.at, x.op, withoutExceptions(env, x.args[0]), withoutExceptions(env, x.args[1]))
	}
	if !y.layout.IsVector() {
		return y
	}
	// No law says that `inf .+ v` is inf, since v may hold -inf. But a look at v does.
	m := Peek(env, y)
	if b := env.Settle(m).Bounds(); b.Least.Equal(b.Greatest) {
		return Of(b.Least)
	}
	return Of(m)
}

// Layout returns the shape and kind of the expression.
func (r *Rows) Layout() store.Layout { return r.plan.layout }

// Background returns the row that holds the unlisted entries, or nil if there are none.
func (r *Rows) Background() *store.Matrix { return r.background }

// Alike reports whether every row is just the background.
func (r *Rows) Alike() bool { return r.background != nil && len(r.patterns) == 0 }

// Cuts divides the rows into chunks of work, as store.Env.Build takes them.
func (r *Rows) Cuts() []int {
	if l := r.plan.layout; r.background == nil || r.Alike() {
		return store.EvenCuts(l.Rows, len(r.everyCol))
	}
	heaviest := slices.MaxFunc(r.patterns, func(a, b *store.Pattern) int { return len(a.Idx) - len(b.Idx) })
	return work.Split(heaviest.Ptr, work.Grain)
}

// Each shows visit the listed entries of each row in a chunk, with their columns
// in rising order. The slices last only for the call.
func (r *Rows) Each(worker, lo, hi int, visit func(i int, cols []uint32, vals []algebra.Word)) {
	if r.background == nil {
		r.eachInFull(worker, lo, hi, visit)
		return
	}
	scratch, b := r.plan.env.Scratch(worker), band{row: lo}
	switch len(r.patterns) {
	case 0:
		b.ends = make([]int, hi-lo)
	case 1:
		lead := r.patterns[0]
		b.offset, b.cols, b.ends, b.pattern = lead.Ptr[lo], lead.Idx[lead.Ptr[lo]:lead.Ptr[hi]], lead.Ptr[lo+1:hi+1], lead
	default:
		var merged store.Run
		mergeMany(&merged, r.patterns, lo, hi, &scratch.Indices)
		b.cols, b.ends = merged.Idx, merged.Ends
	}
	vals := scratch.Words.Get(len(b.cols))
	r.plan.runRows(worker, r.sources, b, vals)
	start := 0
	for k, end := range b.ends {
		end -= b.offset
		visit(lo+k, b.cols[start:end], vals[start:end])
		start = end
	}
}

func (r *Rows) eachInFull(worker, lo, hi int, visit func(i int, cols []uint32, vals []algebra.Word)) {
	p, cols := r.plan, len(r.everyCol)
	vals := p.env.Scratch(worker).Words.Get((hi - lo) * cols)
	run, done := p.runner(worker, len(vals)), 0
	defer Blame(&run.at)
	load := func(i int32, buf []word) []word {
		return p.loadRange(p.inputs[i], int64(lo)*int64(cols)+int64(done), buf)
	}
	for ; done < len(vals); done += blockSize {
		run.run(vals[done:], min(blockSize, len(vals)-done), load)
	}
	for i := lo; i < hi; i++ {
		visit(i, r.everyCol, vals[(i-lo)*cols:][:cols])
	}
}
