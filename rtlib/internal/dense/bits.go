package dense

import (
	"math/bits"
	"unsafe"

	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

const (
	// bitChunkRows rows of a share one set of tables.
	bitChunkRows = 2048

	// A b of at most bitDotCols columns is transposed rather than tabulated.
	bitDotCols = 8

	// lookupsPerBit is how many table look-ups cost as much as adding the same
	// words of b for one set bit of a, which goes through memory.
	lookupsPerBit = 2
)

// BitProduct overwrites c, which is m×n, with the m×k matrix a times the k×n
// matrix b, where ⊗ is and, and ⊕ is xor if that is set and otherwise or. Entry
// j of a row is bit j%64 of its word j/64, and zeros pad each row to whole words.
func BitProduct(t *work.Team, xor bool, c, a, b []uint64, m, k, n int) {
	p := bitProduct{t, bitsOf(c, m, n), bitsOf(a, m, k), bitsOf(b, k, n)}
	if xor {
		multiplyBits[xorAnd](p)
	} else {
		multiplyBits[orAnd](p)
	}
}

type bitProduct struct {
	team    *work.Team
	c, a, b bitMatrix
}

type bitMatrix struct {
	data              []uint64
	rows, cols, words int
}

func bitsOf(data []uint64, rows, cols int) bitMatrix {
	words := ceilDiv(cols, 64)
	return bitMatrix{data[:rows*words], rows, cols, words}
}

func (m bitMatrix) row(i int) []uint64 { return m.data[i*m.words:][:m.words] }

// The two rings on bits are told apart by size, like a ringTag.
type (
	orAnd  [0]byte
	xorAnd [1]byte

	bitTag interface{ orAnd | xorAnd }
)

func isXor[R bitTag]() bool {
	var r R
	return unsafe.Sizeof(r) == unsafe.Sizeof(xorAnd{})
}

// merge returns x ⊕ y.
func merge[R bitTag](x, y uint64) uint64 {
	var r R
	if unsafe.Sizeof(r) == unsafe.Sizeof(xorAnd{}) {
		return x ^ y
	}
	return x | y
}

func multiplyBits[R bitTag](p bitProduct) {
	if p.b.cols <= bitDotCols {
		bitsByDots[R](p)
		return
	}
	var ones int64
	for _, w := range p.a.data {
		ones += int64(bits.OnesCount64(w))
	}
	m := p.a.rows
	lookups := int64(m+256*ceilDiv(m, bitChunkRows)) * int64(8*p.a.words) // filling tables included
	if ones*lookupsPerBit <= lookups {
		bitsByRows[R](p, int(ones/int64(m)))
		return
	}
	grid(p.team, m, p.c.words, evenly(m, bitChunkRows, 1), bandWords, func(i, j, h, w int) {
		bitsByTables[R](p, i, j, h, w)
	})
}

// bitsByDots packs each column of b into words and meets it with each row of a.
func bitsByDots[R bitTag](p bitProduct) {
	columns := bitsOf(make([]uint64, p.b.cols*p.a.words), p.b.cols, p.b.rows)
	for i, w := range p.b.data {
		for j := range columns.rows {
			columns.row(j)[i/64] |= (w >> j & 1) << (i % 64)
		}
	}
	p.team.Ranges(p.a.rows, chunkTerms/len(columns.data), func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			row, out := p.a.row(i), uint64(0)
			for j := range columns.rows {
				var sum uint64
				for q, w := range columns.row(j) {
					sum = merge[R](sum, w&row[q])
				}
				if isXor[R]() {
					sum = uint64(bits.OnesCount64(sum) & 1)
				}
				out |= min(sum, 1) << j
			}
			p.c.data[i] = out
		}
	})
}

// bitsByRows adds up a row of b for each set bit of a, which has about
// onesPerRow of them in a row.
func bitsByRows[R bitTag](p bitProduct, onesPerRow int) {
	p.team.Ranges(p.a.rows, chunkTerms/((onesPerRow+1)*p.c.words+p.a.words), func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			out := p.c.row(i)
			clear(out)
			for q, w := range p.a.row(i) {
				for ; w != 0; w &= w - 1 {
					for j, x := range p.b.row(64*q + bits.TrailingZeros64(w))[:len(out)] {
						out[j] = merge[R](out[j], x)
					}
				}
			}
		}
	})
}
