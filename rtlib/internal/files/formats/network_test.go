package formats

import (
	"encoding/binary"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
)

func graphML(keys, graph string) string {
	return `<?xml version="1.0"?>` + "\n" + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + keys + "\n" + graph + "</graphml>\n"
}

const (
	weightKey = `<key id="d0" for="edge" attr.name="weight" attr.type="double"><default>4</default></key>`
	nameKey   = `<key id="d1" for="node" attr.name="name" attr.type="string"/>`
	twoNodes  = `<node id="b"/><node id="a"/>`
)

var graphMLExamples = []example{
	{"directed", graphML("", `<graph edgedefault="directed">`+twoNodes+`<edge source="b" target="a"/></graph>`), "a|b: 0 0; 1 0"},
	{"weights and a default", graphML(weightKey, `<graph edgedefault="undirected">`+twoNodes+`<edge source="b" target="a"><data key="d0"> 2 </data></edge><edge source="a" target="a"/></graph>`), "a|b: 4.0 2.0; 2.0 0"},
	{"mixed directions", graphML("", `<graph edgedefault="undirected">`+twoNodes+`<node id="c"/><edge source="a" target="b"/><edge source="b" target="c" directed="true"/></graph>`), "a|b|c: 0 1 0; 1 0 1; 0 0 0"},
	{"edge before its ends", graphML("", `<graph><edge source="a" target="b"/>`+twoNodes+`</graph>`), "a|b: 0 1; 0 0"},
	{"names for counted ids", graphML(nameKey, `<graph><node id="n0"><data key="d1">Zo&#235; &amp; co</data></node><node id="n1"><data key="d1"><![CDATA[<Al>]]></data></node></graph>`), "<Al>|Zoë & co: 0 0; 0 0"},
	{"ids that are names", graphML(nameKey, `<graph><node id="ann"><data key="d1">Ann Lee</data></node></graph>`), "ann: 0"},
	{"shared names", graphML(nameKey, `<graph><node id="n0"><data key="d1">x</data></node><node id="n1"><data key="d1">x</data></node></graph>`), "n0|n1: 0 0; 0 0"},
	{"yEd", graphML(`<key id="g" for="node" yfiles.type="nodegraphics"/>`, `<graph><node id="n0"><data key="g"><y:ShapeNode><y:NodeLabel>Ann<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node></graph>`), "Ann: 0"},
	{"nested", graphML("", `<graph><node id="a"><graph edgedefault="undirected"><node id="b"/><edge source="a" target="b"/></graph></node></graph>`), "a|b: 0 1; 1 0"},
	{"ASCII that says it is Latin-1", "<?xml version='1.0' encoding='ISO-8859-1'?><!DOCTYPE graphml SYSTEM 'graphml.dtd'><graphml><graph><node id='e'/></graph></graphml>", "e: 0"},
	{"UTF-16", inUTF16("\ufeff<?xml version='1.0' encoding='UTF-16'?><graphml><graph><node id='é'/></graph></graphml>", binary.LittleEndian), "é: 0"},

	{"undeclared end", graphML("", `<graph><node id="a"/><edge source="a" target="z"/></graph>`), `g.graphml:3: an edge ends at "z", but no vertex`},
	{"one id twice", graphML("", `<graph>`+twoNodes+twoNodes+`</graph>`), `g.graphml:3: two vertices have the id "b"`},
	{"word as a weight", graphML(weightKey, `<graph>`+twoNodes+`<edge source="b" target="a"><data key="d0">far</data></edge></graph>`), `g.graphml:3: in the weight "weight": expected a number, found "far"`},
	{"hyperedge", graphML("", `<graph><hyperedge/></graph>`), "g.graphml:3: a matrix cannot hold a hyperedge"},
	{"two graphs", graphML("", `<graph/><graph/>`), "g.graphml:3: the file has a second graph"},
	{"not XML", "a,b\n", "g.graphml:1: this does not begin as XML does"},
	{"no graph", graphML("", ""), "g.graphml: the file has no <graph>"},
	{"truncated", "<graphml><graph>" + twoNodes, "g.graphml:1: the XML ends within an element"},
	{"declared entity", `<!DOCTYPE graphml [<!ENTITY e SYSTEM "other.txt">]><graphml><graph><node id="&e;"/></graph></graphml>`, "g.graphml:1: invalid character entity &e;"},
}

