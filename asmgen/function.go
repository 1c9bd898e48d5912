package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A function is one kernel being emitted for one unit and ring.
//
// Avo allocates its general registers. Vector registers are handed out in order
// instead, since avo would not keep AVX2 code to the 16 that it can encode.
type function struct {
	*build.Context
	unit         unit
	ring         ring
	temp         reg.Physical // free between steps
	used, labels int
}

func begin(c *build.Context, u unit, r ring, name, params string) *function {
	c.Function(name)
	c.Attributes(attr.NOSPLIT)
	c.Pragma("noescape")
	c.SignatureExpr("func(" + params + ")")
	f := &function{Context: c, unit: u, ring: r}
	f.temp = f.vector()
	return f
}

func (f *function) end() {
	f.VZEROUPPER() // the caller's SSE code is slow while upper halves are in use
	f.RET()
}

func (f *function) vector() reg.Physical {
	if f.used == f.unit.registers {
		panic(f.unit.name + " is out of vector registers")
	}
	f.used++
	return reg.Vector.Lookup(reg.Index(f.used-1), f.unit.width)
}

func (f *function) vectors(n int) []reg.Physical {
	vs := make([]reg.Physical, n)
	for i := range vs {
		vs[i] = f.vector()
	}
	return vs
}

// resize returns the low part of v that has the given width.
func resize(v reg.Physical, width reg.Spec) reg.Physical {
	return reg.Vector.Lookup(v.PhysicalIndex(), width)
}

// These load a parameter, or part of one, into a new register.

func (f *function) base(name string) reg.Register   { return f.Load(f.Param(name).Base(), f.GP64()) }
func (f *function) length(name string) reg.Register { return f.Load(f.Param(name).Len(), f.GP64()) }
func (f *function) value(name string) reg.Register  { return f.Load(f.Param(name), f.GP64()) }

// inBytes converts a number of entries in place.
func (f *function) inBytes(r reg.Register) reg.Register {
	f.SHLQ(operand.U8(3), r)
	return r
}

func (f *function) clone(r reg.Register) reg.Register {
	c := f.GP64()
	f.MOVQ(r, c)
	return c
}

func (f *function) advance(p reg.Register, bytes int) { f.ADDQ(operand.U32(bytes), p) }

func at(p reg.Register, offset int) operand.Mem { return operand.Mem{Base: p, Disp: offset} }

// vectorAt addresses the v-th vector from p on.
func (f *function) vectorAt(p reg.Register, v int) operand.Mem { return at(p, v*f.unit.bytes()) }

func (f *function) newLabel(purpose string) operand.LabelRef {
	f.labels++
	return operand.LabelRef(fmt.Sprint(purpose, f.labels))
}

func (f *function) place(l operand.LabelRef) { f.Label(string(l)) }

// ifNonZero runs body unless r is 0.
func (f *function) ifNonZero(r reg.Register, body func()) {
	skip := f.newLabel("skip")
	f.TESTQ(r, r)
	f.JZ(skip)
	body()
	f.place(skip)
}

// consume emits: for ; count >= n; count -= n { body }.
func (f *function) consume(count reg.Register, n int, body func()) {
	loop, done := f.newLabel("loop"), f.newLabel("done")
	f.SUBQ(operand.U32(n), count)
	f.JL(done)
	f.place(loop)
	body()
	f.SUBQ(operand.U32(n), count)
	f.JGE(loop)
	f.place(done)
	f.ADDQ(operand.U32(n), count)
}

// until runs body, which advances p, at least once and until p reaches end.
func (f *function) until(p, end reg.Register, body func()) {
	loop := f.newLabel("loop")
	f.place(loop)
	body()
	f.CMPQ(p, end)
	f.JB(loop)
}
