// Package entrywise evaluates whole chains of entry-wise operators in one pass.
//
// Building an Expr checks shapes and settles kinds but computes nothing. Then
// a plan asks what the chain gives where its sparse operands hold their
// backgrounds. If that is a constant, only their exceptions are visited; if it
// is a spent operand's own value, only those entries are updated. The chain
// runs on blocks of entries that stay in the cache, one tight loop for each
// operator, so no intermediate matrix is ever made.
package entrywise

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

type word = algebra.Word

// An Expr is an entry-wise expression that has yet to be evaluated. Its
// operands must not change in the meantime. Evaluating it can fail only by
// overflow, so entries that the result does not depend on may be skipped.
type Expr struct {
	layout  store.Layout // Back is the value of a constant
	role    role
	boolean bool // its entries are the integers 0 and 1

	matrix *store.Matrix // of a leaf; it is broadcast to the layout
	spent  bool

	op   *algebra.Op
	args [3]*Expr // of one kind, but for a choice's condition
	at   string

	unformed Formula // of some Deferred matrix among its leaves; see deferred.go
	awaited  Formula // of the Awaited ones; see awaited.go
}

type role uint8

const (
	constant role = iota
	leaf
	operation
	choice
)

// Dims returns the numbers of rows and columns.
func (x *Expr) Dims() (rows, cols int) { return x.layout.Dims() }

// Layout returns the shape and kind of x.
func Layout(x *Expr) store.Layout { return x.layout }

// IsBoolean reports whether x is known to hold only the integers 0 and 1.
func IsBoolean(x *Expr) bool { return x.boolean }

// Of returns an operand as an expression.
func Of(x store.Operand) *Expr {
	switch x := x.(type) {
	case *Expr:
		return x
	case algebra.Num:
		return newConstant(store.Layout{Rows: 1, Cols: 1, Kind: x.Kind()}, x.Word(x.Kind()))
	case store.Spent:
		return newLeaf(x.Matrix, true)
	}
	return newLeaf(x.(*store.Matrix), false)
}

func newConstant(l store.Layout, w word) *Expr {
	l.Back = w
	return &Expr{layout: l, boolean: l.Kind == algebra.Int && w <= 1}
}

func newLeaf(m *store.Matrix, spent bool) *Expr {
	switch {
	case m.Form == store.Deferred:
		f := m.Formula.(Formula)
		return &Expr{layout: m.Layout, role: leaf, matrix: m, spent: spent, boolean: f.IsBoolean(), unformed: f}
	case m.Form == store.Parted:
		return &Expr{layout: m.Layout, role: leaf, matrix: m, boolean: m.Formula.(Parted).IsBoolean()}
	case m.Form == store.Awaited:
		return awaitedLeaf(m, spent)
	case m.Form == store.Resident:
		return &Expr{layout: m.Layout, role: leaf, matrix: m, spent: spent, boolean: m.Formula.(store.Remote).IsBoolean()}
	case m.Form == store.Draft && m.Stored() > 0: // the plan may not need it tidy
	case m.Tidy().Form == store.Uniform:
		return newConstant(m.Layout, m.Back)
	case m.IsScalar():
		return newConstant(m.Layout, m.Vals[0])
	}
	iso, alike := m.Alike()
	boolean := m.Kind == algebra.Int && alike && m.Back|iso <= 1
	return &Expr{layout: m.Layout, role: leaf, matrix: m, spent: spent, boolean: boolean}
}

// Spread returns x with each dimension of 1 stretched to the given one.
func Spread(x *Expr, rows, cols int) *Expr {
	wide := *x
	wide.layout.Rows, wide.layout.Cols = rows, cols
	return &wide
}

// Broadcast returns the shape that two operands stretch to, if there is one.
func Broadcast(a, b store.Operand) (l store.Layout, ok bool) {
	stretch := func(m, n int) (int, bool) {
		if m == 1 {
			return n, true
		}
		return m, m == n || n == 1
	}
	aRows, aCols := a.Dims()
	bRows, bCols := b.Dims()
	var rowsOK, colsOK bool
	l.Rows, rowsOK = stretch(aRows, bRows)
	l.Cols, colsOK = stretch(aCols, bCols)
	return l, rowsOK && colsOK
}

// MustBroadcast is Broadcast that raises a fault if there is no such shape.
func MustBroadcast(a, b store.Operand) store.Layout {
	l, ok := Broadcast(a, b)
	if !ok {
		fault.Raise("cannot broadcast %s and %s together: each dimension must be equal or 1", store.ShapeOf(a), store.ShapeOf(b))
	}
	return l
}

// Apply returns a op b, with broadcasting. For a unary operator b is nil.
func Apply(at string, op *algebra.Op, a, b *Expr) *Expr {
	l, kind := a.layout, op.OperandKind(a.layout.Kind)
	if b != nil {
		l, kind = MustBroadcast(a, b), kind|b.layout.Kind
		b = AsKind(b, kind)
	}
	a, l.Kind = AsKind(a, kind), op.ResultKind(kind)
	if a.role == constant && (b == nil || b.role == constant) {
		other := a
		if b != nil {
			other = b
		}
		if l.Size() == 0 {
			return newConstant(l, 0)
		}
		return newConstant(l, op.For[kind].One(a.layout.Back, other.layout.Back))
	}
	bitwise := op == algebra.And || op == algebra.Or || op == algebra.Xor
	boolean := op.Gives == algebra.Boolean || bitwise && a.boolean && b.boolean
	return (&Expr{layout: l, role: operation, op: op, args: [3]*Expr{a, b}, at: at, boolean: boolean}).inherit()
}

