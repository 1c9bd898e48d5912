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

func (f *function) ring(r *ir.Ring) func(*frame) *rt.Ring {
	switch declared, builtin := f.semirings[r.Declared], builtinRings[r.Name]; {
	case r == ir.Caller:
		return func(fr *frame) *rt.Ring { return fr.inherited }
	case r.Dynamic():
		return func(fr *frame) *rt.Ring { return fr.ring }
	case declared != nil:
		return func(fr *frame) *rt.Ring { return fr.r.Declared(declared) }
	default:
		return func(*frame) *rt.Ring { return builtin }
	}
}

func (m *machine) semiring(s *ir.Semiring) *rt.Semiring {
	return &rt.Semiring{
		At: m.position(s.Pos), Name: s.Name, Zero: num(s.Zero), One: num(s.One),
		Ints:   ringloops.Of(operator(m, s.Plus[0], rt.Int, rt.Exact), operator(m, s.Times[0], rt.Int, rt.Exact), rt.WithinInt),
		Floats: ringloops.Of(operator(m, s.Plus[1], rt.Float, rt.Num.Float), operator(m, s.Times[1], rt.Float, rt.Num.Float), rt.WithinFloat),
		Total:  [2]bool{s.IsTotal(0), s.IsTotal(1)},

		Formulas: s.Formulas(),
	}
}

func operator[T int64 | float64](m *machine, f *ir.Func, in func(T) rt.Num, out func(rt.Num) T) ringloops.Operator[T] {
	callee := m.functions[f]
	return func(r *rt.Task, a, b T) T {
		fr := callee.newFrame(r)
		fr.vars[0], fr.vars[1] = fr.hold(f.Params[0], variable{number: in(a)}), fr.hold(f.Params[1], variable{number: in(b)})
		return out(r.Number(callee.enter(fr)[0].operand()))
	}
}
