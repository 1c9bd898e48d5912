package formats

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
)

const (
	path3     = "0 1 0; 0 0 1; 0 0 0"
	weighted3 = "0 0.5 0; 0 0 2.0; 0 0 0"
)

var edgeExamples = []example{
	{"spaces", "0 1\n1 2\n", path3},
	{"no final newline", "0\t1\n1\t2", path3},
	{"commas", "0,1\n1, 2\n", path3},
	{"semicolons and decimal commas", "0;1;0,5\n1;2;2\n", weighted3},
	{"spaces and decimal commas", "0 1 0,5\n1 2 2\n", weighted3},
	{"tabs and spaces mixed", "0 1\t0.5\n1\t2 2\n", weighted3},
	{"SNAP", "# Directed graph\n# Nodes: 2 Edges: 1\n# FromNodeId\tToNodeId\n3\t9\n", "10x10 3,9=1"},
	{"comments anywhere", "% a\n0 1 # b, c\n#1 0\n\n1 2\n", path3},
	{"header", "Source,Target,Weight\n0,1,0.5\n1,2,2\n", weighted3},
	{"header in another order", "WEIGHT,target,source\n0.5,1,0\n2,2,1\n", weighted3},
	{"header in a comment", "# dst src time\n1 0 1600000000\n2 1 1600000001\n", path3},
	{"unknown header", "user,friend\n0,1\n1,2\n", path3},
	{"unknown name for the weight", "from,to,miles\n0,1,0.5\n1,2,2\n", weighted3},
	{"title and header", "Roads, 2020\n\nsource,target\n0,1\n1,2\n", path3},
	{"title and unknown header", "Roads\nstadt;ziel\n0;1\n1;2\n", path3},
	{"prose in a comment", "# directed from to\n0 1 0.5\n1 2 2\n", weighted3},
	{"prose in a title", "Trips from here to there\ntarget source\n1 0\n2 1\n", path3},
	{"title alone", "My 2 roads\n0,1\n1,2\n", path3},
	{"header repeated", "source,target\n0,1\nsource,target\n1,2\n", path3},
	{"Gephi", "Source,Target,Type,Id,Label,Weight\n0,1,Directed,0,,0.5\n1,2,Directed,1,x,2\n", weighted3},
	{"pandas index", ",source,target\n0,0,1\n1,1,2\n", path3},
	{"timestamps after the weight", "0 1 0.5 1600000000\n1 2 2 1600000001\n", weighted3},
	{"named timestamps", "source,target,timestamp\n0,1,1600000000\n1,2,1600000001\n", path3},
	{"dates", "0 1 2020-01-01 12:00:00\n1 2 2020-01-02 08:30:00\n", path3},
	{"notes on some rows", "source,target,weight,note\n0,1,0.5,\"a, b\"\n1,2,2\n", weighted3},
	{"empty rows", "0,1,\n,,\n\n1,2,\n", path3},
	{"whole floats", "0.0e+00 1.0e+00\n1.0 2.0\n", path3},
	{"NetworkX", "0 1 {'weight': 0.5, 'a': 1}\n1 2 {'weight': 2}\n", weighted3},
	{"NetworkX without weights", "0 1 {}\n1 2 {'a': 'b'}\n", path3},
	{"KONECT asym", "% asym posweighted\n% 1 2 2\n1 2  3\n", "0 3; 0 0"},
	{"KONECT sym", "% sym unweighted\n1 2\n2 2\n", "0 1; 1 1"},
	{"KONECT bip", "% bip unweighted\n1 1\n2 1\n", "0 0 1; 0 0 1; 1 1 0"},
	{"stamp", "# bl2go edges: 3 x 3 integer\n0 1\n", "0 1 0; 0 0 0; 0 0 0"},
	{"no edges", "source,target\n", "0x0"},

	{"names", "ann bob\nbob cy\n", `g.txt:1: expected a vertex number, found "ann"; loadLabelled`},
	{"names under a header", "source,target\nann,bob\n", `g.txt:2: expected a vertex number, found "ann"; loadLabelled`},
	{"names above numbers", "ann bob\ncy di\n0 1\n", `g.txt:1: expected a vertex number, found "ann"`},
	{"word in the first row", "x,1\n1,2\n", `g.txt:1: expected a vertex number, found "x"`},
	{"enormous vertex", "0 1\n1 9000000000\n", `g.txt:2: the vertex number "9000000000" is too large to be an index; loadLabelled`},
	{"negative vertex", "0 -1\n", `g.txt:1: expected a vertex number, found "-1"`},
	{"word as a weight", "0 1 2\n1 2 far\n", `g.txt:2: expected a number, found "far"`},
	{"weight missing", "0 1 2\n1 2\n", "g.txt:2: this edge has no weight in column 2"},
	{"weight unexpected", "0,1\n1,2,5\n", "g.txt:2: line 1 has 2 fields, but this line has 3"},
	{"decimal comma between commas", "from,to,weight\n0,1,0,5\n", "g.txt:2: line 1 has 3 fields, but this line has 4"},
	{"one end", "0 1\n2\n", `g.txt:2: an edge needs two ends`},
	{"two possible weights", "from,to,cost,capacity\n0,1,2,3\n", "g.txt:1: it is unclear which is the weight"},
	{"unclear ends", "id,a,b\n0,1,2\n", "g.txt:1: it is unclear which are the ends"},
	{"adjacency table", "0,1,0\n0,0,1\n1,0,0\n", "g.txt:1: this looks like a square table"},
}

func TestEdgeList(t *testing.T) { testExamples(t, "g.txt", input.AsGraph, edgeExamples) }

