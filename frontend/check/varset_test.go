package check

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestVarSet(t *testing.T) {
	const size = 1000
	members := rapid.SliceOf(rapid.IntRange(0, size-1))
	extend := func(s *varSet, list []int) *varSet {
		for _, v := range list {
			s = s.with(v)
		}
		return s
	}
	rapid.Check(t, func(t *rapid.T) {
		common, left, right := members.Draw(t, "common"), members.Draw(t, "left"), members.Draw(t, "right")
		base := extend(nil, common)
		a, b := extend(base, left), extend(base, right)
		either, both := union(a, b), intersection(a, b)
		for v := range size {
			inBase := slices.Contains(common, v)
			inA, inB := inBase || slices.Contains(left, v), inBase || slices.Contains(right, v)
			if base.has(v) != inBase || either.has(v) != (inA || inB) || both.has(v) != (inA && inB) {
				t.Fatalf("wrong about %d", v)
			}
		}
		if union(base, a) != a || intersection(a, base) != base {
			t.Fatalf("merging a set with its extension made a new set")
		}
	})
}
