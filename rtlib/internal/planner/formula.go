package planner

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/shape"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// An operation is what a formula does to its operands.
type operation uint8

const (
	productOf   operation = iota // a × b in ring
	powerOf                      // exponent copies of a, multiplied in ring
	inverseOf                    // of a, by solver
	transposeOf                  // a is flipped
	entrywiseOf                  // expr
)

// A formula is the Formula of a Deferred matrix. Within a statement it borrows its
// operands, and once it is kept they are copies of its own.
type formula struct {
	definition
	planner *Planner
	layout  store.Layout
	at      string // the position of its operator
	boolean bool
	depth   int // of formulas within formulas

	kept      bool
	named     bool // it is the whole value of a variable, and so may be used again
	debt      float64
	asWritten bool          // a plan that took it in has found no better order
	isBound   bool          // on another's error, so its own does not matter
	formed    *store.Matrix // once it is, the definition is let go
}

type definition struct {
	op       operation
	ring     *algebra.Ring
	a, b     operand
	exponent uint64
	solver   inverter
	expr     *entrywise.Expr

	// What has been worked out about it.
	forecast *forecast
	price    float64
	terms    map[*algebra.Ring]*linear
	sample   *sample
}

// An operand is a matrix, perhaps Deferred, or stands for its transpose.
type operand struct {
	matrix  *store.Matrix
	flipped bool
	isOnes  bool // the planner made it, of the semiring's neutral entries
}

func (o operand) dims() (rows, cols int) {
	if o.flipped {
		return o.matrix.Cols, o.matrix.Rows
	}
	return o.matrix.Dims()
}

func (o operand) flippedIf(flip bool) operand {
	o.flipped = o.flipped != flip
	return o
}

// factor returns o as the kernels take it.
func (p *Planner) factor(o operand) store.Operand {
	if o.flipped {
		return store.Flipped{Of: p.formed(o.matrix)}
	}
	return p.formed(o.matrix)
}

// deepest bounds the nesting of formulas, which a loop would otherwise add to for ever.
func deepest() int { return stress.Threshold(32, 6) }

// define returns a Deferred matrix that borrows the operands in d.
func (p *Planner) define(at string, l store.Layout, boolean bool, d definition) *store.Matrix {
	f := &formula{definition: d, planner: p, layout: l, at: at, boolean: boolean}
	for m := range f.operands() {
		if inner := p.unformed(m); inner != nil && inner.depth < deepest() {
			f.depth = max(f.depth, inner.depth+1)
		} else {
			p.formed(m)
		}
	}
	return store.NewDeferred(l, f)
}

// operands yields the matrices that f is made from.
func (f *formula) operands() iter.Seq[*store.Matrix] {
	switch {
	case f.formed != nil:
		return slices.Values([]*store.Matrix{})
	case f.op == entrywiseOf:
		return leavesOf(f.expr)
	case f.op == productOf:
		return slices.Values([]*store.Matrix{f.a.matrix, f.b.matrix})
	}
	return slices.Values([]*store.Matrix{f.a.matrix})
}

func isBoolean(ring *algebra.Ring) bool { return ring == algebra.Logical || ring == algebra.GF2 }

// product returns a × b, unformed. Both have been admitted to ring.
func (p *Planner) product(at string, ring *algebra.Ring, a, b operand) *store.Matrix {
	l := store.Layout{Kind: a.matrix.Kind | b.matrix.Kind}
	l.Rows, _ = a.dims()
	_, l.Cols = b.dims()
	return p.define(at, l, isBoolean(ring), definition{op: productOf, ring: ring, a: a, b: b})
}

// power returns the product of at least one copy of a, unformed.
func (p *Planner) power(at string, ring *algebra.Ring, a operand, exponent uint64) operand {
	if exponent == 1 {
		return a
	}
	return operand{matrix: p.define(at, a.matrix.Layout, isBoolean(ring), definition{op: powerOf, ring: ring, a: a, exponent: exponent})}
}