var labelledExamples = []example{
	{"names", "cy ann\nann bob\n", "ann|bob|cy: 0 1 0; 0 0 0; 1 0 0"},
	{"a matrix with names along its sides", ",b,a\na,2,\nb,0,3\n", "a|b: 0 2; 3 0"},
	{"the same with a heading in its corner", "who;a;b\na;0;1,5\nb;2;0\n", "a|b: 0 1.5; 2.0 0"},
	{"the same without a corner", "a b\na 0 1\nb 2 0\n", "a|b: 0 1; 2 0"},
	{"double colons", "a::b::5\nb::a::3\n", "a|b: 0 5; 3 0"},
	{"numbers in numeric order", "100 9\n9 20\n", "9|20|100: 0 1 0; 0 0 0; 1 0 0"},
	{"scattered numbers", "9223372036854775807 -5 2\n", "-5|9223372036854775807: 0 0; 2 0"},
	{"floats", "2.5 10\n", "2.5|10: 0 1; 0 0"},
	{"leading zeros", "007 10\n", "007|10: 0 1; 0 0"},
	{"numbers among names", "9 10\n10 ann\n", "10|9|ann: 0 0 1; 1 0 0; 0 0 0"},
	{"numbers beyond 64 bits", "100000000000000000001 100000000000000000002\n", "100000000000000000001|100000000000000000002: 0 1; 0 0"},
	{"Nan is a name", "Nan 1\n", "1|Nan: 0 0; 1 0"},
	{"spaces in names", "New York,Los Angeles,3\n", "Los Angeles|New York: 0 0; 3 0"},
	{"spaces between tabs", "New York\tLos Angeles\n", "Los Angeles|New York: 0 0; 1 0"},
	{"quoted names", "\"Smith, J.\" \"the \"\"boss\"\"\"\n", `Smith, J.|the "boss": 0 1; 0 0`},
	{"hashes in names", "C# F#\nF# #go\n", "#go|C#|F#: 0 0 0; 0 0 1; 1 0 0"},
	{"hash first under a header", "source,target\n#go,C#\nC#,#go\n# note\n", "#go|C#: 0 1; 1 0"},
	{"accents", "Zoë,José\n", "José|Zoë: 0 0; 1 0"},
	{"header", "Friends\nTarget,Source\nann,bob\n", "ann|bob: 0 0; 1 0"},
	{"unknown header above weights", "person,friend,count\nann,bob,3\n", "ann|bob: 0 3; 0 0"},
	{"title set off from names", "My friends\n\nann,bob\nbob,cy\n", "ann|bob|cy: " + path3},
	{"numbered header", "name1,name2\nann,bob\n", "ann|bob: 0 1; 0 0"},
	{"numbered names", "node1,node2\nnode2,node3\n", "node1|node2|node3: " + path3},
	{"sym", "% sym unweighted\n5 7\n", "5|7: 0 1; 1 0"},

	{"hash first without a header", "ann,bob\n#go,ann\n", `g.csv:2: "#go" may be a name or begin a comment`},
	{"source as a vertex", "source target\nsource via\n", `g.csv:1: "source target" could be an edge or a header`},
	{"two spellings", "7 8\n8 07\n", `g.csv:2: the labels "07" and "7" are the same number`},
	{"unquoted spaces", "New York Boston\n", "g.csv:1: it is unclear which are the ends"},
	{"empty end", "ann,bob\n,bob\n", "g.csv:2: one end of the edge is empty"},
	{"bad weight in the first row", "ann,bob,about 2\ncy,di,3\n", `g.csv:1: expected a number, found "about 2"`},
	{"empty weight", "ann,bob,2\ncy,di,\n", "g.csv:2: this edge has no weight"},
	{"source column missing", "Target,Weight\nann,2\n", "g.csv:1: it is unclear which are the ends"},
	{"UTF-8 with a stray byte", "ann,bob\nZoë\xeb,ann\n", "g.csv:2: the text is not UTF-8"},
	{"Windows-1251", "ann,\xc8\xe2\xe0\xed\n", "g.csv:1: the text is not UTF-8"},
	{"bip", "% bip unweighted\n1 1\n", "g.csv:1: the two sides"},
}

func TestLabelled(t *testing.T) { testExamples(t, "g.csv", input.AsLabelled, labelledExamples) }

func TestLDBC(t *testing.T) {
	testExamples(t, "g.e", input.AsGraph, []example{
		{"counts from 1", "1 2 0.5\n2 3 2\n", weighted3},
		{"vertex 0", "0 1\n", "g.e:1: vertex 0 is out of range"},
	})

	dir := t.TempDir()
	src := input.Source{Name: filepath.Join(dir, "g.e")}
	write := func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write("g.e", "2 3\n")
	write("g.v", "4\n2\n3\n")
	g, err := Read(src, input.AsLabelled)
	if err != nil {
		t.Fatal(err)
	}
	if got := show(t, g); got != "2|3|4: 0 1 0; 0 0 0; 0 0 0" {
		t.Errorf("with an isolated vertex: %s", got)
	}
	if g, err := readGraph(src); err != nil || g.Rows != 4 {
		t.Errorf("by number: %+v, %v", g, err)
	}
	write("g.e", "2 3\n3 5\n")
	if _, err := Read(src, input.AsLabelled); err == nil || !strings.Contains(err.Error(), `g.e:2: the vertex "5" is not listed in`) {
		t.Errorf("with an undeclared vertex: %v", err)
	}
	write("g.v", "2\n\"3\n")
	if _, err := Read(src, input.AsLabelled); err == nil || !strings.Contains(err.Error(), "g.v:2: a quote") {
		t.Errorf("with a damaged vertex file: %v", err)
	}
}
