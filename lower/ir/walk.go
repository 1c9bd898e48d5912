package ir

import (
	"iter"
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/source"
)

// All yields x and every expression below it, operands first.
func (x *Expr) All() iter.Seq[*Expr] {
	return func(yield func(*Expr) bool) { x.walk(yield) }
}

func (x *Expr) walk(yield func(*Expr) bool) bool {
	if x == nil {
		return true
	}
	for _, arg := range x.Args {
		if !arg.walk(yield) {
			return false
		}
	}
	return yield(x)
}

// Has reports whether x, or an expression below it, passes the test.
func (x *Expr) Has(test func(*Expr) bool) bool {
	return !x.walk(func(e *Expr) bool { return !test(e) })
}

// Certain returns the operands that are evaluated whenever x is.
func (x *Expr) Certain() []*Expr {
	if x.Op == And || x.Op == Or {
		return x.Args[:1]
	}
	return x.Args
}

// Rewrite replaces each expression, operands first, by what f returns for it.
func (x *Expr) Rewrite(f func(*Expr) *Expr) *Expr {
	if x == nil {
		return nil
	}
	for k, arg := range x.Args {
		x.Args[k] = arg.Rewrite(f)
	}
	return f(x)
}

// Clone returns a deep copy of x.
func (x *Expr) Clone() *Expr {
	if x == nil {
		return nil
	}
	c := *x
	c.Args = make([]*Expr, len(x.Args))
	for k, arg := range x.Args {
		c.Args[k] = arg.Clone()
	}
	return &c
}

// Stmts yields the statements of a block and those within them, in source order.
func Stmts(block []*Stmt) iter.Seq[*Stmt] {
	return func(yield func(*Stmt) bool) { walkStmts(block, yield) }
}

func walkStmts(block []*Stmt, yield func(*Stmt) bool) bool {
	for _, s := range block {
		if !yield(s) || !walkStmts(s.Body, yield) || !walkStmts(s.Else, yield) {
			return false
		}
	}
	return true
}

// Exprs yields every expression in a block.
func Exprs(block []*Stmt) iter.Seq[*Expr] {
	return func(yield func(*Expr) bool) {
		walkStmts(block, func(s *Stmt) bool { return s.X.walk(yield) })
	}
}

// Size returns the number of statements and expressions in f.
func (f *Func) Size() (n int) {
	for s := range Stmts(f.Body) {
		n++
		for range s.X.All() {
			n++
		}
	}
	return n
}

// ChoosesRing reports whether the semiring of some operator in f is known only at run time.
func (f *Func) ChoosesRing() bool {
	for x := range Exprs(f.Body) {
		if x.Ring.Dynamic() {
			return true
		}
	}
	return false
}

// StackCost returns how many calls one call of f counts as against the limit on
// recursion. It grows with f, as its stack frame does.
func (f *Func) StackCost() int { return 1 + f.Size()/100 }

// RewriteBlocks replaces each block, inner ones first, by what f returns for it.
func RewriteBlocks(block []*Stmt, f func([]*Stmt) []*Stmt) []*Stmt {
	for _, s := range block {
		if s.Kind == If || s.Kind == Loop {
			s.Body, s.Else = RewriteBlocks(s.Body, f), RewriteBlocks(s.Else, f)
		}
	}
	return f(block)
}

// Clone returns a deep copy of f, with variables of its own.
func (f *Func) Clone() *Func {
	fresh := make(map[*Var]*Var)
	rename := func(v *Var) *Var {
		if v != nil && fresh[v] == nil {
			c := *v
			fresh[v] = &c
		}
		return fresh[v]
	}
	var cloneBlock func([]*Stmt) []*Stmt
	cloneBlock = func(block []*Stmt) (out []*Stmt) {
		for _, s := range block {
			c := *s
			c.X, c.Body, c.Else = s.X.Clone(), cloneBlock(s.Body), cloneBlock(s.Else)
			c.Redefine(rename)
			for x := range c.X.All() {
				x.Var = rename(x.Var)
			}
			out = append(out, &c)
		}
		return out
	}
	c := *f
	c.Body, c.Params, c.Later = cloneBlock(f.Body), slices.Clone(f.Params), slices.Clone(f.Later)
	for k, p := range c.Params {
		c.Params[k] = rename(p)
	}
	return &c
}

