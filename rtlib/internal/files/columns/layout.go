package columns

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/calendar"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
	"github.com/blastoff-lang/bl2go/rtlib/internal/work"
)

// A layout is what the head of a table says about its rows.
type layout struct {
	team     *work.Team
	sep      input.Separator
	headings []string // nil without a header
	width    int
	model    int // the line that set the width
	guarded  bool
}

// findLayout skips any title and header, and returns the first rows below them.
func findLayout(t *input.Text, requests []Request) (l layout, rows []sample.Row, err error) {
	s, told := sample.Take(t), t.In.Src.Header
	if len(s.Rows) == 0 {
		return l, nil, report.ErrorAt(max(t.LinesRead, 1), "the file has no rows")
	} else if s.Rival != 0 {
		return l, nil, report.ErrorAt(s.Rows[0].Number, "the fields could be separated by %v or by %v; add separator => %[1]v, or separator => %[2]v", s.Sep, s.Rival)
	}
	isHeading := func(cell []byte) bool {
		return slices.ContainsFunc(requests, func(r Request) bool {
			return (r.Number < 0 || len(cell) == 1) && r.IsHeadedBy(cell)
		})
	}
	// A table of one column has no separator, whatever its cells hold.
	if t.In.Src.Separator == 0 && s.Sep != ';' {
		if k := slices.IndexFunc(s.Head(), func(r sample.Row) bool { return isHeading(bytes.Trim(input.Trim(r.Text), `"`)) }); k >= 0 || s.Sep == input.Blanks && t.In.Ext == ".csv" {
			s.Resplit(t, input.Unit)
		}
	}
	l = layout{team: t.In.Team, sep: s.Sep}
	rows = s.Rows
	if last, ok := s.LastComment(); ok && slices.ContainsFunc(last.Cells, isHeading) && last.Width == rows[0].Width {
		rows = slices.Insert(rows, 0, last)
	}

	// A title has fewer cells than the rows below it.
	filled := make([]int, len(rows))
	for k, r := range rows {
		filled[k] = len(r.Cells)
	}
	usual := slices.Sorted(slices.Values(filled))[len(rows)/2]
	top := slices.IndexFunc(rows[:min(len(rows), sample.MaxHeadings)], func(r sample.Row) bool {
		return slices.ContainsFunc(r.Cells, isHeading) && (len(r.Cells) > 1 || usual == 1)
	})
	if top >= 0 && told == input.Unsaid {
		told = input.Yes
	} else if top < 0 || told == input.No {
		top = slices.IndexFunc(rows, func(r sample.Row) bool {
			isWholeRow := len(r.Cells) >= usual || told == input.No && r.Width >= usual
			return isWholeRow || !r.IsTitle()
		})
	}
	first := rows[top]
	l.width, l.model = first.Width, first.Number
	if told == input.Unsaid {
		if told, err = judgeHeader(first, rows[top+1:], requests); err != nil {
			return l, nil, report.AtLine(first.Number, err)
		}
	}
	if told == input.Yes {
		l.headings, l.guarded = make([]string, l.width), input.HasGuards(first.Text, s.Sep)
		for place, cell := range first.Cells {
			if l.headings[place] = string(cell); !utf8.Valid(cell) {
				return l, nil, report.AtLine(first.Number, report.NotUTF8(cell))
			}
		}
		top++
	}
	if top > 0 {
		t.SkipThrough(rows[top-1].Line)
	}
	return l, rows[top:], nil
}

func isDate(cell []byte) bool { _, ok := calendar.Parse(cell); return ok }

// judgeHeader says whether a row that has none of the wanted headings is a header.
func judgeHeader(first sample.Row, below []sample.Row, requests []Request) (input.Flag, error) {
	for place, cell := range first.Cells {
		under := sample.ColumnOf(below, place)
		if isOverValues := len(under) > 0 && !under.IsText(); isOverValues && sample.IsWord(cell) && !isDate(cell) {
			return input.Yes, nil
		}
	}
	switch cells := sample.Column(first.Cells); {
	case !slices.ContainsFunc(requests, func(r Request) bool { return r.Number >= 0 }): // so that the complaint lists it
		return input.Yes, nil
	case cells.IsAllNumbers() && !sample.Counts(cells), slices.ContainsFunc(cells, func(cell []byte) bool { return sample.Column{cell}.HasFractions() }):
		return input.No, nil
	}
	return input.Unsaid, fmt.Errorf("%s could be a header or a row; add header => 1 or header => 0", report.Quote(input.Trim(first.Text)))
}

// find returns the place of a column. A heading in the same letter case counts before any other.
func (l *layout) find(c input.Column) (int, error) {
	for _, matches := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		var places []int
		for place, heading := range l.headings {
			if c.Heading != "" && matches(heading, c.Heading) {
				places = append(places, place)
			}
		}
		if len(places) > 1 {
			return 0, report.ErrorAt(l.model, "columns %d and %d are both headed %v; give the number of one", places[0], places[1], c)
		} else if len(places) == 1 {
			return places[0], nil
		}
	}
	if 0 <= c.Number && c.Number < l.width {
		return c.Number, nil
	} else if l.headings == nil {
		return 0, report.ErrorAt(l.model, "there is no column %v: the table has no header, and its %d columns count from 0", c, l.width)
	}
	var quoted []string
	for _, heading := range l.headings {
		quoted = append(quoted, strconv.Quote(heading))
	}
	return 0, report.ErrorAt(l.model, "there is no column %v among %s", c, report.List(quoted))
}

// kindOf goes by most of a column's first cells, so that a slip among them is refused rather than making it text.
func kindOf(cells [][]byte) kind {
	var counts [3]int
	for _, cell := range cells {
		switch {
		case isDash(cell):
		case input.IsNumber(cell):
			counts[numbers]++
		case isDate(cell):
			counts[dates]++
		case isAmount(cell):
			counts[numbers]++
		default:
			counts[texts]++
		}
	}
	switch most := slices.Max(counts[:]); {
	case most == 0:
		return texts
	case most == counts[numbers]:
		return numbers
	case most == counts[texts]:
		return texts
	}
	return dates
}

// isDash reports whether a cell is what stands for nothing only among numbers and dates.
func isDash(cell []byte) bool {
	return len(cell) <= 3 && slices.Contains([]string{"-", "--", "?", ".", "–", "—", "NaT", "na"}, string(cell))
}
