package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// emitSets emits the loops that make and read sets of bits.
func emitSets(c *build.Context) {
	emitPack(c)
	emitCount(c)
	emitTakeLeast(c)
}

// emitTakeLeast is simd.TakeLeast for 64 rows, but for the clearing.
func emitTakeLeast(c *build.Context) {
	f := begin(c, units[0], ring{}, "vectorTakeLeast", "least []uint64, offers, others []uint32, set *uint64")
	least, offers, others, set := f.base("least"), f.base("offers"), f.base("others"), f.value("set")
	zero, lowHalf, wanted, toSign, offer, taken := f.vector(), f.vector(), f.vector(), f.vector(), f.vector(), f.vector()
	found, signs := f.GP64(), f.GP64()
	f.VPXOR(zero, zero, zero)
	f.fill(math.Float64frombits(math.MaxUint32), lowHalf)
	f.VPBROADCASTQ(at(set, 0), wanted)
	// Each lane moves another of the lowest four bits to its sign.
	f.MOVL(operand.U32(60<<24|61<<16|62<<8|63), signs.As32())
	f.VMOVD(signs.As32(), resize(toSign, reg.S128))
	f.VPMOVZXBQ(resize(toSign, reg.S128), toSign)
	f.XORL(found.As32(), found.As32())
	lanes, halves := f.unit.lanes(), resize(offer, reg.S128)
	for v := range 64 / lanes {
		f.VMOVDQU(at(offers, v*lanes*indexBytes), halves)
		f.VPMAXUD(at(others, v*lanes*indexBytes), halves, halves)
		f.VPMOVZXDQ(halves, offer)
		f.VPCMPEQQ(zero, offer, f.temp)
		f.VPSLLVQ(toSign, wanted, taken)
		f.VPSRLQ(operand.U8(lanes), wanted, wanted)
		f.VPANDN(taken, f.temp, taken)
		f.VPXOR(lowHalf, offer, offer)
		f.VMOVUPD(f.vectorAt(least, v), f.temp)
		f.VBLENDVPD(taken, offer, f.temp, f.temp)
		f.VMOVUPD(f.temp, f.vectorAt(least, v))
		f.VMOVMSKPD(taken, signs.As32())
		f.SHLQ(operand.U8(v*lanes), signs)
		f.ORQ(signs, found)
	}
	f.MOVQ(found, at(set, 0))
	f.end()
}

// emitPack makes each word of a set from 64 words that are 0 or 1.
func emitPack(c *build.Context) {
	f := begin(c, units[0], ring{}, "vectorPack", "set, flags []uint64")
	set, flags := f.base("set"), f.base("flags")
	f.consume(f.length("set"), 1, func() {
		packed, signs := f.GP64(), f.GP64()
		f.XORL(packed.As32(), packed.As32())
		for v := range 64 / f.unit.lanes() {
			f.VMOVUPD(f.vectorAt(flags, v), f.temp)
			f.VPSLLQ(operand.U8(63), f.temp, f.temp)
			f.VMOVMSKPD(f.temp, signs.As32())
			f.SHLQ(operand.U8(v*f.unit.lanes()), signs)
			f.ORQ(signs, packed)
		}
		f.MOVQ(packed, at(set, 0))
		f.advance(set, 8)
		f.advance(flags, 64*8)
	})
	f.end()
}

// emitCount counts set bits. Go would ask before each word whether the processor can.
func emitCount(c *build.Context) {
	const step = 4
	f := begin(c, units[0], ring{}, "countInFours", "set []uint64, total *int")
	set, total := f.base("set"), f.GP64()
	f.XORL(total.As32(), total.As32())
	f.consume(f.length("set"), step, func() {
		for k := range step {
			count := f.GP64()
			f.MOVQ(at(set, 8*k), count)
			f.POPCNTQ(count, count)
			f.ADDQ(count, total)
		}
		f.advance(set, 8*step)
	})
	f.MOVQ(total, at(f.value("total"), 0))
	f.RET()
}
