package oracle

import "github.com/blastoff-lang/bl2go/frontend/ast"

// An outcome is how a statement ended.
type outcome int

const (
	completed outcome = iota
	continued
	broke
	returned
)

func (f *frame) block(stmts []ast.Stmt) outcome {
	for _, s := range stmts {
		if o := f.exec(s); o != completed {
			return o
		}
	}
	return completed
}

func (f *frame) exec(s ast.Stmt) outcome {
	f.step(s)
	switch s := s.(type) {
	case *ast.Func, *ast.Semiring, *ast.Import, *ast.Empty:
	case *ast.Block:
		return f.block(s.Stmts)
	case *ast.ExprStmt:
		f.eval(s.X)
	case *ast.UseSemiring:
		f.current = f.semiringOf(s)
	case *ast.If:
		if f.eval(s.Cond).isTrue() {
			return f.exec(s.Then)
		}
		if s.Else != nil {
			return f.exec(s.Else)
		}
	case *ast.While:
		return f.loop(func(int) bool { return f.eval(s.Cond).isTrue() }, s.Body)
	case *ast.For:
		return f.forLoop(s)
	case *ast.ForIn:
		return f.forIn(s)
	case *ast.Return:
		if s.X != nil {
			f.giveResults(s.X)
		}
		return returned
	case *ast.Break:
		return broke
	case *ast.Continue:
		return continued
	default:
		panic("oracle: unknown statement at " + s.Extent().From.String())
	}
	return completed
}

// giveResults evaluates as many of a return's results as the caller takes.
func (f *frame) giveResults(x ast.Expr) {
	items := []ast.Expr{x}
	if list, ok := x.(*ast.Tuple); ok {
		items = list.Items[:f.taken]
	}
	for k, value := range f.several(items, f.taken) {
		f.blame(items[min(k, len(items)-1)].Extent().From)
		f.results = append(f.results, asType(f.fn.ResultType(k), value))
	}
}

// loop runs body for as long as begin lets the next round start.
func (f *frame) loop(begin func(round int) bool, body ast.Stmt) outcome {
	for round := 0; begin(round); round++ {
		switch f.exec(body) {
		case broke:
			return completed
		case returned:
			return returned
		}
	}
	return completed
}

func (f *frame) forLoop(s *ast.For) outcome {
	if s.Init != nil {
		f.eval(s.Init)
	}
	return f.loop(func(round int) bool {
		if round > 0 && s.Post != nil {
			f.eval(s.Post)
		}
		return f.eval(s.Cond).isTrue()
	}, s.Body)
}

func (f *frame) forIn(s *ast.ForIn) outcome {
	v := f.eval(s.Rows)
	return f.loop(func(round int) bool {
		if round == v.Rows {
			return false
		}
		f.bind(s.Var, v.row(round))
		return true
	}, s.Body)
}

func (f *frame) semiringOf(s *ast.UseSemiring) semiring {
	if s.Name.Name == "_" {
		return f.caller
	}
	if s.Decl == nil {
		return builtinSemiring(s.Name.Name)
	}
	// The two functions are called from arithmetic, so a `#_;` in one of them
	// cannot select the semiring that it is defining.
	outside := f.newFrame(arithmetic)
	operatorOf := func(name *ast.FuncName) operator {
		call := outside.callback(name)
		return func(x, y number) number { return call(scalar(x), scalar(y)).only() }
	}
	return semiring{
		plus: operatorOf(s.Decl.Plus), times: operatorOf(s.Decl.Times),
		zero: literal(s.Decl.Zero), one: literal(s.Decl.One),
		declared: true,
	}
}
