package optimise

import (
	"iter"
	"slices"

	"github.com/blastoff-lang/bl2go/lower/internal/usage"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// markRounds brackets each product that may have a vector for its result, together with the
// entry-wise statements that follow from it:
//
//	                                            BeginRound()
//	reach = C^T * near;                         reach = …
//	near = where(reach .< dist, reach, inf);    near = …
//	dist += near;                               dist = …
//	                                            EndRound()
//
// The runtime runs them as one plan, and finds from their values what it can leave out. So this pass
// knows no pattern. It only makes sure that they can wait: nothing between reads their entries, or writes.
func markRounds(p *ir.Program) {
	for _, f := range p.Funcs {
		mark := func(block []*ir.Stmt) []*ir.Stmt { return withRounds(f, block) }
		if f != p.Main {
			f.Body = ir.RewriteBlocks(f.Body, mark)
			continue
		}
		for _, s := range f.Body { // what runs once gains nothing
			s.Body, s.Else = ir.RewriteBlocks(s.Body, mark), ir.RewriteBlocks(s.Else, mark)
		}
	}
}

func withRounds(f *ir.Func, block []*ir.Stmt) (out []*ir.Stmt) {
	for len(block) > 0 {
		length, why := roundAt(f, block)
		if block[0].Remark = why; length == 0 {
			out, block = append(out, block[0]), block[1:]
			continue
		}
		mark := func(op *ir.Op) *ir.Stmt { return &ir.Stmt{Kind: ir.Do, Pos: block[0].Pos, X: ir.New(op, block[0].Pos)} }
		out = append(append(append(out, mark(ir.BeginRound)), block[:length]...), mark(ir.EndRound))
		block = block[length:]
	}
	return out
}

// A round is the statements that have joined one so far.
type round struct {
	f       *ir.Func
	awaited map[*ir.Var]bool // the variables whose values follow from the product
	stores  []*ir.Stmt
}

// roundAt returns how many statements make a round at the start of a block. If a product is
// left out of one, or a statement that reads it, it also says why.
func roundAt(f *ir.Func, block []*ir.Stmt) (length int, why string) {
	first := block[0]
	if first.Kind != ir.Assign || !first.Var.IsMatrix() {
		return 0, ""
	}
	var product *ir.Expr
	for x := range links(first.X, true) {
		if mayStartRound(x) {
			product = x
		}
	}
	if product == nil {
		return 0, ""
	}
	if first.X.Has(func(x *ir.Expr) bool { return x != product && multipliesOrCalls(x) }) {
		return 0, "its statement has another product or a call"
	}
	r := &round{f: f, awaited: map[*ir.Var]bool{first.Var: true}}
	if first.X != product && !(first.X.IsMasked() && slices.Contains(first.X.Args, product)) { // those are one kernel already
		length = 1
	}
	for k, s := range block[1:] {
		reads := s.X.Has(func(x *ir.Expr) bool { return r.awaited[x.Var] })
		if why = r.admit(s, reads); why != "" {
			if length > 0 || !reads {
				why = ""
			}
			break
		}
		if reads && s.X.Op != ir.Ref {
			length = k + 2
		}
	}
	return length, why
}

// admit adds s to the round, or says why it cannot.
func (r *round) admit(s *ir.Stmt, readsAwaited bool) (why string) {
	writesUnderMask := s.Kind == ir.Do && s.X.Op == ir.StoreWhere
	isStore := writesUnderMask && readsAwaited && !r.awaited[s.X.Args[0].Var] // its target must have entries to write to
	if !isStore && (s.Kind != ir.Assign || s.X.HasEffect()) {
		return "the next statement is no plain assignment"
	}
	if usage.ChangesOf(r.f, r.stores...).Affect(s.X) {
		return "the next statement reads what the round writes"
	}
	if r.needsEntries(s, isStore, readsAwaited) {
		return "the next statement needs its entries"
	}
	if isStore {
		r.stores = append(r.stores, s)
	} else {
		r.awaited[s.Var] = readsAwaited
	}
	return ""
}

// needsEntries reports whether some part of s is computed at once, and cannot be while the round waits.
func (r *round) needsEntries(s *ir.Stmt, isStore, readsAwaited bool) bool {
	endsWait := func(x *ir.Expr) bool { return r.awaited[x.Var] || x.Op == ir.Spent || multipliesOrCalls(x) }
	chain := s.X
	if isStore {
		chain = s.X.Args[2]
	}
	for x := range links(chain, false) {
		canWait := isLink(x, false) || x.Op == ir.Ref || x.Op == ir.Spent
		if !canWait && x.Has(endsWait) {
			return true
		}
	}
	if isStore {
		return s.X.Args[1].Has(endsWait) // the number that it writes
	}
	return readsAwaited && !s.Var.IsMatrix()
}

// links yields x and, if that is a link of a chain, what it is made from.
func links(x *ir.Expr, masked bool) iter.Seq[*ir.Expr] {
	return func(yield func(*ir.Expr) bool) {
		for todo := []*ir.Expr{x}; len(todo) > 0 && yield(todo[0]); todo = todo[1:] {
			if isLink(todo[0], masked) {
				todo = append(todo, todo[0].Args...)
			}
		}
	}
}

// isLink reports whether x takes its operands without reading their entries.
func isLink(x *ir.Expr, masked bool) bool {
	return !x.Type.IsScalar() && x.Op.Entrywise() && (masked || !x.IsMasked())
}

func multipliesOrCalls(x *ir.Expr) bool {
	multipliesMatrices := x.Op == ir.Product && !ir.AllScalar(x.Args)
	return x.Op == ir.Call || x.Op == ir.Witnesses || multipliesMatrices
}

func mayStartRound(x *ir.Expr) bool {
	mayBeOne := func(size int) bool { return size == 1 || size == ir.Unknown }
	mayBeVector := !x.Type.IsScalar() && (mayBeOne(x.Type.Rows) || mayBeOne(x.Type.Cols))
	return x.Op == ir.Witnesses || x.Op == ir.Product && mayBeVector
}
