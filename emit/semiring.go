package emit

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/printer"
	"go/token"
	"go/types"
	"strings"

	"github.com/dave/jennifer/jen"
	"golang.org/x/tools/go/ast/astutil"

	"github.com/blastoff-lang/bl2go/internal/ringloops"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// semiring declares an rt.Semiring, whose loops call the program's two
// functions directly, so that Go inlines them as it does the built-in ones.
func (e *file) semiring(s *ir.Semiring) jen.Code {
	field := func(name string, code jen.Code) jen.Code { return jen.Id(name).Op(":").Add(code) }
	return jen.Var().Id(e.semiringName(s)).Op("=").Op("&").Add(e.rt("Semiring")).Custom(multiline("{", "}"),
		field("At", e.position(s.Pos)), field("Name", jen.Lit(s.Name)),
		field("Zero", e.convert(literal(s.Zero), asNum).code), field("One", e.convert(literal(s.One), asNum).code),
		field("Ints", e.loops(s.Plus[0], s.Times[0], asInt)), field("Floats", e.loops(s.Plus[1], s.Times[1], asFloat)),
		field("Total", jen.Index(jen.Lit(2)).Bool().Values(jen.Lit(s.IsTotal(0)), jen.Lit(s.IsTotal(1)))),
		field("Formulas", formulas(s)))
}

func formulas(s *ir.Semiring) jen.Code {
	return jen.Index(jen.Lit(2)).Index(jen.Lit(2)).String().CustomFunc(multiline("{", "}"), func(g *jen.Group) {
		for _, pair := range s.Formulas() {
			g.Values(jen.Lit(pair[0]), jen.Lit(pair[1]))
		}
	})
}

// loops returns what ringloops.Of does for one kind of entry, written out.
func (e *file) loops(plus, times *ir.Func, entry repr) jen.Code {
	files := token.NewFileSet()
	template, err := parser.ParseFile(files, "", ringloops.Source, parser.SkipObjectResolution)
	if err != nil {
		panic(err) // it has been compiled
	}
	of := template.Decls[len(template.Decls)-1].(*ast.FuncDecl)
	names := map[string]string{"T": fmt.Sprintf("%#v", e.goType(entry)), "within": "rt.Within" + suffixes[entry]}
	operators := map[string]*ir.Func{"plus": plus, "times": times}

	// Inner calls come first, and each becomes a name that is spelt as the code for it.
	literal := astutil.Apply(of.Body.List[0].(*ast.ReturnStmt).Results[0], nil, func(c *astutil.Cursor) bool {
		switch n := c.Node().(type) {
		case *ast.Ident:
			n.Name = cmp.Or(names[n.Name], n.Name)
		case *ast.CallExpr:
			if f := operators[types.ExprString(n.Fun)]; f != nil {
				c.Replace(&ast.Ident{NamePos: n.Pos(), Name: fmt.Sprintf("%#v", e.apply(f, entry, n.Args[1:]))})
			}
		}
		return true
	})
	var text strings.Builder
	printer.Fprint(&text, files, literal) // a Builder does not fail
	return jen.Id(text.String())
}

// apply calls one of a semiring's functions on two entries, and returns an entry.
func (e *file) apply(f *ir.Func, entry repr, operands []ast.Expr) *jen.Statement {
	args := []jen.Code{jen.Id("r")}
	for k, operand := range operands {
		args = append(args, e.convert(value{code: jen.Id(types.ExprString(operand)), repr: entry}, reprOfVar(f.Params[k])).code)
	}
	result := value{code: jen.Id(e.funcName(f)).Call(args...), repr: reprsOfResults(f)[0]}
	if entry == asInt && result.repr != asInt {
		return e.rt("Exact").Call(e.convert(result, asNum).code)
	}
	return e.convert(result, entry).code
}
