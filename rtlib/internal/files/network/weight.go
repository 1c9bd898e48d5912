package network

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/heading"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
)

// maxColumns is how many attributes of edges are considered for the weight.
const maxColumns = 1000

// A column is the values that edges have for one attribute.
type column struct {
	heading  heading.Heading
	edges    []int
	values   []numeral.Number
	fallback numeral.Number // for the other edges, if it is Valid
	words    int            // how many values are not numbers
	flaw     error          // why it cannot be the weight
}

// column returns that of an attribute, or nil if it cannot be the weight.
func (b *Builder) column(name string) (*column, error) {
	c, known := b.byName[name]
	if known {
		return c, nil
	}
	if len(b.byName) == maxColumns {
		return nil, fmt.Errorf("the edges have more kinds of attribute than the limit of %d", maxColumns)
	}
	h, told := heading.Of([]byte(name)), b.t.In.Src.Weight
	if told.IsHeadedBy([]byte(name)) || !told.Given {
		if c = (&column{heading: h}); b.WeighsOneByDefault && name == "weight" {
			c.fallback = numeral.One
		}
		b.columns = append(b.columns, c)
	}
	b.byName[name] = c
	return c, listing.Reserve(float64(len(name)))
}

// parse reads a value, and reports whether it is a number. A column that is
// declared to hold floats does, even if they are written like integers.
func (c *column) parse(value string, float bool, line int) (numeral.Number, bool) {
	text := input.Trim([]byte(value))
	n := numeral.Read(text)
	if !n.Valid() && input.IsNothing(text) {
		return n, false
	}
	if float && (n.Form == numeral.Integer || n.Form == numeral.HugeInteger) {
		n = numeral.Read(append(text, "e0"...))
	}
	if !n.Valid() && c.flaw == nil {
		c.flaw = report.AtLine(line, fmt.Errorf("in the weight %q: %w", c.heading.Text, numeral.Error(text, n)))
	}
	if !n.Valid() {
		c.words++
	}
	return n, n.Valid()
}

// SetEdgeAttribute gives an edge a value.
func (b *Builder) SetEdgeAttribute(edge int, name, value string, float bool, line int) error {
	c, err := b.column(name)
	if c == nil || err != nil {
		return err
	}
	n, ok := c.parse(value, float, line)
	if !ok {
		return nil
	}
	if last := len(c.edges) - 1; last >= 0 && c.edges[last] == edge && c.values[last].Float() != n.Float() && c.flaw == nil {
		c.flaw = report.ErrorAt(line, `the edge has several values for the weight %q; weight => "" passes over it`, name)
	}
	c.edges, c.values = append(c.edges, edge), append(c.values, n)
	return listing.Reserve(48)
}

// SetEdgeDefault gives a value to the edges that have none for an attribute.
func (b *Builder) SetEdgeDefault(name, value string, float bool, line int) error {
	c, err := b.column(name)
	if c != nil && err == nil && strings.TrimSpace(value) != "" {
		if n, ok := c.parse(value, float, line); ok {
			c.fallback = n
		}
	}
	return err
}

// holdsNumbers reports whether the column could be the weight by its values.
func (c *column) holdsNumbers() bool {
	if c.heading.Role == heading.Time && !slices.ContainsFunc(c.values, func(n numeral.Number) bool { return !sample.IsTimestamp(n) }) {
		return false
	}
	named := c.heading.Role == heading.Weight || c.heading.Role == heading.Amount
	return len(c.values) > c.words || c.words == 0 && c.fallback.Valid() || named && c.words > 0
}

// chooseWeight gives the edges their values.
func (b *Builder) chooseWeight() error {
	args := b.t.In.Src.Arguments
	told := args.Weight
	var headings []heading.Heading
	var numbers []int
	for i, c := range b.columns {
		if headings = append(headings, c.heading); c.holdsNumbers() {
			numbers = append(numbers, i)
		}
	}
	weight, rivals := heading.ChooseWeight(headings, numbers)
	switch {
	case told.IsNone(), args.Repeats == algebra.Tally:
		weight = -1
	case told.Given && len(b.columns) == 0 && len(b.edges.Row) > 0:
		return fmt.Errorf("no edge has the attribute %v", told)
	case told.Given: // the very spelling, if there are several
		weight = max(slices.IndexFunc(headings, func(h heading.Heading) bool { return h.Text == told.Heading }), min(0, len(headings)-1))
	case rivals != nil:
		return heading.UnclearAttribute(headings, rivals)
	}
	if weight < 0 {
		b.t.Account.Find("weight", "none", told.Given)
		return nil
	}
	b.t.Account.Find("weight", "the attribute "+strconv.Quote(headings[weight].Text), told.Given)
	return b.fill(b.columns[weight])
}

func (b *Builder) fill(c *column) error {
	if err := cmp.Or(c.flaw, listing.Reserve(32*float64(len(b.edges.Row)))); err != nil {
		return err
	}
	if missing := b.t.In.Src.Missing; missing.Valid() {
		c.fallback = missing
	}
	numbers := slices.Repeat([]numeral.Number{c.fallback}, len(b.edges.Row))
	for k, edge := range c.edges {
		numbers[edge] = c.values[k]
	}
	for edge, n := range numbers {
		if !n.Valid() {
			return report.AtLine(b.lines[edge], report.NoWeight(strconv.Quote(c.heading.Text)))
		}
		b.edges.Add(n)
	}
	return nil
}
