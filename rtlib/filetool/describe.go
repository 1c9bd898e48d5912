package filetool

import (
	"context"
	"errors"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/store"
)

// shown is how many of a file's first edges Describe lists.
const shown = 5

// Describe writes how in is understood and what it holds, and what a loader would ask about it.
func Describe(ctx context.Context, w io.Writer, in Input) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	line := func(topic, format string, args ...any) { fmt.Fprintf(table, topic+"\t"+format+"\n", args...) }
	err := run(ctx, func(env *store.Env) {
		f := in.read(env)
		m := f.Listing
		for _, found := range m.Account.Findings {
			line(found.Topic, "%s%s", found.Answer, map[bool]string{true: " (as told)"}[found.Told])
		}
		first, mixed, absent := firstEdges(m), m.IsMixed(), absentFrom(f)
		loaded := files.Build(env, f, absent)
		matrix := files.Writable(env, loaded.Matrix, absent)
		c, twoSided := takeCensus(matrix), m.RowNames != m.ColNames || m.Rows != m.Cols
		weights := c.describeValues(loaded.Matrix.Kind)
		if loaded.Doubt != nil && loaded.Losses.Repeats.Count > 0 && !m.MayCountFromOne {
			weights = "depend on what is made of the repeats"
		}
		switch {
		case !m.IsGraph:
			line("shape", "%dx%d", m.Rows, m.Cols)
			line("non-zeros", "%d", c.entries)
			line("symmetric", "%s", map[bool]string{true: "yes", false: "no"}[matrix.IsSymmetric()])
			line("values", "%s", c.describeValues(loaded.Matrix.Kind))
			line("on the diagonal", "%d", c.loops)
		case twoSided:
			line("vertices", "%d sources and %d targets, %s", m.Rows, m.Cols, numbering(m))
			line("edges", "%d", c.entries)
			line("weights", "%s", weights)
		default:
			line("vertices", "%d, %s", m.Rows, numbering(m))
			edges, direction := describeDirection(m, matrix, c, mixed)
			line("edges", "%d", edges)
			line("direction", "%s", direction)
			line("weights", "%s", weights)
			line("loops", "%d", c.loops)
		}
		line("repeats", "%d", loaded.Losses.Repeats.Count)
		for k, edge := range first {
			line(map[bool]string{true: "first"}[k == 0], "%s", edge)
		}
		if doubt, ok := errors.AsType[*report.FileError](loaded.Doubt); ok {
			line("unclear", "%v", doubt.Err)
		}
	})
	if err != nil {
		return err
	}
	return table.Flush()
}

func numbering(m *listing.Listing) string {
	if m.RowNames != nil {
		return "named"
	}
	return fmt.Sprint("numbered from ", m.First)
}

// describeDirection also returns the number of edges, in which an undirected one counts once.
func describeDirection(m *listing.Listing, matrix listing.Matrix, c census, mixed bool) (edges int64, direction string) {
	switch {
	case m.Symmetric || m.Mirrored:
		return (c.entries + c.loops) / 2, "undirected"
	case mixed:
		return c.entries, "mixed; an undirected edge counts as two"
	case c.entries > c.loops && matrix.IsSymmetric():
		return c.entries, "directed, but each edge has its reverse"
	}
	return c.entries, "directed"
}

// firstEdges shows the first entries in the order of the file.
func firstEdges(m *listing.Listing) (edges []string) {
	for _, b := range m.Batches {
		for k := 0; k < len(b.Row) && len(edges) < shown; k++ {
			joint := " → "
			if m.Symmetric || m.Mirrored || b.Both != nil && b.Both[k] {
				joint = " — "
			}
			edge := m.Vertex(m.RowNames, int(b.Row[k])) + joint + m.Vertex(m.ColNames, int(b.Col[k]))
			if b.Values != nil {
				edge += "  " + string(numeral.Append(nil, b.Values[k], m.Float))
			}
			edges = append(edges, edge)
		}
	}
	return edges
}

// A census counts the entries that are there.
type census struct {
	entries, loops, zeros int64
	least, greatest       algebra.Word
}

func takeCensus(m listing.Matrix) (c census) {
	kind := algebra.Int
	if m.IsFloat() {
		kind = algebra.Float
	}
	least, greatest := algebra.Min.For[kind].One, algebra.Max.For[kind].One
	for e := range m.Listed() {
		if c.entries++; c.entries == 1 {
			c.least, c.greatest = e.Value, e.Value
		}
		c.least, c.greatest = least(c.least, e.Value), greatest(c.greatest, e.Value)
		if e.Row == e.Col {
			c.loops++
		}
		if listing.IsZero(e.Value, m.IsFloat()) {
			c.zeros++
		}
	}
	return c
}

func (c census) describeValues(kind algebra.Kind) string {
	switch {
	case c.entries == 0:
		return "none"
	case c.least == c.greatest && c.zeros == 0:
		return fmt.Sprintf("all %v", kind.Num(c.least))
	}
	text := fmt.Sprintf("%s from %v to %v", map[algebra.Kind]string{algebra.Int: "integers", algebra.Float: "floats"}[kind], kind.Num(c.least), kind.Num(c.greatest))
	if c.zeros > 0 {
		text += "; a loader needs absent => inf to keep those that are 0, or zeros => \"drop\""
	}
	return text
}