func TestGraphML(t *testing.T) { testExamples(t, "g.graphml", input.AsLabelled, graphMLExamples) }

func gexfFile(graph, declarations, edges string) string {
	return `<gexf xmlns="http://gexf.net/1.3" version="1.3">` + "\n<graph" + graph + ">" + declarations +
		`<nodes><node id="0" label="Bo"/><node id="1" label="Al"><viz:size value="2"/></node></nodes>` + "\n<edges>" + edges + "</edges></graph></gexf>"
}

const costAttribute = `<attributes class="edge"><attribute id="0" title="cost" type="integer"><default>7</default></attribute></attributes>`

var gexfExamples = []example{
	{"undirected unless it says", gexfFile("", "", `<edge source="0" target="1"/>`), "Al|Bo: 0 1; 1 0"},
	{"weight", gexfFile(` defaultedgetype="directed"`, "", `<edge source="0" target="1" weight="2.5"/><edge source="1" target="1"/>`), "Al|Bo: 1.0 0; 2.5 0"},
	{"mutual", gexfFile(` defaultedgetype="directed"`, "", `<edge source="0" target="1" type="mutual"/>`), "Al|Bo: 0 1; 1 0"},
	{"attribute", gexfFile("", costAttribute, `<edge source="0" target="1"><attvalues><attvalue for="0" value="3"/></attvalues></edge><edge source="0" target="0"/>`), "Al|Bo: 0 3; 3 7"},
	{"spells", gexfFile(` mode="dynamic"`, "", `<edge source="0" target="1"><spells><spell start="1"/></spells></edge>`), "Al|Bo: 0 1; 1 0"},
	{"hierarchy", `<gexf><graph><nodes><node id="a"><nodes><node id="b"/></nodes></node></nodes></graph></gexf>`, "a|b: 0 0; 0 0"},

	{"changing weight", gexfFile("", "", `<edge source="0" target="1"><attvalues><attvalue for="weight" value="1" start="1"/><attvalue for="weight" value="2" start="2"/></attvalues></edge>`), "g.gexf:3: the edge has several values"},
	{"unknown type", gexfFile("", "", `<edge source="0" target="1" type="friend"/>`), "g.gexf:3: an edge's type must be"},
	{"no target", gexfFile("", "", `<edge source="0"/>`), "g.gexf:3: <edge> has no target"},
}

func TestGEXF(t *testing.T) { testExamples(t, "g.gexf", input.AsLabelled, gexfExamples) }

const gmlNodes = "node [ id 5 label \"Bo\" graphics [ x 1 id 9 ] ]\nnode [ id 2 label \"Al\" ]\n"

var gmlExamples = []example{
	{"undirected unless it says", "Creator \"x\"\ngraph\n[\n" + gmlNodes + "edge [ source 5 target 2 ] ]", "Al|Bo: 0 1; 1 0"},
	{"directed, said last", "graph [\n" + gmlNodes + "# a comment\nedge [ source 5 target 2 weight -1.5E+1 ] directed 1 ]", "Al|Bo: 0 0; -15.0 0"},
	{"value", "graph[" + gmlNodes + "edge[value 3 source 5 target 2]]", "Al|Bo: 0 3; 3 0"},
	{"infinity", "graph [" + gmlNodes + "edge [ source 5 target 5 weight +INF ] ]", "Al|Bo: 0 0; 0 inf"},
	{"references", "graph [ node [ id 0 name \"Zo&euml; &#34;&#x41;&quot; & [b]\nc\" ] ]", "Zoë \"A\" & [b]\nc: 0"},
	{"ids alone", "graph [ node [ id 10 ] node [ id 9 ] edge [ source 9 target 10 ] directed 1 ]", "9|10: 0 1; 0 0"},

	{"no id", "graph [\nnode [\nlabel \"a\" ] ]", "g.gml:2: the node has no id"},
	{"undeclared end", "graph [\n" + gmlNodes + "edge [ source 5 target 3 ] ]", `g.gml:4: an edge ends at "3"`},
	{"truncated", "graph [\nnode [ id 1 ]\n", "g.gml:2: the file ends within a list"},
	{"open quote", "graph [\nlabel \"a ]\n", "g.gml:2: a quote is not closed"},
	{"no value", "graph [ directed ]", `g.gml:1: "directed" has no value`},
	{"stray bracket", "graph [ ] ]", "g.gml:1: ] closes no list"},
}

