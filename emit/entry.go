package emit

import (
	"github.com/dave/jennifer/jen"

	"github.com/blastoff-lang/bl2go/lower/ir"
)

func (g *function) entry(x *ir.Expr, r repr) value {
	if l, index := g.viewed(x); index != nil {
		own := reprOfKind(x.Type.Kind)
		return g.convert(value{code: g.name(g.views[l]).Dot(suffixes[own]+"In"+l.direction).Call(g.at(x.Pos), g.index(x, index)), repr: own}, r)
	}
	if r == asInt && len(x.Args) == 2 && g.flags[x.Args[0].Var] {
		return value{code: task("FlagAt").Call(g.place(x, g.expr(x.Args[0]), x.Args[1:])[:3]...), repr: r}
	}
	method, place := suffixes[r]+"At", g.place(x, g.expr(x.Args[0]), x.Args[1:])
	if cols := knownWidth(x.Args[0], r); cols != nil {
		method, place = suffixes[r]+"In", append(place, cols)
	}
	return value{code: task(method).Call(place...), repr: r}
}

// knownWidth returns the number of columns of m, if that is known and speeds up an access as r.
func knownWidth(m *ir.Expr, r repr) jen.Code {
	if m.Type.Cols <= 0 || r == asNum {
		return nil
	}
	return jen.Lit(m.Type.Cols)
}

func (g *function) setEntry(x *ir.Expr) value {
	r, place := reprOfKind(x.Args[1].Type.Kind), g.place(x, g.expr(x.Args[0]), x.Args[2:])
	if len(x.Args) == 3 && g.flags[x.Args[0].Var] && x.Args[1].IsInt(1) {
		return value{code: task("SetFlag").Call(place[:3]...), repr: asNothing}
	}
	method := "Set" + suffixes[r]
	if cols := knownWidth(x.Args[0], r); cols != nil {
		method, place = method+"In", append(place, cols)
	}
	return value{code: task(method).Call(append(place, g.as(x.Args[1], r).code)...), repr: asNothing}
}

// flagColumns returns the variables that f starts as Zero and only ever writes
// 0 or 1 into. The runtime has a form for those, so that is the access to inline.
func flagColumns(f *ir.Func) map[*ir.Var]bool {
	flags := make(map[*ir.Var]bool)
	note := func(v *ir.Var, fits bool) {
		if soFar, seen := flags[v]; soFar || !seen {
			flags[v] = fits
		}
	}
	for _, p := range f.Params {
		note(p, false)
	}
	for s := range ir.Stmts(f.Body) {
		for _, v := range s.Defines() {
			note(v, s.X.Op == ir.Zero && s.X.Type.Cols == 1)
		}
		for _, v := range s.X.Changed() {
			note(v, s.X.Op.Stores && !s.X.Op.InRing && s.X.Op != ir.StoreMinus && (s.X.Args[1].IsInt(0) || s.X.Args[1].IsInt(1)))
		}
	}
	return flags
}

// place returns the position, matrix, row and column of an entry.
func (g *function) place(x *ir.Expr, matrix value, indices []*ir.Expr) []jen.Code {
	args := []jen.Code{g.at(x.Pos), matrix.code, nil, jen.Lit(0)}
	for k, index := range indices {
		args[2+k] = g.index(x, index)
	}
	return args
}

// index returns one of the indices of x as an int64.
func (g *function) index(x, index *ir.Expr) jen.Code {
	if index.Type.Kind == ir.Int {
		return g.as(index, asInt).code
	}
	return g.rt("Whole").Call(g.at(x.Pos), g.as(index, asNum).code)
}
