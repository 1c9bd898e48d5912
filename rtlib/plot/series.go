package plot

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/palette"
)

func (c *chart) addSeries() error {
	for _, series := range append(c.Ys, c.Chart.X) {
		if k := slices.IndexFunc(series.Values, func(x float64) bool { return isFinite(x) && math.Abs(x) > 1e300 }); k >= 0 {
			return refuse("%s has %v, and an axis ends at 1e300", series.Name, series.Values[k])
		}
	}
	add := map[string]func(k int, colour color.RGBA) error{"line": c.addLine, "points": c.addPoints, "bars": c.addBars}[c.Kind]
	if add == nil {
		add = c.histogram()
	}
	for k := range c.Ys {
		if err := add(k, palette.Distinct[k%len(palette.Distinct)]); err != nil {
			return err
		}
	}
	return nil
}

// placed returns where a value lies along an axis, which is not finite if it has no place there.
func placed(value float64, isLog bool) float64 {
	if isLog {
		return math.Log(value)
	}
	return value
}

func isFinite(x float64) bool { return x-x == 0 }

// runs returns the points of a series, broken wherever one has no place.
func (c *chart) runs(k int) []plotter.XYs {
	runs := []plotter.XYs{nil}
	for i, y := range c.Ys[k].Values {
		if x, last := c.Chart.X.Values[i], len(runs)-1; isFinite(placed(x, c.LogX)) && isFinite(placed(y, c.LogY)) {
			runs[last] = append(runs[last], plotter.XY{X: x, Y: y})
		} else if runs[last] != nil {
			runs = append(runs, nil)
		}
	}
	return slices.DeleteFunc(runs, func(run plotter.XYs) bool { return run == nil })
}

// cells returns the function that puts a point on a grid with so many steps across the points of runs.
func (c *chart) cells(runs []plotter.XYs, across, down float64) func(plotter.XY) [2]int {
	left, right, bottom, top := plotter.XYRange(slices.Concat(runs...))
	step := func(value, low, high, steps float64, isLog bool) int {
		return int(steps * (placed(value, isLog) - placed(low, isLog)) / max(placed(high, isLog)-placed(low, isLog), 1e-300))
	}
	return func(p plotter.XY) [2]int {
		return [2]int{step(p.X, left, right, across, c.LogX), step(p.Y, bottom, top, down, c.LogY)}
	}
}

// addLine keeps only the first, lowest, highest and last of the points in a row that fall in one column of pixels, which looks the same.
func (c *chart) addLine(k int, colour color.RGBA) error {
	runs := c.runs(k)
	cell, style := c.cells(runs, 1200, 0), plotter.DefaultLineStyle
	if style.Color, style.Width = colour, 1.6; len(c.Chart.X.Values) > 2000 {
		style.Width = 0.6
	}
	if k >= len(palette.Distinct) {
		style.Dashes = []vg.Length{vg.Length(2 * (k / len(palette.Distinct))), 2}
	}
	for _, run := range runs {
		var kept plotter.XYs
		for first, end := 0, 0; first < len(run); first = end {
			lowest, highest := first, first
			for column := cell(run[first])[0]; end < len(run) && cell(run[end])[0] == column; end++ {
				if run[end].Y < run[lowest].Y {
					lowest = end
				} else if run[end].Y > run[highest].Y {
					highest = end
				}
			}
			for _, i := range slices.Compact([]int{first, min(lowest, highest), max(lowest, highest), end - 1}) {
				kept = append(kept, run[i])
			}
		}
		if c.Add(&plotter.Line{XYs: kept, LineStyle: style}); len(kept) == 1 {
			c.Add(&plotter.Scatter{XYs: kept, GlyphStyle: draw.GlyphStyle{Color: colour, Radius: style.Width, Shape: draw.CircleGlyph{}}})
		}
	}
	c.legend.Add(worded(c.Ys[k].Name), &plotter.Line{LineStyle: style})
	return nil
}

func translucent(c color.RGBA, opacity float64) color.NRGBA {
	return color.NRGBA{c.R, c.G, c.B, uint8(255 * opacity)}
}