// matrixOf returns the matrix that o stands for, which is unformed unless it is free.
func (p *Planner) matrixOf(at string, o operand) *store.Matrix {
	m := o.matrix
	if !o.flipped {
		return m
	}
	f := p.unformed(m)
	switch {
	case f != nil && f.op == transposeOf:
		return f.a.matrix
	case f == nil && m.IsVector():
		return m.View(m.Cols, m.Rows)
	case f == nil && m.Form == store.Parted:
		if parts.Of(m).HasTranspose() {
			return parts.Transpose(p.env, m)
		}
	case f == nil && (m.Tidy().Form == store.Uniform || m.Form == store.Compressed && m.HasTranspose()):
		return parts.Transpose(p.env, m)
	}
	return p.define(at, m.Flipped(), entrywise.IsBoolean(entrywise.Of(m)), definition{op: transposeOf, a: o})
}

// operandOf is the inverse of matrixOf.
func (p *Planner) operandOf(m *store.Matrix) operand {
	if f := p.unformed(m); f != nil && f.op == transposeOf {
		return f.a
	}
	return operand{matrix: m}
}

// IsBoolean implements entrywise.Formula.
func (f *formula) IsBoolean() bool { return f.boolean }

// Resolve implements entrywise.Formula.
func (f *formula) Resolve(x *entrywise.Expr) *entrywise.Expr { return f.running().resolve(x, nil) }

// Entry implements store.Formula.
func (f *formula) Entry(i, j int) algebra.Word {
	p := f.running()
	if f.formed != nil {
		return p.env.Get(f.formed, i, j)
	}
	return p.Select(store.NewDeferred(f.layout, f).Copy(), shape.Run(i, 1), shape.Run(j, 1)).Vals[0]
}

// running returns the planner of f, or a new one if f has outlived its run.
func (f *formula) running() *Planner {
	if f.planner.env == nil {
		f.planner = &Planner{env: store.NewEnv(work.NewTeam()), Rearranges: true}
	}
	return f.planner
}

// Form implements store.Formula.
func (f *formula) Form() *store.Matrix {
	if f.formed == nil {
		defer f.running().blame(f, true)
		f.formed = f.planner.compute(f, nil)
		f.definition = definition{}
	}
	return f.formed
}

// compute returns a new matrix that agrees with f wherever keep is 1, or everywhere if keep is nil.
func (p *Planner) compute(f *formula, keep *entrywise.Expr) *store.Matrix {
	if p.Visit != nil {
		defer p.Visit(f.at)()
	}
	switch f.op {
	case transposeOf:
		if p.unformed(f.a.matrix) != nil && keep != nil {
			return parts.Transpose(p.env, p.within(f.a.matrix, p.transposed(f.at, keep)))
		}
		return parts.Transpose(p.env, p.formed(f.a.matrix))
	case inverseOf:
		return p.inverse(f)
	case entrywiseOf:
		if keep == nil {
			p.spent += p.forecast(f).entries * mergeCost
		}
		if m := p.thresholded(f.expr, keep); m != nil {
			return m
		}
		return p.entries(p.resolve(f.expr, keep), keep)
	}
	return p.multiply(f, keep)
}

// entries evaluates x where keep is 1, and leaves its operands whole.
func (p *Planner) entries(x, keep *entrywise.Expr) *store.Matrix {
	if keep != nil {
		p.spent += p.estimate(keep).entries * mergeCost
		x = entrywise.Where(keep, x, entrywise.Of(algebra.IntNum(0)))
	}
	m := parts.Peek(p.env, x)
	if m.IsView() {
		return m.Copy()
	}
	return m
}

// blame, when deferred, says which formula a fault arose in, which may be far from its use.
func (p *Planner) blame(f *formula, whole bool) {
	switch failure := recover().(type) {
	case nil:
	case fault.Overflow:
		panic(cmp.Or(failure, fault.Overflow(f.at)))
	case *fault.Error:
		var named namedFault
		if whole && errors.Is(failure.Err, fault.ErrMemory) && !errors.As(failure.Err, &named) {
			panic(&fault.Error{At: failure.At, Err: namedFault{failure.Err, p.spell(f), f.at}})
		}
		panic(failure)
	default:
		panic(failure)
	}
}

// A namedFault is a want of memory for forming a formula.
type namedFault struct {
	error
	formula, at string
}

func (n namedFault) Unwrap() error { return n.error }

func (n namedFault) Error() string {
	return fmt.Sprintf("%v; this needs every entry of the formula at %s, %s", n.error, n.at, n.formula)
}
