package build

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A variant is a declared function as one kind of call needs it.
type variant struct {
	decl    *ast.Func
	taken   int    // how many results
	omitted uint64 // a bit for each parameter that took its default, if `_given` asks
}

func paramNames(decl *ast.Func) (names []string) {
	for _, p := range decl.Params {
		names = append(names, p.Name)
	}
	return names
}

func (u *unit) function(v variant) *ir.Func {
	if f := u.funcs[v]; f != nil {
		return f
	}
	decl := v.decl
	b := u.newBuilder(decl.Name.Name, decl.Name.From, paramNames(decl))
	b.variant, b.f.Later = v, slices.Repeat([]ir.Type{ir.Any}, v.taken-1)
	b.f.Doc, b.f.DoesIO, b.f.Writes = decl.Doc, decl.DoesIO, decl.Writes
	u.funcs[v], u.variants[b.f] = b.f, v
	u.queue = append(u.queue, func() {
		b.comments = u.comments[decl.From.File]
		b.takeComments(decl.Body.From)
		b.flagUnset(decl.Body)
		b.stmt(decl.Body)
		b.pos = decl.Body.To
		nothing := make([]*ir.Expr, v.taken)
		for k := range nothing {
			nothing[k] = none()
		}
		b.end(nothing...)
		if v.taken < decl.Gives {
			b.dropSpare()
		}
	})
	return b.f
}

// export returns the function by which Go calls decl.
func (u *unit) export(decl *ast.Func) *ir.Func {
	pos := decl.Name.From
	b := u.newBuilder(decl.Name.Name, pos, paramNames(decl))
	b.f.Doc, b.f.DoesIO, b.f.Writes = decl.Doc, decl.DoesIO, decl.Writes
	b.f.Signature, b.f.Later = signatureOf(decl), slices.Repeat([]ir.Type{ir.Any}, decl.Gives-1)
	var args []argument
	for k, p := range b.f.Params {
		// Go's type vouches for the declared one, until the function writes into it.
		if check := ir.Check(decl.ParamType(k)); check != nil && !decl.Writes[k] {
			p.Type = ir.New(check, pos, ir.NewRef(p)).Type
		}
		args = append(args, argument{value: ir.NewRef(p), pos: pos, byReference: true})
	}
	b.end(b.results(b.invoke(decl, args, decl.Gives, pos), decl.Gives)...)
	return b.f
}

func signatureOf(decl *ast.Func) *ir.Signature {
	s := &ir.Signature{Results: make([]builtin.Type, decl.Gives)}
	if decl.Results != nil {
		s.Results = s.Results[:len(decl.Results.Types)]
	}
	for k := range s.Results {
		s.Results[k] = decl.ResultType(k)
	}
	for k := range decl.Params {
		s.Params = append(s.Params, decl.ParamType(k))
	}
	return s
}

// operator returns the function by which a declared semiring calls callee.
func (u *unit) operator(name string, callee *ast.FuncName) *ir.Func {
	b := u.newBuilder(name, callee.From, []string{"a", "b"})
	result := b.apply(callee, []*ir.Expr{ir.NewRef(b.f.Params[0]), ir.NewRef(b.f.Params[1])})
	if callee.Func != nil {
		b.f.Writes = callee.Func.Writes[:2]
	}
	b.end(b.scalar(result, callee.From, "the result of a semiring's function"))
	return b.f
}
