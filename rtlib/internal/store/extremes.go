package store

import "github.com/blastoff-lang/bl2go/rtlib/internal/algebra"

// extremes are the bounds of a version's exceptions, and how many reach each. A write can
// keep those up to date. A bound that none reaches any more is no longer exact.
type extremes struct {
	Bounds
	atLeast, atGreatest int
}

// extremes returns those of a Compressed or Uniform matrix.
func (m *Matrix) extremes() extremes {
	if m.Vals == nil {
		return extremes{m.StoredBounds(), m.Stored(), m.Stored()}
	}
	if m.memo.extremes.Load() == nil {
		x := extremes{Bounds: m.StoredBounds()}
		least, greatest := x.Least.Word(m.Kind), x.Greatest.Word(m.Kind)
		for _, w := range m.Vals {
			x.atLeast, x.atGreatest = x.atLeast+int(algebra.Bit(w == least)), x.atGreatest+int(algebra.Bit(w == greatest))
		}
		m.memo.extremes.Store(&x)
	}
	return *m.memo.extremes.Load()
}

// note follows a write of w in place of old. It may count too few at a bound, as for -0, but never too many.
func (x *extremes) note(l Layout, old, w Word) {
	if n := l.Kind.Num(old); !algebra.Same(l.Kind, old, l.Back) {
		x.atLeast, x.atGreatest = x.atLeast-int(algebra.Bit(n.Equal(x.Least))), x.atGreatest-int(algebra.Bit(n.Equal(x.Greatest)))
	}
	n := l.Kind.Num(w)
	if algebra.Same(l.Kind, w, l.Back) {
		return
	}
	if n.Less(x.Least) || !n.Equal(n) {
		x.Least, x.atLeast = n, 0
	}
	if x.Greatest.Less(n) || !n.Equal(n) {
		x.Greatest, x.atGreatest = n, 0
	}
	x.atLeast, x.atGreatest = x.atLeast+int(algebra.Bit(n.Equal(x.Least))), x.atGreatest+int(algebra.Bit(n.Equal(x.Greatest)))
}

// KnownBound returns the Min or the Max of all the entries of a Draft, if that takes no Tidy.
func (m *Matrix) KnownBound(op *algebra.Op) (bound algebra.Num, ok bool) {
	v := m.unchangedVersion()
	if v == nil {
		return bound, false
	}
	x := v.extremes
	bound, reached := x.Least, x.atLeast
	if op == algebra.Max {
		bound, reached = x.Greatest, x.atGreatest
	}
	if int64(m.Stored()) == m.Size() {
		return bound, reached > 0 && bound.Equal(bound)
	}
	back := m.Kind.Num(m.Back)
	if m.Stored() == 0 {
		return back, true
	}
	both := op.Apply(bound, back)
	return m.Kind.Num(both.Word(m.Kind)), both.Equal(back) || reached > 0 && both.Equal(both)
}
