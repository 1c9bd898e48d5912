package parse

import (
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/scan"
)

// precedence ranks the operators that group to the left, from the loosest.
var precedence = map[ast.Op]int{
	ast.Or:  1,
	ast.And: 2,

	ast.Equal: 3, ast.NotEqual: 3, ast.Less: 3, ast.LessEq: 3, ast.Greater: 3, ast.GreaterEq: 3,
	ast.DotEqual: 3, ast.DotNotEqual: 3, ast.DotLess: 3, ast.DotLessEq: 3, ast.DotGreater: 3, ast.DotGreaterEq: 3,

	ast.Plus: 4, ast.Minus: 4, ast.DotPlus: 4, ast.DotMinus: 4,

	ast.Product: 5, ast.Convolve: 5, ast.Times: 5, ast.Divide: 5, ast.DotTimes: 5, ast.DotDivide: 5,

	ast.Concat: 6,
}

var assignOps = map[scan.Kind]ast.Op{
	"=": ast.NoOp, "+=": ast.Plus, "-=": ast.Minus, "*=": ast.Product, "/=": ast.Divide,
	"@=": ast.Times, "~=": ast.Convolve, "^=": ast.Power, ":=": ast.Concat,
}

var prefixOps = map[scan.Kind]ast.Op{"-": ast.Neg, "+%": ast.PlusReduce, "*%": ast.TimesReduce}

func (p *parser) expr() ast.Expr { return nested(p, p.assignment) }

// exprs parses one or more, with commas between.
func (p *parser) exprs() (list []ast.Expr) {
	for more := true; more; more = p.accept(",") {
		list = append(list, p.expr())
	}
	return list
}

func (p *parser) assignment() ast.Expr {
	x := p.binary(1)
	op, ok := assignOps[p.tok.Kind]
	if !ok {
		return x
	}
	p.requireTarget(x)
	pos := p.next().From
	value := p.expr()
	return &ast.Assign{Span: p.since(start(x)), OpPos: pos, Op: op, Target: x, Value: value}
}

func isTarget(x ast.Expr) bool {
	if s, ok := x.(*ast.Select); ok {
		x = s.X
	}
	_, ok := x.(*ast.Ident)
	return ok
}

// requireTarget checks that the current token may assign to x.
func (p *parser) requireTarget(x ast.Expr) {
	if isTarget(x) {
		return
	}
	hint := ""
	if p.at("=") {
		hint = "; to compare, write `==`"
	}
	switch x := x.(type) {
	case *ast.Select:
		if _, twice := x.X.(*ast.Select); twice {
			hint = "; select a row and a column at once, as in `M[i, j]`"
		}
	case *ast.Call:
		hint = "; entries are selected in square brackets, as in `" + x.Callee.Name + "[i, j]`, and `==` compares"
	case *ast.Matrix:
		hint = "; several variables are assigned without brackets, as in `a, b = f(x)`"
	case *ast.Number:
		if x.Raw == "inf" {
			hint = "; inf is a reserved word"
		}
	}
	p.failf(p.tok.From, "`%s` can change only a variable or a selection from one%s", p.tok.Raw, hint)
}

// binary parses operands joined by operators of at least the given precedence.
func (p *parser) binary(loosest int) ast.Expr {
	x := p.prefixed(p.postfix)
	for {
		op, pos := p.binaryOp(), p.tok.From
		if precedence[op] < loosest {
			return x
		}
		if (p.at("-") || p.at("+")) && touch(p.tok, p.peek(1)) {
			p.noteGap()
		}
		p.consumeOp(op)
		y := p.binary(precedence[op] + 1)
		x = &ast.Binary{Span: p.since(start(x)), OpPos: pos, Op: op, X: x, Y: y}
	}
}

// prefixed parses any number of `-`, `+%` and `*%`, and then their operand.
func (p *parser) prefixed(operand func() ast.Expr) ast.Expr {
	op, ok := prefixOps[p.tok.Kind]
	if !ok || p.atNumber() {
		return operand()
	}
	pos := p.next().From
	x := nested(p, func() ast.Expr { return p.prefixed(operand) })
	return &ast.Unary{Span: p.since(pos), OpPos: pos, Op: op, X: x}
}

// postfix parses selections. A power may follow one, as in `v[0]^2`, although
// it binds more tightly.
func (p *parser) postfix() ast.Expr {
	x := p.power()
	for p.at("[") {
		p.noteGap()
		x = p.powersOf(p.incDec(p.selection(x)), true)
	}
	return x
}

func (p *parser) selection(x ast.Expr) *ast.Select {
	s := &ast.Select{X: x, Bracket: p.enter()}
	for more := true; more; more = p.accept(",") {
		s.Args = append(s.Args, p.index(len(s.Args)))
	}
	p.leave("`,` or ")
	if len(s.Args) > 4 {
		p.errorf(start(s.Args[4]), "a selection has at most four arguments: rows, columns, height and width")
	}
	s.Span = p.since(start(x))
	return s
}

