package playground

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

// sides are the variables that hold the names of a matrix's rows and of its columns, or "".
type sides [2]string

// A naming follows the names that loaders give through a program's top-level formulas.
// Lengths alone cannot tell: there may be as many users as items.
type naming struct {
	of       map[string]sides
	twoSided bool // some loader has numbered rows and columns apart
}

func (n *naming) note(node ast.Node) {
	switch node := node.(type) {
	case *ast.Assign:
		if node.Op == ast.NoOp {
			n.assign([]ast.Expr{node.Target}, node.Value)
		}
	case *ast.Unpack:
		if len(node.Values) == 1 {
			n.assign(node.Targets, node.Values[0])
		}
	}
}

func (n *naming) assign(targets []ast.Expr, value ast.Expr) {
	var names [3]string
	for k, target := range targets[:min(len(targets), len(names))] {
		if id, ok := target.(*ast.Ident); ok {
			names[k] = id.Name
		}
	}
	n.of[names[0]] = n.sidesOf(value)
	if call, ok := value.(*ast.Call); ok && call.Callee.Name == "loadLabelled" {
		n.of[names[0]] = sides{names[1], names[1]}
	} else if ok && call.Callee.Name == "loadBipartite" {
		n.of[names[0]], n.twoSided = sides{names[1], names[2]}, true
	}
}

func (n *naming) sidesOf(x ast.Expr) (s sides) {
	switch x := ast.Unparen(x).(type) {
	case *ast.Ident:
		return n.of[x.Name]
	case *ast.Assign:
		return n.sidesOf(x.Value)
	case *ast.Unary:
		if s = n.sidesOf(x.X); x.Op == ast.Transpose {
			slices.Reverse(s[:])
		}
	case *ast.Binary:
		left, right := n.sidesOf(x.X), n.sidesOf(x.Y)
		switch {
		case x.Op == ast.Product:
			return sides{left[0], right[1]}
		case x.Op == ast.Concat, x.Op == ast.Convolve:
		case left == sides{}:
			return right
		default:
			return left
		}
	}
	return s
}
