package emit

import (
	"slices"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A BLAStoff variable belongs to its whole function. In Go it is declared by its
// first assignment where that comes before every other mention, in the
// innermost block that holds them all, and otherwise at the top.

// A scope is where a variable is mentioned.
type scope struct {
	path       []place  // to the first mention, cut at the block that holds all
	last       *ir.Stmt // the last statement of that block to mention it
	read       bool
	declaredBy *ir.Stmt
}

// A place is a statement in a block.
type place struct {
	block *ir.Stmt // the block's first statement stands for it
	stmt  *ir.Stmt
}

// findScopes returns the scope of each variable that is not a parameter, and
// those that must be declared at the top.
func findScopes(body []*ir.Stmt, params []*ir.Var) (scopes map[*ir.Var]*scope, early []*ir.Var) {
	scopes = make(map[*ir.Var]*scope)
	var order []*ir.Var
	mention := func(v *ir.Var, path []place, read bool) {
		if v == nil || slices.Contains(params, v) {
			return
		}
		if scopes[v] == nil {
			scopes[v], order = &scope{path: slices.Clone(path)}, append(order, v)
		}
		sc, depth := scopes[v], 0
		for depth+1 < min(len(path), len(sc.path)) && path[depth] == sc.path[depth] && path[depth+1].block == sc.path[depth+1].block {
			depth++
		}
		sc.path, sc.last, sc.read = sc.path[:depth+1], path[depth].stmt, sc.read || read
	}
	mentionAll := func(s *ir.Stmt, path []place) {
		for x := range s.X.All() {
			mention(x.Var, path, true)
		}
		for _, v := range s.Defines() {
			mention(v, path, false)
		}
	}
	var walk func(block []*ir.Stmt, outer []place)
	walk = func(block []*ir.Stmt, outer []place) {
		for _, s := range block {
			path := append(outer, place{block[0], s})
			mentionAll(s, path)
			walk(s.Body, path)
			if s.Kind == ir.If {
				walk(s.Else, path)
			} else if len(s.Else) > 0 { // a step is in the loop's head, and cannot declare
				mentionAll(s.Else[0], path)
			}
		}
	}
	walk(body, nil)
	for _, v := range order {
		sc := scopes[v]
		if first := sc.path[len(sc.path)-1].stmt; slices.Contains(first.Defines(), v) && !first.X.Has(func(x *ir.Expr) bool { return x.Var == v }) {
			sc.declaredBy = first
		} else if sc.read {
			early = append(early, v)
		}
	}
	return scopes, early
}

// withSimpleSteps returns a copy of a block in which each loop's step fits the
// head of a Go for statement. A longer one moves to wherever a round ends.
func withSimpleSteps(block []*ir.Stmt) []*ir.Stmt { return spliceStep(block, nil) }

func spliceStep(block, step []*ir.Stmt) (out []*ir.Stmt) {
	for _, s := range block {
		c := *s
		switch {
		case s.Kind == ir.Continue:
			if out = append(out, withSimpleSteps(step)...); ir.Leaves(step) {
				continue
			}
		case s.Kind == ir.If:
			c.Body, c.Else = spliceStep(s.Body, step), spliceStep(s.Else, step)
		case s.Kind != ir.Loop:
		case len(s.Else) == 1 && (s.Else[0].Kind == ir.Assign || s.Else[0].Kind == ir.Do):
			c.Body = withSimpleSteps(s.Body)
		default:
			if c.Body, c.Else = spliceStep(s.Body, s.Else), nil; !ir.Leaves(c.Body) {
				c.Body = append(c.Body, withSimpleSteps(s.Else)...)
			}
		}
		out = append(out, &c)
	}
	return out
}

// part is the kind of a statement that runs its Body in a function literal.
const part = ir.Unpack + 1

// inParts cuts a very long top level into parts, since the time that Go takes to
// compile one function grows faster than its length.
func inParts(block []*ir.Stmt) (parts []*ir.Stmt) {
	const partSize = 4000 // large enough that Go does not inline into a part
	size := partSize
	for _, s := range block {
		if size >= partSize {
			parts, size = append(parts, &ir.Stmt{Kind: part, Pos: s.Pos}), 0
		}
		last := parts[len(parts)-1]
		last.Body = append(last.Body, s)
		size += (&ir.Func{Body: []*ir.Stmt{s}}).Size()
	}
	if len(parts) <= 2 {
		return block
	}
	return parts
}
