package solver

import (
	"errors"
	"math"
	"math/big"
	"math/bits"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/balanced"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/heap"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// Det returns the determinant of a. For whole numbers it is the float nearest to
// the true one, unless that is beyond 64 bits and elimination has nearly all its digits.
func Det(env *store.Env, a System) float64 {
	s := &Solver{what: "the argument of det", n: a.Layout().Rows}
	mustBeSquare(a.Layout(), s.what)
	var m *store.Matrix
	det, condition := 0.0, math.Inf(1)
	err := fault.Catch(func() { m = s.factorise(env, a, 0) })
	switch {
	case err == nil:
		det, condition = s.factors.det(), max(1, s.factors.condition)
		a.Report(s.factors.String)
	case !errors.As(err, new(singularError)):
		panic(err)
	case s.analysis != nil:
		m = a.Bordered()
	case !isDense(a) && a.Bordered() != nil: // every permutation meets a zero
		return 0
	}
	if m == nil {
		m = a.Formed()
	}
	doubt := 64 * roundoff * float64(s.n) * condition
	isSurelyHuge := math.Abs(det) > 0x1p64 && doubt < 1e-6
	if surelyOverflows := math.IsInf(det, 0) && condition*roundoff < mostDoubt; isSurelyHuge || surelyOverflows {
		return det
	}
	switch isWhole := isWhole(m); {
	case !isWhole && s.analysis != nil && condition*roundoff > 0.1:
		return 0
	case !isWhole:
		return det
	case math.Abs(det)*doubt < 0.25:
		return math.Round(det)
	}
	e := elimination{env: env, rows: env.AsRows(m, 0)}
	if e.order, e.place = balanced.DenseRows(nil, m.Rows).Idx, balanced.DenseRows(nil, m.Rows).Idx; s.analysis != nil {
		e.order, e.place = s.analysis.Permutations()
	}
	exact, _ := e.exactDet().Float64()
	return exact
}

// isWhole reports whether every entry is a whole number that is known exactly.
func isWhole(m *store.Matrix) bool {
	if m.Kind == algebra.Int {
		return true
	}
	for _, words := range [][]word{m.Vals, {m.Back, m.Iso}} {
		for _, x := range algebra.As[float64](words) {
			if x != math.Trunc(x) || math.Abs(x) > 0x1p53 {
				return false
			}
		}
	}
	return true
}

// An elimination is of whole numbers, modulo a prime.
type elimination struct {
	env          *store.Env
	rows         *store.Matrix
	order, place []uint32 // the rows in turn, and the turn of each column
}

// exactDet joins the determinant's remainders by one prime after another, by the Chinese remainder
// theorem, until a prime confirms the number so far. A wrong one would pass once in 2^61 times.
func (e elimination) exactDet() *big.Int {
	det, product := new(big.Int), big.NewInt(1)
	for prime := big.NewInt(0x3a5c_94e1_7b26_d0f1); ; prime.Add(prime, big.NewInt(2)) {
		if !prime.ProbablyPrime(0) { // which is certain for 64 bits
			continue
		}
		step := new(big.Int).SetUint64(e.detModulo(prime.Uint64()))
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

// A pivotRow is what is left of a row after its pivot.
type pivotRow struct {
	inverse uint64 // of the pivot; 0 while its column has none
	places  []uint32
	vals    []uint64
}

// detModulo brings one row after another to echelon form, modulo a prime below 2^62.
func (e elimination) detModulo(p uint64) uint64 {
	times := func(x, y uint64) uint64 { hi, lo := bits.Mul64(x, y); return bits.Rem64(hi, lo, p) }
	m, det := e.rows, uint64(1)
	pivots, turns, row, isOpen := make([]pivotRow, m.Rows), make([]uint32, m.Rows), make([]uint64, m.Rows), make([]bool, m.Rows)
	var open heap.Heap // the places where row may not be 0
	for _, i := range e.order {
		e.env.Poll()
		line := m.Line(int(i))
		for k, j := range line.Idx {
			x := int64(line.Value(k))
			if m.Kind == algebra.Float {
				x = int64(math.Float64frombits(line.Value(k)))
			}
			row[e.place[j]], isOpen[e.place[j]] = uint64(x%int64(p)+int64(p))%p, true
			open.Push(0, e.place[j])
		}
		var own *pivotRow
		for len(open) > 0 {
			_, at := open.Pop()
			x, pivot := row[at], &pivots[at]
			switch row[at], isOpen[at] = 0, false; {
			case x == 0:
			case own != nil:
				own.places, own.vals = append(own.places, at), append(own.vals, x)
			case pivot.inverse == 0:
				own, turns[i], det = pivot, at, times(det, x)
				own.inverse = new(big.Int).ModInverse(new(big.Int).SetUint64(x), new(big.Int).SetUint64(p)).Uint64()
			default:
				// Shoup's product needs one division for the whole row.
				factor := p - times(x, pivot.inverse)
				share, _ := bits.Div64(factor, 0, p)
				for k, at := range pivot.places {
					if !isOpen[at] {
						isOpen[at] = true
						open.Push(0, at)
					}
					quotient, _ := bits.Mul64(share, pivot.vals[k])
					sum := factor*pivot.vals[k] - quotient*p + row[at] // below 3p
					sum = min(sum, sum-p)
					row[at] = min(sum, sum-p)
				}
			}
		}
		if own == nil {
			return 0
		}
	}
	if balanced.IsOdd(turns) != balanced.IsOdd(e.place) {
		return p - det
	}
	return det
}
