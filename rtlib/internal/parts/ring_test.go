package parts

import (
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/entrywise"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/stress"
)

// The right factor is all exceptions, so its background is none of its entries.
// The rows that a lap leaves out must not bring that background into the product.
func TestALapInventsNoEntries(t *testing.T) {
	stress.Set("parts")
	defer stress.Set("")
	const side = 8
	ones := func(env *store.Env, where func(i, j uint32) bool) *store.Matrix {
		var b store.Batch
		for k := range uint32(side * side) {
			if i, j := k/side, k%side; env.Ranks.Rank == 0 && where(i, j) {
				b.Row, b.Col, b.Values = append(b.Row, i), append(b.Col, j), append(b.Values, 1)
			}
		}
		return FromTriplets(env, store.Layout{Rows: side, Cols: side}, store.Triplets{Batches: []store.Batch{b}, Repeats: algebra.Add, Losses: new(store.Losses)})
	}
	onRanks(2, 0, func(env *store.Env) {
		a := ones(env, func(i, j uint32) bool { return j == 0 })
		zeros := Eval(env, entrywise.Not(entrywise.Of(ones(env, func(_, _ uint32) bool { return true }))))
		if Of(zeros) == nil || zeros.Back != 1 {
			t.Error("the right factor is not Parted over 1")
		}
		if got := cells(Multiply(env, algebra.MinMax, a, zeros).Eval()); len(got) > 0 {
			t.Errorf("the product has %v, want only zeros", got)
		}
	})
}
