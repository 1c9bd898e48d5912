package files

import (
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/text"
)

// A Chart is what savePlot is to draw.
type Chart struct {
	Kind       string // "line", "points", "bars" or "histogram"
	LogX, LogY bool
	Title      string
	X          Series // unless it is a histogram
	Ys         []Series
}

// A Series is a column under its name.
type Series struct {
	Name   string
	Values []float64
	Labels []string // if it is text, of which Values are the places
}

// DrawChart is set by package plot, which a program imports if it needs it. ext is ".svg" or ".png".
var DrawChart func(w io.Writer, ext string, c Chart) error

// SavePlot draws columns in a chart whose kind and axes are set. The first is x, unless it is a histogram.
func SavePlot(env *store.Env, w io.Writer, name string, c Chart, columns []Column) error {
	ext, packing := input.Extensions(name)
	switch {
	case name == "-":
		ext = ".svg"
	case ext != ".svg" && ext != ".png" || packing != "":
		return inOutput(w, name, errors.New("the name of a chart must end in .svg or .png"))
	}
	if !slices.Contains([]string{"line", "points", "bars", "histogram"}, c.Kind) {
		fault.Raise(`savePlot: kind must be "line", "points", "bars" or "histogram", not %q`, c.Kind)
	}
	hasX := c.Kind != "histogram"
	if len(columns) == 0 || hasX && len(columns) == 1 {
		fault.Raise("savePlot needs a column for x and another for y, as in savePlot(path, day => range(rows(v)), price => v)")
	}
	for k, column := range columns {
		isX, m := hasX && k == 0, column.Matrix
		if m.Rows == 1 && !column.IsText {
			m = m.View(m.Cols, 1)
		}
		switch isText := column.IsText && m.Cols != 1; {
		case isX && isText:
			c.X = Series{Name: column.Heading}
			for i, names := 0, text.NewRows(m, column.Heading); i < m.Rows; i++ {
				c.X.Values, c.X.Labels = append(c.X.Values, float64(i)), append(c.X.Labels, string(names.At(i)))
			}
		case isText, isX && m.Cols != 1:
			fault.Raise("savePlot: %s must be a column of numbers, but is %s", column.Heading, m.Shape())
		case isX:
			c.X = seriesOf(env, column.Heading, m)[0]
		case hasX && m.Rows != len(c.X.Values):
			fault.Raise("savePlot: %s has %d rows and %s has %d, but they must be equally long", c.X.Name, len(c.X.Values), column.Heading, m.Rows)
		default:
			c.Ys = append(c.Ys, seriesOf(env, column.Heading, m)...)
		}
	}
	f := NewFunnel(env.Ranks)
	return f.Run(func() error {
		if err := f.writeTo(env.Team, w, name, func(w io.Writer) error { return DrawChart(w, ext, c) }); err != nil {
			return fault.As(fault.ErrFile, inOutput(w, name, err))
		}
		return nil
	})
}

func seriesOf(env *store.Env, heading string, m *store.Matrix) (all []Series) {
	const most = 40
	if m.Cols > most {
		fault.Raise("savePlot: %s has %d columns, and a chart has room for %d", heading, m.Cols, most)
	}
	entries := algebra.As[float64](env.AsDense(env.AsKind(env.Transpose(m), algebra.Float)).Vals)
	for j := range m.Cols {
		if all = append(all, Series{Name: heading, Values: entries[j*m.Rows:][:m.Rows]}); m.Cols > 1 {
			all[j].Name += strconv.Itoa(j)
		}
	}
	return all
}
