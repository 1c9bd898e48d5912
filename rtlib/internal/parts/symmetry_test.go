package parts

import (
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

func TestEntrywiseWorkKeepsOnlyTrueSymmetry(t *testing.T) {
	const ranks, count = 2, 100_000
	onRanks(ranks, 0, func(env *store.Env) {
		g := FromTriplets(env, square, edges(count, env.Ranks.Rank, ranks, true))
		times := func(a, b *store.Matrix) *store.Matrix {
			return Eval(env, entrywise.InRing(env, "", algebra.Arithmetic, algebra.Arithmetic.Times, entrywise.Of(a), entrywise.Of(b)))
		}
		column := make([]word, n)
		for i := range column {
			column[i] = algebra.IntNum(int64(1 + i)).Word(algebra.Float)
		}
		scaled := times(g, store.NewColumn(algebra.Float, column))
		if !Of(times(g, g)).HasTranspose() {
			t.Error("the square of each entry of a symmetric matrix is not known to be symmetric")
		}
		if Of(scaled).HasTranspose() || Of(times(scaled, g)).HasTranspose() {
			t.Error("a matrix with scaled rows is taken to be symmetric")
		}
	})
}
