package store

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// The builder must agree with a map, whatever the bands and whether it may discard.
func TestTripletsAgreeWithAMap(t *testing.T) {
	defer stress.Set("")
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 300 {
		stress.Set([]string{"poison", "tiny,poison"}[trial%2])
		size := func() int { return 1 + random.IntN([]int{1, 4, 60, 200_000}[random.IntN(4)]) }
		l := Layout{Rows: size(), Cols: size(), Back: Word(random.IntN(3))}
		in := Triplets{Repeats: []*algebra.Op{algebra.Min, algebra.Add}[random.IntN(2)], Spent: trial%3 == 0, Losses: new(Losses)}
		if in.Symmetric = trial%5 == 0; in.Symmetric {
			l.Cols = l.Rows
		}
		listed := map[[2]int][]Word{}
		for range random.IntN(4) {
			var b Batch
			weighted := trial%7 > 2 && random.IntN(4) > 0
			for range random.IntN([]int{10, 600, 20_000}[trial%50/24]) {
				i, j, w := random.IntN(l.Rows), random.IntN(l.Cols), Word(1)
				if b.Row, b.Col = append(b.Row, uint32(i)), append(b.Col, uint32(j)); weighted {
					w = Word(random.IntN(4))
					b.Values = append(b.Values, w)
				}
				if in.Symmetric {
					i, j = min(i, j), max(i, j)
				}
				listed[[2]int{i, j}] = append(listed[[2]int{i, j}], w)
			}
			in.Batches = append(in.Batches, b)
		}

		var repeats, differing, absent int64
		want := map[[2]int]Word{}
		for place, values := range listed {
			w := values[0]
			for _, next := range values[1:] {
				w, repeats = in.Repeats.For[algebra.Int].One(w, next), repeats+1
			}
			if slices.Min(values) != slices.Max(values) {
				differing += int64(len(values))
			}
			if w == l.Back {
				absent++
			} else if want[place] = w; in.Symmetric {
				want[[2]int{place[1], place[0]}] = w
			}
		}

		env := NewEnv(work.NewTeam())
		got := map[[2]int]Word{}
		for c := range env.Settle(env.FromTriplets(l, in)).Unlike(l.Back) {
			got[[2]int{c.Row, c.Col}] = c.Value
		}
		env.Close()
		if !maps.Equal(got, want) {
			t.Fatalf("trial %d, %s: got %d entries, and want %d or other values", trial, l.Shape(), len(got), len(want))
		}
		if s := in.Losses; s.Repeats.Count != repeats || s.Differing.Count != differing || s.Absent.Count != absent {
			t.Fatalf("trial %d: the losses are %+v, want %d, %d and %d", trial, *s, repeats, differing, absent)
		}
	}
}
