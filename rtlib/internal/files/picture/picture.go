// Package picture draws the entries of a matrix as a PNG.
package picture

import (
	"bufio"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/palette"
	"github.com/blastoff-lang/bl2go/rtlib/internal/memory"
)

// Sizes in pixels.
const (
	Side        = 1024 // the most, not counting the frame
	LargestCell = 32
	Thinnest    = 16 // the least, so that a long vector can be seen
	griddedCell = 8  // cells this large are set off from each other
)

// Indices in the palette. Those from lightest to darkest are shades of blue, and as many above them shades of red.
const (
	paper    = 0
	gridLine = 1
	frame    = 2
	lightest = 3
	darkest  = 128
	redder   = darkest - lightest + 1
)

// isUniform reports whether m has so many entries that it can only be one value throughout.
func isUniform(m listing.Matrix) bool {
	rows, cols := m.Size()
	return m.CountListed() == int64(rows)*int64(cols) && m.CountListed() > memory.Limit()/4
}

func Check(m listing.Graph) error {
	if isUniform(m) {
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

// Write draws the non-zeros, darker where they are larger or denser, and red where they are negative.
func Write(w *bufio.Writer, m listing.Graph) error {
	rows, cols := m.Size()
	down, across := newAxis(rows, max(rows, cols)), newAxis(cols, max(rows, cols))
	shades := shade(densities(m, down, across))
	gridded := min(down.pixels/down.bins, across.pixels/across.bins) >= griddedCell

	img := image.NewPaletted(image.Rect(0, 0, across.pixels+2, down.pixels+2), colours())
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

// densities returns the mean magnitude of each bin's entries, with the sign of their sum. One that is not finite counts as the largest.
func densities(m listing.Matrix, down, across axis) []float64 {
	bins := make([]float64, down.bins*across.bins)
	if m.CountListed() == 0 {
		return bins
	}
	if isUniform(m) {
		return slices.Repeat([]float64{1}, len(bins))
	}
	value, largest := func(e listing.Entry) float64 { return float64(int64(e.Value)) }, 0.0
	if m.IsFloat() {
		value = func(e listing.Entry) float64 { return math.Float64frombits(e.Value) }
	}
	for e := range m.Listed() {
		if size := math.Abs(value(e)); size <= math.MaxFloat64 {
			largest = max(largest, size)
		}
	}
	sums := make([]float64, len(bins))
	for e := range m.Listed() {
		i, x := down.binOfIndex(e.Row)*across.bins+across.binOfIndex(e.Col), value(e)/largest
		if x-x != 0 {
			x = 1
		}
		bins[i], sums[i] = bins[i]+max(math.Abs(x), 1e-300), sums[i]+x
	}
	for i := range bins {
		bins[i] = math.Copysign(bins[i]/(down.extent(i/across.bins)*across.extent(i%across.bins)), sums[i])
	}
	return bins
}

// shade spreads densities over the palette. If most are far below the largest the scale is
// logarithmic, so that a lone entry shows beside a hub.
func shade(densities []float64) []uint8 {
	var sizes []float64
	for _, d := range densities {
		if d != 0 {
			sizes = append(sizes, math.Abs(d))
		}
	}
	slices.Sort(sizes)
	shades := make([]uint8, len(densities))
	for i, d := range densities {
		if d == 0 {
			continue
		}
		least, most := sizes[0], sizes[len(sizes)-1]
		share := math.Abs(d) / most
		if sizes[len(sizes)/2] < most/8 {
			share = math.Log(math.Abs(d)/least) / math.Log(most/least)
		}
		if shades[i] = lightest + uint8(math.Round((darkest-lightest)*share)); d < 0 {
			shades[i] += redder
		}
	}
	return shades
}

func colours() color.Palette {
	p := color.Palette{paper: color.White, gridLine: color.Gray{0xe4}, frame: color.Gray{0x80}}
	for _, ramp := range [][]color.RGBA{
		{{0xb4, 0xd2, 0xec, 0xff}, {0x31, 0x82, 0xbd, 0xff}, {0x08, 0x20, 0x50, 0xff}},
		{{0xfd, 0xcc, 0xa0, 0xff}, {0xe6, 0x55, 0x0d, 0xff}, {0x67, 0x14, 0x04, 0xff}},
	} {
		for i := range redder {
			p = append(p, palette.Mix(ramp, float64(i)/(redder-1)))
		}
	}
	return p
}