// WritesAny reports whether f may change a variable of its caller's. Its
// parameters may then be the same matrix.
func (f *Func) WritesAny() bool { return slices.Contains(f.Writes, true) }

// DoesIO reports whether x's own operator reads, prints or stops the program.
func (x *Expr) DoesIO() bool { return x.Op.DoesIO || x.Op == Error || x.Op == Call && x.Func.DoesIO }

// HasEffect reports whether x must be the whole of its statement.
func (x *Expr) HasEffect() bool {
	return x.DoesIO() || x.Op.Stores || x.Later > 0 || x.Op == Call && x.Func.WritesAny()
}

// Changed returns the variables that x changes in place.
func (x *Expr) Changed() (vars []*Var) {
	switch {
	case x == nil:
	case x.Op.Stores:
		return []*Var{x.Args[0].Var}
	case x.Op == Call:
		for k, writes := range x.Func.Writes {
			if writes {
				vars = append(vars, x.Args[k].Var)
			}
		}
	}
	return vars
}

// Leaves reports whether control never goes on from s to the next statement.
func (s *Stmt) Leaves() bool {
	switch s.Kind {
	case Break, Continue, Return:
		return true
	case Do:
		return s.X.Op == Error
	case If:
		return Leaves(s.Body) && Leaves(s.Else)
	case Loop:
		return !Jumps(s.Body, Break)
	}
	return false
}

// Leaves reports whether control never reaches the end of a block.
func Leaves(block []*Stmt) bool { return len(block) > 0 && block[len(block)-1].Leaves() }

// Jumps reports whether a loop's body has a Break, or a Continue, of its own.
func Jumps(body []*Stmt, kind StmtKind) bool {
	return slices.ContainsFunc(body, func(s *Stmt) bool {
		return s.Kind == kind || s.Kind == If && (Jumps(s.Body, kind) || Jumps(s.Else, kind))
	})
}

// NewTest returns the statement that ends a loop unless cond is true.
func NewTest(pos source.Pos, cond *Expr) *Stmt {
	return &Stmt{Kind: If, Pos: pos, X: cond, Else: []*Stmt{{Kind: Break, Pos: pos}}}
}

// IsTest reports whether s is such a statement.
func (s *Stmt) IsTest() bool {
	return s.Kind == If && len(s.Body) == 0 && len(s.Else) == 1 && s.Else[0].Kind == Break
}

// AllScalar reports whether every expression in a list is known to be 1×1.
func AllScalar(list []*Expr) bool {
	return !slices.ContainsFunc(list, func(x *Expr) bool { return !x.Type.IsScalar() })
}

// Part returns the folder of the optional part of the runtime that x's own operator needs, or "".
func (x *Expr) Part() string {
	if b := x.Op.Builtin; b != nil && len(x.Args)-len(x.Names) == len(b.Params)-b.Optional {
		return b.Part
	}
	return ""
}

// SelectsEntry reports whether x is one entry of anything.
func (x *Expr) SelectsEntry() bool {
	return x.Op == Select && len(x.Args) <= 3 && AllScalar(x.Args[1:])
}

// ReadsEntry reports whether x is one entry of a matrix variable.
func (x *Expr) ReadsEntry() bool {
	return x.SelectsEntry() && x.Args[0].Op == Ref && x.Args[0].Var.IsMatrix()
}

// WritesEntry reports whether x stores a number in one entry.
func (x *Expr) WritesEntry() bool { return x.Op == Store && len(x.Args) <= 4 && AllScalar(x.Args[1:]) }
