package optimise

import (
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/lower/internal/usage"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// scatter takes small matrices of known shape apart, so that a record such as
// `[d, v]` or `H[j, :]` is a few numbers in registers and is never allocated.
func scatter(p *ir.Program) {
	for _, f := range p.Funcs {
		scatterResult(p, f)
	}
	for _, f := range p.Funcs {
		s := &scatterer{parts: make(map[*ir.Var][]*ir.Var)}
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

// scatterResult makes a function that returns a small matrix return its entries.
// Its calls must be statements, as they are if it writes to its arguments.
func scatterResult(p *ir.Program, f *ir.Func) {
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

type scatterer struct {
	parts map[*ir.Var][]*ir.Var // of each variable that is taken apart, row by row
}

// choose finds the variables that are assigned only what comes apart, and whose
// readers all want entries. Ruling one out may rule out those that it meets.
func (s *scatterer) choose(f *ir.Func) {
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
func (s *scatterer) wanted(stmt *ir.Stmt) *ir.Expr {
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

func (s *scatterer) comesApart(x *ir.Expr) bool {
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
func (s *scatterer) partRead(x *ir.Expr) *ir.Var {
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
func (s *scatterer) stmt(stmt *ir.Stmt) []*ir.Stmt {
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
func (s *scatterer) entries(b *builder, x *ir.Expr) (entries []*ir.Expr) {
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

// A block is a selection of consecutive rows and columns, of known size, in a variable.
type block struct {
	of         *ir.Expr
	corner     [2]*ir.Expr
	rows, cols int
}

func blockOf(m *ir.Expr, args []*ir.Expr) (b block, ok bool) {
	if m.Op != ir.Ref || !m.Var.IsMatrix() {
		return b, false
	}
	var size [2]int
	for dim, a := range axesOf(args) {
		switch n := a.size.Number.Int; {
		case a.size.Op != ir.Const || n <= 0:
			return b, false
		case a.corners.Op == ir.All && n == 1:
			b.corner[dim], size[dim] = ir.NewInt(0), [2]int{m.Type.Rows, m.Type.Cols}[dim]
		case a.corners.Type.IsScalar():
			b.corner[dim], size[dim] = a.corners, int(min(n, 1<<30))
		default:
			return b, false
		}
	}
	b.of, b.rows, b.cols = m, size[0], size[1]
	return b, true
}

// places returns the row and column of each entry of the block, after a check
// that fails as the selection would.
func (k block) places(b *builder, selection *ir.Expr) (places [][]*ir.Expr) {
	pos := selection.Pos
	i, j := b.keep("row", integer(k.corner[0], pos, "an index")), b.keep("column", integer(k.corner[1], pos, "an index"))
	// The first entry's own check will do for one row or column, if the block surely fits the other way.
	fits := func(corner *ir.Expr, n, limit int) bool {
		return n == 1 || corner.Op == ir.Const && corner.Number.Int >= 0 && corner.Number.Int <= int64(limit-n)
	}
	if !fits(i, k.rows, k.of.Type.Rows) || !fits(j, k.cols, k.of.Type.Cols) {
		b.do(ir.New(ir.Within, pos, k.of.Clone(), i, j, ir.NewInt(int64(k.rows)), ir.NewInt(int64(k.cols))))
	}
	after := func(corner *ir.Expr, steps int) *ir.Expr {
		if steps == 0 {
			return corner.Clone()
		}
		return fold(ir.New(ir.DotPlus, pos, corner.Clone(), ir.NewInt(int64(steps))))
	}
	for n := range k.rows * k.cols {
		places = append(places, []*ir.Expr{after(i, n/k.cols), after(j, n%k.cols)})
	}
	return places
}
