package rt

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/calendar"
	table "github.com/blastoff-lang/bl2go/rtlib/internal/files/columns"
	infile "github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
	"github.com/blastoff-lang/bl2go/rtlib/internal/text"
)

// LoadColumn is loadColumn(path, heading, more…, name => value…). others is the JSON of
// all that the program asks of tables, so that each is parsed once.
func (r *Task) LoadColumn(at Pos, path Operand, options Options, others string, taken Taken, headings ...Operand) (values, names *Matrix) {
	call, asText := files.ColumnCall{Path: r.path(at, path)}, false
	var rest Options
	for _, o := range options {
		switch o.Name {
		case "text":
			asText = r.whole(at, o.Value, o.Name) != 0
		case "dates":
			call.Order = calendar.Order(r.text(at, o.Value, o.Name))
			if call.Order != calendar.DayFirst && call.Order != calendar.MonthFirst && call.Order != calendar.YearFirst {
				fault.Raise(`dates must be "dmy", "mdy" or "ymd", not %q`, call.Order)
			}
		default:
			rest = append(rest, o)
		}
	}
	call.Arguments = r.arguments(at, rest)
	for _, heading := range headings {
		call.Wanted = append(call.Wanted, table.Request{Column: r.column(at, heading, "a heading"), AsText: asText})
	}
	call.LaterAny = json.Unmarshal([]byte(others), &call.Later) != nil
	values, list := r.tables.Columns(r.env, call, func(read func(infile.Source)) { r.withSource(call.Path, call.Arguments, read) })
	if list == nil {
		list = new(listing.Names)
	}
	if taken > 1 {
		names = files.NameMatrix(r.env, list)
	}
	return values, names
}

// columns returns the named arguments of saveTable or savePlot. origins has a word for what each comes from.
func (r *Task) columns(at Pos, options Options, origins, function string) (all []files.Column) {
	for k, origin := range strings.Fields(origins) {
		c := files.Column{Heading: options[k].Name, Matrix: r.settled(at, options[k].Value), IsText: origin == "text"}
		if origin == "either" && c.Matrix.Cols != 1 && c.Matrix.Kind == algebra.Int {
			fault.Raise("%s cannot tell whether %s, which is %s, is text or numbers; give it the type names where it comes in, or write %[2]s .+ 0 for numbers", function, c.Heading, c.Matrix.Shape())
		}
		all = append(all, c)
	}
	return all
}

// SaveTable is saveTable(path, heading => column…).
func (r *Task) SaveTable(at Pos, path Operand, options Options, origins string) {
	columns, name := r.columns(at, options, origins, "saveTable"), r.path(at, path)
	fault.Check(files.SaveTable(r.env, r.destination(name), name, columns))
}

// SavePlot is savePlot(path, name => column…).
func (r *Task) SavePlot(at Pos, path Operand, options Options, origins string) {
	chart := files.Chart{Kind: "line"}
	var series []files.Column
	for _, c := range r.columns(at, options, origins, "savePlot") {
		switch c.Heading {
		case "kind":
			chart.Kind = string(text.Bytes(c.Matrix, c.Heading))
		case "title":
			chart.Title = string(text.Bytes(c.Matrix, c.Heading))
		case "log":
			axes := string(text.Bytes(c.Matrix, c.Heading))
			if !slices.Contains([]string{"", "x", "y", "xy"}, axes) {
				fault.Raise(`savePlot: log must be "x", "y" or "xy", not %q`, axes)
			}
			chart.LogX, chart.LogY = strings.Contains(axes, "x"), strings.Contains(axes, "y")
		default:
			series = append(series, c)
		}
	}
	name := r.path(at, path)
	fault.Check(files.SavePlot(r.env, r.destination(name), name, chart, series))
}

// Date is date(text).
func (r *Task) Date(at Pos, written Operand) *Matrix {
	m := r.settled(at, written)
	if m.Cols == 1 {
		m = r.env.Transpose(m)
	}
	seconds, texts := r.env.Alloc(store.Layout{Rows: m.Rows, Cols: 1, Kind: algebra.Float}), text.NewRows(m, "the argument of date")
	for i := range m.Rows {
		t, err := calendar.Seconds(infile.Trim(texts.At(i)))
		fault.Check(err)
		seconds.Vals[i] = Float(t).Word(algebra.Float)
	}
	return seconds
}

// Vertices is vertices(names, others).
func (r *Task) Vertices(at Pos, names, others Operand) *Matrix {
	known, sought := r.settled(at, names), r.settled(at, others)
	places := text.FirstRows(r.env, known, "names", r.env.Poll)
	found := r.env.Alloc(store.Layout{Rows: sought.Rows, Cols: 1})
	r.env.Ranges(sought.Rows, 1<<12, func(_, lo, hi int) {
		for i, rows := lo, text.NewRows(sought, "others"); i < hi; i++ {
			place, isKnown := places[string(rows.At(i))]
			if !isKnown {
				place = -1
			}
			found.Vals[i] = algebra.Word(place)
		}
	})
	return found
}

// Format is format(text, args…).
func (r *Task) Format(at Pos, format Operand, args ...Operand) *Matrix {
	return text.Column(r.format(at, format, args))
}
