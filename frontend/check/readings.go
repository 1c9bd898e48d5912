package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// This file refuses the spellings that have two readings, because mathematics,
// Python or MATLAB would take them otherwise than the grammar does.

// A reading is one thing that a spelling could mean, and how to say just that.
type reading struct{ meaning, text string }

// unclear reports an error at pos, with a fix for each reading of n.
func (c *checker) unclear(pos source.Pos, n ast.Node, problem string, readings ...reading) {
	var offers []string
	var fixes []source.Fix
	for _, r := range readings {
		offers = append(offers, fmt.Sprintf("`%s` %s", r.text, r.meaning))
		fixes = append(fixes, source.Fix{From: n.Extent().From, To: n.Extent().To, Text: r.text})
	}
	c.errors.Errorf(pos, "%s; write %s", problem, strings.Join(offers, ", or "))
	c.errors.Offer(fixes...)
}

// checkReadings looks at a file whose calls have been resolved.
func (c *checker) checkReadings(file *ast.File) {
	// These stand alone, or in brackets that are there only to show that they are meant.
	meant := map[ast.Expr]bool{}
	operands := map[ast.Expr]bool{} // of && and ||, or of !, which need brackets anyway
	ast.Inspect(&ast.Block{Stmts: file.Stmts}, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.ExprStmt:
			meant[n.X] = true
		case *ast.Paren:
			meant[n.X] = !operands[n]
		case *ast.If:
			c.assignedCondition(n.Cond)
		case *ast.While:
			c.assignedCondition(n.Cond)
		case *ast.For:
			meant[n.Init], meant[n.Post] = true, true
			c.assignedCondition(n.Cond)
		case *ast.Assign:
			if n.Op == ast.Convolve && !meant[n] {
				c.assignedOrCompared(n, "`~=` convolves and assigns", ast.NotEqual)
			}
		case *ast.Unary:
			operands[n.X] = n.Op == ast.Not
		case *ast.Binary:
			if n.Op == ast.And || n.Op == ast.Or {
				operands[n.X], operands[n.Y] = true, true
			}
			c.signedBase(n)
			c.chainedComparison(n)
		case *ast.Call:
			c.assignedArguments(n)
		case *ast.Graph:
			c.edgeWeights(n)
		}
		return true
	})
}

// signedBase finds `-2^2`.
func (c *checker) signedBase(x *ast.Binary) {
	base, ok := x.X.(*ast.Number)
	if ok && strings.HasPrefix(base.Raw, "-") && (x.Op == ast.Power || x.Op == ast.DotPower) {
		c.unclear(base.From, x, "the minus sign may apply before or after the power",
			reading{"to negate the power", "-(" + format.Expr(x)[1:] + ")"},
			reading{"for a negative base", spell(&ast.Paren{X: base}, x.Op, x.Y)})
	}
}

func spell(x ast.Expr, op ast.Op, y ast.Expr) string {
	return format.Expr(&ast.Binary{X: x, Op: op, Y: y})
}

// chainedComparison finds `a < b < c`.
func (c *checker) chainedComparison(x *ast.Binary) {
	first, ok := x.X.(*ast.Binary)
	if !ok || !x.Op.Compares() || !first.Op.Compares() {
		return
	}
	if first.Op[0] == '.' && (x.Op == ast.Equal || x.Op == ast.NotEqual) {
		return // `a .< b == mask` can only compare two masks
	}
	if earlier, ok := first.X.(*ast.Binary); ok && earlier.Op.Compares() {
		return // one error is enough for a chain
	}
	var second ast.Expr = &ast.Binary{X: first.Y, Op: x.Op, Y: x.Y}
	both := spell(first, ast.And, second)
	if x.Op[0] == '.' || first.Op[0] == '.' {
		both = spell(&ast.Paren{X: first}, ast.DotTimes, &ast.Paren{X: second})
	}
	c.unclear(x.OpPos, x, "comparisons do not chain",
		reading{"for both", both}, reading{"to compare the first one's 1 or 0", spell(&ast.Paren{X: first}, x.Op, x.Y)})
}

// assignedCondition finds `if (a = b)`.
func (c *checker) assignedCondition(cond ast.Expr) {
	if x, ok := cond.(*ast.Assign); ok && x.Op == ast.NoOp {
		c.assignedOrCompared(x, "`=` assigns", ast.Equal)
	}
}

func (c *checker) assignedOrCompared(x *ast.Assign, problem string, comparison ast.Op) {
	c.unclear(x.OpPos, x, problem, reading{"to compare", spell(x.Target, comparison, x.Value)}, reading{"to assign", format.Expr(&ast.Paren{X: x})})
}

// assignedArguments finds `f(G, rounds = 5)`, where 5 would go to another parameter than rounds.
func (c *checker) assignedArguments(call *ast.Call) {
	if call.Slots == nil { // its arguments do not fit anyway
		return
	}
	formals := formalsOf(call.Callee)
	params := slices.Concat(formals.Params, formals.Options)
	for k, arg := range call.Args[:min(len(call.Args)-len(call.Names), len(formals.Params))] {
		x, ok := arg.(*ast.Assign)
		if !ok || x.Op != ast.NoOp {
			continue
		}
		if id, ok := x.Target.(*ast.Ident); ok && id.Name != params[k] && slices.Contains(params, id.Name) {
			c.unclear(x.OpPos, x, fmt.Sprintf("this assigns a variable %s, and passes the value to %s as %s", id.Name, call.Callee.Name, params[k]),
				reading{"to name the argument", id.Name + " => " + format.Expr(x.Value)}, reading{"to assign", format.Expr(&ast.Paren{X: x})})
		}
	}
}

// edgeWeights finds the edges of a literal that its matrix could not show.
func (c *checker) edgeWeights(g *ast.Graph) {
	listed := map[[2]int64]ast.Edge{}
	for _, e := range g.Edges {
		if e.Head == nil {
			continue
		}
		ends := [2]int64{e.Tail.Int, e.Head.Int}
		whole := ast.Span{From: e.Tail.From, To: e.Head.To}
		if e.Weight != nil {
			whole.To = e.Weight.To
		}
		switch first, again := listed[ends]; {
		case e.Weight != nil && valueOf(e.Weight) == 0:
			c.errorf(e.Weight, "an edge of weight 0 is no edge; leave it out or, for a free one, set `C[%d, %d] = 0` in a cost matrix", ends[0], ends[1])
			c.errors.Offer(source.Fix{From: whole.From, To: whole.To, Text: fmt.Sprint(max(ends[0], ends[1]))})
		case again && (e.Weight != nil || first.Weight != nil):
			c.errorf(e.Tail, "the edge %d->%d is listed twice, and has a weight; list it once, with the least or the sum as is meant", ends[0], ends[1])
			c.errors.Offer(source.Fix{From: whole.From, To: whole.To, Text: fmt.Sprint(max(ends[0], ends[1]))})
		default:
			listed[ends] = e
		}
	}
}
