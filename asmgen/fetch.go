package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// emitFetches emits the loops behind simd.FetchRows and simd.Fetch. Every amd64 processor has their one instruction.
func emitFetches(c *build.Context) {
	emitFetch(c, "fetchIndices", "uint32", 4)
	emitFetch(c, "fetchWords", "uint64", 8)

	f := begin(c, units[0], ring{}, "fetchFloats", "entries []float64")
	p := f.base("entries")
	f.consume(f.length("entries"), lineBytes/entryBytes, func() {
		f.PREFETCHT0(at(p, 0))
		f.advance(p, lineBytes)
	})
	f.RET()
}

func emitFetch(c *build.Context, name, element string, size uint8) {
	// Beyond so many lines of a row, the processor has seen where the reads are going.
	const line, mostLines = 64, 16
	f := begin(c, units[0], ring{}, name, "entries []"+element+", ptr []int, rows []uint32")
	entries, ptr, rows := f.base("entries"), f.base("ptr"), f.base("rows")
	f.consume(f.length("rows"), 1, func() {
		p, end, limit := f.GP64(), f.GP64(), f.GP64()
		f.MOVL(at(rows, 0), p.As32())
		f.MOVQ(operand.Mem{Base: ptr, Index: p, Scale: 8, Disp: 8}, end)
		f.MOVQ(operand.Mem{Base: ptr, Index: p, Scale: 8}, p)
		f.LEAQ(operand.Mem{Base: entries, Index: end, Scale: size}, end)
		f.LEAQ(operand.Mem{Base: entries, Index: p, Scale: size}, p)

		// A short row has no more lines than its ends, so a list of them takes no branch that could be mispredicted.
		f.PREFETCHT0(at(p, 0))
		f.LEAQ(at(p, line*mostLines), limit)
		f.CMPQ(end, limit)
		f.CMOVQHI(limit, end)
		f.PREFETCHT0(at(end, -1))
		f.advance(p, line)
		done := f.newLabel("done")
		f.CMPQ(p, end)
		f.JAE(done)
		f.until(p, end, func() {
			f.PREFETCHT0(at(p, 0))
			f.advance(p, line)
		})
		f.place(done)
		f.advance(rows, indexBytes)
	})
	f.RET()
}
