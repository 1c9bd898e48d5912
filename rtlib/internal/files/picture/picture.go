// Package picture draws the pattern of a matrix as a PNG.
package picture

import (
	"bufio"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
)

// Sizes in pixels.
const (
	Side        = 1024 // the most, not counting the frame
	LargestCell = 32
	Thinnest    = 16 // the least, so that a long vector can be seen
	griddedCell = 8  // cells this large are set off from each other
)

// Indices in the palette. Those from lightest to darkest are shades of blue.
const (
	paper    = 0
	gridLine = 1
	frame    = 2
	lightest = 3
	darkest  = 255
)

func isFull(m listing.Matrix) bool {
	rows, cols := m.Size()
	return m.CountListed() == int64(rows)*int64(cols)
}

func Check(m listing.Graph) error {
	if isFull(m) {
		return nil
	}
	return listing.CheckListed(m)
}

// An axis maps rows or columns to bins, and bins to pixels. A bin is several rows
// in a pixel, or one row in several pixels.
type axis struct{ size, bins, pixels int }

func newAxis(size, longest int) axis {
	pixels := int(int64(size) * Side / int64(max(longest, 1)))
	if longest <= Side {
		pixels = size * min(LargestCell, Side/max(longest, 1))
	}
	pixels = max(pixels, Thinnest)
	return axis{size, max(1, min(size, pixels)), pixels}
}

func (a axis) binOfIndex(i int) int { return int(int64(i) * int64(a.bins) / int64(a.size)) }

func (a axis) binOfPixel(p int) int { return p * a.bins / a.pixels }

// extent returns how many rows fall into a bin.
func (a axis) extent(bin int) float64 {
	first := func(bin int) int64 { return (int64(bin)*int64(a.size) + int64(a.bins) - 1) / int64(a.bins) }
	return float64(first(bin+1) - first(bin))
}

func (a axis) startsCell(p int) bool { return p > 0 && a.binOfPixel(p) != a.binOfPixel(p-1) }

// Write draws where the non-zeros are, darker where they are denser.
func Write(w *bufio.Writer, m listing.Graph) error {
	rows, cols := m.Size()
	down, across := newAxis(rows, max(rows, cols)), newAxis(cols, max(rows, cols))
	shades := shade(densities(m, down, across))
	gridded := min(down.pixels/down.bins, across.pixels/across.bins) >= griddedCell

	img := image.NewPaletted(image.Rect(0, 0, across.pixels+2, down.pixels+2), palette())
	for i := range img.Pix {
		img.Pix[i] = frame
	}
	for y := range down.pixels {
		for x := range across.pixels {
			index := shades[down.binOfPixel(y)*across.bins+across.binOfPixel(x)]
			if gridded && (down.startsCell(y) || across.startsCell(x)) {
				index = gridLine
			}
			img.SetColorIndex(x+1, y+1, index)
		}
	}
	return png.Encode(w, img)
}

// densities returns the share of each bin's entries that are not 0.
func densities(m listing.Matrix, down, across axis) []float64 {
	bins := make([]float64, down.bins*across.bins)
	if m.CountListed() == 0 {
		return bins
	}
	if isFull(m) {
		return slices.Repeat([]float64{1}, len(bins))
	}
	for e := range m.Listed() {
		bins[down.binOfIndex(e.Row)*across.bins+across.binOfIndex(e.Col)]++
	}
	for i := range bins {
		bins[i] /= down.extent(i/across.bins) * across.extent(i%across.bins)
	}
	return bins
}

// shade spreads densities over the palette on a logarithmic scale, so that a lone
// entry shows beside a hub. The scale spans at least a factor of 8, lest uneven
// bins look like structure.
func shade(densities []float64) []uint8 {
	most := slices.Max(densities)
	least := most / 8
	for _, d := range densities {
		if d > 0 {
			least = min(least, d)
		}
	}
	shades := make([]uint8, len(densities))
	for i, d := range densities {
		if d > 0 {
			shades[i] = lightest + uint8(math.Round((darkest-lightest)*math.Log(d/least)/math.Log(most/least)))
		}
	}
	return shades
}

func palette() color.Palette {
	p := color.Palette{paper: color.White, gridLine: color.Gray{0xe4}, frame: color.Gray{0x80}}
	for i := range darkest - lightest + 1 {
		mix := func(light, dark int) uint8 { return uint8(light + (dark-light)*i/(darkest-lightest)) }
		p = append(p, color.RGBA{mix(0x8c, 0x08), mix(0xb8, 0x20), mix(0xe0, 0x50), 0xff})
	}
	return p
}
