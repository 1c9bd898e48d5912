package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

// emitCPU emits the two instructions that tell which units may be used.
func emitCPU(c *build.Context) {
	c.Function("cpuid")
	c.Doc("cpuid returns the first subleaf of a leaf of CPUID.")
	c.Attributes(attr.NOSPLIT)
	c.SignatureExpr("func(leaf uint32) (eax, ebx, ecx uint32)")
	c.Load(c.Param("leaf"), reg.EAX)
	c.XORL(reg.ECX, reg.ECX)
	c.CPUID()
	c.Store(reg.EAX, c.Return("eax"))
	c.Store(reg.EBX, c.Return("ebx"))
	c.Store(reg.ECX, c.Return("ecx"))
	c.RET()

	c.Function("savedState")
	c.Doc("savedState returns XCR0, the register files that the operating system saves.")
	c.Attributes(attr.NOSPLIT)
	c.SignatureExpr("func() uint32")
	c.XORL(reg.ECX, reg.ECX)
	c.XGETBV()
	c.Store(reg.EAX, c.ReturnIndex(0))
	c.RET()
}
