package build

import (
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

func (b *builder) stmt(s ast.Stmt) {
	if s == nil {
		return
	}
	span := s.Extent()
	b.pos = span.From
	if _, simple := s.(*ast.ExprStmt); simple { // a comment that ends the line goes above it
		b.comment(source.Pos{Line: span.To.Line + 1})
	} else {
		b.comment(span.From)
	}
	body := func(s ast.Stmt) []*ir.Stmt { return b.block(func() { b.stmt(s) }) }
	switch s := s.(type) {
	case *ast.Block:
		for _, inner := range s.Stmts {
			b.stmt(inner)
		}
		b.comment(span.To)
	case *ast.ExprStmt:
		b.discard(s.X)
	case *ast.UseSemiring:
		b.emit(&ir.Stmt{Kind: ir.SetRing, Ring: b.ring(s)})
	case *ast.If:
		cond := b.expr(s.Cond)
		b.emit(&ir.Stmt{Kind: ir.If, X: cond, Body: body(s.Then), Else: body(s.Else)})
	case *ast.While:
		b.loop(s.Cond, s.Body, nil)
	case *ast.For:
		b.discard(s.Init)
		b.loop(s.Cond, s.Body, s.Post)
	case *ast.ForIn:
		b.eachRow(b.temp("rows", b.expr(s.Rows)), s.Var.From, func(_ *ir.Var, row *ir.Expr) {
			b.assign(b.variable(s.Var.Name), row)
			b.stmt(s.Body)
		})
	case *ast.Return:
		b.emit(ir.NewReturn(span.From, b.returned(s.X)...))
	case *ast.Break:
		b.emit(&ir.Stmt{Kind: ir.Break})
	case *ast.Continue:
		b.emit(&ir.Stmt{Kind: ir.Continue})
	}
}

func (b *builder) comment(before source.Pos) {
	for _, c := range b.takeComments(before) {
		text, isLine := strings.CutPrefix(c.Text, "//")
		if !isLine {
			text = strings.TrimSuffix(strings.TrimPrefix(text, "/*"), "*/")
		}
		b.f.Comments = append(b.f.Comments, ir.Comment{Text: strings.TrimSpace(text), Before: before})
	}
}

func (b *builder) loop(cond ast.Expr, body ast.Stmt, step ast.Expr) {
	b.emit(&ir.Stmt{
		Kind: ir.Loop,
		Body: b.block(func() {
			if x := b.expr(cond); x.Op != ir.Const || x.Number.AsFloat() <= 0 {
				b.emit(ir.NewTest(b.pos, x))
			}
			b.stmt(body)
		}),
		Else: b.block(func() { b.discard(step) }),
	})
}

// eachRow emits a loop over the rows of v, whose body fill emits.
func (b *builder) eachRow(v *ir.Var, pos source.Pos, fill func(i *ir.Var, row *ir.Expr)) {
	i := b.temp("i", ir.NewInt(0))
	b.emit(&ir.Stmt{
		Kind: ir.Loop,
		Body: b.block(func() {
			b.emit(ir.NewTest(b.pos, ir.New(ir.Less, pos, ir.NewRef(i), ir.New(ir.Rows, pos, ir.NewRef(v)))))
			fill(i, rowsOf(v, ir.NewRef(i), pos))
		}),
		Else: b.block(func() { b.assign(i, ir.New(ir.DotPlus, pos, ir.NewRef(i), ir.NewInt(1))) }),
	})
}

func rowsOf(v *ir.Var, rows *ir.Expr, pos source.Pos) *ir.Expr {
	return ir.New(ir.Select, pos, ir.NewRef(v), rows, ir.NewInt(0), ir.NewInt(1), ir.New(ir.Cols, pos, ir.NewRef(v)))
}

// discard evaluates x for its effects.
func (b *builder) discard(x ast.Expr) {
	switch x := ast.Unparen(x).(type) {
	case nil:
	case *ast.Assign:
		b.assignment(x.Target, x.Op, x.OpPos, x.Value, unused)
	case *ast.IncDec:
		b.assignment(x.Target, x.Op, x.OpPos, nil, unused)
	case *ast.Unpack:
		b.unpack(x)
	case *ast.Call:
		if result := b.call(x, 1); result.Op != ir.Ref {
			b.do(result)
		}
	default:
		b.do(b.expr(x))
	}
}

// A wanted says which value of an assignment is used.
type wanted uint8

const (
	unused wanted = iota
	oldValue
	newValue
)

// assignment emits `target op= value` or, if value is nil, `target++` or `target--`.
func (b *builder) assignment(target ast.Expr, op ast.Op, pos source.Pos, value ast.Expr, want wanted) (result *ir.Expr) {
	if selection, ok := ast.Unparen(target).(*ast.Select); ok {
		return b.store(selection, op, pos, value, want)
	}
	id := ast.Unparen(target).(*ast.Ident)
	v := b.variable(id.Name)
	switch {
	case value == nil:
		old := b.expr(id)
		if want == oldValue {
			result = ir.NewRef(b.temp("old", old.Clone()))
		}
		b.assign(v, ir.New(steps[op], pos, old, ir.NewInt(1)))
		return result
	case op == ast.NoOp:
		b.assign(v, b.root(value))
	default:
		b.assign(v, ir.New(binaryOps[op], pos, b.operands(id, value)...))
	}
	return ir.NewRef(v)
}

var steps = map[ast.Op]*ir.Op{ast.Plus: ir.DotPlus, ast.Minus: ir.DotMinus}

var storeOps = map[ast.Op]*ir.Op{ast.NoOp: ir.Store, ast.Plus: ir.StorePlus, ast.Times: ir.StoreTimes, ast.Minus: ir.StoreMinus}

func (b *builder) store(target *ast.Select, op ast.Op, pos source.Pos, value ast.Expr, want wanted) (result *ir.Expr) {
	storeOp, combine := storeOps[op], binaryOps[op]
	var operands []*ir.Expr
	if value != nil {
		operands = b.operands(append(target.Args[:len(target.Args):len(target.Args)], value)...)
	} else {
		storeOp, operands = ir.StoreMinus, b.decrement(b.operands(target.Args...), op, pos)
	}
	id := ast.Unparen(target.X).(*ast.Ident)
	if want != unused || storeOp == nil || id.MaybeUnset { // they are read twice, or late
		for k, x := range operands {
			operands[k] = b.snapshot(x)
		}
	}
	m, args, w := b.expr(id), operands[:len(target.Args)], operands[len(target.Args)]
	read := func() *ir.Expr {
		return (&ir.Expr{Op: ir.Select, Pos: target.Bracket, Args: append([]*ir.Expr{m}, args...)}).Clone().Retyped()
	}
	if want == oldValue {
		result = b.snapshot(read())
	}
	if storeOp == nil {
		if storeOp, w = ir.Store, ir.New(combine, pos, read(), w); want != unused {
			w = b.snapshot(w)
		}
	}
	b.do(ir.New(storeOp, pos, append([]*ir.Expr{m, w}, args...)...))
	switch {
	case want != newValue:
		return result
	case storeOp == ir.Store:
		return w.Clone()
	}
	return read()
}

// decrement appends to a selection's arguments the block that ++ or -- subtracts.
// Subtracting -1 adds 1 whatever the semiring.
func (b *builder) decrement(args []*ir.Expr, op ast.Op, pos source.Pos) []*ir.Expr {
	amount := ir.NewInt(1)
	if op == ast.Plus {
		amount = ir.NewInt(-1)
	}
	if len(args) <= 2 {
		return append(args, amount)
	}
	size := []*ir.Expr{nil, ir.NewInt(1)}
	for k := 2; k < len(args); k++ {
		args[k] = b.snapshot(args[k])
		size[k-2] = args[k].Clone()
	}
	return append(args, ir.New(ir.DotPlus, pos, ir.New(ir.Zero, pos, size...), amount))
}
