package session

import (
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/gpu/internal/kernel"
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Evaluate implements entrywise.Evaluator.
func (s *Session) Evaluate(x *entrywise.Expr) *store.Matrix {
	l := entrywise.Layout(x)
	if !s.takesChain(x) {
		return nil
	}
	return s.finish(l, s.later(int(l.Size()), s.nodeOf(x), entrywise.IsBoolean(x)))
}

// Sum implements offload.Device.
func (s *Session) Sum(ring *algebra.Ring, x *entrywise.Expr) (algebra.Num, bool) {
	l := entrywise.Layout(x)
	empty, ok := emptySum(ring, l.Kind)
	if !ok || !canApply(ring.Plus, l.Kind) || !s.takesChain(x) {
		return algebra.Num{}, false
	}
	s.flush(int(l.Size()), &kernel.Sum{Of: s.nodeOf(x), Plus: function(ring.Plus, l.Kind, false), Empty: empty})
	total, sure := s.queue.Total()
	sum := l.Kind.Num(total)
	mayHaveOverflowed := ring.Plus == algebra.Add && sum.Float()-sum.Float() != 0
	return sum, s.conclude(sure && !mayHaveOverflowed)
}

// emptySum returns a word that ⊕ passes over, if there is one of that kind.
func emptySum(ring *algebra.Ring, k algebra.Kind) (algebra.Word, bool) {
	switch {
	case ring.Zero.Kind()|k == k:
		return ring.Zero.Word(k), true
	case ring.Plus == algebra.Min:
		return math.MaxInt64, true
	}
	return 1 << 63, ring.Plus == algebra.Max
}

// Transpose implements offload.Device.
func (s *Session) Transpose(m *store.Matrix) *store.Matrix {
	if m.IsVector() {
		return m.Copy().Reshape(m.Cols, m.Rows)
	}
	v := s.valueOf(m, false)
	return s.picked(m.Flipped(), v, kernel.Transpose(m.Cols, m.Rows))
}

// Gather implements offload.Device.
func (s *Session) Gather(m, places *store.Matrix) *store.Matrix {
	if places.Rows == 0 {
		return store.NewUniform(store.Layout{Cols: 1, Kind: m.Kind})
	}
	l := store.Layout{Rows: places.Rows, Cols: 1, Kind: m.Kind}
	at := s.nodeOf(entrywise.Of(places))
	return s.picked(l, s.valueOf(m, false), s.fitted(int(l.Size()), func(args ...*kernel.Node) *kernel.Node {
		return kernel.Apply(kernel.Within, args...)
	}, at, kernel.Constant(uint64(m.Rows))))
}

// picked returns the entries of v at those places.
func (s *Session) picked(l store.Layout, v *value, at *kernel.Node) *store.Matrix {
	picked := s.later(int(l.Size()), kernel.Load(v.computed(), at), v.flags)
	picked.truths = v.truths
	return s.finish(l, picked)
}

// nodeOf returns the node for x, after sending what it reads.
func (s *Session) nodeOf(x *entrywise.Expr) *kernel.Node {
	l := entrywise.Layout(x)
	values := make(map[*store.Matrix]*value)
	leaf := func(m *store.Matrix, spent bool) *kernel.Node {
		if values[m] == nil {
			values[m] = s.valueOf(m, spent)
		}
		v, cols := values[m], kernel.Constant(uint64(l.Cols))
		switch {
		case m.Rows == l.Rows && m.Cols == l.Cols:
			return v.node
		case m.Rows == 1:
			return kernel.Load(v.computed(), kernel.Apply(kernel.Rest, kernel.Place, cols))
		}
		return kernel.Load(v.computed(), kernel.Apply(kernel.Quotient, kernel.Place, cols))
	}
	return translate(x, leaf, func(join joiner, args ...*kernel.Node) *kernel.Node { return s.fitted(int(l.Size()), join, args...) })
}

// A joiner makes a node from its operands.
type joiner func(args ...*kernel.Node) *kernel.Node

// fitted joins args, after computing the heaviest of them for as long as a plan would have no room.
func (s *Session) fitted(size int, join joiner, args ...*kernel.Node) *kernel.Node {
	for {
		if n := join(args...); n.Fits() {
			return n
		}
		k := 0
		for i, arg := range args {
			if arg.Heavier(args[k]) {
				k = i
			}
		}
		args[k] = kernel.Load(s.later(size, args[k], false).borrowed().computed(), kernel.Place)
	}
}

// translate returns the node for x, given those of its leaves. It joins operands through apply.
func translate(x *entrywise.Expr, leaf func(*store.Matrix, bool) *kernel.Node, apply func(joiner, ...*kernel.Node) *kernel.Node) *kernel.Node {
	done := make(map[*entrywise.Expr]*kernel.Node)
	var visit func(x *entrywise.Expr) *kernel.Node
	visit = func(x *entrywise.Expr) *kernel.Node {
		if n := done[x]; n != nil {
			return n
		}
		if w, ok := entrywise.Constant(x); ok {
			return kernel.Constant(w)
		}
		if m, spent := entrywise.Leaf(x); m != nil {
			return leaf(m, spent)
		}
		op, operands := entrywise.Parts(x)
		join := func(args ...*kernel.Node) *kernel.Node { return kernel.Choose(args[0], args[1], args[2]) }
		if op != nil {
			loops := op.For[kindOf(operands[0])]
			if loops.Name == "" {
				return visit(expand(loops.Formula, operands[0], operands[1]))
			}
			join = func(args ...*kernel.Node) *kernel.Node { return kernel.Apply(kernel.Named(loops.Name), args...) }
		}
		var args []*kernel.Node
		for _, operand := range operands {
			args = append(args, visit(operand))
		}
		done[x] = apply(join, args...)
		return done[x]
	}
	return visit(x)
}

// canTranslate reports whether the device has every operator in x.
func canTranslate(x *entrywise.Expr) bool {
	op, args := entrywise.Parts(x)
	return (op == nil || canApply(op, kindOf(args[0]))) &&
		!slices.ContainsFunc(args, func(arg *entrywise.Expr) bool { return !canTranslate(arg) })
}
