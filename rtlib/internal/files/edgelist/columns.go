package edgelist

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/heading"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
)

// This file works out which columns of an edge list mean what.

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
	headings []heading.Heading
	rows     []sample.Row
	account  *report.Account
}

func (l *layout) chooseColumns(t *input.Text, names [][]byte, rows []sample.Row) error {
	e := evidence{t.In.Src.Arguments, names, heading.OfAll(names), rows, t.Account}
	l.columns = columns{weight: -1, direction: -1, key: "weight", width: max(2, len(names))}
	if names == nil && slices.ContainsFunc(rows, func(r sample.Row) bool { return len(r.Cells) > 2 }) {
		l.width = max(2, rows[0].Width)
	}
	if err := l.chooseEnds(e); err != nil {
		return err
	}
	if e.args.Undirected == input.Unsaid {
		l.chooseDirection(e)
	}
	return l.chooseWeight(e)
}

// show names column i in a message.
func (e evidence) show(i int) string {
	if i < len(e.names) && len(e.names[i]) > 0 {
		return report.Quote(e.names[i])
	}
	return "column " + strconv.Itoa(i)
}

// argument spells column i as an argument would.
func (e evidence) argument(i int) string { return strings.TrimPrefix(e.show(i), "column ") }

// cells returns what the sample has in column i, without the gaps.
func (e evidence) cells(i int) (cells [][]byte) {
	for _, r := range e.rows {
		if i < len(r.Cells) && len(r.Cells[i]) > 0 {
			cells = append(cells, r.Cells[i])
		}
	}
	return cells
}

func (e evidence) holdsNumbers(i int) bool { return slices.ContainsFunc(e.cells(i), input.IsNumber) }

// holdsTimestamps reports whether column i counts seconds or milliseconds from
// 1970 to some time between 1990 and 2100.
func (e evidence) holdsTimestamps(i int) bool {
	cells := e.cells(i)
	return len(cells) > 0 && !slices.ContainsFunc(cells, func(cell []byte) bool {
		n, ok := numeral.Read(cell).Whole()
		if n > 1e11 {
			n /= 1000
		}
		return !ok || n < 63e7 || n > 41e8
	})
}

// find returns the column that an argument picks, or -1 if it is not given.
func (e evidence) find(argument string, c input.Column, width int) (int, error) {
	i := slices.IndexFunc(e.names, func(name []byte) bool { return c.Heading != "" && string(name) == c.Heading })
	if i < 0 {
		i = slices.IndexFunc(e.names, c.IsHeadedBy)
	}
	switch {
	case !c.Given || c.IsNone():
		return -1, nil
	case i >= 0:
		return i, nil
	case c.Number >= 0 && c.Number < width:
		return c.Number, nil
	case !isHeading(c):
		return 0, fmt.Errorf("%s => %d is out of range: the rows have %s, counted from 0", argument, c.Number, report.Fields(width))
	case e.names == nil:
		return 0, fmt.Errorf("%s => %v needs a header, and there is none; give the column's number from 0", argument, c)
	}
	shown := make([]string, min(len(e.names), 12))
	for i := range shown {
		shown[i] = report.Quote(e.names[i])
	}
	return 0, fmt.Errorf("%s => %v is not among the headings, which are %s", argument, c, strings.Join(shown, ", "))
}

var errUnclearEnds = errors.New("the header does not show which columns are the ends of an edge; name them source and target, or pick them with source => and target =>")

func (l *layout) chooseEnds(e evidence) error {
	source, errS := e.find("source", e.args.Source, l.width)
	target, errT := e.find("target", e.args.Target, l.width)
	if err := cmp.Or(errS, errT); err != nil {
		return err
	}
	basis := report.Told
	if source < 0 || target < 0 {
		var err error
		if l.source, l.target, basis, err = e.likelyEnds(); err != nil {
			return err
		}
		// An argument that takes one of the likely pair leaves the other.
		switch {
		case source < 0 && target < 0:
			source, target = l.source, l.target
		case source == l.target || target == l.source:
			source, target = l.target, l.source
		case source < 0:
			source = l.source
		default:
			target = l.target
		}
	}
	if l.source, l.target = source, target; source == target {
		return fmt.Errorf("%s cannot be both the source and the target", e.show(source))
	}
	if basis == report.Guessed {
		e.account.Add(report.Note{
			Line: l.model, Assumed: fmt.Sprintf("every edge was taken to run from %s to %s", e.show(source), e.show(target)),
			Remedy: fmt.Sprintf("settle it with source => %s, target => %s", e.argument(source), e.argument(target)),
		})
	}
	e.account.Find("source", e.show(source), basis)
	e.account.Find("target", e.show(target), basis)
	return nil
}

