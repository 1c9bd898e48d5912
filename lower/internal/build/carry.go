package build

import (
	"cmp"
	"maps"
	"slices"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

// Carry makes p one of a series of programs that share their top-level variables, of which earlier ones
// have left some of those types. It then takes what it reads at its start, and gives what it changes at
// its end, so that no pass needs to know.
func Carry(p *ir.Program, earlier map[string]ir.Type) {
	main, changed, used := p.Main, make(map[*ir.Var]bool), make(map[*ir.Var]bool)
	for s := range ir.Stmts(main.Body) {
		for _, v := range append(s.X.Changed(), s.Defines()...) {
			changed[v], used[v] = true, true
		}
		for x := range s.X.All() {
			if x.Op == ir.Ref {
				used[x.Var] = true
			}
		}
	}
	do := func(op *ir.Op, name string, args ...*ir.Expr) *ir.Stmt {
		return &ir.Stmt{Kind: ir.Do, Pos: main.Pos, X: (&ir.Expr{Op: op, Pos: main.Pos, Text: name, Args: args}).Retyped()}
	}
	var start, end []*ir.Stmt
	flags := make(map[*ir.Var]*ir.Var) // of variables that may never be assigned
	for _, v := range slices.SortedFunc(maps.Keys(used), func(a, b *ir.Var) int { return cmp.Compare(a.Name, b.Name) }) {
		if !v.TopLevel {
			continue
		}
		retain := do(ir.Retain, v.Name, ir.NewRef(v))
		if t, known := earlier[v.Name]; known {
			recall := &ir.Expr{Op: ir.Recall, Pos: main.Pos, Text: v.Name, Shape: [2]int{t.Rows, t.Cols}, Number: ir.Number{IsFloat: t.Kind == ir.Float}}
			start = append(start, ir.NewAssign(main.Pos, v, recall.Retyped()))
		} else if !slices.ContainsFunc(main.Body, func(s *ir.Stmt) bool { return slices.Contains(s.Defines(), v) }) {
			flags[v] = ir.NewTemp("assigned")
			start = append(start, ir.NewAssign(main.Pos, v, ir.NewInt(0)), ir.NewAssign(main.Pos, flags[v], ir.NewInt(0)))
			retain = &ir.Stmt{Kind: ir.If, Pos: main.Pos, X: ir.NewRef(flags[v]), Body: []*ir.Stmt{retain}}
		}
		if changed[v] {
			end = append(end, retain)
		}
	}
	body := ir.RewriteBlocks(main.Body, func(block []*ir.Stmt) (out []*ir.Stmt) {
		for _, s := range block {
			if out = append(out, s); s.Kind == ir.SetRing {
				out = append(out, do(ir.RetainRing, s.Ring.Name))
			}
			for _, v := range s.Defines() {
				if flags[v] != nil {
					out = append(out, ir.NewAssign(s.Pos, flags[v], ir.NewInt(1)))
				}
			}
		}
		return out
	})
	last := len(body) - 1 // the return
	main.Body, main.DoesIO, p.Carries = slices.Concat(start, body[:last], end, body[last:]), true, true
}
