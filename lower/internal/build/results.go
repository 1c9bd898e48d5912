package build

import (
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// returned evaluates as many of a return's results as this variant's callers take.
func (b *builder) returned(x ast.Expr) []*ir.Expr {
	if x == nil {
		return []*ir.Expr{none()}
	}
	items := []ast.Expr{x}
	if list, ok := x.(*ast.Tuple); ok {
		items = list.Items[:b.taken]
	}
	var values []*ir.Expr
	if len(items) == b.taken {
		values = b.operands(items...)
	} else {
		values = b.results(b.call(x.(*ast.Call), b.taken), b.taken)
	}
	for k, value := range values {
		what := b.f.Name + ": the result"
		if b.decl.Gives > 1 {
			what = fmt.Sprintf("%s: result %d", b.f.Name, k+1)
		}
		values[k] = checked(value, b.decl.ResultType(k), items[min(k, len(items)-1)].Extent().From, what)
	}
	return values
}

// results emits a call, and returns its first n results.
func (b *builder) results(call *ir.Expr, n int) (values []*ir.Expr) {
	if n == 1 {
		return []*ir.Expr{b.pure(call)}
	}
	temps := make([]*ir.Var, n)
	for k := range temps {
		temps[k] = ir.NewTemp("result")
		values = append(values, ir.NewRef(temps[k]))
	}
	b.take(temps, call)
	return values
}

// unpack emits `a, b = …`. All that it reads is evaluated before anything is assigned.
func (b *builder) unpack(x *ast.Unpack) {
	var indices []ast.Expr
	var vars []*ir.Var // the different ones that are assigned whole
	for _, target := range x.Targets {
		if s, ok := target.(*ast.Select); ok {
			indices = append(indices, s.Args...)
		} else if v := b.variable(target.(*ast.Ident).Name); !slices.Contains(vars, v) {
			vars = append(vars, v)
		}
	}
	n := len(x.Targets)
	if len(x.Values) < n && len(vars) == n {
		b.take(vars, b.call(x.Values[0].(*ast.Call), n))
		return
	}
	places, values := b.snapshots(indices), []*ir.Expr(nil)
	if len(x.Values) < n {
		values = b.results(b.call(x.Values[0].(*ast.Call), n), n)
	} else {
		values = b.snapshots(x.Values)
	}
	for k, target := range x.Targets {
		s, ok := target.(*ast.Select)
		if !ok {
			b.assign(b.variable(target.(*ast.Ident).Name), values[k])
			continue
		}
		b.do(ir.New(ir.Store, x.OpPos, append([]*ir.Expr{b.expr(s.X), values[k]}, places[:len(s.Args)]...)...))
		places = places[len(s.Args):]
	}
}

func (b *builder) snapshots(list []ast.Expr) (values []*ir.Expr) {
	for _, x := range list {
		values = append(values, b.snapshot(b.expr(x)))
	}
	return values
}