// likelyEnds returns the two columns that the headings suggest, or else the first two.
func (e evidence) likelyEnds() (source, target int, basis report.Basis, err error) {
	h := e.headings
	if source, target, sure := heading.FindEnds(h); sure {
		return source, target, report.Shown, nil
	} else if source >= 0 {
		return source, target, report.Guessed, nil
	}
	if len(h) < 2 {
		return 0, 1, report.Shown, nil
	}
	// One end has its usual name, and must be in its usual place.
	misplaced := func(end heading.Role, place int) bool {
		i := slices.IndexFunc(h, func(h heading.Heading) bool { return h.NamesAnEnd(end) })
		return i >= 0 && i != place
	}
	if misplaced(heading.Source, 0) || misplaced(heading.Target, 1) {
		return 0, 0, 0, errUnclearEnds
	}
	unsuited := func(h heading.Heading) bool {
		return h.Role == heading.Weight || len(e.names) > 2 && h.DescribesRow() && h.Stem() != "name" && h.Stem() != "label"
	}
	switch pair := findPair(h); {
	case !unsuited(h[0]) && !unsuited(h[1]) && (pair <= 0 || !h[0].IsBareID()):
		return 0, 1, report.Shown, nil
	case pair >= 0 && h[0].IsBareID() && !unsuited(h[0]):
		return pair, pair + 1, report.Guessed, nil
	case pair >= 0:
		return pair, pair + 1, report.Shown, nil
	}
	return 0, 0, 0, errUnclearEnds
}

// findPair returns the first of two neighbouring headings that go together as ends, or -1.
func findPair(h []heading.Heading) int {
	for i := 0; i+1 < len(h); i++ {
		if heading.ArePair(h[i], h[i+1]) || h[i].NamesVertices() && h[i+1].NamesVertices() {
			return i
		}
	}
	return -1
}

