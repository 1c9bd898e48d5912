package vet

import (
	"slices"

	"github.com/blastoff-lang/bl2go/lower/internal/usage"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// denseForms warns of values that take memory for every pair of vertices,
// although what they are made from does not.
func (w *Report) denseForms(p *ir.Program) {
	graphs := followGraphs(p)
	for _, f := range p.Funcs {
		if f.InLibrary() {
			continue
		}
		d := &denseFinder{Report: w, graphs: graphs, uniform: uniformVariables(f)}
		for s := range ir.Stmts(f.Body) {
			if s.X != nil {
				d.visit(s.X, true)
			}
		}
	}
}

type denseFinder struct {
	*Report
	graphs  *graphFlow
	uniform map[*ir.Var]bool
}

// isLong reports whether a dimension may be that of a large graph.
func isLong(n int) bool { return n == ir.Unknown || n >= 2000 }

func isLarge(x *ir.Expr) bool { return isLong(x.Type.Rows) && isLong(x.Type.Cols) }

// visit is told whether all the entries of x are kept, rather than masked, reduced or selected from.
func (d *denseFinder) visit(x *ir.Expr, kept bool) {
	if kept && isLarge(x) && d.repeats(x) {
		d.warnf(x.Pos, "this selection stores every copy of the row or column that it repeats; "+
			"to compute only the entries that a sparse M has, write `M @ (…)` around it")
	}
	if b := x.Op.Builtin; b != nil && x.Part() == "decompose" && d.graphs.holds(x.Args[0]) {
		d.warnf(x.Pos, "%s treats a loaded graph as a dense matrix, in memory for n^2 entries and time for n^3; "+
			"`eigs(A, k)` and `svd(A, k)` find a few values of a sparse one", b.Name)
	}
	for k, arg := range x.Args {
		d.visit(arg, !arg.Fused || d.keeps(x, k, kept))
	}
}

// keeps reports whether all the entries of a fused operand of x are stored.
func (d *denseFinder) keeps(x *ir.Expr, k int, kept bool) bool {
	switch {
	case x.Args[k].Op == ir.Product: // it is computed whole but for a mask or a selection
		return x.Op != ir.Masked && x.Op != ir.DotMasked && x.Op != ir.Select && x.Op != ir.Spread
	case x.Op == ir.Product, x.Op == ir.Convolve, x.Op == ir.Transpose:
		return true
	case !x.Op.Entrywise():
		return false
	}
	for other, arg := range x.Args {
		if other != k && d.mayMask(arg) {
			return false
		}
	}
	return kept
}

// mayMask reports whether x brings in a whole matrix, which may be sparse.
func (d *denseFinder) mayMask(x *ir.Expr) bool {
	if x.Fused && x.Op.Entrywise() {
		return slices.ContainsFunc(x.Args, d.mayMask)
	}
	return x.Type.Rows != 1 && x.Type.Cols != 1 && !d.repeats(x)
}

// repeats reports whether x selects one row or column many times.
func (d *denseFinder) repeats(x *ir.Expr) bool {
	if x.Op != ir.Select && x.Op != ir.Spread {
		return false
	}
	return slices.ContainsFunc(x.Args[1:min(3, len(x.Args))], func(index *ir.Expr) bool {
		return isLong(index.Type.Rows) && (isUniform(index) || d.uniform[index.Var])
	})
}

func isUniform(x *ir.Expr) bool { return x.Op == ir.Zero || x.Op == ir.Full }

// uniformVariables returns those that only ever hold one result of Zero or full.
func uniformVariables(f *ir.Func) map[*ir.Var]bool {
	uniform, uses := make(map[*ir.Var]bool), usage.Of(f)
	for s := range ir.Stmts(f.Body) {
		if s.Kind == ir.Assign && isUniform(s.X) && uses[s.Var].Assignments == 1 && !uses[s.Var].Changed {
			uniform[s.Var] = true
		}
	}
	return uniform
}

// A graphFlow knows the variables and results that may be a loaded graph, or a
// matrix of its size made from one.
type graphFlow struct {
	vars    map[*ir.Var]bool
	results map[*ir.Func]bool
}

func followGraphs(p *ir.Program) *graphFlow {
	g := &graphFlow{vars: make(map[*ir.Var]bool), results: make(map[*ir.Func]bool)}
	for known := -1; known < len(g.vars)+len(g.results); {
		known = len(g.vars) + len(g.results)
		for _, f := range p.Funcs {
			for s := range ir.Stmts(f.Body) {
				g.follow(f, s)
			}
		}
	}
	return g
}

func (g *graphFlow) follow(f *ir.Func, s *ir.Stmt) {
	switch {
	case s.Defines() != nil && g.holds(s.X):
		g.vars[s.Defines()[0]] = true
	case s.Kind == ir.Return && g.holds(s.X.Values()[0]):
		g.results[f] = true
	}
	for x := range s.X.All() {
		for k, arg := range x.Args {
			if x.Op == ir.Call && g.holds(arg) {
				g.vars[x.Func.Params[k]] = true
			}
		}
	}
}

func (g *graphFlow) holds(x *ir.Expr) bool {
	switch {
	case !isLarge(x), x.Op == ir.Select, x.Op == ir.Spread: // a part may well be small
		return false
	case x.Op == ir.Builtin("loadGraph"), x.Op == ir.Builtin("loadLabelled"), x.Op == ir.Builtin("loadBipartite"):
		return true
	case x.Op == ir.Call:
		return g.results[x.Func]
	}
	return g.vars[x.Var] || slices.ContainsFunc(x.Args, g.holds)
}
