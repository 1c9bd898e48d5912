package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	tileUnroll = 4

	// prefetchBytes is how far ahead the panel of b is fetched from the
	// second-level cache.
	prefetchBytes = 512
)

// emitTile emits a sum of outer products: each step loads a row of the panel and
// meets it with one broadcast entry from each row of a.
func emitTile(f *function) {
	u := f.unit
	rowBytes := u.tileVectors * u.bytes()
	entry, row, sums := f.vector(), f.vectors(u.tileVectors), f.vectors(u.tileRows*u.tileVectors)
	sumsOf := func(i int) []reg.Physical { return sums[i*u.tileVectors:][:u.tileVectors] }
	c, a := f.rows("c", "cStride"), f.rows("a", "aStride")
	b, depth := f.base("b"), f.value("depth")

	f.Comment("Have c in cache by the time the sums are ready.")
	for i := range u.tileRows {
		for offset := 0; offset < rowBytes; offset += lineBytes {
			f.PREFETCHT0(c.at(i, offset))
		}
		f.PREFETCHT0(c.at(i, rowBytes-entryBytes)) // c need not be aligned
	}
	f.setZero(sums...)

	for _, steps := range []int{tileUnroll, 1} {
		f.Commentf("Take the columns of a, %d at a time.", steps)
		f.consume(depth, steps, func() {
			for p := range steps {
				for v := range row {
					offset := p*rowBytes + v*u.bytes()
					f.VMOVUPD(at(b, offset), row[v])
					if offset%lineBytes == 0 {
						f.PREFETCHT0(at(b, offset+prefetchBytes))
					}
				}
				for i := range u.tileRows {
					f.VBROADCASTSD(a.at(i, p*entryBytes), entry)
					for v, sum := range sumsOf(i) {
						f.step(sum, entry, row[v])
					}
				}
			}
			f.advance(b, steps*rowBytes)
			f.advance(a.upper, steps*entryBytes)
			f.advance(a.lower, steps*entryBytes)
		})
	}

	eachSum := func(do func(sum reg.Physical, home operand.Mem)) {
		for i := range u.tileRows {
			for v, sum := range sumsOf(i) {
				do(sum, c.at(i, v*u.bytes()))
			}
		}
	}
	f.Comment("Store the sums.")
	f.ifNonZero(f.value("add"), func() {
		eachSum(func(sum reg.Physical, home operand.Mem) { f.combine(sum, home) })
	})
	eachSum(func(sum reg.Physical, home operand.Mem) { f.VMOVUPD(sum, home) })
}

// rowSet addresses eight rows with four registers.
type rowSet struct {
	upper, lower    reg.Register // rows 0 and 4
	stride, stride3 reg.Register // in bytes
}

func (f *function) rows(data, stride string) rowSet {
	s := rowSet{f.base(data), f.GP64(), f.inBytes(f.value(stride)), f.GP64()}
	f.LEAQ(at(s.upper, 0).Idx(s.stride, 4), s.lower)
	f.LEAQ(at(s.stride, 0).Idx(s.stride, 2), s.stride3)
	return s
}

func (s rowSet) at(i, offset int) operand.Mem {
	m := at([]reg.Register{s.upper, s.lower}[i/4], offset)
	return []operand.Mem{m, m.Idx(s.stride, 1), m.Idx(s.stride, 2), m.Idx(s.stride3, 1)}[i%4]
}
