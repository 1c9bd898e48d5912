package edgelist

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/heading"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/spread"
)

// chooseWeight also returns what to call the weight in a message.
func (c *columns) chooseWeight(e evidence) (name string, err error) {
	told, last := e.args.Weight, len(e.cells)-1
	hasDictionaries := last > 1 && c.isFree(last) && len(e.cells[last]) > 0 && e.cells[last][0][0] == '{'
	switch weight, rivals := c.weightCandidates(e); {
	case told.IsNone(), e.args.Repeats == algebra.Tally && !told.Given:
	case hasDictionaries && isHeading(told) && e.headedBy(told.Heading) == nil:
		c.weight, c.key = last, told.Heading
	case told.Given:
		if c.weight, err = e.find("weight", told, c.width); err == nil && !c.isFree(c.weight) {
			err = fmt.Errorf("%s cannot be both an end and the weight", e.show(c.weight))
		}
	case rivals != nil:
		return "", e.unclear("which is the weight, if any", fmt.Sprintf(`weight => %s, or weight => "" for none`, e.argument(rivals[0])))
	case weight < 0 && hasDictionaries:
		c.weight = last
	default:
		c.weight = weight
	}
	switch {
	case err != nil || c.weight < 0:
		return "none", err
	case !hasDictionaries || c.weight != last:
		return e.show(c.weight), nil
	case c.key == "":
		c.key, err = chooseKey(e.cells[last])
	}
	return "the attribute " + strconv.Quote(c.key), err
}

// weightCandidates returns the column that the file shows to be the weight, or -1; or else those that could be.
func (c *columns) weightCandidates(e evidence) (weight int, rivals []int) {
	if e.declared && len(e.cells) > 2 {
		return 2, nil
	}
	numbers := e.where(func(i int) bool {
		if i >= len(e.cells) || !c.isFree(i) {
			return false
		}
		cells, role := e.cells[i], e.headings[i].Role
		switch {
		case cells.IsDates() && role != heading.Weight, len(cells) > 0 && cells[0][0] == '{', role == heading.Index:
			return false
		case role == heading.Weight:
			return true
		case role == heading.Amount || !e.headed && i == 2: // numbers among units, as in $5, are refused when they are read
			return cells.HasDigits() || len(cells) == 0 && !e.complete
		}
		return cells.IsNumbers() && !(cells.IsTimestamps() && (role == heading.Time || !e.headed))
	})
	if e.headed {
		return heading.ChooseWeight(e.headings, numbers)
	}
	if len(numbers) != 1 {
		return -1, numbers
	}
	if only := e.cells[numbers[0]]; only.IsTimestamps() || numbers[0] == 0 && only.CountsRows() {
		return -1, numbers
	}
	return numbers[0], nil
}

// chooseKey picks the weight among the attributes of the sample's edges. If they
// have none it is called weight, as a later edge may have one.
func chooseKey(dictionaries [][]byte) (string, error) {
	var keys []heading.Heading
	var numbers []int
	for _, dictionary := range dictionaries {
		for key, value := range attributes(dictionary) {
			isNew := !slices.ContainsFunc(keys, func(h heading.Heading) bool { return h.Text == string(key) })
			if isNew && input.IsNumber(value) && len(keys) < heading.MostColumns {
				keys, numbers = append(keys, heading.Of(key)), append(numbers, len(keys))
			}
		}
	}
	switch weight, rivals := heading.ChooseWeight(keys, numbers); {
	case rivals != nil:
		return "", heading.UnclearAttribute(keys, rivals)
	case weight >= 0:
		return keys[weight].Text, nil
	}
	return "weight", nil
}

// takeWeight adds the weight in a row's cell to p.
func (l *layout) takeWeight(b *input.Block, p *part, cell []byte) error {
	if l.key != "" {
		cell = attribute(cell, l.key)
	}
	n, err := b.Value(cell, l.sep, listing.AsWritten)
	switch {
	case err == nil && (!l.missing.Valid() || !input.IsNothing(cell)):
		p.weighed = true
	case input.IsNothing(cell) && l.missing.Valid():
		n = l.missing
	case input.IsNothing(cell) && l.key != "": // which is right if no edge has one
		n, p.unweighed = numeral.One, cmp.Or(p.unweighed, b.Line)
	case input.IsNothing(cell):
		return report.NoWeight(l.weightName)
	case bytes.EqualFold(cell, []byte("true")), bytes.EqualFold(cell, []byte("false")):
		n, p.weighed = numeral.Number{Bits: algebra.Word(algebra.Bit(cell[0]|0x20 == 't')), Form: numeral.Integer}, true
	default:
		return fmt.Errorf(`%w; %s is the weight, unless weight => "" says that there is none`, err, l.weightName)
	}
	p.Add(n)
	return nil
}

// checkAttributes refuses a list in which only some edges have the attribute that is the weight.
func (l *layout) checkAttributes(m *listing.Listing, parts []*part, told bool) error {
	weighed, unweighed := false, 0
	for _, p := range parts {
		weighed, unweighed = weighed || p.weighed, cmp.Or(unweighed, p.unweighed)
	}
	switch weighed, unweighed = spread.Any(l.ranks, weighed), spread.First(l.ranks, unweighed); {
	case unweighed == 0:
	case weighed:
		return report.AtLine(unweighed, report.NoWeight(l.weightName))
	case told:
		return errors.New("no edge has " + l.weightName)
	default:
		m.DropValues()
	}
	return nil
}