// addPoints draws one of very many points for each place that they cover, darker where there are more.
func (c *chart) addPoints(k int, colour color.RGBA) error {
	runs := c.runs(k)
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}}
	dots := &plotter.Scatter{XYs: slices.Concat(runs...), GlyphStyle: draw.GlyphStyle{Color: colour, Radius: 3, Shape: shapes[k%len(shapes)]}}
	c.legend.Add(worded(c.Ys[k].Name), &plotter.Scatter{GlyphStyle: dots.GlyphStyle})
	if n := len(dots.XYs); n > 100 {
		dots.Color, dots.Radius = translucent(colour, 0.6), vg.Length(max(1.4, 4.5-0.8*math.Log10(float64(n))))
	}
	if all := dots.XYs; len(all) > 10_000 {
		cell, counts, most := c.cells(runs, 200, 120), make(map[[2]int]float64), 2.0
		dots.XYs = nil
		for _, p := range all {
			if counts[cell(p)]++; counts[cell(p)] == 1 {
				dots.XYs = append(dots.XYs, p)
			}
			most = max(most, counts[cell(p)])
		}
		dots.GlyphStyleFunc = func(i int) draw.GlyphStyle {
			style := dots.GlyphStyle
			style.Color = translucent(colour, 0.25+0.75*math.Log(counts[cell(dots.XYs[i])])/math.Log(most))
			return style
		}
	}
	c.Add(dots)
	return nil
}

// addBoxes draws boxes that rise from 0, or on a logarithmic axis from below the lowest of heights.
func (c *chart) addBoxes(k int, lefts, rights, heights []float64, fill color.Color) {
	base := 0.0
	if c.LogY {
		base = 0.7 // below a count of 1
		for _, series := range c.Ys {
			for _, y := range series.Values {
				if y > 0 && c.Kind == "bars" {
					base = min(base, y/2)
				}
			}
		}
	}
	boxes := &plotter.Polygon{Color: fill}
	for i, y := range heights {
		if isFinite(placed(y, c.LogY)) && isFinite(lefts[i]) {
			boxes.XYs = append(boxes.XYs, plotter.XYs{{X: lefts[i], Y: base}, {X: lefts[i], Y: y}, {X: rights[i], Y: y}, {X: rights[i], Y: base}})
		}
	}
	c.Add(boxes)
	c.legend.Add(worded(c.Ys[k].Name), boxes)
}

func (c *chart) addBars(k int, colour color.RGBA) error {
	const most = 2000
	xs := c.Chart.X.Values
	sorted, gap := slices.Sorted(slices.Values(xs)), math.Inf(1)
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return refuse("%s has %v twice, so one bar would hide another", c.Chart.X.Name, sorted[i])
		} else if sorted[i]-sorted[i-1] < gap {
			gap = sorted[i] - sorted[i-1]
		}
	}
	if len(xs) > most || c.LogX {
		return refuse(`bars need an x of at most %d rows that is not logarithmic; try kind => "histogram"`, most)
	} else if !isFinite(gap) {
		gap = 1
	}
	each := 0.8 * gap / float64(len(c.Ys))
	lefts, rights := make([]float64, len(xs)), make([]float64, len(xs))
	for i, x := range xs {
		lefts[i] = x - 0.4*gap + each*float64(k)
		rights[i] = lefts[i] + each
	}
	c.addBoxes(k, lefts, rights, c.Ys[k].Values, colour)
	return nil
}

// histogram returns the function that adds a series to one. All have the same bins, of a round width.
func (c *chart) histogram() func(k int, colour color.RGBA) error {
	low, high, count, areWhole := math.Inf(1), math.Inf(-1), 0.0, !c.LogX
	for _, series := range c.Ys {
		for _, value := range series.Values {
			if x := placed(value, c.LogX); isFinite(x) {
				low, high, count, areWhole = min(low, x), max(high, x), count+1, areWhole && x == math.Trunc(x)
			}
		}
	}
	if count == 0 {
		return func(int, color.RGBA) error { return nil }
	}
	step := roundStep(max(high-low, 1e-9*math.Abs(low), 1e-300) / min(60, 5+2*math.Cbrt(count/float64(len(c.Ys)))))
	if areWhole && step <= 1 { // each has a bar of its own
		low, step = low-0.5, 1
	} else if low = math.Floor(low/step) * step; areWhole {
		step = math.Ceil(step)
	}
	edges := make([]float64, int((high-low)/step)+2)
	for i := range edges {
		if edges[i] = low + step*float64(i); c.LogX {
			edges[i] = math.Exp(edges[i])
		}
	}
	return func(k int, colour color.RGBA) error {
		counts := make([]float64, len(edges)-1)
		for _, value := range c.Ys[k].Values {
			if x := placed(value, c.LogX); isFinite(x) {
				counts[max(0, int((x-low)/step))]++
			}
		}
		c.addBoxes(k, edges, edges[1:], counts, translucent(colour, max(0.55, 1/float64(len(c.Ys)))))
		return nil
	}
}