// chooseDirection looks for a column such as Gephi's Type.
func (l *layout) chooseDirection(e evidence) {
	for i, h := range e.headings {
		unknown := func(cell []byte) bool { _, ok := isUndirected(cell, h.IsDirected()); return !ok }
		if cells := e.cells(i); h.MayGiveDirection() && l.isFree(i) && len(cells) > 0 && !slices.ContainsFunc(cells, unknown) {
			l.direction, l.saysDirected = i, h.IsDirected()
			e.account.Find("type", e.show(i), report.Shown)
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

func (l *layout) chooseWeight(e evidence) (err error) {
	told, basis := e.args.Weight, report.Shown
	last := e.cells(l.width - 1)
	hasDictionaries := l.width > 2 && len(last) > 0 && last[0][0] == '{' && l.isFree(l.width-1)
	switch {
	case hasDictionaries && isHeading(told) && !slices.ContainsFunc(e.names, told.IsHeadedBy):
		l.weight, l.key, basis = l.width-1, told.Heading, report.Told
	case told.Given:
		if l.weight, err = e.find("weight", told, l.width); l.weight >= 0 && !l.isFree(l.weight) && err == nil {
			err = fmt.Errorf("%s cannot be both an end and the weight", e.show(l.weight))
		}
		basis = report.Told
	case e.names == nil:
		l.weightByPosition(e)
	default:
		basis, err = l.weightByName(e)
	}
	if hasDictionaries && l.weight == l.width-1 && err == nil {
		return l.checkDictionaries(e, last)
	}
	answer := "none"
	if l.weight >= 0 {
		answer = e.show(l.weight)
	}
	if l.passed != "" {
		basis = report.Guessed
	}
	e.account.Find("weight", answer, basis)
	return err
}

// weightByPosition takes the first column after the ends, unless it holds dates.
func (l *layout) weightByPosition(e evidence) {
	var free []int
	for i := range min(l.width, 1000) {
		if l.isFree(i) && i > min(l.source, l.target) {
			free = append(free, i)
		}
	}
	if len(free) == 0 {
		return
	}
	if cells := e.cells(free[0]); len(cells) > 0 && !input.IsDate(cells[0]) && !input.IsClock(cells[0]) {
		l.weight, free = free[0], free[1:]
	}
	if l.konect.structure != "" || l.stamped {
		return
	}
	if l.weight >= 0 && e.holdsTimestamps(l.weight) {
		l.passed = e.show(l.weight) + ` was taken for the weight, though it looks like timestamps`
		return
	}
	l.pass(e, slices.DeleteFunc(free, func(i int) bool { return !e.holdsNumbers(i) || e.holdsTimestamps(i) }))
}

func (l *layout) weightByName(e evidence) (report.Basis, error) {
	var candidates []int
	for i, h := range e.headings {
		when := h.Role == heading.Time && e.holdsTimestamps(i)
		if l.isFree(i) && (h.Role == heading.Weight || e.holdsNumbers(i) && !when) {
			candidates = append(candidates, i)
		}
	}
	c := heading.ChooseWeight(e.headings, candidates)
	switch {
	case c.Tie >= 0 && e.headings[c.Tie].Role == heading.Duration:
		c.Weight, c.Passed = -1, append([]int{c.Weight}, c.Passed...)
	case c.Tie >= 0:
		return 0, fmt.Errorf("either %s or %s could be the weight; name one of them weight, or pick it with weight => %[1]s", e.show(c.Weight), e.show(c.Tie))
	}
	if l.weight = c.Weight; l.weight < 0 {
		c.Passed = append(c.Passed, e.spoiledMeasures(l.isFree)...)
	}
	if l.pass(e, c.Passed); l.weight >= 0 && e.headings[l.weight].Role == heading.Unknown {
		return report.Guessed, nil
	}
	return report.Shown, nil
}

// spoiledMeasures returns the columns that are headed like weights, but have
// their numbers among units, as in $5, or only below the sample.
func (e evidence) spoiledMeasures(isFree func(int) bool) (spoiled []int) {
	hasDigit := func(cell []byte) bool { return bytes.ContainsAny(cell, "0123456789") }
	for i, h := range e.headings {
		measures := h.Role == heading.Measure || h.Role == heading.Quantity || h.Role == heading.Duration
		cells := e.cells(i)
		unseen := len(cells) == 0 && len(e.rows) > sample.MostRows-sample.MaxHeadings
		if measures && isFree(i) && (unseen || slices.ContainsFunc(cells, hasDigit)) {
			spoiled = append(spoiled, i)
		}
	}
	return spoiled
}

// pass records the columns that could be the weight, and are left out.
func (l *layout) pass(e evidence, passed []int) {
	if len(passed) == 0 {
		return
	}
	l.passed = e.show(passed[0]) + " could be the weight, but every weight is 1"
	if l.weight >= 0 {
		l.passed = e.show(l.weight) + " was taken for the weight, and not " + e.show(passed[0])
	}
}

// checkDictionaries looks for the weight's key in the sample's attributes.
func (l *layout) checkDictionaries(e evidence, cells [][]byte) error {
	other := ""
	for _, cell := range cells {
		for key, value := range attributes(cell) {
			if string(key) == l.key {
				e.account.Find("weight", "the attribute "+strconv.Quote(l.key), report.BasisOf(e.args.Weight.Given))
				return nil
			}
			if other == "" && input.IsNumber(value) && heading.Of(key).WeightRank() > 0 {
				other = report.Quote(key)
			}
		}
	}
	switch {
	case isHeading(e.args.Weight) && len(e.rows) < sample.MostRows:
		return fmt.Errorf("no edge has the attribute %q", l.key)
	case other != "" && !e.args.Weight.Given:
		l.passed = "the attribute " + other + " could be the weight, but is not called that"
	}
	return nil
}
