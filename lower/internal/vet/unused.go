package vet

import (
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/lower/internal/build"
)

// unusedResults warns of expressions and variables whose values nothing reads.
func (w *Report) unusedResults(tree *ast.Program) {
	purposes := make(purposes)
	top := newReads(w, purposes, nil)
	for _, file := range tree.Files {
		for _, s := range file.Stmts {
			if !build.IsDeclaration(s) {
				top.visit(s)
			}
		}
	}
	top.report()
	for _, f := range tree.Funcs {
		if !f.From.File.Library {
			w.reboundParameters(f)
			body := newReads(w, purposes, f.Params)
			body.visit(f.Body)
			body.report()
		}
	}
}

// reads follows the variables of one body.
type reads struct {
	*Report
	purposes purposes
	params   []*ast.Ident
	assigned []*ast.Ident
	excused  map[string]bool // read, or assigned for another reason
}

func newReads(w *Report, p purposes, params []*ast.Ident) *reads {
	return &reads{Report: w, purposes: p, params: params, excused: make(map[string]bool)}
}

func (r *reads) isParam(name string) bool {
	return slices.ContainsFunc(r.params, func(p *ast.Ident) bool { return p.Name == name })
}

func (r *reads) visit(n ast.Node) {
	ast.Inspect(n, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.ExprStmt:
			r.discarded(n.X)
			return false
		case *ast.For:
			r.discarded(n.Init)
			r.visit(n.Cond)
			r.discarded(n.Post)
			r.visit(n.Body)
			return false
		case *ast.Ident:
			r.excused[n.Name] = true
		}
		return true
	})
}

// discarded visits an expression whose own value goes nowhere.
func (r *reads) discarded(x ast.Expr) {
	switch e := ast.Unparen(x).(type) {
	case nil:
	case *ast.Assign:
		name := r.target(e.Target)
		r.excused[name] = r.excused[name] || r.purposes.has(e.Value)
		r.visit(e.Value)
	case *ast.IncDec:
		r.target(e.Target)
	case *ast.Unpack:
		for k, target := range e.Targets {
			// A call's later result can be had only by taking the earlier ones.
			leadsOn := len(e.Values) == 1 && k+1 < len(e.Targets)
			if name := r.target(target); leadsOn || r.purposes.has(e.Values[min(k, len(e.Values)-1)]) {
				r.excused[name] = true
			}
		}
		for _, value := range e.Values {
			r.visit(value)
		}
	default:
		if r.visit(x); !r.purposes.has(x) {
			r.warnf(x.Extent().From, "the result of this %s", unusedAdvice(e))
		}
	}
}

func unusedAdvice(x ast.Expr) string {
	if b, ok := x.(*ast.Binary); ok && b.Op == ast.Equal {
		return "comparison is never used; to assign, write ="
	}
	return "expression is never used; assign it, or print it with printM"
}

// target notes an assignment to x, and returns the name of its variable.
func (r *reads) target(x ast.Expr) string {
	selection, partly := ast.Unparen(x).(*ast.Select)
	if partly {
		x = selection.X
		for _, arg := range selection.Args {
			r.visit(arg)
		}
	}
	id := ast.Unparen(x).(*ast.Ident)
	r.assigned = append(r.assigned, id)
	if partly && r.isParam(id.Name) || strings.HasPrefix(id.Name, "_") {
		r.excused[id.Name] = true
	}
	return id.Name
}

func (r *reads) report() {
	for _, id := range r.assigned {
		if !r.excused[id.Name] {
			r.warnf(id.From, "%s is assigned but never read", id.Name)
		}
		r.excused[id.Name] = true
	}
}

// purposes remembers, for each function, whether a call can be worth making
// for something other than its result.
type purposes map[*ast.Func]bool

// has reports whether evaluating x has an effect, or checks something.
func (p purposes) has(x ast.Expr) (found bool) {
	ast.Inspect(x, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Assign, *ast.IncDec:
			found = true
		case *ast.FuncName:
			found = found || p.ofCall(n) || n.Func != nil && (slices.Contains(n.Func.Writes, true) || !returnsValue(n.Func))
		}
		return !found
	})
	return found
}

// ofCall reports whether f does input or output, or checks something. The
// library checks its arguments too, but nobody calls it for that.
func (p purposes) ofCall(f *ast.FuncName) bool {
	if b := f.Builtin; b != nil {
		return b.DoesIO || b.Name == "error" || b.Name == "toInteger" || b.Name == "toNumber"
	}
	if _, known := p[f.Func]; !known && !f.Func.From.File.Library {
		p[f.Func] = f.Func.DoesIO // for now, should it recurse
		ast.Inspect(f.Func.Body, func(n ast.Node) bool {
			if callee, ok := n.(*ast.FuncName); ok && p.ofCall(callee) {
				p[f.Func] = true
			}
			return !p[f.Func]
		})
	}
	return p[f.Func]
}

func returnsValue(f *ast.Func) (found bool) {
	ast.Inspect(f.Body, func(n ast.Node) bool {
		r, ok := n.(*ast.Return)
		found = found || ok && r.X != nil
		return !found
	})
	return found
}
