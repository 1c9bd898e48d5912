package reduce

import (
	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Cumsum returns the running sums of a vector, in its shape and in ordinary arithmetic.
func Cumsum(env *store.Env, v *store.Matrix) *store.Matrix {
	if !v.IsVector() && v.Size() > 0 {
		fault.Raise("cumsum needs a row or a column, not %s", v.Shape())
	}
	if env.Settle(v).Form != store.Dense && algebra.Same(v.Kind, v.Back, 0) {
		if sums := steps(v.AsList()).sparse(); sums != nil {
			return sums
		}
	}
	out := env.Alloc(v.Layout)
	v.Read(out.Vals, 0)
	accumulate(v.Kind, out.Vals)
	return out
}

// accumulate replaces each entry by the sum of it and those before.
func accumulate(k algebra.Kind, vals []word) {
	add := algebra.Add.For[k].One
	for p := 1; p < len(vals); p++ {
		vals[p] = add(vals[p-1], vals[p])
	}
}

// A staircase is a vector that is levels[k] from index edges[k] up to edges[k+1].
type staircase struct {
	store.Layout
	levels []word
	edges  []uint32
}

// steps returns the running sums of a List over 0.
func steps(v *store.Matrix) staircase {
	s := staircase{v.Layout, append([]word{0}, v.StoredValues()...), append(append([]uint32{0}, v.Idx...), uint32(v.Size()))}
	accumulate(v.Kind, s.levels)
	return s
}

func (s staircase) width(k int) int { return int(s.edges[k+1] - s.edges[k]) }

// sparse returns s as a List over its widest level, or nil if too much would be listed.
func (s staircase) sparse() *store.Matrix {
	// Boyer and Moore's vote finds the level of most entries, if there is one.
	lead := 0
	for k, level := range s.levels {
		if level == s.Back {
			lead += s.width(k)
		} else if lead -= s.width(k); lead < 0 {
			s.Back, lead = level, -lead
		}
	}
	listed := 0
	for k, level := range s.levels {
		if level != s.Back {
			listed += s.width(k)
		}
	}
	if !store.SuitsList(listed, int(s.Size())) {
		return nil
	}
	idx, vals := store.Make[uint32](nil, s.Layout, listed)[:0], store.Make[word](nil, s.Layout, listed)[:0]
	for k, level := range s.levels {
		for i := s.edges[k]; level != s.Back && i < s.edges[k+1]; i++ {
			idx, vals = append(idx, i), append(vals, level)
		}
	}
	return store.NewList(s.Layout, idx, vals, 0, false)
}
