package solver

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// Det returns the determinant of a. For whole numbers it is the float nearest to
// the true one, unless that is beyond 64 bits and elimination has nearly all its digits.
func Det(env *store.Env, a *store.Matrix) float64 {
	const what = "the argument of det"
	mustBeSquare(a.Layout, what)
	factors := factorise(env, a, what)
	det, doubt := factors.Det(), math.Inf(1)
	if !factors.Singular() {
		doubt = 64 * roundoff * float64(a.Rows) * max(1, factors.Condition(env.Team, 0))
	}
	if math.Abs(det) > 0x1p64 && doubt < 1e-6 {
		return det
	}
	entries := wholeEntries(env, a)
	switch {
	case entries == nil:
		return det
	case math.Abs(det)*doubt < 0.25:
		return math.Round(det)
	}
	exact, _ := exactDet(env, entries, a.Rows).Float64()
	return exact
}

// wholeEntries returns a's entries row by row, or nil if any is not a whole number that is known exactly.
func wholeEntries(env *store.Env, a *store.Matrix) []int64 {
	words := env.AsDense(a).Vals
	if a.Kind == algebra.Int {
		return algebra.As[int64](words)
	}
	entries := algebra.As[int64](store.Make[word](env, a.Layout, len(words)))
	for k, x := range algebra.As[float64](words) {
		if entries[k] = int64(x); x != math.Trunc(x) || math.Abs(x) > 0x1p53 {
			return nil
		}
	}
	return entries
}

// exactDet joins the determinant's remainders by one prime after another, by the Chinese remainder
// theorem, until a prime confirms the number so far. A wrong one would pass once in 2^61 times.
func exactDet(env *store.Env, entries []int64, n int) *big.Int {
	det, product := new(big.Int), big.NewInt(1)
	scratch := store.Make[word](env, store.Layout{Rows: n, Cols: n}, n*n)
	for prime := big.NewInt(0x3a5c_94e1_7b26_d0f1); ; prime.Add(prime, big.NewInt(2)) {
		if !prime.ProbablyPrime(0) { // which is certain for 64 bits
			continue
		}
		step := new(big.Int).SetUint64(detModulo(env, scratch, entries, n, prime.Uint64()))
		step.Sub(step, det).Mul(step, new(big.Int).ModInverse(product, prime)).Mod(step, prime)
		if step.Sign() == 0 {
			return det
		}
		if step.Uint64() > prime.Uint64()/2 {
			step.Sub(step, prime)
		}
		det.Add(det, step.Mul(step, product))
		product.Mul(product, prime)
	}
}

// detModulo eliminates in a, modulo a prime below 2^63.
func detModulo(env *store.Env, a []uint64, entries []int64, n int, p uint64) uint64 {
	times := func(x, y uint64) uint64 { hi, lo := bits.Mul64(x, y); return bits.Rem64(hi, lo, p) }
	for k, x := range entries {
		a[k] = uint64((x%int64(p) + int64(p)) % int64(p))
	}
	rows, det := slices.Collect(slices.Chunk(a, max(n, 1))), uint64(1)
	for k := range rows {
		at := slices.IndexFunc(rows[k:], func(row []uint64) bool { return row[k] != 0 })
		if at < 0 {
			return 0
		} else if at > 0 {
			rows[k], rows[k+at], det = rows[k+at], rows[k], p-det
		}
		pivot, below := rows[k][k:], rows[k+1:]
		det = times(det, pivot[0])
		inverse := new(big.Int).ModInverse(new(big.Int).SetUint64(pivot[0]), new(big.Int).SetUint64(p)).Uint64()
		for pivot[len(pivot)-1] == 0 { // a band stays one
			pivot = pivot[:len(pivot)-1]
		}
		env.Ranges(len(below), 1+work.Grain/len(pivot), func(_, lo, hi int) {
			for _, row := range below[lo:hi] {
				if row[k] != 0 {
					addMultipleModulo(row[k:], pivot, p-times(row[k], inverse), p)
				}
			}
		})
	}
	return det
}

// addMultipleModulo uses Shoup's product, which needs one division for the whole row.
func addMultipleModulo(row, other []uint64, factor, p uint64) {
	share, _ := bits.Div64(factor, 0, p)
	for j, x := range other {
		quotient, _ := bits.Mul64(share, x)
		sum := factor*x - quotient*p + row[j] // below 3p
		sum = min(sum, sum-p)
		row[j] = min(sum, sum-p)
	}
}