func TestGML(t *testing.T) { testExamples(t, "g.gml", input.AsLabelled, gmlExamples) }

var pajekExamples = []example{
	{"no labels", "*Vertices 4\n*Edges\n1 2 2\n2 3 3\n", "0 2 0 0; 2 0 3 0; 0 3 0 0; 0 0 0 0"},
	{"labels", "% a\n*Network n\n*vertices 3\n1 \"New York\" 0.1 0.2 box\n2 Al\n*arcs\n1 2 0.5 c Blue\n2 3 c Red\n", "3|Al|New York: 0 0 0; 1.0 0 0; 0 0.5 0"},
	{"quotes in labels", "*Vertices 3\n1 \"a \\\"b\\\" c\"\n2 \"d\\\"\n3 \"&#34;e\"\n", `"e|a "b" c|d\: 0 0 0; 0 0 0; 0 0 0`},
	{"arcs and edges", "*Vertices 3\n*Arcs :1 \"likes\"\n1 2\n*Edges\n2 3\n", "0 1 0; 0 0 1; 0 1 0"},
	{"lists", "*Vertices 3\n*Arcslist\n1 2 3\n*Edgeslist\n2 3\n", "0 1 1; 0 0 1; 0 1 0"},
	{"matrix", "*Vertices 2\n*Matrix\n0 2\n3\n0\n", "0 2; 3 0"},
	{"two-mode matrix", "*Vertices 3 1\n*Matrix\n0 2\n", "0 0 2; 0 0 0; 2 0 0"},
	{"project", "*Network a\n*Vertices 2\n*Arcs\n1 2\n*Partition p\n*Vertices 2\n1\n1\n", "0 1; 0 0"},

	{"out of range", "*Vertices 2\n*Arcs\n1 3\n", "g.net:3: vertex 3 is out of range"},
	{"bad weight", "*Vertices 2\n*Arcs\n1 2 1,5\n", `g.net:3: expected a number, found "1,5"`},
	{"short matrix", "*Vertices 2\n*Matrix\n0 1 1\n", "g.net:2: this line declares 4 entries, but the file has 3"},
	{"two networks", "*Vertices 1\n*Network b\n*Vertices 1\n", "g.net:3: the file has a second network"},
	{"other section", "*Vertices 1\n*Events\n", `g.net:2: the section "*Events"`},
}

func TestPajek(t *testing.T) {
	testExamples(t, "g.net", input.AsLabelled, pajekExamples)
	testExamples(t, "g.net", input.AsLabelled, []example{
		{"a title", "My network\n*Vertices 2\n*Arcs\n1 2\n", "0 1; 0 0"},
		{"an edge list after all", "a b\n", "a|b: 0 1; 0 0"},
	})
}

func TestVerticesKeepFileOrderWithoutNames(t *testing.T) {
	testExamples(t, "-", input.AsGraph, []example{
		{"GraphML", graphMLExamples[0].text, "0 1; 0 0"},
		{"GEXF", gexfExamples[1].text, "0 2.5; 0 1.0"},
		{"GML", gmlExamples[1].text, "0 -15.0; 0 0"},
		{"Pajek", pajekExamples[1].text, "0 0.5 0; 0 0 1.0; 0 0 0"},
	})
}

