package check

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

// A callGraph has functions and declared semirings as its nodes. A function
// uses what it calls, hands to a higher-order function, or selects with `#`;
// a semiring uses its plus and times.
type callGraph struct {
	uses, usedBy map[ast.Stmt][]ast.Stmt

	written  []parameter               // those that their own function writes
	passedTo map[parameter][]parameter // the parameters that are passed on to each
	lent     []loan
}

// A parameter is one of a function's, by position.
type parameter struct {
	fn    *ast.Func
	index int
}

// A loan is an outer variable that a lambda passes by reference.
type loan struct {
	variable *ast.Ident
	to       parameter
}

func newCallGraph() *callGraph {
	return &callGraph{
		uses:     map[ast.Stmt][]ast.Stmt{},
		usedBy:   map[ast.Stmt][]ast.Stmt{},
		passedTo: map[parameter][]parameter{},
	}
}

func (g *callGraph) link(user, used ast.Stmt) {
	g.uses[user] = append(g.uses[user], used)
	g.usedBy[used] = append(g.usedBy[used], user)
}

// flood calls visit once for each node that is not in seen and can be reached
// from the roots, and adds it to seen.
func flood[N comparable](roots []N, edges map[N][]N, seen map[N]bool, visit func(N)) {
	for work := slices.Clone(roots); len(work) > 0; {
		n := work[len(work)-1]
		work = work[:len(work)-1]
		if !seen[n] {
			seen[n] = true
			visit(n)
			work = append(work, edges[n]...)
		}
	}
}

// spreadIO extends DoesIO from the functions that call such a built-in to all
// that use them.
func (c *checker) spreadIO(funcs []*ast.Func) {
	var direct []ast.Stmt
	for _, f := range funcs {
		if f.DoesIO {
			direct = append(direct, f)
		}
	}
	flood(direct, c.graph.usedBy, map[ast.Stmt]bool{}, func(n ast.Stmt) {
		if f, ok := n.(*ast.Func); ok {
			f.DoesIO = true
		}
	})
}

// spreadWrites sets Writes, and refuses the lambdas that would change an outer
// variable through a call.
func (c *checker) spreadWrites() {
	flood(c.graph.written, c.graph.passedTo, map[parameter]bool{}, func(p parameter) {
		p.fn.Writes[p.index] = true
	})
	for _, l := range c.graph.lent {
		if f := l.to.fn; f.Writes[l.to.index] {
			c.errorf(l.variable, "a `fn` may not change the outer variable %s, but %s assigns into its parameter %s",
				l.variable.Name, f.Name.Name, f.Params[l.to.index].Name)
		}
	}
}

// checkSemirings refuses operations that a kernel could not call freely.
func (c *checker) checkSemirings(semirings []*ast.Semiring) {
	component := c.graph.components(semirings)
	for _, s := range semirings {
		for _, op := range []*ast.FuncName{s.Plus, s.Times} {
			switch {
			case op.Func != nil && component[op.Func] == component[s]:
				c.errorf(op, "%s cannot define #%s, because it uses #%[2]s, directly or through other functions", op.Name, s.Name.Name)
			case op.Func != nil && op.Func.DoesIO, op.Builtin != nil && op.Builtin.DoesIO:
				c.errorf(op, "%s does input or output, which the functions of a semiring may not", op.Name)
			}
		}
	}
}

// components maps the semirings, and all that they use, to a representative of
// their strongly connected component. It is Kosaraju's algorithm.
func (g *callGraph) components(semirings []*ast.Semiring) map[ast.Stmt]ast.Stmt {
	type step struct {
		node    ast.Stmt
		leaving bool
	}
	var stack []step
	for _, s := range semirings {
		stack = append(stack, step{node: s})
	}
	var finished []ast.Stmt
	entered := map[ast.Stmt]bool{}
	usedBy := map[ast.Stmt][]ast.Stmt{} // among the nodes entered
	for len(stack) > 0 {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if top.leaving {
			finished = append(finished, top.node)
		} else if !entered[top.node] {
			entered[top.node] = true
			stack = append(stack, step{top.node, true})
			for _, used := range g.uses[top.node] {
				usedBy[used] = append(usedBy[used], top.node)
				stack = append(stack, step{node: used})
			}
		}
	}

	component := map[ast.Stmt]ast.Stmt{}
	placed := map[ast.Stmt]bool{}
	for _, root := range slices.Backward(finished) {
		flood([]ast.Stmt{root}, usedBy, placed, func(n ast.Stmt) { component[n] = root })
	}
	return component
}