// AsKind returns x with entries of kind k, which is its own or Float.
func AsKind(x *Expr, k algebra.Kind) *Expr {
	if x.layout.Kind == k {
		return x
	}
	return Apply("", algebra.ToFloat, x, nil)
}

// Where returns a where c is not 0, and b elsewhere.
func Where(c, a, b *Expr) *Expr {
	l := MustBroadcast(MustBroadcast(c, a), b)
	l.Kind = a.layout.Kind | b.layout.Kind
	c, a, b = Truth(c), AsKind(a, l.Kind), AsKind(b, l.Kind)
	if c.role == constant {
		return Spread([2]*Expr{b, a}[c.layout.Back], l.Rows, l.Cols)
	}
	return (&Expr{layout: l, role: choice, args: [3]*Expr{c, a, b}, boolean: a.boolean && b.boolean}).inherit()
}

var zero, one = Of(algebra.IntNum(0)), Of(algebra.IntNum(1))

// Truth returns 1 where x is not 0, and 0 elsewhere.
func Truth(x *Expr) *Expr {
	if x.boolean {
		return x
	}
	return Apply("", algebra.NotEqual, x, zero)
}

// Not returns 1 where x is 0, and 0 elsewhere.
func Not(x *Expr) *Expr { return Apply("", algebra.Equal, x, zero) }

// Now evaluates x at once and returns the result as an operand. It is for
// operators that can fail, and for operands that must be looked at.
func Now(env *store.Env, x *Expr) *Expr {
	if Ready(x); x.role == constant || x.role == leaf {
		return x
	}
	if p := PartedIn(env, x); p != nil {
		return newLeaf(p.Evaluate(x), true)
	}
	if m := onDevice(env, x); m != nil {
		return newLeaf(m, true)
	}
	m := Peek(env, x)
	return newLeaf(m, !m.IsView())
}

// ToInteger returns x as integers, and raises a fault if an entry is not whole.
func ToInteger(env *store.Env, x *Expr) *Expr {
	if x.layout.Kind == algebra.Int {
		return x
	}
	return Now(env, Apply("", algebra.ToInteger, x, nil))
}

// Admit reads the entries of x as elements of a semiring.
func Admit(env *store.Env, ring *algebra.Ring, x *Expr) *Expr {
	switch {
	case ring.Domain == algebra.Numbers || x.boolean:
		return x
	case ring.Domain == algebra.Truths:
		return Truth(x)
	case ring.Domain == algebra.Sets:
		return ToInteger(env, x)
	}
	parity := Apply("", algebra.And, ToInteger(env, x), one)
	parity.boolean = true
	return parity
}

// InRing returns a op b, where op is the ⊕ or the ⊗ of ring.
func InRing(env *store.Env, at string, ring *algebra.Ring, op *algebra.Op, a, b *Expr) *Expr {
	if !ring.Declared {
		return Apply(at, op, Admit(env, ring, a), Admit(env, ring, b))
	}
	k := a.layout.Kind | b.layout.Kind
	if ring.Total[k] && (HasAwaited(a) || HasAwaited(b)) {
		return Apply(at, op, a, b)
	}
	// Only running it tells the kind of the result.
	return algebra.In(ring, k, func(k algebra.Kind) *Expr {
		return Now(env, Apply(at, op, AsKind(a, k), AsKind(b, k)))
	})
}

// Pick returns the entry of x in row i and column j, and computes no other.
func Pick(env *store.Env, x *Expr, i, j int) word {
	switch x.role {
	case constant:
		return x.layout.Back
	case leaf:
		return env.Get(x.matrix, min(i, x.matrix.Rows-1), min(j, x.matrix.Cols-1))
	case choice:
		return Pick(env, x.args[2-Pick(env, x.args[0], i, j)], i, j)
	}
	a := Pick(env, x.args[0], i, j)
	b := a
	if x.args[1] != nil {
		b = Pick(env, x.args[1], i, j)
	}
	defer Blame(&x.at)
	return x.loops().One(a, b)
}

// Substitute returns x in a new shape, with each matrix replaced by a part that
// broadcasts to that shape. It is how a selection reaches the operands.
func Substitute(x *Expr, rows, cols int, part func(*store.Matrix) *store.Matrix) *Expr {
	if x.role == leaf {
		return Spread(newLeaf(part(x.matrix), true), rows, cols)
	}
	x = Spread(x, rows, cols)
	for k, arg := range x.args {
		if arg != nil {
			x.args[k] = Substitute(arg, rows, cols, part)
		}
	}
	return x.inherit()
}

func (x *Expr) loops() *algebra.Loops { return x.op.For[x.args[0].layout.Kind] }

// Blame, when deferred, gives an overflow the position of its operator.
func Blame(at *string) {
	switch p := recover(); p {
	case nil:
	case fault.Overflow(""):
		panic(fault.Overflow(*at))
	default:
		panic(p)
	}
}
