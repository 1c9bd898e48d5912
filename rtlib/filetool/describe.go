package filetool

import (
	"context"
	"fmt"
	"io"
	"slices"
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

// Describe writes how in is understood and what it holds, and returns the notes on it.
func Describe(ctx context.Context, w io.Writer, in Input) (notes []string, err error) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	line := func(topic, format string, args ...any) { fmt.Fprintf(table, topic+"\t"+format+"\n", args...) }
	err = run(ctx, func(env *store.Env) {
		m, goal := in.read(env)
		for _, f := range m.Account.Findings {
			line(f.Topic, "%s%s", f.Answer, map[report.Basis]string{report.Guessed: " (a guess)", report.Told: " (as told)"}[f.Basis])
		}
		first, mixed := firstEdges(m), slices.ContainsFunc(m.Batches, func(b listing.Batch) bool { return b.Both != nil })
		absent := algebra.IntNum(0)
		if m.IsGraph && !m.IsDense {
			absent = noEdge
		}
		loaded := files.Build(env, m, goal, absent, true)
		matrix := files.Writable(env, loaded.Matrix, absent)
		c, twoSided := takeCensus(matrix), m.RowNames != m.ColNames || m.Rows != m.Cols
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
			line("weights", "%s", c.describeValues(loaded.Matrix.Kind))
		default:
			line("vertices", "%d, %s", m.Rows, numbering(m))
			edges, direction := describeDirection(m, matrix, c, mixed)
			line("edges", "%d", edges)
			line("direction", "%s", direction)
			line("weights", "%s", c.describeValues(loaded.Matrix.Kind))
			line("loops", "%d", c.loops)
		}
		line("repeats", "%d", loaded.Losses.Repeats.Count)
		for k, edge := range first {
			line(map[bool]string{true: "first"}[k == 0], "%s", edge)
		}
		notes = loaded.Notes()
	})
	if err != nil {
		return nil, err
	}
	return notes, table.Flush()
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
		text += "; a loader keeps those that are 0 only with absent => inf"
	}
	return text
}
