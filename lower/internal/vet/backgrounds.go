package vet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// checkBackgrounds warns of a matrix whose missing edges x would take for edges.
func (fr *frame) checkBackgrounds(x *ir.Expr, args []value) {
	switch node := fr.written[x.Pos].(type) {
	case *ast.Call:
		for k, slot := range node.Slots {
			if x.Op == ir.Call && node.Callee.Func != nil {
				fr.checkArgument(node, k, x.Func.Params[slot].Name, args[slot])
			}
		}
	case *ast.Binary:
		fr.checkFactors(x, args, node.X, node.Y)
	case *ast.Assign:
		fr.checkFactors(x, args, node.Target, node.Value)
	}
}

const zerosAreEdges = "each 0 of this graph is an edge of weight 0, not a missing one"

// checkFactors is given the operands as they are written.
func (fr *frame) checkFactors(x *ir.Expr, args []value, written ...ast.Expr) {
	if !isOneOf(x.Op, ir.Product, ir.Power) || x.Op == ir.Power && args[1].is(0) {
		return
	}
	_, assigns := fr.written[x.Pos].(*ast.Assign)
	for k, factor := range args {
		warn := func(form, message string) {
			fix := rewrite(written[k], form)
			if message += "; write `" + fix.Text + "`"; assigns && k == 0 { // the target of *= must stay a variable
				fix = source.Fix{}
			}
			fr.advise(x.Pos, fix, "under %s, %s", fr.ring, message)
		}
		switch {
		case factor.absent == zeros && isRing(fr.ring, "minplus", "minmax"):
			warn("costs(%s)", zerosAreEdges)
		case factor.absent == zeros && isRing(fr.ring, "maxplus"):
			warn("where(%[1]s, %[1]s, -inf)", zerosAreEdges)
		case factor.absent == infs && isRing(fr.ring, "logical"):
			warn("(%s .< inf)", "each inf of this cost matrix is true, not a missing edge")
		case factor.absent == infs && fr.ring == ir.Arithmetic:
			fr.advise(x.Pos, insert(fr.starts[x.Pos], "#minplus; "),
				"under #arithmetic, each inf of this cost matrix is a number to multiply, not a missing edge; for shortest paths, write `#minplus;` first")
		}
	}
}

// checkArgument holds argument k of a call to the library's convention, that a
// parameter G is a graph and a parameter C a cost matrix. The library refuses what
// is plain from the entries; a small or dense matrix shows only in where it is from.
func (fr *frame) checkArgument(call *ast.Call, k int, param string, arg value) {
	name, written := call.Callee.Name, call.Args[k]
	refuse := func(fix source.Fix, problem string) {
		fr.refuse(written.Extent().From, fmt.Sprintf("%s %s `%s`", name, problem, fix.Text), fix)
	}
	switch {
	case arg.byHand:
	case param == "C" && arg.absent == zeros:
		refuse(rewrite(written, "costs(%s)"), "takes a cost matrix, so each 0 of this graph would be an edge that costs nothing; write")
	case param != "G" || arg.absent != infs:
	case name == "sssp":
		refuse(replace(call.Callee, "distances"), "takes a graph, and would lose the edges of this cost matrix that cost 0; call")
	case name == "costs":
		fr.refuse(written.Extent().From, "this is a cost matrix already, and costs would lose its edges that cost 0", replace(call, format.Expr(written)))
	default:
		refuse(rewrite(written, "%s .< inf"), "takes a graph, so each inf of this cost matrix would be an edge; for its edges without their weights, write")
	}
}

// rewrite puts a matrix, or the one under its transpose, into a format.
func rewrite(x ast.Expr, form string) source.Fix {
	if t, ok := x.(*ast.Unary); ok && t.Op == ast.Transpose && strings.HasSuffix(form, ")") {
		x = t.X
	}
	return replace(x, fmt.Sprintf(form, format.Expr(x)))
}

// checkHandover warns of a function that computes in #arithmetic on the matrices
// of a caller in another semiring, and reports whether x does. Functions of
// plain numbers and reductions are often written for just that, and are let be.
func (fr *frame) checkHandover(x *ir.Expr, args []value) bool {
	if !x.Op.InRing && !calls(x, "sum") || x.Op.Stores || args[0].handed.to == nil {
		return false
	}
	a, b := args[0], args[len(args)-1]
	switch {
	case x.Op == ir.Power, len(args) == 1:
		if a.absent != infs {
			return false
		}
	case b.handed != a.handed, !slices.ContainsFunc(args, value.isMatrix):
		return false
	}
	helper, opening := a.handed.to, fr.bodies[a.handed.to.Pos]
	if opening.Col++; fr.seen[finding{opening, true}] { // one line mends all its operators
		return true
	}
	fr.advise(x.Pos, insert(opening, " #_;"),
		"%s starts in #arithmetic, although it is called under %s; begin it with `#_;` to use its caller's semiring, or with `#arithmetic;` if that is meant", helper.Name, a.handed.from)
	fr.seen[finding{opening, true}] = true
	return true
}
