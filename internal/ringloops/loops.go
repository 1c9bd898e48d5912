package ringloops

import "github.com/blastoff-lang/bl2go/rtlib/rt"

// An Operator is ⊕ or ⊗.
type Operator[T int64 | float64] func(r *rt.Task, a, b T) T

// Of returns the loops around plus and times. within is rt.WithinInt or rt.WithinFloat.
//
// The body must stay one composite literal that names nothing but these three, T and package rt.
func Of[T int64 | float64](plus, times Operator[T], within func(p, end int, x, zero T) T) rt.Loops[T] {
	return rt.Loops[T]{
		Plus: func(r *rt.Task, dst, a, b []T) {
			for i := range dst {
				dst[i] = plus(r, a[i], b[i])
			}
		},
		Times: func(r *rt.Task, dst, a, b []T) {
			for i := range dst {
				dst[i] = times(r, a[i], b[i])
			}
		},
		Sum: func(r *rt.Task, s T, a []T) T {
			for _, x := range a {
				s = plus(r, s, x)
			}
			return s
		},
		Pull: func(r *rt.Task, y []T, a rt.Band[T], x []T, zero T) {
			for i := range y {
				s, p, end := zero, a.Ptr[i], a.Ptr[i+1]
				if !a.OnRight && end+4 <= len(a.Vals) { // the usual case goes four terms at a time
					for ; p+4 < end; p += 4 {
						j, v := a.Idx[p:p+4], a.Vals[p:p+4]
						s = plus(r, s, times(r, v[0], x[j[0]]))
						s = plus(r, s, times(r, v[1], x[j[1]]))
						s = plus(r, s, times(r, v[2], x[j[2]]))
						s = plus(r, s, times(r, v[3], x[j[3]]))
					}
					j, v := a.Idx[p:p+4], a.Vals[p:p+4] // padding with zeros costs less than a branch
					s = plus(r, s, times(r, v[0], within(p+0, end, x[j[0]], zero)))
					s = plus(r, s, times(r, v[1], within(p+1, end, x[j[1]], zero)))
					s = plus(r, s, times(r, v[2], within(p+2, end, x[j[2]], zero)))
					s = plus(r, s, times(r, v[3], within(p+3, end, x[j[3]], zero)))
					p = end
				}
				for ; p < end; p++ {
					u, v := a.Vals[p&a.Mask], x[a.Idx[p]]
					if a.OnRight {
						u, v = v, u
					}
					s = plus(r, s, times(r, u, v))
				}
				y[i] = s
			}
		},
		Push: func(r *rt.Task, sums []T, touched []uint32, a rt.Band[T], rows []uint32, x []T, zero T) (n int) {
			for k, i := range rows {
				for p, end := a.Ptr[i], a.Ptr[i+1]; p < end; p++ {
					j := a.Idx[p]
					s := sums[j]
					if touched != nil {
						touched[n] = j
						n += int(rt.Bit(s == zero))
					}
					u, v := a.Vals[p&a.Mask], x[k]
					if a.OnRight {
						u, v = v, u
					}
					s = plus(r, s, times(r, u, v))
					sums[j] = s
				}
			}
			return n
		},
	}
}
