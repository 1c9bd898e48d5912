package vet

import (
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// counters refuses a counter that is stepped with + where + does not add.
//
// `x += y` is what semirings are for, so it takes evidence that x is a counter:
// a loop that ends by comparing it, or a step that makes no other sense.
func (w *Report) counters(p *ir.Program) {
	for _, f := range p.Funcs {
		w.countersIn(f.Body, nil, false)
	}
}

// countersIn is given the variables that the enclosing loops compare, and
// whether block is the step of a for loop.
func (w *Report) countersIn(block []*ir.Stmt, compared []*ir.Var, isStep bool) {
	for _, s := range block {
		inner := compared
		if s.Kind == ir.Loop {
			inner = slices.Concat(compared, comparedBy(s))
		}
		w.countersIn(s.Body, inner, false)
		w.countersIn(s.Else, inner, s.Kind == ir.Loop)

		v, step := stepOf(s)
		if step == nil {
			continue
		}
		controlsLoop := slices.Contains(compared, v) && (isStep || step.Op == ir.Const)
		for _, ring := range possibleRings(s.X.Ring) {
			if ring != ir.Arithmetic && ring != ir.Caller && (controlsLoop || onlyCounts(ring, step)) {
				w.counter(s, v, step, ring)
			}
		}
	}
}

// comparedBy returns the variables that a loop's condition compares as they are.
func comparedBy(loop *ir.Stmt) (vars []*ir.Var) {
	k := slices.IndexFunc(loop.Body, (*ir.Stmt).IsTest)
	if k < 0 {
		return nil
	}
	for x := range loop.Body[k].X.All() {
		switch x.Op {
		case ir.Less, ir.LessEq, ir.Greater, ir.GreaterEq, ir.NotEqual:
			vars = append(vars, x.Args[0].Var, x.Args[1].Var)
		}
	}
	return vars
}

// stepOf takes apart `v = v + step`, `v = step + v` and `v[…] += step`.
func stepOf(s *ir.Stmt) (v *ir.Var, step *ir.Expr) {
	switch {
	case s.Kind == ir.Do && s.X.Op == ir.StorePlus && s.X.Args[1].Op == ir.Const:
		return s.X.Args[0].Var, s.X.Args[1]
	case s.Kind == ir.Assign && s.X.Op == ir.Plus && !s.Var.Temp:
		for k, arg := range s.X.Args {
			if arg.Var == s.Var {
				return s.Var, s.X.Args[1-k]
			}
		}
	}
	return nil, nil
}

func possibleRings(r *ir.Ring) []*ir.Ring {
	if !r.Dynamic() {
		return []*ir.Ring{r}
	}
	var rings []*ir.Ring
	for _, c := range r.Choices {
		rings = append(rings, c.Ring)
	}
	return rings
}

// onlyCounts reports whether there is no likely reason for ⊕ with step in ring
// but to count. In #gf2 adding 1 flips a parity, and in #powerset it sets a bit.
func onlyCounts(ring *ir.Ring, step *ir.Expr) bool {
	switch ring.Name {
	case "logical":
		return step.Op == ir.Const && step.Number.AsFloat() != 0
	case "maxmin", "minmax", "maxplus", "minplus":
		return step.IsInt(1)
	}
	return false
}

var meanings = map[string]map[ast.Op]string{
	"logical": {ast.Plus: "or", ast.Product: "and"}, "gf2": {ast.Plus: "xor", ast.Product: "and"},
	"maxmin": {ast.Plus: "max", ast.Product: "min"}, "maxplus": {ast.Plus: "max", ast.Product: "+"},
	"minmax": {ast.Plus: "min", ast.Product: "max"}, "minplus": {ast.Plus: "min", ast.Product: "+"},
	"powerset": {ast.Plus: "union"},
}

// meaning says what + or * does in a semiring.
func meaning(ring *ir.Ring, op ast.Op) string {
	if ring.Declared != nil {
		return "the semiring's own sum"
	}
	return "`" + meanings[ring.Name][op] + "`"
}

func (w *Report) counter(s *ir.Stmt, v *ir.Var, step *ir.Expr, ring *ir.Ring) {
	var fix source.Fix
	target := v.Name
	switch x := w.written[s.X.Pos].(type) {
	case *ast.Binary:
		fix = replace(x, format.Expr(&ast.Binary{Op: ast.DotPlus, X: x.X, Y: x.Y}))
	case *ast.Assign:
		target = format.Expr(x.Target)
		if fix = replace(x, target+"++"); !step.IsInt(1) {
			fix.Text = target + " = " + target + " .+ " + operand(x.Value)
		}
	}
	where := "under " + ring.String()
	if s.X.Ring.Dynamic() {
		where += ", which can hold here"
	}
	w.refuse(s.X.Pos, fmt.Sprintf("%s, + is %s, so %s does not count; write `%s`", where, meaning(ring, ast.Plus), target, fix.Text), fix)
}

// operand spells x so that it can stand beside any operator.
func operand(x ast.Expr) string {
	switch x.(type) {
	case *ast.Binary, *ast.Assign:
		return "(" + format.Expr(x) + ")"
	}
	return format.Expr(x)
}
