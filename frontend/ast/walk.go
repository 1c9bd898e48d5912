package ast

// Inspect calls visit for n and, if that returns true, for the statements and
// expressions below n in source order. Declared names, types, defaults and the
// names of arguments are not visited; the *FuncName of a call is.
func Inspect(n Node, visit func(Node) bool) {
	if n == nil || !visit(n) {
		return
	}
	switch n := n.(type) {
	case *Func:
		Inspect(n.Body, visit)
	case *Block:
		inspectAll(visit, n.Stmts...)
	case *Bad:
		if n.Body != nil {
			Inspect(n.Body, visit)
		}
	case *ExprStmt:
		Inspect(n.X, visit)
	case *If:
		inspectAll[Node](visit, n.Cond, n.Then, n.Else)
	case *While:
		inspectAll[Node](visit, n.Cond, n.Body)
	case *For:
		inspectAll[Node](visit, n.Init, n.Cond, n.Post, n.Body)
	case *ForIn:
		inspectAll[Node](visit, n.Rows, n.Body)
	case *Return:
		Inspect(n.X, visit)
	case *Matrix:
		for _, row := range n.Rows {
			inspectAll(visit, row...)
		}
	case *Paren:
		Inspect(n.X, visit)
	case *Unary:
		Inspect(n.X, visit)
	case *Binary:
		inspectAll(visit, n.X, n.Y)
	case *Select:
		Inspect(n.X, visit)
		inspectAll(visit, n.Args...)
	case *Assign:
		inspectAll(visit, n.Target, n.Value)
	case *Unpack:
		inspectAll(visit, n.Targets...)
		inspectAll(visit, n.Values...)
	case *Tuple:
		inspectAll(visit, n.Items...)
	case *IncDec:
		Inspect(n.Target, visit)
	case *Call:
		Inspect(n.Callee, visit)
		inspectAll(visit, n.Args...)
	case *Lambda:
		Inspect(n.Body, visit)
	}
}

func inspectAll[N Node](visit func(Node) bool, nodes ...N) {
	for _, n := range nodes {
		Inspect(n, visit)
	}
}

// Unparen returns x without the parentheses around it.
func Unparen(x Expr) Expr {
	for {
		p, ok := x.(*Paren)
		if !ok {
			return x
		}
		x = p.X
	}
}
