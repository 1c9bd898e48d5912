// Package columns reads tables whose columns hold numbers, dates or text.
//
// The head of a table says where its rows begin and what each column holds (layout.go).
// All the columns that a program will ask for are then parsed in one pass, on every
// thread (parse.go). A cell that does not fit spoils only its own column.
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
	return err == nil && t.column(place, r.AsText) == nil || err != nil && t.headings == nil && r.Heading != ""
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

// eachPiece calls do with the words that each piece is to fill, in parallel, and returns the first error.
func (t *Table) eachPiece(c *column, whole *Column, do func(p *piece, words []numeral.Word) error) error {
	starts, errs := make([]int, len(c.pieces)+1), make([]error, len(c.pieces))
	for k, p := range c.pieces {
		starts[k+1] = starts[k] + max(len(p.tokens), len(p.Words))
	}
	t.team.Each(len(c.pieces), func(_, k int) { errs[k] = do(&c.pieces[k], whole.Words[starts[k]:starts[k+1]]) })
	return cmp.Or(errs...)
}

func (t *Table) joinNumbers(c *column, whole *Column) error {
	whole.Float = slices.ContainsFunc(c.pieces, func(p piece) bool { return p.Float })
	return t.eachPiece(c, whole, func(p *piece, words []numeral.Word) error {
		if whole.Float && p.longLine > 0 {
			return t.misfit(c, p.longLine, "an integer that would be rounded beside the column's blanks or fractions")
		} else if whole.Float {
			p.ToFloat()
		}
		copy(words, p.Words)
		return nil
	})
}

func (t *Table) joinTexts(c *column, whole *Column, order calendar.Order) error {
	names, ranks, err := c.names.Rank(t.team)
	if err != nil {
		return err
	}
	codes := make([]int64, names.Len()) // by rank
	whole.Names = withoutNothings(names, codes, c.asText)
	nothing := numeral.Word(math.MaxUint64)
	var values *Column
	if c.beganBlank {
		if values, err = t.valuesOf(c, whole.Names, order); err != nil {
			return err
		} else if values != nil {
			whole.Names, whole.Float, nothing = nil, true, nan.Bits
		}
	}
	return t.eachPiece(c, whole, func(p *piece, words []numeral.Word) error {
		for i, token := range p.tokens {
			if words[i] = nothing; token == blank || codes[ranks[token]] < 0 {
				continue
			} else if words[i] = numeral.Word(codes[ranks[token]]); values != nil {
				words[i] = values.Words[words[i]]
			}
		}
		return nil
	})
}

// valuesOf returns the numbers or dates that names spell, as floats, or nil if they are text.
// Its errors have no line, since only the distinct cells are left.
func (t *Table) valuesOf(c *column, names *listing.Names, order calendar.Order) (*Column, error) {
	cells := [][]byte{nil} // a blank, for the sake of floats
	for i := range names.Len() {
		cells = slices.Insert(cells, i, names.At(i))
	}
	distinct := &column{place: c.place, kind: kindOf(cells[:names.Len()]), style: styleOf(cells), pieces: make([]piece, 1)}
	if distinct.kind == texts && names.Len() > 0 {
		return nil, nil
	}
	distinct.decimal = cmp.Or(c.decimal, distinct.decimal)
	p, b := &distinct.pieces[0], new(input.Block)
	for _, cell := range cells {
		if t.add(p, distinct, cell, b); p.flaw != nil {
			return nil, p.flaw
		}
	}
	values := &Column{Values: listing.Values{Words: make([]numeral.Word, len(cells))}}
	if distinct.kind == dates {
		return values, t.joinDates(distinct, values, order)
	}
	return values, t.joinNumbers(distinct, values)
}

// withoutNothings returns the names that do not stand for nothing, and gives each of all its place among those, or -1.
func withoutNothings(all *listing.Names, codes []int64, keepsAll bool) *listing.Names {
	// Among other codes of two capitals, NA is Namibia or North America.
	isCode := func(name []byte) bool { return len(name) == 2 && max(name[0]-'A', name[1]-'A') <= 'Z'-'A' }
	amongCodes := all.Len() > 1
	for i := 0; i < all.Len() && amongCodes; i++ {
		amongCodes = isCode(all.At(i))
	}
	kept := new(listing.Names)
	for i := range codes {
		name := all.At(i)
		if codes[i] = -1; keepsAll || amongCodes || !input.IsNothing(name) || string(name) == "None" {
			codes[i] = int64(kept.Len())
			kept.Add(name)
		}
	}
	return kept
}

func (t *Table) joinDates(c *column, whole *Column, order calendar.Order) error {
	for _, p := range c.pieces {
		order = cmp.Or(order, p.order)
		whole.Float = whole.Float || p.Float
	}
	return t.eachPiece(c, whole, func(p *piece, words []numeral.Word) error {
		if order == calendar.Unknown && p.ambiguous != nil {
			return report.ErrorAt(int(p.ambiguous.line), `the dates of %s could have their days or their months first; add dates => "dmy" or dates => "mdy"`, t.title(c.place))
		}
		copy(words, p.Words)
		for _, open := range p.open {
			seconds, exists := open.In(order)
			if words[open.row] = math.Float64bits(seconds); !exists {
				return t.misfit(c, int(open.line), fmt.Sprintf("a date that does not exist in the order %q", order))
			}
		}
		for i := 0; i < len(words) && !whole.Float; i++ {
			words[i] = numeral.Word(int64(math.Float64frombits(words[i])))
		}
		return nil
	})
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
