package main

import (
	"github.com/mmcloughlin/avo/reg"
)

// emitGather is emitSlide for rows of b that a list names.
func emitGather(f *function) {
	weight, all := f.vector(), f.vectors(slideVectors)
	c, left := f.base("c"), f.length("c")
	b, stride, wStep := f.base("b"), f.inBytes(f.length("c")), f.inBytes(f.value("wStep"))

	f.inRuns(left, all, []reg.Register{b, c}, func(sums []reg.Physical, m mover) {
		f.setZero(sums...)
		index, pw, terms := f.base("rows"), f.base("w"), f.length("rows")
		f.consume(terms, 1, func() {
			row := f.GP64()
			f.MOVL(at(index, 0), row.As32())
			f.IMULQ(stride, row)
			f.ADDQ(b, row)
			f.VBROADCASTSD(at(pw, 0), weight)
			for v, sum := range sums {
				f.step(sum, weight, m.source(f.vectorAt(row, v)))
			}
			f.advance(index, indexBytes)
			f.ADDQ(wStep, pw)
		})
		for v, sum := range sums {
			m.store(sum, f.vectorAt(c, v))
		}
	})
}
