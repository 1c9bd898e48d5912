package edgelist

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/heading"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
)

// columns says where in a row the parts of an edge are. One that is missing is -1.
type columns struct {
	source, target int
	weight         int
	key            string // that of the weight, if its column holds dictionaries
	direction      int    // says of each edge whether it is undirected
	saysDirected   bool   // that column holds true for a directed edge
	width          int    // the most fields that a row may have
}

// evidence is what the columns are chosen from.
type evidence struct {
	args     input.Arguments
	names    [][]byte // nil without a header
	headed   bool     // they say something, and do not just count
	headings []heading.Heading
	cells    []sample.Column
	complete bool // the sample is the whole file
	declared bool // the format says that the third column is the weight
	blanks   bool // separate the fields
}

func (l *layout) chooseColumns(t *input.Text, names [][]byte, rows []sample.Row) (err error) {
	l.columns = columns{weight: -1, direction: -1, width: max(2, len(names))}
	if names == nil && slices.ContainsFunc(rows, func(r sample.Row) bool { return len(r.Cells) > 2 }) {
		l.width = max(2, rows[0].Width)
	}
	e := evidence{
		args: t.In.Src.Arguments, names: names, headings: heading.OfAll(names), blanks: l.sep == input.Blanks,
		headed:   slices.ContainsFunc(names, sample.IsWord),
		complete: len(rows) < sample.MostRows-sample.MaxHeadings, declared: l.stamped || l.konect.structure != "",
	}
	for i := range min(l.width, heading.MostColumns) {
		if e.cells = append(e.cells, sample.ColumnOf(rows, i)); i >= len(names) {
			e.headings = append(e.headings, heading.Heading{})
		} else if len(names[i]) == 0 && i > 0 && !e.cells[i].CountsRows() { // an index is first, or counts
			e.headings[i].Role = heading.Unknown
		}
	}
	if err := l.chooseEnds(e); err != nil {
		return err
	}
	t.Account.Find("source", e.show(l.source), e.args.Source.Given)
	t.Account.Find("target", e.show(l.target), e.args.Target.Given)
	if l.chooseDirection(e); l.direction >= 0 {
		t.Account.Find("type", e.show(l.direction), false)
	}
	l.weightName, err = l.chooseWeight(e)
	t.Account.Find("weight", l.weightName, e.args.Weight.Given)
	return err
}

// show names column i in a message.
func (e evidence) show(i int) string {
	if e.headed && i < len(e.names) && len(e.names[i]) > 0 {
		return report.Quote(e.names[i])
	}
	return "column " + strconv.Itoa(i)
}

// argument spells column i so that it can be pasted into a program or a shell.
func (e evidence) argument(i int) string {
	if shown := e.show(i); shown[0] == '"' && !strings.ContainsAny(shown, "\\$`!…") && !input.IsNumber(e.names[i]) && len(e.headedBy(string(e.names[i]))) == 1 {
		return shown
	}
	return strconv.Itoa(i)
}

// unclear is the error for a question that the file leaves open.
func (e evidence) unclear(question, advice string) error {
	var all []string
	for i, cells := range e.cells {
		if all = append(all, strings.TrimPrefix(e.show(i), "column ")); !e.headed && len(cells) > 0 {
			all[i] += " (as in " + report.Quote(cells[0]) + ")"
		}
	}
	return fmt.Errorf("it is unclear %s, of the columns %s; add %s", question, report.List(all), advice)
}

// headedBy returns the columns with that very heading or, if there are none, with it in another letter case.
func (e evidence) headedBy(text string) []int {
	if exact := e.where(func(i int) bool { return i < len(e.names) && string(e.names[i]) == text }); exact != nil {
		return exact
	}
	return e.where(func(i int) bool { return i < len(e.names) && bytes.EqualFold(e.names[i], []byte(text)) })
}

func (e evidence) where(holds func(column int) bool) (found []int) {
	for i := range max(len(e.cells), len(e.names)) {
		if holds(i) {
			found = append(found, i)
		}
	}
	return found
}

// find returns the column that an argument picks, or -1 if it is not given.
func (e evidence) find(argument string, c input.Column, width int) (int, error) {
	switch headed := e.headedBy(c.Heading); {
	case !c.Given || c.IsNone():
		return -1, nil
	case c.Heading != "" && len(headed) == 1:
		return headed[0], nil
	case c.Heading != "" && len(headed) > 1:
		return 0, fmt.Errorf("columns %d and %d are both headed %v; pick one by its number, as in %s => %[1]d", headed[0], headed[1], c, argument)
	case c.Number >= 0 && c.Number < width:
		return c.Number, nil
	case !isHeading(c):
		return 0, fmt.Errorf("%s => %d is out of range: the rows have %s, counted from 0", argument, c.Number, report.Fields(width))
	case e.names == nil:
		return 0, fmt.Errorf("%s => %v needs a header, and there is none; give the column's number from 0", argument, c)
	}
	var shown []string
	for _, name := range e.names {
		if shown = append(shown, report.Quote(name)); !utf8.Valid(name) {
			return 0, report.NotUTF8(name)
		}
	}
	return 0, fmt.Errorf("%s => %v is not among the headings, which are %s", argument, c, report.List(shown))
}

// chooseDirection looks for a column such as Gephi's Type.
func (c *columns) chooseDirection(e evidence) {
	for i, h := range e.headings {
		unknown := func(cell []byte) bool { _, ok := isUndirected(cell, h.IsDirected()); return !ok }
		if h.MayGiveDirection() && c.isFree(i) && len(e.cells[i]) > 0 && !slices.ContainsFunc(e.cells[i], unknown) {
			if e.headings[i].Role = heading.Index; e.args.Undirected == input.Unsaid { // so it is no weight either way
				c.direction, c.saysDirected = i, h.IsDirected()
			}
			return
		}
	}
}

// isUndirected reads a cell of the direction's column.
func isUndirected(cell []byte, saysDirected bool) (undirected, ok bool) {
	is := func(words ...string) bool {
		return slices.ContainsFunc(words, func(w string) bool { return bytes.EqualFold(cell, []byte(w)) })
	}
	switch {
	case is("directed", ""), saysDirected && is("true", "yes", "1"):
		return false, true
	case is("undirected", "mutual"), saysDirected && is("false", "no", "0"):
		return true, true
	}
	return false, false
}

func (c *columns) isFree(i int) bool { return i != c.source && i != c.target && i != c.direction }
