package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An instruction takes its operands in Go's order, with the destination last.
type instruction func(*build.Context, ...operand.Op)

// A ring mirrors a dense.Ring.
type ring struct {
	name        string
	zero        float64
	plus, times instruction
	fused       instruction // both at once, if there is such an instruction
}

var (
	vadd = (*build.Context).VADDPD
	vmin = (*build.Context).VMINPD
	vmax = (*build.Context).VMAXPD
)

var rings = []ring{
	{name: "PlusTimes", zero: 0, plus: vadd, fused: (*build.Context).VFMADD231PD},
	{name: "MinPlus", zero: math.Inf(1), plus: vmin, times: vadd},
	{name: "MaxPlus", zero: math.Inf(-1), plus: vmax, times: vadd},
	{name: "MaxMin", zero: math.Inf(-1), plus: vmax, times: vmin},
	{name: "MinMax", zero: math.Inf(1), plus: vmin, times: vmax},
}

// setZero fills sums with the identity of ⊕.
func (f *function) setZero(sums ...reg.Physical) { f.fill(f.ring.zero, sums...) }

func (f *function) fill(value float64, sums ...reg.Physical) {
	bits, low := f.GP64(), resize(f.temp, reg.S128)
	f.MOVQ(operand.U64(math.Float64bits(value)), bits)
	f.VMOVQ(bits, low)
	for _, sum := range sums {
		f.VBROADCASTSD(low, sum)
	}
}

// combine emits sum = sum ⊕ x.
func (f *function) combine(sum reg.Physical, x operand.Op) {
	f.ring.plus(f.Context, x, sum, sum)
}

// step emits sum = sum ⊕ x ⊗ y, where y may be in memory, or f.temp.
func (f *function) step(sum, x reg.Physical, y operand.Op) {
	if f.ring.fused != nil {
		f.ring.fused(f.Context, y, x, sum)
		return
	}
	temp := resize(f.temp, reg.Spec(sum.Mask()))
	f.ring.times(f.Context, y, x, temp)
	f.combine(sum, temp)
}
