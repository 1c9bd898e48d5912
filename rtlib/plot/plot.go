// Package plot is the optional part of the runtime that has savePlot, on gonum's plot.
// Generated code imports it if it needs it. It has nothing for people to call.
package plot

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"io"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files"
)

func init() { files.DrawChart = drawChart }

const width, height, margin = 560 * vg.Length(1), 340 * vg.Length(1), 12 * vg.Length(1)

var (
	ink, faint = color.Gray{0x30}, color.Gray{0xe6}
	sans       = font.Font{Typeface: "Liberation", Variant: "Sans"}
)

// A chart is one that is being drawn.
type chart struct {
	files.Chart
	*plot.Plot
	legend plot.Legend // beside the plot, where it can cover nothing
}

func drawChart(w io.Writer, ext string, data files.Chart) error {
	c := &chart{Chart: data, Plot: plot.New(), legend: plot.NewLegend()}
	c.style()
	if err := c.addSeries(); err != nil {
		return err
	}
	if c.Plot.X.Min > c.Plot.X.Max || c.Y.Min > c.Y.Max {
		return errors.New("there is nothing to draw: no row has finite numbers, and above 0 on an axis that is logarithmic")
	}
	c.fitAxes()
	if ext == ".png" {
		canvas := vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(160))}
		c.drawOn(draw.New(canvas))
		_, err := canvas.WriteTo(w)
		return err
	}
	canvas, text := vgsvg.New(width, height), new(bytes.Buffer)
	c.drawOn(draw.New(canvas))
	if _, err := canvas.WriteTo(text); err != nil {
		return err
	}
	// Few systems have this font, but most have one of the same widths.
	_, err := w.Write(bytes.ReplaceAll(text.Bytes(), []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif")))
	return err
}

// legible replaces what an SVG file could not hold.
func legible(text string) string {
	return strings.Map(func(c rune) rune {
		if !unicode.IsGraphic(c) && c != '\n' {
			return unicode.ReplacementChar
		}
		return c
	}, strings.ToValidUTF8(text, string(unicode.ReplacementChar)))
}

// worded makes a label of an argument's name.
func worded(name string) string { return strings.ReplaceAll(name, "_", " ") }

func (c *chart) style() {
	for size, styles := range map[vg.Length][]*draw.TextStyle{
		14: {&c.Plot.Title.TextStyle},
		11: {&c.Plot.X.Label.TextStyle, &c.Y.Label.TextStyle, &c.legend.TextStyle},
		10: {&c.Plot.X.Tick.Label, &c.Y.Tick.Label},
	} {
		for _, style := range styles {
			style.Font, style.Color = font.From(sans, size), ink
		}
	}
	for _, axis := range []*plot.Axis{&c.Plot.X, &c.Y} {
		axis.Color, axis.Tick.Color, axis.Tick.Length, axis.Padding, axis.Label.Padding = ink, ink, 4, 0, 6
	}
	c.Plot.Title.Text, c.Plot.Title.Padding = legible(c.Chart.Title), 10
	c.Plot.X.Label.Text = worded(c.Chart.X.Name)
	switch {
	case c.Kind == "histogram":
		if c.Y.Label.Text = "count"; len(c.Ys) == 1 {
			c.Plot.X.Label.Text = worded(c.Ys[0].Name)
		}
	case len(c.Ys) == 1:
		c.Y.Label.Text = worded(c.Ys[0].Name)
	}
	grid := plotter.NewGrid()
	if grid.Horizontal.Color, grid.Vertical.Color = faint, faint; c.Kind == "bars" || c.Kind == "histogram" {
		grid.Vertical.Color = nil
	}
	c.Add(grid)
	c.legend.Top, c.legend.Left, c.legend.Padding = true, true, 4
}

func (c *chart) drawOn(whole draw.Canvas) {
	whole.FillPolygon(color.White, []vg.Point{{}, {X: width}, {X: width, Y: height}, {Y: height}})
	inner, beside := draw.Crop(whole, margin, -margin, margin, -margin), vg.Length(0)
	if len(c.Ys) > 1 {
		beside = min(width/3, c.legend.Rectangle(inner).Size().X+margin)
		c.legend.Draw(draw.Crop(inner, inner.Size().X-beside+margin, 0, 0, -c.Plot.Title.TextStyle.Height(c.Chart.Title)))
	}
	c.Draw(draw.Crop(inner, 0, -beside, 0, 0))
}

func refuse(format string, args ...any) error { return fmt.Errorf("savePlot: "+format, args...) }
