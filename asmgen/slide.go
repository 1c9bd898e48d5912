package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// slideVectors independent sums keep two pipelines of four stages busy.
const slideVectors = 8

// emitSlide emits a loop over runs of c. A run's sums stay in registers while the
// whole window goes by.
func emitSlide(f *function) {
	weight, all := f.vector(), f.vectors(slideVectors)
	c, left, add := f.base("c"), f.length("c"), f.value("add")
	a, rowGap := f.base("a"), f.inBytes(f.value("stride"))
	w, wEnd, wRow := f.base("w"), f.inBytes(f.length("w")), f.inBytes(f.value("wCols"))
	f.ADDQ(w, wEnd)
	f.SUBQ(wRow, rowGap)

	f.inRuns(left, all, []reg.Register{a, c}, func(sums []reg.Physical, m mover) {
		f.setZero(sums...)
		f.ifNonZero(add, func() {
			for v, sum := range sums {
				m.load(f.vectorAt(c, v), sum)
			}
		})
		pa, pw := f.clone(a), f.clone(w)
		f.until(pw, wEnd, func() {
			rowEnd := f.GP64()
			f.LEAQ(at(pw, 0).Idx(wRow, 1), rowEnd)
			f.until(pw, rowEnd, func() {
				f.VBROADCASTSD(at(pw, 0), weight)
				for v, sum := range sums {
					f.step(sum, weight, m.source(f.vectorAt(pa, v)))
				}
				f.advance(pa, entryBytes)
				f.advance(pw, entryBytes)
			})
			f.ADDQ(rowGap, pa)
		})
		for v, sum := range sums {
			m.store(sum, f.vectorAt(c, v))
		}
	})
}

// inRuns covers left places with runs that halve in length, the last of them
// masked, and moves the pointers on after each.
func (f *function) inRuns(left reg.Register, all []reg.Physical, pointers []reg.Register, run func(sums []reg.Physical, m mover)) {
	for n := len(all); n > 0; n /= 2 {
		f.Commentf("Runs of %d places.", n*f.unit.lanes())
		f.consume(left, n*f.unit.lanes(), func() {
			run(all[:n], f.wholeMover())
			for _, p := range pointers {
				f.advance(p, n*f.unit.bytes())
			}
		})
	}
	f.Comment("Less than a vector is left.")
	f.ifNonZero(left, func() { run(all[:1], f.partMover(left)) })
}

// A mover reads and writes either whole vectors or only their first lanes.
type mover struct {
	load   func(operand.Mem, reg.Physical)
	store  func(reg.Physical, operand.Mem)
	source func(operand.Mem) operand.Op // an operand for step with that content
}

func (f *function) wholeMover() mover {
	return mover{
		load:   func(m operand.Mem, v reg.Physical) { f.VMOVUPD(m, v) },
		store:  func(v reg.Physical, m operand.Mem) { f.VMOVUPD(v, m) },
		source: func(m operand.Mem) operand.Op { return m },
	}
}

// partMover touches no memory beyond the first count lanes.
func (f *function) partMover(count reg.Register) mover {
	var part mover
	if f.unit.width == reg.S512 {
		f.KMOVW(f.lowBits(count, 1).As32(), reg.K1)
		part.load = func(m operand.Mem, v reg.Physical) { f.VMOVUPD_Z(m, reg.K1, v) }
		part.store = func(v reg.Physical, m operand.Mem) { f.VMOVUPD(v, reg.K1, m) }
	} else {
		// AVX2 takes its mask in a vector: widen a byte of ones for each lane.
		mask := f.vector()
		f.VMOVQ(f.lowBits(count, 8), resize(mask, reg.S128))
		f.VPMOVSXBQ(resize(mask, reg.S128), mask)
		part.load = func(m operand.Mem, v reg.Physical) { f.VMASKMOVPD(m, mask, v) }
		part.store = func(v reg.Physical, m operand.Mem) { f.VMASKMOVPD(v, mask, m) }
	}
	part.source = func(m operand.Mem) operand.Op {
		part.load(m, f.temp)
		return f.temp
	}
	return part
}

// lowBits returns a register whose lowest count×each bits are set.
func (f *function) lowBits(count reg.Register, each uint8) reg.GPVirtual {
	position, bits := f.GP64(), f.GP64()
	f.IMUL3Q(operand.U8(each), count, position)
	f.XORL(bits.As32(), bits.As32())
	f.BTSQ(position, bits)
	f.DECQ(bits)
	return bits
}
