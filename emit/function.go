package emit

import (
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
	results     []repr
	exports     []*ir.Var // in an export, the Go variables that take its results
	choosesRing bool
	locals      ir.Namer[*ir.Var]
	flags       map[*ir.Var]bool // see flagColumns
	views       map[line]*ir.Var // in the loop in hand
	scopes      map[*ir.Var]*scope
	comments    []ir.Comment // that are yet to be written
}

// function returns the lines of comment above f, and then f.
func (e *file) function(f *ir.Func) []jen.Code {
	g := &function{file: e, f: f, results: reprsOfResults(f), choosesRing: f.ChoosesRing(), flags: flagColumns(f)}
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
		g.results, doc = []repr{asMatrix}, g.exportedDoc()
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
	if len(g.results) == 1 {
		return jen.Params(params...).Add(g.goType(g.results[0]))
	}
	return jen.Params(params...).ParamsFunc(func(list *jen.Group) {
		for _, r := range g.results {
			list.Add(g.goType(r))
		}
	})
}

func (g *function) body(code []jen.Code) []jen.Code {
	for _, p := range g.f.Params {
		g.name(p)
	}
	block := withSimpleSteps(g.f.Body)
	if last := len(block) - 1; g.results[0] == asNothing && block[last].Kind == ir.Return {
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
	g.comments = slices.Clone(g.f.Comments)
	code = append(code, g.block(block)...)
	for _, c := range g.comments {
		code = append(code, comment(c.Text)...)
	}
	return code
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
