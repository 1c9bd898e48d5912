package playground

import (
	"context"
	"io"
	"slices"

	"github.com/blastoff-lang/bl2go/cmd/bl2go/internal/interp"
	"github.com/blastoff-lang/bl2go/frontend"
	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower"
	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

// A result is a value that a program leaves behind: a top-level variable, or
// something that it printed, named by its formula.
type result struct {
	name string
	*rtlib.Matrix
	printed bool
	isText  bool
	names   string // the variable that names its vertices, or ""
}

// resultsOf runs a program silently and as written, which keeps all its
// variables. They come in the order of their first mention.
func resultsOf(file *source.File, args []string) ([]result, error) {
	tree, err := frontend.Load(file)
	if err != nil {
		return nil, err
	}
	var names []string
	printed, named := map[string]bool{}, naming{of: map[string]sides{}}
	for _, s := range tree.Files[0].Stmts {
		ast.Inspect(s, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.Func, *ast.Lambda:
				return false
			case *ast.Ident:
				names = append(names, n.Name)
			case *ast.Call:
				if n.Callee.Name == "printM" && len(n.Args) == 1 {
					printed[keep(&n.Args[0])] = true
				}
			}
			named.note(n)
			return true
		})
	}
	origins := map[string]ir.Origin{}
	state := &interp.State{Variables: map[string]*rt.Matrix{}}
	if err := runWith(state, tree, lower.Options{Origins: origins}, args); err != nil {
		return nil, err
	}
	var results []result
	for _, name := range names {
		isNew := !slices.ContainsFunc(results, func(r result) bool { return r.name == name })
		if m := state.Variables[name]; m != nil && isNew {
			results = append(results, result{name: name, Matrix: rt.Export(m), printed: printed[name], isText: origins[name] == ir.OfText})
		}
	}
	for k, r := range results {
		rows, _ := r.Dims()
		fitting := slices.DeleteFunc(slices.Clone(results), func(t result) bool { n, width := t.Dims(); return !t.isText || n != rows || width < 2 })
		if s := named.of[r.name]; s[0] == s[1] && s[0] != "" {
			results[k].names = s[0]
		} else if len(fitting) == 1 && !named.twoSided {
			results[k].names = fitting[0].name
		}
	}
	return results, nil
}

// keep makes sure that a variable has the value of x, and returns its name. A
// transpose is looked through, since it only makes a column print on one line.
func keep(x *ast.Expr) string {
	switch e := ast.Unparen(*x).(type) {
	case *ast.Ident:
		return e.Name
	case *ast.Unary:
		if e.Op == ast.Transpose {
			return keep(&e.X)
		}
	}
	span, name := (*x).Extent(), format.Expr(*x)
	*x = &ast.Assign{Span: span, Target: &ast.Ident{Span: span, Name: name}, Value: *x}
	return name
}

func runWith(state *interp.State, tree *ast.Program, options lower.Options, args []string) error {
	p, err := lower.Program(tree, options)
	if err != nil {
		return err
	}
	return interp.Run(rtlib.WithOutput(context.Background(), io.Discard), p, args, state)
}

// patternSource turns M into a matrix that is 0 just where M has no edge. The
// kernels do that in the time of the entries that are stored.
const patternSource = "if (any(M .== inf)) M = M .!= inf;"

// patternOf returns where m has entries: those that are not inf if any is, as
// in a cost matrix, and otherwise those that are not 0.
func patternOf(m *rtlib.Matrix) (*rtlib.Matrix, error) {
	session := frontend.Session{Variables: []string{"M"}}
	tree, err := session.Load(&source.File{Text: patternSource})
	if err != nil {
		return nil, err
	}
	state := &interp.State{Variables: map[string]*rt.Matrix{}}
	err = rt.Run(context.Background(), &rt.Source{}, nil, func(r *rt.Task) { state.Variables["M"] = r.Import("M", m) })
	if err != nil {
		return nil, err
	}
	if err := runWith(state, tree, lower.Options{Carried: state.Types()}, nil); err != nil {
		return nil, err
	}
	return rt.Export(state.Variables["M"]), nil
}
