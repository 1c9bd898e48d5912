package columns

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/calendar"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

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
		isNothing := input.IsNothing(name) && string(name) != "None"
		if codes[i] = -1; keepsAll || amongCodes || !isNothing {
			codes[i] = int64(kept.Len())
			kept.Add(name)
		}
	}
	return kept
}

// choices returns the arguments that would settle an ambiguous date.
func choices(m calendar.Moment) string {
	var all []string
	for order := range m.Orders {
		all = append(all, fmt.Sprintf("dates => %q", order))
	}
	return strings.Join(all, " or ")
}

func (t *Table) joinDates(c *column, whole *Column, order calendar.Order) error {
	for _, p := range c.pieces {
		order = cmp.Or(order, p.order)
		whole.Float = whole.Float || p.Float
	}
	return t.eachPiece(c, whole, func(p *piece, words []numeral.Word) error {
		if order == calendar.Unknown && p.ambiguous != nil {
			return report.ErrorAt(int(p.ambiguous.line), "the dates of %s could be in several orders; add %s", t.title(c.place), choices(p.ambiguous.Moment))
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
