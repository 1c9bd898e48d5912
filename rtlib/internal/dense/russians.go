package dense

import "sync"

// The method of the Four Russians tabulates all 256 sums of eight rows of b, so
// that a byte of a costs one look-up. It goes through b a band of columns at a
// time, to keep the tables in cache and a row's sum in registers.

// A band is bandWords words of a row. As an array it would stay in memory.
type band struct{ w0, w1, w2, w3 uint64 }

const bandWords = 4

// bandOf pads words with zeros.
func bandOf(words []uint64) band {
	var w [bandWords]uint64
	copy(w[:], words)
	return band{w[0], w[1], w[2], w[3]}
}

func mergeBands[R bitTag](x, y band) band {
	if isXor[R]() {
		return band{x.w0 ^ y.w0, x.w1 ^ y.w1, x.w2 ^ y.w2, x.w3 ^ y.w3}
	}
	return band{x.w0 | y.w0, x.w1 | y.w1, x.w2 | y.w2, x.w3 | y.w3}
}

type bitScratch struct {
	tables [8][256]band // one for each byte of a word of a; entry 0 stays empty
	sums   [bitChunkRows]band
}

var bitScratches = sync.Pool{New: func() any { return new(bitScratch) }}

// bitsByTables computes words j to j+w of rows i to i+h of c.
func bitsByTables[R bitTag](p bitProduct, i, j, h, w int) {
	s := bitScratches.Get().(*bitScratch)
	defer bitScratches.Put(s)
	sums := s.sums[:h]
	clear(sums)
	full := fullBand(p.c.cols - 64*j)
	for q, open := 0, true; q < p.a.words && open; q++ {
		p.team.Poll()
		for r := 64 * q; r < min(64*q+64, p.b.rows); r++ {
			extendTable[R](&s.tables[r/8%8], 1<<(r%8), bandOf(p.b.row(r)[j:j+w]))
		}
		open = false
		for r, sum := range sums {
			if !isXor[R]() && sum == full {
				continue // or can add nothing more
			}
			open = true
			for t, x := 0, p.a.data[(i+r)*p.a.words+q]; x != 0; t, x = t+1, x>>8 {
				sum = mergeBands[R](sum, s.tables[t&7][uint8(x)])
			}
			sums[r] = sum
		}
	}
	for r, sum := range sums {
		copy(p.c.row(i + r)[j:j+w], []uint64{sum.w0, sum.w1, sum.w2, sum.w3})
	}
}

// extendTable doubles the first n entries of table by adding row to each.
func extendTable[R bitTag](table *[256]band, n int, row band) {
	upper := table[n:][:n]
	for x, sum := range table[:n] {
		upper[x] = mergeBands[R](sum, row)
	}
}

// fullBand returns a band with the first n bits set, or all if it has fewer.
func fullBand(n int) band {
	ones := func(n int) uint64 { return 1<<max(n, 0) - 1 }
	return band{ones(n), ones(n - 64), ones(n - 128), ones(n - 192)}
}
