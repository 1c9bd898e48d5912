package build

import (
	"maps"
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// call returns the call itself, even if it has effects, for that many results.
func (b *builder) call(x *ast.Call, taken int) *ir.Expr {
	switch callee := x.Callee; {
	case callee.Builtin == builtin.Given:
		k := slices.Index(paramNames(b.decl), x.Args[0].(*ast.Ident).Name)
		return ir.NewInt(int64(^b.omitted >> k & 1))
	case callee.Builtin != nil && callee.Builtin.Callback > 0:
		return b.higherOrder(x)
	case callee.Builtin != nil:
		args, names := bySlot(x, b.operands(x.Args...))
		return (&ir.Expr{Op: ir.Builtin(callee.Builtin.Name), Pos: x.From, Args: args, Names: names}).Retyped()
	}
	byReference := func(k int) bool {
		id, ok := ast.Unparen(x.Args[k]).(*ast.Ident)
		return ok && !slices.ContainsFunc(x.Args[k+1:], func(later ast.Expr) bool { return rebinds(later, id.Name) })
	}
	args := make([]argument, len(x.Callee.Func.Params))
	for k, value := range b.inOrder(x.Args, byReference) {
		args[x.Slots[k]] = argument{value, x.Args[k].Extent().From, byReference(k)}
	}
	return b.invoke(x.Callee.Func, args, taken, x.From)
}

// bySlot puts the values of a built-in function's arguments in the order of its
// parameters, and after them the options, whose names it returns.
func bySlot(x *ast.Call, values []*ir.Expr) (args []*ir.Expr, names []string) {
	var options []*ir.Expr
	args = make([]*ir.Expr, len(values))
	for k, slot := range x.Slots {
		if slot == ast.Option {
			options, names = append(options, values[k]), append(names, x.NameOf(k).Name)
		} else {
			args[slot] = values[k]
		}
	}
	copy(args[len(args)-len(options):], options)
	return args, names
}

// An argument is what a call has for one parameter. It has no value if it is left out.
type argument struct {
	value       *ir.Expr
	pos         source.Pos
	byReference bool
}

// invoke returns a call of decl, with the defaults filled in and the types checked.
func (b *builder) invoke(decl *ast.Func, args []argument, taken int, pos source.Pos) *ir.Expr {
	v := variant{decl: decl, taken: taken}
	writesAny := slices.Contains(decl.Writes, true)
	values := make([]*ir.Expr, len(args))
	for k, arg := range args {
		param := decl.Params[k]
		if arg.value == nil {
			arg = argument{value: b.expr(decl.Defaults[param]), pos: pos}
			arg.value.Pos = pos
			if decl.Asks[param] {
				v.omitted |= 1 << k
			}
		}
		typed := func() *ir.Expr { return checked(arg.value, decl.ParamType(k), arg.pos, decl.Name.Name+": "+param.Name) }
		hasType := decl.ParamType(k) != builtin.MatrixType
		if hasType && !decl.Writes[k] {
			arg.value, arg.byReference = typed(), false
		}
		// Only a variable can be written to, and a value must not turn out to be one that is.
		if !arg.byReference && (decl.Writes[k] || writesAny && arg.value.Op != ir.Const) {
			arg.value = ir.NewRef(b.temp(param.Name, arg.value))
		}
		// A converted matrix would be another one, which the writes would reach instead.
		if values[k] = arg.value; hasType && decl.Writes[k] {
			b.do(typed().Clone())
		}
	}
	return (&ir.Expr{Op: ir.Call, Pos: pos, Func: b.function(v), Args: values}).Retyped()
}

// checked returns x as a value of type t; what names it in the message.
func checked(x *ir.Expr, t builtin.Type, pos source.Pos, what string) *ir.Expr {
	if t == builtin.MatrixType {
		return x
	}
	check := ir.New(ir.Check(t), pos, x)
	check.Text = what
	return check
}

// rebinds reports whether x gives the variable a new matrix.
func rebinds(x ast.Expr, name string) (found bool) {
	ast.Inspect(x, func(n ast.Node) bool {
		var target ast.Expr
		switch n := n.(type) {
		case *ast.Assign:
			target = n.Target
		case *ast.IncDec:
			target = n.Target
		case *ast.Lambda:
			return false
		}
		id, ok := ast.Unparen(target).(*ast.Ident)
		found = found || ok && id.Name == name
		return !found
	})
	return found
}

// apply evaluates a function's name or an fn on arguments that it may overwrite.
func (b *builder) apply(f ast.Expr, args []*ir.Expr) *ir.Expr {
	if name, ok := f.(*ast.FuncName); ok && name.Builtin != nil {
		return b.pure(ir.New(ir.Builtin(name.Builtin.Name), name.From, args...))
	} else if ok {
		given := make([]argument, len(name.Func.Params))
		for k, arg := range args {
			given[k] = argument{arg, name.From, arg.Op == ir.Ref}
		}
		return b.pure(b.invoke(name.Func, given, 1, name.From))
	}
	lambda, outer := f.(*ast.Lambda), b.vars
	ast.Inspect(lambda, func(n ast.Node) bool { // an outer variable may be seen here first
		if id, ok := n.(*ast.Ident); ok {
			b.variable(id.Name)
		}
		return true
	})
	b.vars = maps.Clone(outer)
	for k, p := range lambda.Params {
		delete(b.vars, p.Name)
		b.assign(b.variable(p.Name), args[k])
	}
	result := b.expr(lambda.Body)
	b.vars = outer
	return result
}

func doesIO(f ast.Expr) (found bool) {
	ast.Inspect(f, func(n ast.Node) bool {
		name, ok := n.(*ast.FuncName)
		found = found || ok && (name.Func != nil && name.Func.DoesIO || name.Builtin != nil && name.Builtin.DoesIO)
		return !found
	})
	return found
}

// higherOrder expands map, zip, filter, reduce or scan into a loop, so that
// its function is compiled and optimised in place.
func (b *builder) higherOrder(x *ast.Call) *ir.Expr {
	f, pos := ast.Unparen(x.Args[0]), x.From
	var operands []*ir.Var
	values, _ := bySlot(x, append([]*ir.Expr{nil}, b.operands(x.Args[1:]...)...))
	for _, value := range values[1:] {
		operands = append(operands, b.temp("operand", value))
	}
	v := operands[len(operands)-1]
	appendTo := func(list *ir.Var, row *ir.Expr) { b.assign(list, ir.New(ir.Concat, pos, ir.NewRef(list), row)) }
	switch name := x.Callee.Builtin.Name; name {
	case "filter":
		kept := b.temp("kept", table(0, 1, nil))
		b.eachRow(v, pos, func(i *ir.Var, row *ir.Expr) {
			test := b.apply(f, []*ir.Expr{row})
			b.emit(&ir.Stmt{Kind: ir.If, X: test, Body: b.block(func() { appendTo(kept, ir.NewRef(i)) })})
		})
		return rowsOf(v, ir.NewRef(kept), pos)
	case "reduce", "scan":
		soFar, result := operands[0], operands[0]
		if soFar.Name = "soFar"; name == "scan" {
			result = b.temp("steps", none())
		}
		b.eachRow(v, pos, func(_ *ir.Var, row *ir.Expr) {
			if b.assign(soFar, b.apply(f, []*ir.Expr{ir.NewRef(soFar), row})); name == "scan" {
				appendTo(result, ir.NewRef(soFar))
			}
		})
		return ir.NewRef(result)
	}
	return b.mapEntries(x, f, operands)
}

func (b *builder) mapEntries(x *ast.Call, f ast.Expr, operands []*ir.Var) *ir.Expr {
	pos := x.From
	places := b.temp("places", ir.New(ir.Places, pos, ir.NewRef(operands[0]), ir.NewRef(operands[len(operands)-1])))
	if doesIO(f) {
		b.assign(places, ir.New(ir.Full, pos, ir.New(ir.Size, pos, ir.NewRef(places)), ir.NewInt(1)))
	}
	var samples []*ir.Var
	for _, v := range operands {
		samples = append(samples, b.temp("entries", ir.New(ir.Samples, pos, ir.NewRef(v), ir.NewRef(places))))
	}
	results := b.temp("results", table(0, 1, nil))
	b.eachRow(samples[0], pos, func(i *ir.Var, _ *ir.Expr) {
		var args []*ir.Expr
		for _, v := range samples {
			args = append(args, ir.New(ir.Select, pos, ir.NewRef(v), ir.NewRef(i)))
		}
		result := b.scalar(b.apply(f, args), pos, "the result of the function given to "+x.Callee.Name)
		b.assign(results, ir.New(ir.Concat, pos, ir.NewRef(results), result))
	})
	return ir.New(ir.FromSamples, pos, ir.NewRef(results), ir.NewRef(places))
}
