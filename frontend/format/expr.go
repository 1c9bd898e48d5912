package format

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

// expr writes x, which may be nil, with sep before its first token.
func (p *printer) expr(sep separation, x ast.Expr) {
	switch x := x.(type) {
	case *ast.Ident:
		p.token(sep, x.Name)
	case *ast.FuncName:
		p.token(sep, x.Name)
	case *ast.Number:
		p.token(sep, x.Raw)
	case *ast.Text:
		p.token(sep, x.Raw)
	case *ast.Matrix:
		p.matrix(sep, x)
	case *ast.Graph:
		p.graph(sep, x)
	case *ast.Paren:
		p.token(sep, "(")
		p.expr(tight, x.X)
		p.token(tight, ")")
	case *ast.Unary:
		p.unary(sep, x)
	case *ast.Binary:
		p.binary(sep, x)
	case *ast.Select:
		p.expr(sep, x.X)
		list(p, "[", x.Args, "]")
	case *ast.Assign:
		p.expr(sep, x.Target)
		p.token(space, string(x.Op)+"=")
		p.expr(spaceWrap, x.Value)
	case *ast.Unpack:
		p.exprs(sep, x.Targets)
		p.token(space, "=")
		p.exprs(spaceWrap, x.Values)
	case *ast.Tuple:
		p.exprs(sep, x.Items)
	case *ast.All:
		p.token(sep, ":")
	case *ast.IncDec:
		p.expr(sep, x.Target)
		p.token(tight, string(x.Op+x.Op))
	case *ast.Call:
		p.expr(sep, x.Callee)
		p.bracketed("(", len(x.Args), ")", func(sep separation, k int) {
			if name := x.NameOf(k); name != nil {
				p.expr(sep, name)
				p.token(space, "=>")
				sep = spaceWrap
			}
			p.expr(sep, x.Args[k])
		})
	case *ast.Lambda:
		p.token(sep, "fn")
		list(p, "(", x.Params, ")")
		p.token(space, "=>")
		p.expr(spaceWrap, x.Body)
	}
}

// list writes items between brackets, separated by commas.
func list[X ast.Expr](p *printer, open string, items []X, shut string) {
	p.bracketed(open, len(items), shut, func(sep separation, k int) { p.expr(sep, items[k]) })
}

func (p *printer) bracketed(open string, n int, shut string, item func(sep separation, k int)) {
	p.token(tight, open)
	p.commas(tightWrap, n, item)
	p.token(tight, shut)
}

func (p *printer) exprs(sep separation, items []ast.Expr) {
	p.commas(sep, len(items), func(sep separation, k int) { p.expr(sep, items[k]) })
}

// commas has n items written with commas between them, and sep before the first.
func (p *printer) commas(sep separation, n int, item func(sep separation, k int)) {
	for k := range n {
		if k > 0 {
			p.token(tight, ",")
			sep = spaceWrap
		}
		item(sep, k)
	}
}

func (p *printer) unary(sep separation, x *ast.Unary) {
	switch x.Op {
	case ast.Transpose:
		p.expr(sep, x.X)
		p.token(tight, "^")
		p.token(tight, "T")
	case ast.Size:
		p.token(sep, "|")
		p.expr(tight, x.X)
		p.token(tight, "|")
	case ast.Neg:
		p.token(sep, "-")
		p.expr(tight, x.X)
	default:
		p.token(sep, string(x.Op))
		p.expr(tight, x.X)
	}
}

func (p *printer) binary(sep separation, x *ast.Binary) {
	operands, around := []ast.Expr{x.X, x.Y}, spaceWrap
	switch x.Op {
	case ast.Power:
		around = tight
	case ast.Concat:
		if operands = stacked(x); allSimple(operands) {
			around = tightWrap
		}
	}
	p.expr(sep, operands[0])
	for _, y := range operands[1:] {
		p.token(around, string(x.Op))
		p.expr(around, y)
	}
}

// stacked returns the operands of a chain of `:`, which are all spaced alike.
func stacked(x ast.Expr) []ast.Expr {
	var operands []ast.Expr
	for {
		b, ok := x.(*ast.Binary)
		if !ok || b.Op != ast.Concat {
			break
		}
		operands, x = append(operands, b.Y), b.X
	}
	operands = append(operands, x)
	slices.Reverse(operands)
	return operands
}

func allSimple(list []ast.Expr) bool {
	return !slices.ContainsFunc(list, func(x ast.Expr) bool { return !isSimple(x) })
}

// isSimple reports whether x reads as one word, like `n`, `|A|[0]` or `rows(A)`.
func isSimple(x ast.Expr) bool {
	switch x := x.(type) {
	case *ast.Ident, *ast.Number:
		return true
	case *ast.Unary:
		return x.Op == ast.Size && isSimple(x.X)
	case *ast.Select:
		return len(x.Args) == 1 && isSimple(x.X) && isSimple(x.Args[0])
	case *ast.Call:
		return len(x.Args) <= 1 && allSimple(x.Args)
	}
	return false
}