// index parses argument k of a selection.
func (p *parser) index(k int) ast.Expr {
	if !p.at(":") {
		return p.expr()
	}
	all := &ast.All{Span: spanOf(p.next())}
	switch {
	case k >= 2:
		p.failf(all.From, "a lone `:` is every row or every column, so it cannot be a height or a width")
	case onlyStartsOperand(p.tok) || p.at("-") || p.at(":"):
		p.failf(all.From, "a `:` with nothing before it is every row or every column; for the first n, write `range(n)`")
	}
	return all
}

func (p *parser) power() ast.Expr { return p.powersOf(p.not(), true) }

// powersOf parses the exponents that follow x, and its transposes if it can have any.
func (p *parser) powersOf(x ast.Expr, transposes bool) ast.Expr {
	for p.at("^") || p.at(".^") {
		isTranspose := p.at("^") && p.peek(1).Kind == "T"
		if isTranspose && !transposes {
			break
		}
		t := p.next()
		if isTranspose {
			p.next()
			x = &ast.Unary{Span: p.since(start(x)), OpPos: t.From, Op: ast.Transpose, X: x}
			continue
		}
		y := nested(p, func() ast.Expr { return p.exponent(t.Kind == "^") })
		x = &ast.Binary{Span: p.since(start(x)), OpPos: t.From, Op: ast.Op(t.Kind), X: x, Y: y}
	}
	return x
}

// exponent leaves a `^T` to the whole power if the exponent is one number, as in
// `A^k^T` and `x .^ 2^T`, since nobody means to transpose that.
func (p *parser) exponent(isNumber bool) ast.Expr {
	return p.prefixed(func() ast.Expr {
		isReduced, isLiteral := p.prev.Kind == "+%" || p.prev.Kind == "*%", p.atNumber()
		return p.powersOf(p.not(), isReduced || !isNumber && !isLiteral)
	})
}

func (p *parser) not() ast.Expr {
	if !p.at("!") {
		return p.incDec(p.operand())
	}
	pos := p.next().From
	x := nested(p, func() ast.Expr { return p.prefixed(p.not) })
	return &ast.Unary{Span: p.since(pos), OpPos: pos, Op: ast.Not, X: x}
}

// incDec parses the `++` or `--`, if any, that follows x.
func (p *parser) incDec(x ast.Expr) ast.Expr {
	var op ast.Op
	switch {
	case p.at("++"):
		op = ast.Plus
	case p.at("--") && !p.atDoubleMinus(x):
		op = ast.Minus
	default:
		return x
	}
	p.requireTarget(x)
	pos := p.next().From
	return &ast.IncDec{Span: p.since(start(x)), OpPos: pos, Op: op, Target: x}
}

func (p *parser) operand() ast.Expr {
	from := p.tok.From
	switch p.tok.Kind {
	case scan.Name:
		id := p.name("a name")
		if p.at("(") {
			return p.call(id)
		}
		return id
	case scan.Text:
		return p.text()
	case "[":
		return p.matrix()
	case "{":
		return p.graph(p.enterList(), true, nil)
	case "(":
		p.enter()
		x := p.expr()
		if p.at(",") {
			p.failf(p.tok.From, "expected `)`, found `,`; several results take no brackets, as in `return a, b;` and `a, b = f(x);`, and a size is `rows:cols`")
		}
		p.leave("")
		return &ast.Paren{Span: p.since(from), X: x}
	case "|":
		p.enter()
		x := p.expr()
		p.leave("")
		return &ast.Unary{Span: p.since(from), OpPos: from, Op: ast.Size, X: x}
	case "++", "--":
		p.failf(from, "`%s` goes after its variable, as in `x%[1]s`", p.tok.Raw)
	}
	return p.number("an expression")
}

// call parses `name(args)`, which turns out to be a lambda if name is fn and
// `=>` follows.
func (p *parser) call(name *ast.Ident) ast.Expr {
	args, names := p.arguments()
	if name.Name != "fn" || names != nil || !p.accept("=>") {
		return &ast.Call{Span: p.since(name.From), Callee: funcName(name), Args: args, Names: names}
	}
	params := make([]*ast.Ident, len(args))
	for i, arg := range args {
		id, ok := arg.(*ast.Ident)
		if !ok {
			p.failf(start(arg), "a parameter of `fn` must be a name")
		}
		params[i] = id
	}
	body := p.expr()
	return &ast.Lambda{Span: p.since(name.From), Params: params, Body: body}
}

// arguments parses a call's brackets. The names are those of the last arguments.
func (p *parser) arguments() (args []ast.Expr, names []*ast.Ident) {
	p.enter()
	for more := !p.at(")"); more; more = p.accept(",") {
		switch isWord := p.at(scan.Name) || p.tok.IsKeyword(); {
		case isWord && p.peek(1).Kind == "=>":
			names = append(names, p.name("a parameter's name before `=>`"))
			p.next()
		case names != nil && !p.at(scan.EOF) && !p.at(")"):
			last := names[len(names)-1].Name
			p.failf(p.tok.From, "this argument needs a name, since it follows `%s => …`; a function is written `fn(%[1]s) => …`", last)
		}
		args = append(args, p.expr())
	}
	p.leave("`,` or ")
	return args, names
}
