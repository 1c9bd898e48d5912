package network

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/heading"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
)

// maxColumns is how many attributes of edges are considered for the weight.
const maxColumns = 1000

// A column is the values that edges have for one attribute.
type column struct {
	heading  heading.Heading
	edges    []int
	values   []numeral.Number
	fallback numeral.Number // for the other edges
	numeric  bool           // one value at least is a number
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
	if told.IsHeadedBy([]byte(name)) || !told.Given && h.WeightRank() > 0 {
		c = &column{heading: h, fallback: numeral.One}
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
	if float && (n.Form == numeral.Integer || n.Form == numeral.HugeInteger) {
		n = numeral.Read(append(text, "e0"...))
	}
	if !n.Valid() && c.flaw == nil {
		c.flaw = report.AtLine(line, fmt.Errorf("in the weight %q: %w", c.heading.Text, numeral.Error(text, n)))
	}
	c.numeric = c.numeric || n.Valid()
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

// chooseWeight gives the edges their values. Unless told, it takes only an
// attribute that is called weight, or the one that is called cost or the like.
func (b *Builder) chooseWeight() error {
	told, account := b.t.In.Src.Weight, b.t.Account
	var headings []heading.Heading
	var candidates []int
	for i, c := range b.columns {
		if headings = append(headings, c.heading); c.numeric || c.heading.Role == heading.Weight {
			candidates = append(candidates, i)
		}
	}
	choice := heading.ChooseWeight(headings, candidates)
	switch {
	case told.IsNone():
	case told.Given && len(b.columns) == 0 && len(b.edges.Row) > 0:
		return fmt.Errorf("no edge has the attribute %v", told)
	case told.Given:
		choice = heading.Choice{Weight: min(0, len(b.columns)-1)}
	case choice.Weight < 0 || headings[choice.Weight].Role == heading.Weight:
	case choice.Tie >= 0 || headings[choice.Weight].Role != heading.Measure:
		choice = heading.Choice{Weight: -1, Passed: []int{choice.Weight}}
	}
	answer, basis := "none", report.BasisOf(told.Given)
	if choice.Weight >= 0 {
		answer = "the attribute " + strconv.Quote(headings[choice.Weight].Text)
	}
	if len(choice.Passed) > 0 {
		passed := headings[choice.Passed[0]].Text
		account.Add(report.Note{
			Assumed: fmt.Sprintf("the attribute %q could be the weight, but that was taken to be %s", passed, strings.Replace(answer, "none", "1", 1)),
			Rows:    int64(len(b.edges.Row)), Remedy: fmt.Sprintf(`pick it with weight => %q, or none with weight => ""`, passed),
		})
		basis = report.Guessed
	}
	if account.Find("weight", answer, basis); choice.Weight < 0 {
		return nil
	}
	return b.columns[choice.Weight].fill(&b.edges)
}

func (c *column) fill(e *listing.Entries) error {
	if err := cmp.Or(c.flaw, listing.Reserve(32*float64(len(e.Row)))); err != nil {
		return err
	}
	numbers := slices.Repeat([]numeral.Number{c.fallback}, len(e.Row))
	for k, edge := range c.edges {
		numbers[edge] = c.values[k]
	}
	for _, n := range numbers {
		e.Add(n)
	}
	return nil
}
