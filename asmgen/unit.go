package main

import (
	"fmt"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

const (
	entryBytes = 8
	indexBytes = 4
	lineBytes  = 64 // of cache
)

// A unit is a vector instruction set.
type unit struct {
	name      string
	width     reg.Spec
	registers int

	// A tile's sums, a row of b, an entry of a and a temporary must all fit in
	// the registers.
	tileRows, tileVectors int
}

var units = []unit{
	{name: "avx2", width: reg.S256, registers: 16, tileRows: 6, tileVectors: 2},
	{name: "avx512", width: reg.S512, registers: 32, tileRows: 8, tileVectors: 3},
}

func (u unit) bytes() int { return int(u.width.Size()) }
func (u unit) lanes() int { return u.bytes() / entryBytes }

// kernels is in the order of the fields of dense.kernels.
var kernels = []struct {
	name, params string
	body         func(*function)
}{
	{"tile", "c []float64, cStride int, a []float64, aStride int, b []float64, depth int, add bool", emitTile},
	{"slide", "c, a []float64, stride int, w []float64, wCols int, add bool", emitSlide},
	{"dots", "c, a []float64, stride int, x []float64, add bool", emitDots},
	{"gather", "c, b []float64, rows []uint32, w []float64, wStep int", emitGather},
}

func (u unit) symbol(kernel string, r ring) string {
	return kernel + r.name + strings.ToUpper(u.name)
}

func (u unit) emit(c *build.Context) {
	for _, k := range kernels {
		for _, r := range rings {
			f := begin(c, u, r, u.symbol(k.name, r), k.params)
			k.body(f)
			f.end()
		}
	}
}

// table returns the declaration of u's dense.unit.
func (u unit) table() string {
	var b strings.Builder
	fmt.Fprintf(&b, "\nvar %s = unit{\nname: %[1]q,\nlanes: %d,\n", u.name, u.lanes())
	fmt.Fprintf(&b, "tileRows: %d,\ntileCols: %d,\n", u.tileRows, u.tileVectors*u.lanes())
	b.WriteString("rings: [ringCount]kernels{\n")
	for _, r := range rings {
		var symbols []string
		for _, k := range kernels {
			symbols = append(symbols, u.symbol(k.name, r))
		}
		fmt.Fprintf(&b, "%s: {%s},\n", r.name, strings.Join(symbols, ", "))
	}
	b.WriteString("},\n}\n")
	return b.String()
}
