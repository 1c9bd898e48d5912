package warn

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/format"
)

// lookalikes warns of spellings that are valid here, but mean something else in Python or MATLAB.
func (w *Warner) lookalikes(tree *ast.Program) {
	inspectOwn(tree, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Call:
			w.keywordArguments(n)
			w.printedNumber(n)
		case *ast.If:
			w.notEqual(n.Cond)
		case *ast.While:
			w.notEqual(n.Cond)
		case *ast.For:
			w.notEqual(n.Cond)
		case *ast.Binary:
			w.shiftedRange(n)
		}
		return true
	})
}

// keywordArguments finds `f(G, rounds = 5)` where 5 goes to another parameter than rounds.
func (w *Warner) keywordArguments(call *ast.Call) {
	var params []string
	if f := call.Callee.Builtin; f != nil {
		params = slices.Concat(f.Params, f.Options)
	} else {
		for _, p := range call.Callee.Func.Params {
			params = append(params, p.Name)
		}
	}
	for k, arg := range call.Args[:len(call.Args)-len(call.Names)] {
		a, ok := arg.(*ast.Assign)
		if !ok || a.Op != ast.NoOp || k >= len(params) {
			continue
		}
		if id, ok := a.Target.(*ast.Ident); ok && id.Name != params[k] && slices.Contains(params, id.Name) {
			fix := replace(a, id.Name+" => "+format.Expr(a.Value))
			w.advise(a.OpPos, fix, "this assigns a variable %s, and passes the value to %s as %s; to name an argument, write `%s`", id.Name, call.Callee.Name, params[k], fix.Text)
		}
	}
}

// printedNumber finds `print(5)` and `print(nnz(v))`, where the one byte is surely no character.
func (w *Warner) printedNumber(call *ast.Call) {
	if call.Callee.Builtin != builtin.Lookup("print") {
		return
	}
	isNumber := false
	switch x := ast.Unparen(call.Args[0]).(type) {
	case *ast.Number:
		isNumber = 0 < x.Int && x.Int < '\a'
	case *ast.Call:
		f := x.Callee.Builtin
		isNumber = f != nil && f.Shape == builtin.Scalar && f.Total || f == nil && x.Callee.Name == "sum"
	}
	if isNumber {
		w.advise(call.From, replace(call.Callee, "printM"), "print takes text, so this writes the byte with that code; to see the number, call `printM`")
	}
}

// notEqual finds `a ~= b` as a condition.
func (w *Warner) notEqual(cond ast.Expr) {
	switch x := ast.Unparen(cond).(type) {
	case *ast.Binary:
		if x.Op == ast.And || x.Op == ast.Or {
			w.notEqual(x.X)
			w.notEqual(x.Y)
		}
	case *ast.Assign:
		if x.Op == ast.Convolve {
			fix := replace(x, format.Expr(x.Target)+" != "+format.Expr(x.Value))
			w.advise(x.OpPos, fix, "`~=` convolves and assigns; to compare, write `%s`", fix.Text)
		}
	}
}

// shiftedRange finds `v[i:i + 2]`, which is `(i:i) + 2`.
func (w *Warner) shiftedRange(x *ast.Binary) {
	colon, ok := x.X.(*ast.Binary)
	_, byNumber := x.Y.(*ast.Number)
	shifts := byNumber && (x.Op == ast.Plus || x.Op == ast.Minus)
	if ok && colon.Op == ast.Concat && shifts && w.listed[x] {
		fix := replace(x, "range("+format.Expr(colon.X)+", "+format.Expr(&ast.Binary{Op: x.Op, X: colon.Y, Y: x.Y})+")")
		w.advise(colon.OpPos, fix, "`:` stacks two numbers before %s applies; for a range, which stops before its end, write `%s`", x.Op, fix.Text)
	}
}
