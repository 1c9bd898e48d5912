package emit

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

func (g *function) exportedDoc() string {
	name := g.funcName(g.f)
	if rest, ok := strings.CutPrefix(g.f.Doc, g.f.Name+" "); ok {
		return name + " " + rest
	}
	if g.f.Doc == "" {
		return fmt.Sprintf("%s calls %s in %s.", name, g.f.Name, printable(filepath.Base(g.f.Pos.File.Name)))
	}
	return g.f.Doc
}

// exported returns a function for Go callers, which recovers from every failure.
func (g *function) exported() (signature, body jen.Code) {
	params, imports := g.exportedParams()
	run := jen.Func().Params(jen.Id("r").Op("*").Add(g.rt("Task")))
	args := []jen.Code{g.context(jen.Id("ctx")), jen.Id(g.sourceName()), g.position(g.f.Pos), run}

	// The results reach the caller through variables outside the function that is run.
	var types, names, code []jen.Code
	for _, t := range g.f.Signature.Results {
		v := ir.NewTemp("out")
		g.exports = append(g.exports, v)
		types, names = append(types, g.publicType(t)), append(names, g.name(v))
		code = append(code, jen.Var().Add(g.name(v), g.publicType(t)))
	}
	run.Block(g.body(imports)...)
	err := ir.NewTemp("err")
	code = append(code, g.name(err).Op(":=").Add(g.rt("Do").Call(args...)), jen.Return(append(names, g.name(err))...))
	return params.Params(append(types, jen.Error())...), jen.Block(code...)
}

// exportedParams returns the parameter list, and the statements that make values of them.
func (g *function) exportedParams() (list *jen.Statement, imports []jen.Code) {
	types := g.f.Signature.Params
	mentioned := make(map[*ir.Var]bool)
	for s := range ir.Stmts(g.f.Body) {
		for _, v := range s.Defines() {
			mentioned[v] = true
		}
		for x := range s.X.All() {
			mentioned[x.Var] = true
		}
	}
	params := []jen.Code{jen.Id("ctx").Qual("context", "Context")}
	for k, p := range g.f.Params {
		param := g.name(p)
		if k+1 == len(types) || types[k] != types[k+1] {
			param.Add(g.publicType(types[k]))
		}
		params = append(params, param)
		switch v := g.imported(p, types[k]); {
		case mentioned[p] && (v.repr == asMatrix || v.repr != reprOfVar(p)):
			imports = append(imports, g.name(p).Op(":=").Add(g.convert(v, reprOfVar(p)).code))
		case types[k] == builtin.MatrixType, types[k] == builtin.NamesType: // it may not be nil, even if it is unused
			imports = append(imports, v.code)
		}
	}
	return jen.Params(params...), imports
}

func (g *function) publicType(t builtin.Type) *jen.Statement {
	switch t {
	case builtin.IntType:
		return jen.Int64()
	case builtin.FloatType:
		return jen.Float64()
	case builtin.IntsType:
		return jen.Index().Int64()
	case builtin.FloatsType:
		return jen.Index().Float64()
	case builtin.TextType:
		return jen.String()
	}
	return jen.Op("*").Qual(g.Runtime, "Matrix")
}

// imported returns the value of a parameter whose Go type is the public one for t.
func (g *function) imported(p *ir.Var, t builtin.Type) value {
	column := []jen.Code{jen.Len(g.name(p)), jen.Lit(1), g.name(p).Op("...")}
	switch t {
	case builtin.IntType:
		return value{code: g.name(p), repr: asInt}
	case builtin.FloatType:
		return value{code: g.name(p), repr: asFloat}
	case builtin.IntsType:
		return value{code: g.rt("Ints").Call(column...), repr: asMatrix}
	case builtin.FloatsType:
		return value{code: g.rt("Floats").Call(column...), repr: asMatrix}
	case builtin.TextType:
		return value{code: g.rt("Text").Call(g.name(p)), repr: asMatrix}
	}
	return value{code: task("Import").Call(jen.Lit(p.Name), g.name(p)), repr: asMatrix}
}

// exportResults stands for the return of an export, which is its last statement.
func (g *function) exportResults(x *ir.Expr) jen.Code {
	if len(g.exports) == 0 && isNone(x) {
		return jen.Return()
	} else if len(g.exports) == 0 {
		return g.discard(x)
	}
	var names, values []jen.Code
	for k, result := range x.Values() {
		names, values = append(names, g.name(g.exports[k])), append(values, g.public(result, g.f.Signature.Results[k]))
	}
	return jen.List(names...).Op("=").List(values...)
}

// public returns x, which has been checked to be of type t, as its public Go type.
func (g *function) public(x *ir.Expr, t builtin.Type) jen.Code {
	switch t {
	case builtin.IntType:
		return g.as(x, asInt).code
	case builtin.FloatType:
		return g.rt("ExportFloat").Call(g.as(x, asFloat).code)
	case builtin.IntsType:
		return task("ExportInts").Call(g.as(x, asMatrix).code)
	case builtin.FloatsType:
		return task("ExportFloats").Call(g.as(x, asMatrix).code)
	case builtin.TextType:
		return task("ExportText").Call(g.as(x, asMatrix).code)
	}
	return g.rt("Export").Call(g.as(x, asMatrix).code)
}
