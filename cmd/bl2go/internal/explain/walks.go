package explain

import "github.com/blastoff-lang/bl2go/lower/ir"

// walkWords are for the operators that spare a list or a small matrix. Those
// that only serve another have none.
var walkWords = map[*ir.Op]string{
	ir.Span:            "",
	ir.Ranking:         "argsort, of which only the selected places are found",
	ir.Steps:           "range, counted and never listed",
	ir.RowLine:         "row, read where it is stored",
	ir.ColumnLine:      "column, read from the transpose once that has paid for itself",
	ir.RowLineWhere:    "row, read and compared where it is stored",
	ir.ColumnLineWhere: "column, read and compared as a row of the transpose once that has paid for itself",
	ir.SelectRow:       "row, which shares its storage if it is sparse",
	ir.SelectColumn:    "column, read from the transpose once that has paid for itself",
	ir.Weight:          "entry of the line that the loop is on, with no search",
	ir.EdgeRows:        "edges, read where they are stored",

	ir.Nth: "", ir.Integer: "", ir.Prefix: "", ir.Degree: "", ir.Neighbour: "", ir.ReadAhead: "", ir.ReadOn: "",
	ir.EdgeCount: "", ir.EdgeTail: "", ir.EdgeHead: "", ir.EdgeWeight: "",
	ir.Widened: "", ir.Within: "", ir.HasFloats: "", ir.KnownFloats: "",
}
