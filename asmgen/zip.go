package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The predicates of VCMPPD.
const (
	equal     = operand.U8(0)
	unordered = operand.U8(3)
	unequal   = operand.U8(4)
	less      = operand.U8(0x11)
	lessEq    = operand.U8(0x12)
)

// A zipper emits one entry-wise operator. Its blocks are in the first-level
// cache, where AVX2 is fast enough, so the wider unit has none of its own.
type zipper struct {
	*function
	a, b, c, spare, special, sign reg.Physical
}

// zips mirrors the constants of simd.Operator. Each sets c to a op b, with the language's rules for 0, inf and nan.
var zips = []struct {
	name    string
	special float64
	body    func(z zipper)
}{
	{"Add", 0, zipper.add},
	{"Sub", 0, func(z zipper) { z.VSUBPD(z.b, z.a, z.c) }},
	{"Mul", 0, absorbing(func(z zipper) { z.VMULPD(z.b, z.a, z.c) })},
	{"Div", 0, zipper.divide},
	{"Min", 0, zipper.min},
	{"Max", 0, zipper.max},
	{"AddToInf", math.Inf(1), absorbing(zipper.add)},
	{"AddToNegInf", math.Inf(-1), absorbing(zipper.add)},
	{"Less", 0, comparing(less)},
	{"LessEq", 0, comparing(lessEq)},
	{"Equal", 0, comparing(equal)},
	{"NotEqual", 0, comparing(unequal)},
	{"SameBits", 0, zipper.sameBits},
	{"OtherBits", math.Float64frombits(1), func(z zipper) {
		z.sameBits()
		z.VPXOR(z.special, z.c, z.c)
	}},
	{"Abs", 0, func(z zipper) { z.VANDNPD(z.a, z.sign, z.c) }},
}

func (z zipper) add() { z.VADDPD(z.b, z.a, z.c) }

// min takes both orders, since the instruction gives its second operand for a nan or two zeros.
func (z zipper) min() {
	z.VMINPD(z.b, z.a, z.c)
	z.VMINPD(z.a, z.b, z.temp)
	z.VORPD(z.temp, z.c, z.c)
}

func (z zipper) max() {
	z.VXORPD(z.sign, z.a, z.a)
	z.VXORPD(z.sign, z.b, z.b)
	z.min()
	z.VXORPD(z.sign, z.c, z.c)
}

func (z zipper) divide() {
	z.VADDPD(z.special, z.b, z.b) // takes the sign off a zero
	z.VDIVPD(z.b, z.a, z.c)
	z.VCMPPD(equal, z.special, z.a, z.temp)
	z.VANDNPD(z.c, z.temp, z.c)
}

// absorbing gives the special value in place of a nan, if either operand is that value.
func absorbing(op func(zipper)) func(zipper) {
	return func(z zipper) {
		op(z)
		z.VCMPPD(equal, z.special, z.a, z.temp)
		z.VCMPPD(equal, z.special, z.b, z.spare)
		z.VORPD(z.spare, z.temp, z.temp)
		z.VCMPPD(unordered, z.c, z.c, z.spare)
		z.VANDPD(z.spare, z.temp, z.temp)
		z.VBLENDVPD(z.temp, z.special, z.c, z.c)
	}
}

// comparing gives the integers 0 and 1.
func comparing(predicate operand.U8) func(zipper) {
	return func(z zipper) {
		z.VCMPPD(predicate, z.b, z.a, z.c)
		z.VPSRLQ(operand.U8(63), z.c, z.c)
	}
}

func (z zipper) sameBits() {
	z.VPCMPEQQ(z.b, z.a, z.c)
	z.VPSRLQ(operand.U8(63), z.c, z.c)
}

func emitChoose(c *build.Context) {
	f := begin(c, units[0], ring{}, "vectorChoose", "c, condition, a, b []uint64")
	mask, result := f.vector(), f.vector()
	pointers := []reg.Register{f.base("c"), f.base("condition"), f.base("a"), f.base("b")}
	f.consume(f.length("c"), f.unit.lanes(), func() {
		f.VMOVUPD(at(pointers[1], 0), mask)
		f.VPSLLQ(operand.U8(63), mask, mask)
		f.VMOVUPD(at(pointers[3], 0), result)
		f.VBLENDVPD(mask, at(pointers[2], 0), result, result)
		f.VMOVUPD(result, at(pointers[0], 0))
		for _, p := range pointers {
			f.advance(p, f.unit.bytes())
		}
	})
	f.end()
}

func emitZips(c *build.Context) {
	emitChoose(c)
	for _, zip := range zips {
		f := begin(c, units[0], ring{}, "zip"+zip.name, "c, a, b []float64")
		z := zipper{f, f.vector(), f.vector(), f.vector(), f.vector(), f.vector(), f.vector()}
		f.fill(zip.special, z.special)
		f.fill(math.Copysign(0, -1), z.sign)
		pc, pa, pb := f.base("c"), f.base("a"), f.base("b")
		f.consume(f.length("c"), f.unit.lanes(), func() {
			f.VMOVUPD(at(pa, 0), z.a)
			f.VMOVUPD(at(pb, 0), z.b)
			zip.body(z)
			f.VMOVUPD(z.c, at(pc, 0))
			for _, p := range []reg.Register{pc, pa, pb} {
				f.advance(p, f.unit.bytes())
			}
		})
		f.end()
	}
}

func zipTable() string {
	var b strings.Builder
	b.WriteString("\nvar vectorZips = [operatorCount]func(c, a, b []float64){\n")
	for _, zip := range zips {
		fmt.Fprintf(&b, "%s: zip%[1]s,\n", zip.name)
	}
	return b.String() + "}\n"
}
