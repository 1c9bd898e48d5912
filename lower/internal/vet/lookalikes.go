package vet

import (
	"fmt"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/format"
)

// lookalikes finds the spellings that mean something else in Python or MATLAB.
func (w *Report) lookalikes(tree *ast.Program) {
	inspectOwn(tree, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Call:
			w.printedNumber(n)
		case *ast.Binary:
			w.shiftedRange(n)
		}
		return true
	})
}

// printedNumber finds `print(5)` and `print(nnz(v))`, where the one byte is surely no character.
func (w *Report) printedNumber(call *ast.Call) {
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

// shiftedRange finds `v[i:i + 2]`, which is `(i:i) + 2`.
func (w *Report) shiftedRange(x *ast.Binary) {
	colon, ok := x.X.(*ast.Binary)
	_, byNumber := x.Y.(*ast.Number)
	shifts := byNumber && (x.Op == ast.Plus || x.Op == ast.Minus)
	if ok && colon.Op == ast.Concat && shifts && w.listed[x] {
		fix := replace(x, "range("+format.Expr(colon.X)+", "+format.Expr(&ast.Binary{Op: x.Op, X: colon.Y, Y: x.Y})+")")
		w.refuse(colon.OpPos, fmt.Sprintf("`:` stacks two numbers before %s applies; for a range, which stops before its end, write `%s`", x.Op, fix.Text), fix)
	}
}