func TestBipartite(t *testing.T) {
	testExamples(t, "g", input.AsBipartite, []example{
		{"table", "user,item,rating\n1,1,5\n2,1,3\n2,7,4\n", "1|2 by 1|7: 5 0; 3 4"},
		{"KONECT", "% bip unweighted\n1 1\n2 1\n", "1|2 by 1: 1; 1"},
		{"declared sides", `graph [ node [ id 0 label "x" bipartite 1 ] node [ id 1 label "x" bipartite 0 ] node [ id 2 label "y" bipartite 1 ] edge [ source 0 target 1 ] ]`, "x by x|y: 1 0"},
		{"two modes", "*Vertices 3 1\n*Edges\n3 1 2\n", "1 by 2|3: 0 2"},
		{"matrix", "%%MatrixMarket matrix coordinate integer general\n1 2 1\n1 2 3\n", "0 3"},
	})
}

func TestOtherFormatsAreNamed(t *testing.T) {
	for name, e := range map[string]example{
		"a.lgl":     {text: "# 0\n1 2\n# 1\n2 3\n", want: "LGL"},
		"a.tgf":     {text: "1 Ada\n2 Bo\n#\n1 2\n", want: "Trivial Graph Format"},
		"a.adjlist": {text: "0 1 2\n1 2 3\n", want: "NetworkX adjacency list"},
		"a.sif":     {text: "a pp b\n", want: "Cytoscape SIF"},
		"dot":       {text: "digraph {\na -> b\n}\n", want: "Graphviz DOT"},
		"html":      {text: "<!DOCTYPE html>\n<html lang=en>\n", want: "HTML"},
		"xgmml":     {text: "<?xml version='1.0'?>\n<graph label='a'>\n", want: "XML with <graph>"},
		"gdf":       {text: "nodedef>name VARCHAR,label VARCHAR\na,b\n", want: "GDF"},
		"dl":        {text: "DL n=5\nformat = edgelist1\n", want: "UCINET DL"},
		"rdf":       {text: "<http://a> <http://b> <http://c> .\n", want: "RDF"},
		"hdf":       {text: "\x89HDF\r\n", want: "HDF5"},
		"a.parquet": {text: "PAR1\x15\x04", want: "a Parquet file; first run: bl2go convert a.parquet a.csv"},
		"a.mtx.zst": {text: "\x28\xb5\x2f\xfd", want: "compressed with zstd; first run: bl2go convert a.mtx.zst a.mtx"},
	} {
		testExamples(t, name, input.AsLabelled, []example{{name, e.text, name + ": this is " + e.want}})
	}
}

var jsonExamples = []example{
	{"node-link", `{"directed": false, "nodes": [{"id": "b"}, {"id": "a"}], "links": [{"source": "a", "target": "b", "weight": 2}]}`, "a|b: 0 2; 2 0"},
	{"edges first, and directed unless it says", `{"edges": [{"source": 2, "target": 1}], "nodes": [{"id": 1}, {"id": 2}]}`, "1|2: 0 0; 1 0"},
	{"D3's places", `{"nodes": [{"name": "x"}, {"name": "w"}], "links": [{"source": 0, "target": 1, "value": 0.5}]}`, "w|x: 0 0; 0.5 0"},
	{"Cytoscape", `{"elements": {"nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}], "edges": [{"data": {"id": "e", "source": "a", "target": "b"}}]}}`, "a|b: 0 1; 0 0"},
	{"Cytoscape's one list", `[{"data": {"id": "a"}}, {"data": {"source": "a", "target": "a"}}]`, "a: 1"},
	{"no graph", `{"rows": 3}`, "g.json: this JSON is no graph"},
	{"records", `[{"from": "a", "to": "b"}]`, "g.json:1: this JSON is a list of records"},
	{"an edge without an end", "{\"nodes\": [],\n\"links\": [{\"source\": 1}]}", `g.json:2: an edge needs a "source" and a "target"`},
	{"a comment", "// made today\n{}", "g.json:1: the JSON is not valid: invalid character '/'"},
	{"truncated", "{\"nodes\": [{\"id\": 1},\n", "g.json:1: the JSON is truncated"},
}

func TestJSON(t *testing.T) { testExamples(t, "g.json", input.AsLabelled, jsonExamples) }
