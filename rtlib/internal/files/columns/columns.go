// Package columns reads tables whose columns hold numbers, dates or text.
//
// The head of a table says where its rows begin and what each column holds (layout.go).
// All the columns that a program will ask for are then parsed in one pass, on every
// thread (parse.go), and each is put together when it is first asked for (join.go). A cell that does not fit spoils only its own column.
package columns

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/calendar"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/labels"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
)

// A Request asks for a column.
type Request struct {
	input.Column
	AsText bool // whatever it looks like
}

// A Table is some columns of a file.
type Table struct {
	layout
	columns []*column
	Rows    int
}

type kind uint8

const (
	texts kind = iota
	numbers
	dates
)

// A column is one place in the rows, read in one way.
type column struct {
	place  int
	asText bool
	kind
	style
	beganBlank bool // so it is read as text, and what it holds shows only at the end
	names      *labels.Table
	flaw       error

	pieces []piece // until it is first asked for
	whole  *Column
}

// A Column is numbers, or text as codes into names, with -1 for nothing.
type Column struct {
	listing.Values
	Names *listing.Names // nil for numbers
}

// AsBlankText returns a column of numbers as text if it has nothing but blanks, and otherwise itself.
func (c *Column) AsBlankText() *Column {
	if c.Names != nil || !c.Float || slices.ContainsFunc(c.Words, func(w numeral.Word) bool { return w != nan.Bits }) {
		return c
	}
	return &Column{listing.Values{Words: slices.Repeat([]numeral.Word{math.MaxUint64}, len(c.Words))}, new(listing.Names)}
}

// Read reads those of the requested columns that the table has, or every column if all is set.
func Read(t *input.Text, requests []Request, all bool) (*Table, error) {
	l, rows, err := findLayout(t, requests)
	if err != nil {
		return nil, err
	}
	table := &Table{layout: l}
	for place := 0; all && place < l.width; place++ {
		requests = append(requests, Request{Column: input.Column{Number: place}})
	}
	for _, r := range requests {
		if place, err := l.find(r.Column); err == nil && table.column(place, r.AsText) == nil {
			c := &column{place: place, asText: r.AsText, names: labels.NewTable()}
			if cells := sample.ColumnOf(rows, place); !r.AsText {
				c.kind, c.style, c.beganBlank = kindOf(cells), styleOf(cells), !slices.ContainsFunc(cells, func(cell []byte) bool { return !isDash(cell) })
				c.decimal = cmp.Or(t.In.Src.Decimal, c.decimal)
			}
			table.columns = append(table.columns, c)
		}
	}
	blocks, err := input.ParseBody(t, table.parse)
	for _, b := range blocks {
		table.Rows += b.rows
		for k, c := range table.columns {
			c.pieces, c.flaw = append(c.pieces, b.pieces[k]), cmp.Or(c.flaw, b.pieces[k].flaw)
		}
	}
	if table.Rows > listing.MaxDimension {
		return nil, fmt.Errorf("the table has more rows than the limit of %d", listing.MaxDimension)
	}
	return table, err
}

func (t *Table) column(place int, asText bool) *column {
	for _, c := range t.columns {
		if c.place == place && c.asText == asText {
			return c
		}
	}
	return nil
}

// Lacks reports whether the file has a column that was not read as r asks.
func (t *Table) Lacks(r Request) bool {
	place, err := t.find(r.Column)
	if err != nil { // the heading would have shown that the first row is a header
		return t.headings == nil && r.Heading != ""
	}
	return t.column(place, r.AsText) == nil
}

// Get returns a column, which the caller may not change.
func (t *Table) Get(r Request, order calendar.Order) (*Column, error) {
	place, err := t.find(r.Column)
	if err != nil {
		return nil, err
	}
	c := t.column(place, r.AsText)
	if c.whole != nil || c.flaw != nil {
		return c.whole, c.flaw
	}
	if err := listing.Reserve(8 * float64(t.Rows)); err != nil {
		return nil, err
	}
	whole := &Column{Values: listing.Values{Words: make([]numeral.Word, t.Rows)}}
	switch c.kind {
	case texts:
		err = t.joinTexts(c, whole, order)
	case numbers:
		err = t.joinNumbers(c, whole)
	case dates:
		err = t.joinDates(c, whole, order)
	}
	if isSettled := err == nil && !c.beganBlank && !slices.ContainsFunc(c.pieces, piece.isOpen); isSettled {
		c.whole, c.pieces, c.names = whole, nil, nil
	}
	return whole, err
}

// title names a column in a message.
func (l *layout) title(place int) string {
	if l.headings == nil || l.headings[place] == "" {
		return "column " + strconv.Itoa(place)
	}
	return "the column " + strconv.Quote(l.headings[place])
}

func (l *layout) misfit(c *column, line int, found string) error {
	return report.ErrorAt(line, "%s has %s; mend the cell, or add text => 1 to read the column as text", l.title(c.place), found)
}
