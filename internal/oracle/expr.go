package oracle

import "github.com/blastoff-lang/bl2go/frontend/ast"

func (f *frame) eval(x ast.Expr) *Matrix {
	f.step(x)
	switch x := x.(type) {
	case *ast.Ident:
		return f.lookup(x).value
	case *ast.Number:
		return scalar(literal(x))
	case *ast.Text:
		return column([]byte(x.Value))
	case *ast.Matrix:
		return f.matrix(x)
	case *ast.Graph:
		f.blame(x.From)
		return graph(x)
	case *ast.Paren:
		return f.eval(x.X)
	case *ast.Unary:
		a := f.eval(x.X)
		f.blame(x.OpPos)
		return unary(x.Op, f.current, a)
	case *ast.Binary:
		return f.binary(x)
	case *ast.Select:
		m, args := f.eval(x.X), f.evalAll(x.Args)
		f.blame(x.Bracket)
		return selectFrom(m, args).read(m)
	case *ast.Assign:
		return f.assign(x)
	case *ast.IncDec:
		return f.incDec(x)
	case *ast.Call:
		return f.call(x, 1)[0]
	case *ast.Unpack:
		f.unpack(x)
		return nothing()
	case *ast.All:
		return nil // selectFrom knows the size
	}
	panic("oracle: unknown expression at " + x.Extent().From.String())
}

func (f *frame) evalAll(xs []ast.Expr) []*Matrix {
	values := make([]*Matrix, len(xs))
	for i, x := range xs {
		values[i] = f.eval(x)
	}
	return values
}

// several returns n values: those of n expressions, or the results of one call.
func (f *frame) several(xs []ast.Expr, n int) []*Matrix {
	if len(xs) == n {
		return f.evalAll(xs)
	}
	results := f.call(xs[0].(*ast.Call), n)
	if len(results) < n {
		fail(ErrUnsupported)
	}
	return results[:n]
}

func literal(x *ast.Number) number {
	if x.IsFloat {
		return float(x.Float)
	}
	return integer(x.Int)
}

func (f *frame) matrix(x *ast.Matrix) *Matrix {
	if len(x.Rows) == 0 {
		return nothing()
	}
	return tabulate(len(x.Rows), len(x.Rows[0]), false, func(i, j int) number {
		entry := f.eval(x.Rows[i][j])
		f.blame(x.Rows[i][j].Extent().From)
		return entry.only()
	})
}

func graph(x *ast.Graph) *Matrix {
	var list []edge
	highest := -1
	for _, item := range x.Edges {
		tail := literal(item.Tail).natural()
		highest = max(highest, tail)
		if item.Head == nil {
			continue
		}
		e := edge{tail, literal(item.Head).natural(), integer(1)}
		if item.Weight != nil {
			e.weight = literal(item.Weight)
		}
		highest = max(highest, e.col)
		list = append(list, e)
	}
	n := min(highest, maxEntries) + 1
	return placeEdges(zeros(n, n, false), list, "min")
}

func (f *frame) binary(x *ast.Binary) *Matrix {
	a := f.eval(x.X)
	if x.Op == ast.And && !a.isTrue() || x.Op == ast.Or && a.isTrue() {
		return scalar(boolean(a.isTrue()))
	}
	b := f.eval(x.Y)
	f.blame(x.OpPos)
	return binary(x.Op, f.current, a, b)
}

// target splits what an assignment writes into its variable and the evaluated
// arguments of its selection, if it has one.
func (f *frame) target(x ast.Expr) (name *ast.Ident, args []*Matrix) {
	if sel, ok := ast.Unparen(x).(*ast.Select); ok {
		x, args = sel.X, f.evalAll(sel.Args)
	}
	return ast.Unparen(x).(*ast.Ident), args
}

func (f *frame) assign(x *ast.Assign) (value *Matrix) {
	name, args := f.target(x.Target)
	switch {
	case args != nil:
		w := f.eval(x.Value)
		c := f.lookup(name)
		f.blame(x.OpPos)
		c.value, value = selectFrom(c.value, args).assign(x.Op, f.current, c.value, w)
		return value
	case x.Op == ast.NoOp:
		value = f.eval(x.Value)
	default:
		value = f.binary(&ast.Binary{OpPos: x.OpPos, Op: x.Op, X: name, Y: x.Value})
	}
	f.bind(name, value)
	return value
}

func (f *frame) unpack(x *ast.Unpack) {
	names, args := make([]*ast.Ident, len(x.Targets)), make([][]*Matrix, len(x.Targets))
	for k, target := range x.Targets {
		names[k], args[k] = f.target(target)
	}
	for k, value := range f.several(x.Values, len(x.Targets)) {
		if args[k] == nil {
			f.bind(names[k], value)
			continue
		}
		c := f.lookup(names[k])
		f.blame(x.OpPos)
		c.value, _ = selectFrom(c.value, args[k]).assign(ast.NoOp, f.current, c.value, value)
	}
}

func (f *frame) incDec(x *ast.IncDec) (old *Matrix) {
	change := integer(1)
	if x.Op == ast.Minus {
		change = integer(-1)
	}
	name, args := f.target(x.Target)
	c := f.lookup(name)
	f.blame(x.OpPos)
	if args == nil {
		f.bind(name, broadcast(add, c.value.IsFloat, c.value, scalar(change)))
		return c.value
	}
	sel := selectFrom(c.value, args)
	old = sel.read(c.value)
	c.value = sel.write(add, c.value, old.apply(false, func(number) number { return change }))
	return old
}
