package interp

import (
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
		Ints:   loops(operator(m, s.Plus[0], rt.Int, rt.Exact), operator(m, s.Times[0], rt.Int, rt.Exact)),
		Floats: loops(operator(m, s.Plus[1], rt.Float, rt.Num.Float), operator(m, s.Times[1], rt.Float, rt.Num.Float)),
	}
}

type binary[T int64 | float64] func(r *rt.Task, a, b T) T

func operator[T int64 | float64](m *machine, f *ir.Func, in func(T) rt.Num, out func(rt.Num) T) binary[T] {
	return func(r *rt.Task, a, b T) T {
		return out(r.Number((&frame{machine: m, r: r, f: f}).enter(in(a), in(b))[0]))
	}
}

// loops returns what the emitter writes for a declared semiring.
func loops[T int64 | float64](plus, times binary[T]) rt.Loops[T] {
	zip := func(op binary[T]) func(r *rt.Task, dst, a, b []T) {
		return func(r *rt.Task, dst, a, b []T) {
			for i := range dst {
				dst[i] = op(r, a[i], b[i])
			}
		}
	}
	addTerm := func(r *rt.Task, s T, a rt.Band[T], p int, x T) T {
		if a.OnRight {
			return plus(r, s, times(r, x, a.Vals[p&a.Mask]))
		}
		return plus(r, s, times(r, a.Vals[p&a.Mask], x))
	}
	return rt.Loops[T]{
		Plus: zip(plus), Times: zip(times),
		Sum: func(r *rt.Task, s T, a []T) T {
			for _, x := range a {
				s = plus(r, s, x)
			}
			return s
		},
		Pull: func(r *rt.Task, y []T, a rt.Band[T], x []T, zero T) {
			for i := range y {
				y[i] = zero
				for p := a.Ptr[i]; p < a.Ptr[i+1]; p++ {
					y[i] = addTerm(r, y[i], a, p, x[a.Idx[p]])
				}
			}
		},
		Push: func(r *rt.Task, sums []T, touched []uint32, a rt.Band[T], rows []uint32, x []T, zero T) (n int) {
			for k, i := range rows {
				for p := a.Ptr[i]; p < a.Ptr[i+1]; p++ {
					j := a.Idx[p]
					if touched != nil && sums[j] == zero {
						touched[n] = j
						n++
					}
					sums[j] = addTerm(r, sums[j], a, p, x[k])
				}
			}
			return n
		},
	}
}
