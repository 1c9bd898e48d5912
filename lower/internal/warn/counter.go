package warn

import (
	"slices"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// counters warns of a counter that is stepped with + where + does not add.
//
// `x += y` is what semirings are for, so it takes evidence that x is a counter:
// a loop that ends by comparing it, or a step that makes no other sense.
func (w *Warner) counters(p *ir.Program) {
	for _, f := range p.Funcs {
		w.countersIn(f.Body, nil, false)
	}
}

// countersIn is given the variables that the enclosing loops compare, and
// whether block is the step of a for loop.
func (w *Warner) countersIn(block []*ir.Stmt, compared []*ir.Var, isStep bool) {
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

var plusMeanings = map[string]string{
	"logical": "or", "gf2": "xor", "powerset": "union",
	"maxmin": "max", "maxplus": "max", "minmax": "min", "minplus": "min",
}

func (w *Warner) counter(s *ir.Stmt, v *ir.Var, step *ir.Expr, ring *ir.Ring) {
	target, amount := v.Name, "…"
	if s.Kind == ir.Do {
		target += "[…]"
	}
	switch step.Op {
	case ir.Const:
		amount = step.Number.String()
	case ir.Ref:
		amount = step.Var.Name
	}
	advice := target + " = " + target + " .+ " + amount
	if step.IsInt(1) {
		advice = target + "++"
	}
	where := "under " + ring.String()
	if s.X.Ring.Dynamic() {
		where += ", which can hold here"
	}
	meaning := "the semiring's own sum"
	if ring.Declared == nil {
		meaning = "`" + plusMeanings[ring.Name] + "`"
	}
	w.warnf(s.X.Pos, "%s, + is %s, so %s does not count; write `%s`", where, meaning, target, advice)
}
