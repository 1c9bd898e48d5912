package columns

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/calendar"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/labels"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// A piece is one block's part of a column.
type piece struct {
	listing.Values // dates are floats here, and Float says whether they must stay so
	tokens         []uint32
	flaw           error

	longLine int // the first with an integer that a float cannot hold

	// The order of a date's numbers shows only when the whole column has been seen.
	open      []openDate
	order     calendar.Order // of the first that can have only one
	ambiguous *openDate
}

type openDate struct {
	calendar.Moment
	row, line int32
}

func (p piece) isOpen() bool { return len(p.open) > 0 }

// blank is the token of an empty cell.
const blank = math.MaxUint32

var nan = numeral.Number{Bits: math.Float64bits(math.NaN()), Form: numeral.Unpointed}

type block struct {
	rows   int
	pieces []piece
}

func (t *Table) parse(b *input.Block) (parsed block, err error) {
	if err := listing.Reserve(8 * float64(b.Lines) * float64(len(t.columns))); err != nil {
		return parsed, err
	}
	parsed.pieces = make([]piece, len(t.columns))
	batches := make([]*labels.Batch, len(t.columns))
	for k, c := range t.columns {
		if c.kind != texts {
			parsed.pieces[k].Words = make([]numeral.Word, 0, b.Lines)
			continue
		}
		parsed.pieces[k].tokens, batches[k] = make([]uint32, 0, b.Lines), c.names.NewBatch()
		defer func() { err = cmp.Or(err, batches[k].Close()) }()
	}
	for b.More() {
		record := b.TakeRecord(t.sep)
		cells, err := b.Split(record, t.sep)
		switch filled := len(input.Filled(cells)); {
		case input.IsComment(record) && !t.mayBeRow(record, cells):
			continue
		case err != nil:
			return parsed, err
		case filled == 0 && (t.width > 1 || len(input.Trim(record)) == 0):
			continue
		case filled > t.width || len(cells) < t.width:
			return parsed, fmt.Errorf("line %d has %s, but this line has %d", t.model, report.Fields(t.width), len(cells))
		}
		parsed.rows++
		for k, c := range t.columns {
			switch p, cell := &parsed.pieces[k], cells[c.place]; {
			case p.flaw != nil:
			case c.kind == texts:
				if err := t.addText(p, cell, b.Line, batches[k]); err != nil {
					p.flaw = report.AtLine(b.Line, err)
				}
			default:
				t.add(p, c, cell, b)
			}
		}
	}
	return parsed, nil
}

// mayBeRow reports whether a line that begins like a comment is data, such as a name like #go.
func (t *Table) mayBeRow(record []byte, cells [][]byte) bool {
	return len(cells) == t.width && (t.width > 1 || !input.IsRemark(record))
}

var errZeroByte = errors.New("the text has a zero byte; the file is damaged or not text")

func (t *Table) addText(p *piece, cell []byte, line int, batch *labels.Batch) error {
	if p.tokens = append(p.tokens, blank); len(cell) == 0 {
		return nil
	} else if t.guarded {
		cell = input.Unguarded(cell)
	}
	for _, c := range cell {
		if c-1 < utf8.RuneSelf-1 {
			continue
		} else if bytes.IndexByte(cell, 0) >= 0 {
			return errZeroByte
		} else if !utf8.Valid(cell) {
			return report.NotUTF8(cell)
		}
		break
	}
	return batch.Add(cell, line, &p.tokens[len(p.tokens)-1])
}

// add adds a date or a number.
func (t *Table) add(p *piece, c *column, cell []byte, b *input.Block) {
	if c.kind == dates {
		t.addDate(p, c, cell, b.Line)
	} else {
		t.addNumber(p, c, cell, b)
	}
}

func (t *Table) addNumber(p *piece, c *column, cell []byte, b *input.Block) {
	n, err := nan, error(nil)
	if len(cell) > 0 {
		n, err = t.number(c, cell, b)
	}
	p.flaw = err
	if p.Add(n); n.Form == numeral.Integer && n.Bits+1<<53 > 1<<54 {
		p.longLine = cmp.Or(p.longLine, b.Line)
	}
}

// isUnclear reports whether the mark in a cell like 1,250 could be either kind. Where semicolons
// separate, a comma is the usual decimal mark, so it is 1.250 that is in doubt.
func (t *Table) isUnclear(c *column, cell []byte) bool {
	grouping := byte(',')
	if t.sep == ';' {
		grouping = '.'
	}
	return c.decimal == 0 && input.MayGroupThousands(cell, grouping)
}

func (t *Table) number(c *column, cell []byte, b *input.Block) (numeral.Number, error) {
	n := numeral.Read(cell)
	hasDoubtfulPoint := n.Form == numeral.Pointed && t.isUnclear(c, cell)
	if n.Valid() && c.isPlain(cell) && !hasDoubtfulPoint {
		if c.decimal == 0 {
			b.NotePoint(n)
		}
		return n, nil
	}
	if input.IsNothing(cell) || isDash(cell) {
		return nan, nil
	}
	n, err := c.read(cell)
	// Where the first rows say nothing, Value has the whole file show that no other number has a point.
	isPlain := input.IsNumber(cell) && !t.isUnclear(c, cell)
	if err == errNoAmount || isPlain && c.style == (style{}) {
		if n, err = b.Value(cell, t.sep, listing.AsWritten); err != nil {
			err = t.misfit(c, b.Line, fmt.Sprintf("numbers, but here: %v", err))
		}
	} else if err != nil {
		err = report.ErrorAt(b.Line, "%s has %v", t.title(c.place), err)
	}
	return n, err
}

func (t *Table) addDate(p *piece, c *column, cell []byte, line int) {
	m, exists := calendar.Parse(cell)
	seconds := math.NaN()
	switch {
	case !exists:
		exists = input.IsNothing(cell) || isDash(cell)
	case m.IsOpen:
		open := openDate{m, int32(len(p.Words)), int32(line)}
		if p.open, p.order, seconds = append(p.open, open), cmp.Or(p.order, m.Only()), m.Seconds; p.ambiguous == nil && m.IsAmbiguous() {
			p.ambiguous = &p.open[len(p.open)-1]
		}
	default:
		seconds, exists = m.In(calendar.Unknown)
	}
	if !exists {
		p.flaw = t.misfit(c, line, "dates, but "+report.Quote(cell)+" is none")
	}
	p.Words, p.Float = append(p.Words, math.Float64bits(seconds)), p.Float || seconds != math.Trunc(seconds)
}
