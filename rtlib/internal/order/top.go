package order

import (
	"cmp"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// TopK returns x with only the k greatest non-zeros of each row.
func TopK(env *store.Env, x *entrywise.Expr, k int64) *store.Matrix {
	l := entrywise.Layout(x)
	l.Back = 0
	switch {
	case k < 0:
		fault.Raise("topK cannot keep %d entries of a row", k)
	case k == 0 || l.Size() == 0:
		return store.NewUniform(l)
	case k >= int64(l.Cols):
		return entrywise.Eval(env, x)
	}
	rows := entrywise.ByRows(env, x)
	b := newBackdrop(env, rows, Greatest)
	offered := b.dropZeros()
	if rows.Alike() && offered == 0 {
		return store.NewUniform(l)
	}
	store.Reserve(env, l, 4*float64(l.Rows)*float64(min(int(k), offered)))
	return env.Build(l, rows.Cuts(), func(worker, lo, hi int, run *store.Run) {
		list := shortlist{places: int(k)}
		rows.Each(worker, lo, hi, func(_ int, cols []uint32, vals []word) {
			for p, w := range vals {
				if !algebra.Same(l.Kind, w, 0) {
					list.offer(b.candidate(cols[p], w))
				}
			}
			// Of the backdrop, only the best k that the row does not hide can win.
			for rank, left := 0, k; rank < offered && left > 0; rank++ {
				c := b.ranked(rank)
				if _, listed := slices.BinarySearch(cols, c.col); !listed {
					list.offer(c)
					left--
				}
			}
			list.moveTo(run)
		})
	})
}

// dropZeros takes the zeros out of the ranking, and returns how many entries are left.
func (b *backdrop) dropZeros() int {
	isZero := func(w word) bool { return algebra.Same(b.kind, w, 0) }
	switch {
	case b.values != nil:
		b.ranking = slices.DeleteFunc(b.ranking, func(j uint32) bool { return isZero(b.values[j]) })
		return len(b.ranking)
	case isZero(b.value):
		return 0
	}
	return b.cols
}

// A shortlist keeps the best candidates for some places. It is cut down whenever
// it holds twice too many, and the worst survivor then turns most others away.
type shortlist struct {
	places int
	kept   []candidate
	full   bool // kept[places-1] is the one to beat
}

func (s *shortlist) offer(c candidate) {
	if s.full && s.kept[s.places-1].compare(c) < 0 {
		return
	}
	if s.kept = append(s.kept, c); len(s.kept)-s.places == s.places {
		s.cut()
	}
}

func (s *shortlist) cut() {
	slices.SortFunc(s.kept, candidate.compare)
	s.kept, s.full = s.kept[:s.places], true
}

// moveTo ends a row of run with the winners, and leaves s empty.
func (s *shortlist) moveTo(run *store.Run) {
	if len(s.kept) > s.places {
		s.cut()
	}
	slices.SortFunc(s.kept, func(c, d candidate) int { return cmp.Compare(c.col, d.col) })
	for _, c := range s.kept {
		run.Add(c.col, c.value)
	}
	run.EndRow()
	s.kept, s.full = s.kept[:0], false
}
