package optimise

import (
	"fmt"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/lower/internal/usage"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// scalarise takes small matrices of known shape apart, so that a record such as
// `[d, v]` or `H[j, :]` is a few numbers in registers and is never allocated.
func scalarise(p *ir.Program) {
	for _, f := range p.Funcs {
		scalariseResult(p, f)
	}
	for _, f := range p.Funcs {
		s := &scalariser{parts: make(map[*ir.Var][]*ir.Var)}
		s.choose(f)
		f.Body = ir.RewriteBlocks(f.Body, func(block []*ir.Stmt) (out []*ir.Stmt) {
			for _, stmt := range block {
				out = append(out, s.stmt(stmt)...)
			}
			return out
		})
	}
}

func isSmall(t ir.Type) bool {
	const most = 8
	return t.HasShape() && min(t.Rows, t.Cols) > 0 && max(t.Rows, t.Cols) <= most && t.Rows*t.Cols <= most && !t.IsScalar()
}

// newParts returns a variable for each entry of a small matrix.
func newParts(name string, t ir.Type, temp bool) (parts []*ir.Var) {
	for k := range t.Rows * t.Cols {
		parts = append(parts, &ir.Var{Name: fmt.Sprint(name, k), Type: ir.Type{Kind: t.Kind, Rows: 1, Cols: 1}, Temp: temp})
	}
	return parts
}

func refs(vars []*ir.Var) (list []*ir.Expr) {
	for _, v := range vars {
		list = append(list, ir.NewRef(v))
	}
	return list
}

// scalariseResult makes a function that returns a small matrix return its entries.
// Its calls must be statements, as they are if it writes to its arguments.
func scalariseResult(p *ir.Program, f *ir.Func) {
	if !f.WritesAny() || len(f.Later) > 0 || !isSmall(f.Result) || slices.Contains(p.Exports, f) {
		return
	}
	whole := f.Result
	f.Result = ir.Type{Kind: whole.Kind, Rows: 1, Cols: 1}
	f.Later = slices.Repeat([]ir.Type{f.Result}, whole.Rows*whole.Cols-1)
	for _, caller := range p.Funcs {
		caller.Body = ir.RewriteBlocks(caller.Body, func(block []*ir.Stmt) (out []*ir.Stmt) {
			for _, s := range block {
				b := &builder{pos: s.Pos}
				switch {
				case s.Kind == ir.Return && caller == f:
					result := &ir.Var{Name: "result", Type: whole, Temp: true}
					b.assign(result, s.X)
					var entries []*ir.Expr
					for k := range whole.Rows * whole.Cols {
						entries = append(entries, ir.New(ir.Select, s.Pos, ir.NewRef(result), ir.NewInt(int64(k/whole.Cols)), ir.NewInt(int64(k%whole.Cols))))
					}
					out = append(append(out, b.block...), ir.NewReturn(s.Pos, entries...))
				case s.X != nil && s.X.Func == f:
					parts := newParts("result", whole, true)
					if out = append(out, ir.NewTake(s.Pos, parts, s.X.Retyped())); s.Kind == ir.Assign {
						out = append(out, ir.NewAssign(s.Pos, s.Var, literal(s.Pos, whole, refs(parts))))
					}
				default:
					out = append(out, s)
				}
			}
			return out
		})
	}
}

type scalariser struct {
	parts map[*ir.Var][]*ir.Var // of each variable that is taken apart, row by row
}

// choose finds the variables that are assigned only what comes apart, and whose
// readers all want entries. Ruling one out may rule out those that it meets.
func (s *scalariser) choose(f *ir.Func) {
	usages := usage.Of(f)
	for v := range usages {
		if isSmall(v.Type) && !v.Boxed && !slices.Contains(f.Params, v) {
			s.parts[v] = newParts(v.Name, v.Type, v.Temp)
		}
	}
	for before := -1; before != len(s.parts); {
		before = len(s.parts)
		fitting := make(map[*ir.Var]int)
		for stmt := range ir.Stmts(f.Body) {
			if value := s.wanted(stmt); value != nil {
				fitting[stmt.Var]++
				fitting[value.Var]++
			}
			for x := range stmt.X.All() {
				if s.partRead(x) != nil {
					fitting[x.Args[0].Var]++
				}
			}
		}
		for v := range s.parts {
			if fitting[v] != usages[v].Assignments+usages[v].Reads {
				delete(s.parts, v)
			}
		}
	}
}

// wanted returns the value whose entries stmt assigns or stores one by one, if any.
func (s *scalariser) wanted(stmt *ir.Stmt) *ir.Expr {
	switch x := stmt.X; {
	case stmt.Kind == ir.Assign && s.parts[stmt.Var] != nil && s.comesApart(x):
		return x
	case stmt.Kind == ir.Do && x.Op == ir.Store && s.comesApart(x.Args[1]):
		if to, ok := blockOf(x.Args[0], x.Args[2:]); ok && to.rows == x.Args[1].Type.Rows && to.cols == x.Args[1].Type.Cols {
			return x.Args[1]
		}
	}
	return nil
}

func (s *scalariser) comesApart(x *ir.Expr) bool {
	switch {
	case !isSmall(x.Type):
		return false
	case x.Op == ir.Select:
		_, ok := blockOf(x.Args[0], x.Args[1:])
		return ok && s.parts[x.Args[0].Var] == nil
	case x.Op == ir.Concat:
		return ir.AllScalar(x.Args)
	}
	return x.Op == ir.Matrix || x.Op == ir.Table || s.parts[x.Var] != nil
}

// partRead returns the part that x reads, if it is a fixed entry of a variable that is taken apart.
func (s *scalariser) partRead(x *ir.Expr) *ir.Var {
	if x.Op != ir.Select || len(x.Args) > 3 || s.parts[x.Args[0].Var] == nil {
		return nil
	}
	whole, axes := x.Args[0].Type, axesOf(x.Args[1:])
	for k, part := range s.parts[x.Args[0].Var] {
		if axes[0].corners.IsInt(int64(k/whole.Cols)) && axes[1].corners.IsInt(int64(k%whole.Cols)) {
			return part
		}
	}
	return nil
}

// stmt returns the statements that stand for stmt.
func (s *scalariser) stmt(stmt *ir.Stmt) []*ir.Stmt {
	stmt.X = stmt.X.Rewrite(func(x *ir.Expr) *ir.Expr {
		if part := s.partRead(x); part != nil {
			return ir.NewRef(part)
		}
		return x
	})
	value := s.wanted(stmt)
	if value == nil {
		return []*ir.Stmt{stmt}
	}
	// Every entry is computed before any is assigned, since it may read what they replace.
	b := &builder{pos: stmt.Pos}
	entries := s.entries(b, value)
	if stmt.Kind == ir.Assign {
		if value.Op != ir.Select && value.Op != ir.Ref {
			ofOneKind(b, entries)
		}
		for k, part := range s.parts[stmt.Var] {
			b.assign(part, entries[k])
		}
		return b.block
	}
	// The matrix gives them one kind, whichever comes first.
	store := stmt.X
	to, _ := blockOf(store.Args[0], store.Args[2:])
	for k, place := range to.places(b, store) {
		b.do(ir.New(ir.Store, store.Pos, append([]*ir.Expr{store.Args[0].Clone(), entries[k]}, place...)...))
	}
	return b.block
}

// entries computes the entries of x, which comes apart, into values that nothing changes.
func (s *scalariser) entries(b *builder, x *ir.Expr) (entries []*ir.Expr) {
	switch x.Op {
	case ir.Ref:
		entries = refs(s.parts[x.Var])
	case ir.Table:
		for _, n := range x.Numbers {
			entries = append(entries, ir.NewConst(n))
		}
	case ir.Select:
		from, _ := blockOf(x.Args[0], x.Args[1:])
		for _, place := range from.places(b, x) {
			entries = append(entries, ir.New(ir.Select, x.Pos, append([]*ir.Expr{x.Args[0].Clone()}, place...)...))
		}
	default:
		entries = slices.Clone(x.Args)
	}
	for k, entry := range entries {
		entries[k] = b.keep("entry", entry)
	}
	return entries
}

// ofOneKind makes the entries of a literal all floats if one is.
func ofOneKind(b *builder, entries []*ir.Expr) {
	widened := func(x, like *ir.Expr) *ir.Expr {
		switch {
		case like.Type.Kind == ir.Int || x.Type.Kind == ir.Float:
			return x
		case like.Type.Kind == ir.Float:
			return ir.New(ir.Builtin("toFloat"), b.pos, x)
		}
		return ir.New(ir.Widened, b.pos, x, like.Clone())
	}
	widest := entries[0].Clone()
	for _, entry := range entries[1:] {
		widest = widened(widest, entry)
	}
	widest = b.keep("widest", widest)
	for k, entry := range entries {
		entries[k] = widened(entry, widest)
	}
}

// A block is a selection of known size in a variable, all of whose corners are numbers.
type block struct {
	of         *ir.Expr
	corners    [2][]*ir.Expr
	size       [2]int // at each corner
	rows, cols int
}

func blockOf(m *ir.Expr, args []*ir.Expr) (b block, ok bool) {
	if m.Op != ir.Ref || !m.Var.IsMatrix() {
		return b, false
	}
	for dim, a := range axesOf(args) {
		n, list := a.size.Number.Int, a.corners
		listed := (list.Op == ir.Concat || list.Op == ir.Matrix) && list.Type.Cols == 1 && ir.AllScalar(list.Args)
		switch {
		case a.size.Op != ir.Const || n <= 0 || n > math.MaxInt16:
			return b, false
		case list.Op == ir.All && n == 1:
			b.corners[dim], b.size[dim] = []*ir.Expr{ir.NewInt(0)}, [2]int{m.Type.Rows, m.Type.Cols}[dim]
		case list.Type.IsScalar():
			b.corners[dim], b.size[dim] = []*ir.Expr{list}, int(n)
		case listed:
			b.corners[dim], b.size[dim] = list.Args, int(n)
		default:
			return b, false
		}
	}
	b.of, b.rows, b.cols = m, len(b.corners[0])*b.size[0], len(b.corners[1])*b.size[1]
	return b, true
}

// places returns the row and column of each entry of the block, after checks
// that fail as the selection would.
func (k block) places(b *builder, selection *ir.Expr) (places [][]*ir.Expr) {
	pos := selection.Pos
	var corners, indices [2][]*ir.Expr
	checked := false
	for dim, limit := range []int{k.of.Type.Rows, k.of.Type.Cols} {
		for _, corner := range k.corners[dim] {
			corner = b.keep([]string{"row", "column"}[dim], integer(corner, pos, "an index"))
			corners[dim], indices[dim] = append(corners[dim], corner), append(indices[dim], corner)
			for step := 1; step < k.size[dim]; step++ {
				indices[dim] = append(indices[dim], fold(ir.New(ir.DotPlus, pos, corner, ir.NewInt(int64(step)))))
			}
			// A single row or column fails as its first entry does.
			surelyFits := corner.Op == ir.Const && corner.Number.Int >= 0 && corner.Number.Int <= int64(limit-k.size[dim])
			checked = checked || k.size[dim] > 1 && !surelyFits
		}
	}
	for _, place := range pairs(corners) {
		if checked {
			b.do(ir.New(ir.Within, pos, k.of.Clone(), place[0], place[1], ir.NewInt(int64(k.size[0])), ir.NewInt(int64(k.size[1]))))
		}
	}
	return pairs(indices)
}

// pairs returns a copy of each row with a copy of each column.
func pairs(indices [2][]*ir.Expr) (all [][]*ir.Expr) {
	for _, i := range indices[0] {
		for _, j := range indices[1] {
			all = append(all, []*ir.Expr{i.Clone(), j.Clone()})
		}
	}
	return all
}
