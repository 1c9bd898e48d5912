package interp

import (
	"github.com/blastoff-lang/bl2go/internal/ringloops"
	"github.com/blastoff-lang/bl2go/lower/ir"
	"github.com/blastoff-lang/bl2go/rtlib/rt"
)

var builtinRings = map[string]*rt.Ring{
	"arithmetic": rt.Arithmetic, "logical": rt.Logical, "maxmin": rt.Maxmin, "minmax": rt.Minmax,
	"maxplus": rt.Maxplus, "minplus": rt.Minplus, "gf2": rt.Gf2, "powerset": rt.Powerset,
}

func (fr *frame) ringOf(r *ir.Ring) *rt.Ring {
	switch {
	case r == ir.Caller:
		return fr.inherited
	case r.Dynamic():
		return fr.ring
	case r.Declared != nil:
		return fr.r.Declared(fr.semirings[r.Declared])
	}
	return builtinRings[r.Name]
}

func (m *machine) semiring(s *ir.Semiring) *rt.Semiring {
	return &rt.Semiring{
		At: m.positions[s.Pos], Name: s.Name, Zero: num(s.Zero), One: num(s.One),
		Ints:   ringloops.Of(operator(m, s.Plus[0], rt.Int, rt.Exact), operator(m, s.Times[0], rt.Int, rt.Exact), rt.WithinInt),
		Floats: ringloops.Of(operator(m, s.Plus[1], rt.Float, rt.Num.Float), operator(m, s.Times[1], rt.Float, rt.Num.Float), rt.WithinFloat),
		Total:  [2]bool{s.IsTotal(0), s.IsTotal(1)},

		Formulas: s.Formulas(),
	}
}

func operator[T int64 | float64](m *machine, f *ir.Func, in func(T) rt.Num, out func(rt.Num) T) ringloops.Operator[T] {
	return func(r *rt.Task, a, b T) T {
		return out(r.Number((&frame{machine: m, r: r, f: f}).enter(in(a), in(b))[0]))
	}
}
