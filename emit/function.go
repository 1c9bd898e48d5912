package emit

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A function is the state of emitting one function.
type function struct {
	*file
	f           *ir.Func
	result      repr
	choosesRing bool
	locals      ir.Namer[*ir.Var]
	flags       map[*ir.Var]bool // see flagColumns
	views       map[line]*ir.Var // in the loop in hand
	scopes      map[*ir.Var]*scope
}

// function returns the lines of comment above f, and then f.
func (e *file) function(f *ir.Func) []jen.Code {
	g := &function{file: e, f: f, result: reprOfResult(f), choosesRing: f.ChoosesRing(), flags: flagColumns(f)}
	g.locals.Reserve(reserved...)
	g.locals.Reserve(e.sourceName())
	for _, s := range e.program.Semirings {
		g.locals.Reserve(e.semiringName(s))
	}
	for x := range ir.Exprs(f.Body) {
		if x.Op == ir.Call {
			g.locals.Reserve(e.funcName(x.Func))
		}
	}
	doc := f.Doc
	var signature, body jen.Code
	if slices.Contains(e.program.Exports, f) {
		g.result, doc = asMatrix, g.exportedDoc()
		signature, body = g.exported()
	} else {
		signature, body = g.signature(), jen.Block(g.body(nil)...)
	}
	return append(comment(doc), e.directive(f.Pos), jen.Func().Id(e.funcName(f)).Add(signature, body).Line())
}

func (g *function) name(v *ir.Var) *jen.Statement { return jen.Id(g.locals.Name(v, v.Name)) }

// The parameters that a function may have before its own, in order. call.go passes them.
func (g *function) signature() jen.Code {
	params := []jen.Code{jen.Id("r").Op("*").Add(g.rt("Task"))}
	if g.f.InLibrary() {
		params = append(params, jen.Id("at").Add(g.rt("Pos")))
	}
	if g.f.Cycle != 0 {
		params = append(params, jen.Id("calls").Int64())
	}
	if g.f.TakesRing {
		params = append(params, jen.Id("inherited").Op("*").Add(g.rt("Ring")))
	}
	for k, p := range g.f.Params {
		param := g.name(p)
		if k+1 == len(g.f.Params) || reprOfVar(p) != reprOfVar(g.f.Params[k+1]) {
			param.Add(g.goType(reprOfVar(p)))
		}
		params = append(params, param)
	}
	return jen.Params(params...).Add(g.goType(g.result))
}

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
	public := jen.Op("*").Qual(g.Runtime, "Matrix")
	params := []jen.Code{jen.Id("ctx").Qual("context", "Context")}
	var imports []jen.Code
	read := make(map[*ir.Var]bool)
	for s := range ir.Stmts(g.f.Body) {
		read[s.Var] = true
		for x := range s.X.All() {
			read[x.Var] = true
		}
	}
	for k, p := range g.f.Params {
		param, imported := g.name(p), task("Import").Call(jen.Lit(p.Name), g.name(p))
		if k+1 == len(g.f.Params) {
			param.Add(public)
		}
		if read[p] {
			imported = g.name(p).Op(":=").Add(imported)
		}
		params, imports = append(params, param), append(imports, imported)
	}
	run := jen.Func().Params(jen.Id("r").Op("*").Add(g.rt("Task"))).Add(g.goType(asMatrix)).Block(g.body(imports)...)
	return jen.Params(params...).Params(public, jen.Error()),
		jen.Block(jen.Return(g.rt("Call").Call(jen.Id("ctx"), jen.Id(g.sourceName()), g.position(g.f.Pos), run)))
}

func (g *function) body(code []jen.Code) []jen.Code {
	for _, p := range g.f.Params {
		g.name(p)
	}
	block := withSimpleSteps(g.f.Body)
	if last := len(block) - 1; g.result == asNothing && block[last].Kind == ir.Return {
		block = block[:last]
	}
	if g.f == g.program.Main {
		block = inParts(block)
	}
	var early []*ir.Var
	g.scopes, early = findScopes(block, g.f.Params)
	if g.f.Cycle != 0 {
		code = append(code, task("Enter").Call(g.at(g.f.Pos), jen.Id("calls")))
	}
	if g.Profile && !g.f.InLibrary() && g.f != g.program.Main {
		code = append(code, jen.Defer().Add(task("Line").Call(task("Line").Call(jen.Lit(g.mark(g.f.Pos))))))
	}
	if g.choosesRing {
		code = append(code, jen.Id("semiring").Op(":=").Add(g.rt("Arithmetic")))
	}
	for _, v := range early {
		code = append(code, jen.Var().Add(g.name(v), g.goType(reprOfVar(v))))
	}
	return append(code, g.block(block)...)
}

// at returns the position to blame, which in the library is the program's call.
func (g *function) at(pos source.Pos) jen.Code {
	if pos.File == nil {
		pos = g.f.Pos
	}
	if g.f.InLibrary() {
		return jen.Id("at")
	}
	return g.position(pos)
}

func (g *function) ring(r *ir.Ring) jen.Code {
	switch {
	case r == ir.Caller:
		return jen.Id("inherited")
	case r.Dynamic():
		return jen.Id("semiring")
	case r.Declared != nil:
		return task("Declared").Call(jen.Id(g.semiringName(r.Declared)))
	}
	return g.rt(strings.ToUpper(r.Name[:1]) + r.Name[1:])
}
