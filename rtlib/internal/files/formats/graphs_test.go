package formats

import (
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
)

var metisExamples = []example{
	{"plain", "3 2\n2\n1 3\n2\n", "0 1 0; 1 0 1; 0 1 0"},
	{"comments", "% a\n2 1 0\n% b\n2 \n% c\n1", "0 1; 1 0"},
	{"isolated vertices", "4 1\n\n3\n2\n\n\n\n", "0 0 0 0; 0 0 1 0; 0 1 0 0; 0 0 0 0"},
	{"isolated last vertex without a newline", "3 1\n2\n1\n", "0 1 0; 1 0 0; 0 0 0"},
	{"edge weights", "2 1 1\n2 7\n1 7\n", "0 7; 7 0"},
	{"float weights", "2 1 001\n2 0.5\n1 0.5\n", "0 0.5; 0.5 0"},
	{"vertex weights", "2 1 10\n9 2\n8 1\n", "0 1; 1 0"},
	{"several vertex weights", "2 1 011 2\n9 9 2 7\n8 8 1 7\n", "0 7; 7 0"},
	{"vertex sizes", "2 1 111\n5 9 2 7\n5 8 1 7\n", "0 7; 7 0"},
	{"loop", "2 2\n1 2\n1\n", "1 1; 1 0"},

	{"too few vertices", "5 1\n2\n1\n", "g.graph:1: this line declares 5 vertices, but the file has 2"},
	{"last vertex missing", "3 2\n2\n1 3\n", "g.graph:1: this line declares 3 vertices, but the file has 2"},
	{"too many vertices", "2 1\n2\n1\n1\n", "g.graph:1: this line declares 2 vertices, but the file has 3"},
	{"too few edges", "2 2\n2\n1\n", "g.graph:1: this line declares 2 edges, which makes 4 neighbours, but the file has 2"},
	{"index 0", "2 1\n2\n0\n", "g.graph:3: vertex 0 is out of range: this format counts from 1"},
	{"index too large", "2 1\n3\n1\n", "g.graph:2: vertex 3 is out of range: the header declares 2"},
	{"word", "2 1\ntwo\n1\n", `g.graph:2: expected a number, found "two"`},
	{"weight missing", "2 1 1\n2\n1 7\n", "g.graph:2: the last neighbour has no weight"},
	{"one-way edge", "3 1\n2\n3\n\n", "g.graph:1: a METIS graph is undirected, but vertex 1 lists 2"},
	{"bad format", "2 1 2\n", "g.graph:1: a METIS format"},
}

func TestMETIS(t *testing.T) { testExamples(t, "g.graph", input.AsGraph, metisExamples) }

var dimacsExamples = []example{
	{"shortest paths", "c roads\nc\np sp 3 2\nc arcs\na 1 2 5\n\na 2 3 -1", "0 5 0; 0 0 -1; 0 0 0"},
	{"flow", "p max 2 1\nn 1 s\nn 2 t\nA 1 2 0.5\n", "0 0.5; 0 0"},
	{"colouring", "p edge 2 1\ne 1 2\n", "0 1; 1 0"},
	{"PACE", "p tw 2 1\n1 2\n", "0 1; 1 0"},

	{"too few", "c\np sp 2 2\na 1 2 1\n", "g.gr:2: this line declares 2 edges, but the file has 1"},
	{"too many", "p sp 2 0\na 1 2 1\n", "g.gr:1: this line declares 0 edges, but the file has 1"},
	{"index 0", "p sp 2 1\na 0 1 1\n", "g.gr:2: vertex 0 is out of range: this format counts from 1"},
	{"index too large", "p sp 2 1\na 1 3 1\n", "g.gr:2: vertex 3 is out of range"},
	{"weight missing", "p sp 2 1\na 1 2\n", `g.gr:2: expected "a FROM TO WEIGHT", found "a 1 2"`},
	{"no problem line", "a 1 2 1\n", "g.gr:1: expected a problem line"},
	{"other problem", "p cnf 2 1\n", `g.gr:1: the problem type "cnf"`},
}

func TestDIMACS(t *testing.T) {
	testExamples(t, "g.gr", input.AsGraph, dimacsExamples)
	testExamples(t, "-", input.AsGraph, dimacsExamples[:4])
}
