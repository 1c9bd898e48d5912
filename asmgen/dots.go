package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// dotVectors independent sums are enough, with two loads for every step.
const dotVectors = 4

// emitDots emits a loop over the rows of a. Each is summed by vectors, which are
// then folded into one lane, and that lane takes the terms that are left over.
func emitDots(f *function) {
	entries, sums := f.vector(), f.vectors(dotVectors)
	c, rows, add := f.base("c"), f.length("c"), f.value("add")
	a, stride := f.base("a"), f.inBytes(f.value("stride"))

	f.consume(rows, 1, func() {
		pa, px, left := f.clone(a), f.base("x"), f.length("x")
		f.setZero(sums...)
		for _, n := range []int{dotVectors, 1} {
			f.consume(left, n*f.unit.lanes(), func() {
				for v, sum := range sums[:n] {
					f.VMOVUPD(f.vectorAt(px, v), entries)
					f.step(sum, entries, f.vectorAt(pa, v))
				}
				f.advance(pa, n*f.unit.bytes())
				f.advance(px, n*f.unit.bytes())
			})
		}

		f.Comment("From here on only the lowest lane counts.")
		total, entry, temp := f.fold(sums), resize(entries, reg.S128), resize(f.temp, reg.S128)
		f.consume(left, 1, func() {
			f.VMOVSD(at(px, 0), entry)
			f.VMOVSD(at(pa, 0), temp)
			f.step(total, entry, temp)
			f.advance(pa, entryBytes)
			f.advance(px, entryBytes)
		})
		f.ifNonZero(add, func() {
			f.VMOVSD(at(c, 0), temp)
			f.combine(total, temp)
		})
		f.VMOVSD(total, at(c, 0))
		f.advance(c, entryBytes)
		f.ADDQ(stride, a)
	})
}

// fold returns a register whose lowest lane is the ⊕ of every lane of sums.
func (f *function) fold(sums []reg.Physical) reg.Physical {
	for n := len(sums) / 2; n > 0; n /= 2 {
		for v := range n {
			f.combine(sums[v], sums[v+n])
		}
	}
	sum256, temp256 := resize(sums[0], reg.S256), resize(f.temp, reg.S256)
	sum128, temp128 := resize(sums[0], reg.S128), resize(f.temp, reg.S128)
	if f.unit.width == reg.S512 {
		f.VEXTRACTF64X4(operand.U8(1), sums[0], temp256)
		f.combine(sum256, temp256)
	}
	f.VEXTRACTF128(operand.U8(1), sum256, temp128)
	f.combine(sum128, temp128)
	f.VUNPCKHPD(sum128, sum128, temp128)
	f.combine(sum128, temp128)
	return sum128
}
