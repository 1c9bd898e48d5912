// Package round runs a product with a vector, and the entry-wise statements that follow it, as one plan.
//
// Between Begin and End those statements compute nothing. Each gives an Awaited matrix, and adds
// its steps to the plan. End then asks what the statements that are still wanted would give in a
// few cases (laws.go), and the answers say what can be left out (run.go):
//
//	If no result depends on the product where some condition holds,   that is a mask.
//	If a term that loses to some vector acts as the empty sum,        the product drops those terms.
//	If the empty sum gives a constant, or leaves a vector as it was,  only the touched entries are computed, in place.
//	If a vector just takes the product's entries,                     the product writes them there itself.
//
// The questions are put to the values, so it does not matter how a round is spelt. Where the answer is
// no, and whenever something reads an Awaited matrix early, the statements run as they were written.
package round

import (
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/parts"
	"github.com/blastoff-lang/bl2go/rtlib/internal/product"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

type word = algebra.Word

// A Task runs statements as they were written.
type Task interface {
	// Resume makes at the position that faults are blamed on.
	Resume(at string)
	Compute(x *entrywise.Expr) *store.Matrix
	StoreAt(m *store.Matrix, value algebra.Num, mask *entrywise.Expr)
}

// A Round is the one in progress in a task, if any.
type Round struct {
	env  *store.Env
	task Task

	// Report, if set, is told what each round has left out.
	Report func(at, how string)

	begun         bool
	source        source
	statements    []statement // the product is the first
	plan          plan
	exprs         []*entrywise.Expr // by step
	inputs        []*store.Matrix
	known         []*laws            // of the plans that have run, latest first
	values, spare store.Buffer[word] // of a residue, and for a kernel that overwrites them
	formulas      [2]awaited
}

// A statement is one that has yet to run.
type statement struct {
	at     string
	result *store.Matrix   // Awaited; or the variable, for a store
	value  *entrywise.Expr // of the result; for a store, afterwards
	mask   *entrywise.Expr // of a store
	stored algebra.Num
}

// New returns the Round of a task whose kernels run in env.
func New(env *store.Env, task Task) *Round {
	r := &Round{env: env, task: task}
	r.formulas = [2]awaited{{r, false}, {r, true}}
	return r
}

// Begin says that the next product starts a round. Until End, no matrix may be written but through Store.
func (r *Round) Begin() { r.begun = true }

// End runs the statements that wait.
func (r *Round) End() {
	statements := r.statements
	if r.begun, r.statements = false, nil; len(statements) == 0 {
		return
	}
	r.run(statements)
	clear(statements)
	clear(r.exprs)
	clear(r.inputs)
	r.source, r.statements = source{}, statements[:0]
}

// start returns the Awaited result of s.
func (r *Round) start(at string, s source, l store.Layout) *store.Matrix {
	r.begun, r.source, r.exprs, r.inputs = false, s, r.exprs[:0], r.inputs[:0]
	r.plan = plan{steps: r.plan.steps[:0], ends: r.plan.ends[:0], product: s.facts}
	r.addStep(step{role: productRole, kind: l.Kind, boolean: s.facts.boolean}, nil)
	r.plan.ends = append(r.plan.ends, end{})
	r.statements = append(r.statements, statement{at: at, result: r.await(l, s.facts.boolean)})
	return r.statements[0].result
}

func (r *Round) await(l store.Layout, boolean bool) *store.Matrix {
	return store.NewAwaited(l, &r.formulas[algebra.Bit(boolean)])
}

// Assign returns the Awaited value of x, or nil if x is to be computed now.
func (r *Round) Assign(at string, x *entrywise.Expr) *store.Matrix {
	if len(r.statements) == 0 || !entrywise.HasAwaited(x) && !entrywise.HasSpent(x) { // which a statement that waits may need
		return nil
	}
	if !r.add(x, end{}) {
		return nil
	}
	result := r.await(entrywise.Layout(x), entrywise.IsBoolean(x))
	r.statements = append(r.statements, statement{at: at, result: result, value: x})
	return result
}

// Store reports whether it will write value to the column m wherever mask is not 0. Nothing may read m before End.
func (r *Round) Store(at string, m *store.Matrix, value algebra.Num, mask *entrywise.Expr) bool {
	if len(r.statements) == 0 {
		return false
	}
	if l := entrywise.Layout(mask); m.Formula != nil || m.Cols != 1 || l.Cols != 1 || l.Rows != m.Rows || m.Kind|value.Kind() != m.Kind {
		r.End()
		return false
	}
	x := entrywise.Where(mask, entrywise.Of(value), entrywise.Of(store.Spent{Matrix: m}))
	if !r.add(x, end{stores: true}) {
		return false
	}
	r.statements = append(r.statements, statement{at, m, x, mask, value})
	return true
}

// add puts the steps of a statement in the plan. If they cannot go there, it ends the round.
func (r *Round) add(x *entrywise.Expr, e end) bool {
	const mostSteps = 96
	rows, cols := x.Dims()
	first := r.statements[0].result
	if !entrywise.HasAwaited(x) || rows != first.Rows || cols != first.Cols ||
		len(r.plan.steps)+entrywise.Size(x) > mostSteps || entrywise.HasLeaf(x, isElsewhere) {
		r.End()
		return false
	}
	e.step = r.stepOf(x)
	r.plan.ends = append(r.plan.ends, e)
	return true
}

func isElsewhere(m *store.Matrix) bool { return m.Formula != nil && m.Form != store.Awaited }

func (r *Round) stepOf(x *entrywise.Expr) index {
	s := step{kind: entrywise.Layout(x).Kind, boolean: entrywise.IsBoolean(x)}
	m, spent := entrywise.Leaf(x)
	w, isConstant := entrywise.Constant(x)
	switch {
	case isConstant && isLandmark(s.kind.Num(w)):
		s.role, s.value = constantRole, w
	case isConstant:
		s.role, s.args[0] = numberRole, index(len(r.exprs))
		if k := slices.IndexFunc(r.exprs, func(y *entrywise.Expr) bool { return isConstantOf(y, s.kind, w) }); k >= 0 {
			s.args[0] = index(k)
		}
	case m != nil && m.Form == store.Awaited:
		e := &r.plan.ends[slices.IndexFunc(r.statements, func(s statement) bool { return s.result == m })]
		if spent {
			e.spentBy = index(len(r.statements))
		}
		return e.step
	case m != nil:
		if !slices.Contains(r.inputs, m) {
			r.inputs = append(r.inputs, m)
		}
		s.role, s.args[0], s.spent = inputRole, index(slices.Index(r.inputs, m)), spent && !m.IsView()
	default:
		op, args := entrywise.Parts(x)
		s.role, s.op = operatorRole, op
		for k := range s.args {
			if s.args[k] = s.args[0]; k < len(args) {
				s.args[k] = r.stepOf(args[k])
			}
		}
	}
	return r.addStep(s, x)
}

func isConstantOf(x *entrywise.Expr, k algebra.Kind, w word) bool {
	if x == nil {
		return false
	}
	value, ok := entrywise.Constant(x)
	return ok && value == w && entrywise.Layout(x).Kind == k
}

func (r *Round) addStep(s step, x *entrywise.Expr) index {
	r.plan.steps, r.exprs = append(r.plan.steps, s), append(r.exprs, x)
	return index(len(r.exprs) - 1)
}

// awaited is the entrywise.Formula of the results that wait.
type awaited struct {
	round   *Round
	boolean bool
}

func (a *awaited) IsBoolean() bool { return a.boolean }

// Form gives every Awaited header its entries.
func (a *awaited) Form() *store.Matrix {
	a.round.End()
	return nil
}

func (a *awaited) Entry(i, j int) word { panic("round: an entry is read of a matrix that waits") }

func (a *awaited) Resolve(x *entrywise.Expr) *entrywise.Expr {
	a.round.End()
	return entrywise.Renewed(x)
}

// Product returns the Awaited value of p, which the program takes under that mask unless it is nil.
// It returns nil if p starts no round.
func (r *Round) Product(at string, p parts.Product, mask *product.Mask) *store.Matrix {
	if !r.begun {
		return nil
	}
	r.begun = false
	s, l, ok := productSource(p)
	if !ok {
		return nil
	}
	if mask != nil {
		ring, _, _ := p.Parts()
		s.keep = mask.Keep(ring, l)
	}
	return r.start(at, s, l)
}

// Witnesses returns the Awaited value of product.Witnesses, or nil if that starts no round.
func (r *Round) Witnesses(at string, a store.Operand, x, wanted *entrywise.Expr) *store.Matrix {
	l := entrywise.Layout(wanted)
	if !r.begun || l.Rows < 2 || entrywise.HasResident(x) {
		r.begun = false
		return nil
	}
	facts := productFacts{empty: ^word(0), witnesses: true}
	return r.start(at, source{facts: facts, a: a, x: x, keep: entrywise.Truth(wanted)}, store.Layout{Rows: l.Rows, Cols: 1})
}
