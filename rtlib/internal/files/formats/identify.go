// Package formats tells which format a file is in, and hands it to that
// format's reader or writer.
package formats

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/heading"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/mark"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/numeral"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/report"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/sample"
)

// A Format is a way of writing a matrix or a graph, by its name in messages.
type Format string

// The formats that can be read or written.
const (
	MatrixMarket Format = "Matrix Market"
	Table        Format = "table"
	EdgeList     Format = "edge list"
	METIS        Format = "METIS"
	DIMACS       Format = "DIMACS"
	NPY          Format = "NumPy array"
	NPZ          Format = "NumPy archive"
	GraphML      Format = "GraphML"
	GEXF         Format = "GEXF"
	GML          Format = "GML"
	Pajek        Format = "Pajek"
	DOT          Format = "Graphviz DOT"
	PNG          Format = "PNG"
	SVG          Format = "SVG"
	JSON         Format = "JSON"
)

// OfExtension returns the format that an extension stands for, or "". Table is
// for those that a table and an edge list share.
func OfExtension(ext string) Format {
	switch ext {
	case ".mtx", ".mm":
		return MatrixMarket
	case ".csv", ".tsv", ".txt":
		return Table
	case ".graph", ".metis":
		return METIS
	case ".gr", ".dimacs":
		return DIMACS
	case ".npy":
		return NPY
	case ".npz":
		return NPZ
	case ".graphml", ".graphmlz":
		return GraphML
	case ".gexf":
		return GEXF
	case ".gml":
		return GML
	case ".net", ".paj", ".pajek":
		return Pajek
	case ".dot", ".gv":
		return DOT
	case ".png":
		return PNG
	case ".svg":
		return SVG
	case ".json", ".cyjs":
		return JSON
	}
	if slices.Contains(listing.EdgeExtensions, ext) {
		return EdgeList
	}
	return ""
}

// identify tells a file's format by what the program says, by the marks in it,
// or else by its extension.
func identify(t *input.Text) (Format, error) {
	if what := packing(t.Start()); what != "" {
		return "", report.NeedsConverting(what, t.In.Src.Name)
	}
	if told := t.In.Src.Format; told != "" {
		if f := OfExtension(told); f != "" {
			return tableOrEdges(t, f), nil
		}
		return "", fmt.Errorf(`format must be an extension such as "csv", "el", "mtx", "graph", "gr", "graphml", "gexf", "gml" or "net", not %q`, told[1:])
	}
	if f := byOpening(t.Start()); f != "" {
		return f, nil
	}
	// XML may be one long line, with its root further on than has been looked.
	if f := OfExtension(t.In.Ext); (f == GraphML || f == GEXF) && bytes.HasPrefix(input.Trim(t.Start()), []byte("<")) {
		return f, nil
	}
	if OfExtension(t.In.Ext) == JSON {
		return JSON, nil
	}
	// Pajek passes over any text before its first section.
	if OfExtension(t.In.Ext) == Pajek && slices.ContainsFunc(bytes.Split(t.Start(), []byte("\n")), mark.OpensPajek) {
		return Pajek, nil
	}
	f, err := byFirstLines(t)
	if f != "" || err != nil {
		return f, err
	}
	if f := foreignExtension(t.In.Ext); f != "" {
		return f, nil
	}
	// Pajek always has its mark, and people give .net to edge lists too.
	if f = OfExtension(t.In.Ext); f == "" || f == Pajek {
		f = Table
	}
	return tableOrEdges(t, f), nil
}

// tableOrEdges settles what plain rows are, by what they are read for.
func tableOrEdges(t *input.Text, f Format) Format {
	if f != Table || t.Goal == input.AsMatrix || t.Goal == input.AsItIs && isTableOfNumbers(t) {
		return f
	}
	return EdgeList
}

// isTableOfNumbers reports whether rows that could be either are a matrix:
// nothing names an edge's ends, and they are too wide or start with fractions.
func isTableOfNumbers(t *input.Text) bool {
	args, rows := t.In.Src.Arguments, sample.Take(t).Rows
	if len(rows) == 0 || args.AreAboutEdges() {
		return false
	}
	if args.Header == input.Yes || rows[0].IsHeader() || rows[0].HeadsAnIndex() {
		if heading.Pairs(heading.OfAll(rows[0].Cells)) != nil || len(rows) == 1 {
			return false
		}
		if rows[0].HeadsAnIndex() {
			return !slices.ContainsFunc(rows[1:], func(r sample.Row) bool { return !input.AllNumbers(r.Cells[1:]) })
		}
		rows = rows[1:]
	}
	if slices.ContainsFunc(rows, func(r sample.Row) bool { return !input.AllNumbers(r.Cells) }) {
		return false
	}
	isFraction := func(cell []byte) bool { n := numeral.Read(cell); _, whole := n.Whole(); return !whole && n.IsFloat() }
	startsWithFraction := func(r sample.Row) bool { return slices.ContainsFunc(r.Cells[:min(2, len(r.Cells))], isFraction) }
	width := len(rows[0].Cells)
	return width < 2 || width > 4 || sample.IsAdjacencyTable(rows, nil) || slices.ContainsFunc(rows, startsWithFraction)
}

var opensJSON = regexp.MustCompile(`^\s*(\[\s*)?\{\s*"(\\.|[^"\\])*"\s*:`)

// byOpening knows the formats that need not be made of lines.
func byOpening(start []byte) Format {
	switch {
	case bytes.HasPrefix(start, []byte(mark.NPY)):
		return NPY
	case bytes.HasPrefix(start, []byte(mark.Zip)), bytes.HasPrefix(start, []byte(mark.EmptyZip)):
		return NPZ
	case opensJSON.Match(start):
		return JSON
	case mark.OpensGML(start):
		return GML
	}
	switch root, isXML := mark.XMLRoot(start); {
	case root == "graphml":
		return GraphML
	case root == "gexf":
		return GEXF
	case root == "html":
		return "HTML"
	case isXML && root != "":
		return Format("XML with <" + root + "> at its root")
	}
	return foreignOpening(start)
}

// byFirstLines looks at the comments that a text starts with, and the line after them.
func byFirstLines(t *input.Text) (Format, error) {
	empty := true
	for ln := range t.Lines() {
		s := input.Trim(ln.Text)
		if len(s) == 0 {
			continue
		}
		empty = false
		stamp, stamped := sample.ParseStamp(s)
		structure, _ := mark.Konect(s)
		switch {
		case bytes.IndexByte(s, 0) >= 0:
			return "", report.ErrorAt(ln.Number, `this is neither text nor a known binary format; UTF-16 without its mark needs encoding => "utf-16le"`)
		case stamped && !stamp.Edges:
			return Table, nil
		case stamped, structure != "":
			return EdgeList, nil
		case mark.BannerWords(s) != nil:
			return MatrixMarket, nil
		case mark.IsProblemLine(s):
			return DIMACS, nil
		case mark.OpensPajek(s):
			return Pajek, nil
		case !mark.IsDIMACSComment(s):
			return foreignLine(s), nil
		}
	}
	if empty {
		return "", report.ErrorAt(1, "the file is empty")
	}
	return "", nil
}
