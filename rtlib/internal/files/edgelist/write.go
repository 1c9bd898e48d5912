package edgelist

import (
	"bufio"
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
)

// Write writes g's edges: by number below a stamp in an .el file, and otherwise as a table.
func Write(w *bufio.Writer, g listing.Graph) error {
	if sep := input.SeparatorOf(g.Ext); g.RowNames != nil || sep != input.Blanks {
		return writeTable(w, g, sep)
	}
	rows, cols := g.Size()
	fmt.Fprintln(w, sample.Stamp{Edges: true, Rows: rows, Cols: cols, Float: g.IsFloat()})
	return listing.WriteEntries(w, g, 0, !listing.IsPattern(g))
}

// writeTable writes a header and a row for each edge, with names if g has them.
func writeTable(w *bufio.Writer, g listing.Graph, sep input.Separator) error {
	weighted, float := !listing.IsPattern(g), g.IsFloat()
	var buf []byte
	if sep == input.Blanks {
		buf = append(buf, "# "...) // for the readers of such lists that know no header
	}
	guards := sep != input.Blanks && (hasFormula(g.RowNames) || hasFormula(g.ColNames))
	buf = append(append(append(buf, map[bool]string{false: "source", true: `"source"`}[guards]...), byte(sep)), "target"...)
	if weighted {
		buf = append(append(buf, byte(sep)), "weight"...)
	}
	w.Write(append(buf, '\n'))
	vertex := func(buf []byte, names *listing.Names, v int) []byte {
		if names == nil {
			return strconv.AppendInt(buf, int64(v), 10)
		}
		if guards {
			return sep.AppendField(buf, input.Guarded(names.At(v)))
		}
		return sep.AppendField(buf, names.At(v))
	}
	for e := range g.Listed() {
		buf = vertex(append(vertex(buf[:0], g.RowNames, e.Row), byte(sep)), g.ColNames, e.Col)
		if sep == input.Blanks && bytes.ContainsAny(buf, "\r\n") {
			return fmt.Errorf("this format cannot hold the line break in %s; .csv can", report.Quote(buf))
		}
		if weighted {
			buf = numeral.Append(append(buf, byte(sep)), e.Value, float)
		}
		buf = append(buf, '\n')
		if _, err := w.Write(buf); err != nil {
			return err
		}
	}
	return nil
}

func hasFormula(names *listing.Names) bool {
	for v := 0; names != nil && v < names.Len(); v++ {
		if input.IsFormula(names.At(v)) {
			return true
		}
	}
	return false
}

// isSaved reports whether a sample is just as writeTable leaves it: its header, and then names in order.
func isSaved(s *sample.Sample) bool {
	rows, header := s.Rows, []byte(nil)
	if len(s.Comments) == 1 && s.Sep == input.Blanks {
		header = bytes.TrimPrefix(s.Comments[0].Text, []byte("# "))
	} else if len(s.Comments) == 0 && len(rows) > 0 && s.Sep != input.Blanks {
		rows, header = rows[1:], rows[0].Text
	}
	if bytes.HasPrefix(header, fmt.Appendf(nil, `"source"%ctarget`, s.Sep)) {
		return true // nothing else writes that, and its guards upset the order
	}
	if words := strings.ReplaceAll(string(header), string(rune(s.Sep)), " "); words != "source target" && words != "source target weight" {
		return false
	}
	byEnds := func(a, b sample.Row) int { return slices.CompareFunc(ends(a), ends(b), bytes.Compare) }
	return slices.IsSortedFunc(rows, byEnds) && (sample.ColumnOf(rows, 0).IsText() || sample.ColumnOf(rows, 1).IsText())
}
