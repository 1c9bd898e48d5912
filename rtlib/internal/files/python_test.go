package files

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/rtlib/internal/algebra"
	"github.com/blastoff-lang/bl2go/rtlib/internal/fault"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/input"
	"github.com/blastoff-lang/bl2go/rtlib/internal/files/listing"
)

// interchange checks the files that TestPythonLibraries saved, then has each
// library write the same two graphs. Where a format, or a library's writer of it,
// has no way to quote a name, the names are plain.
const interchange = `
import glob, json, igraph, networkx as nx, pandas as pd
odd = ["007", "=1+1", 'Lee, "Al"', "Zoë & <co>"]
plain = ["a", "b", "c", "d"]
def build(kind, n):
    g = kind()
    g.add_weighted_edges_from([(n[0], n[1], 2.5), (n[1], n[2], 1.0), (n[3], n[0], 4.0)])
    return g
def same(path, got, want):
    assert got.is_directed() == want.is_directed() and nx.utils.edges_equal(got.edges(data="weight"), want.edges(data="weight")), path
    assert all(got.has_edge(*e) for e in want.edges), path
def from_igraph(h):
    g = nx.DiGraph() if h.is_directed() else nx.Graph()
    g.add_weighted_edges_from((h.vs[e.source]["name"], h.vs[e.target]["name"], e["weight"]) for e in h.es)
    return g

for d, kind in ("directed", nx.DiGraph), ("undirected", nx.Graph):
    g, p = build(kind, odd), build(kind, plain)
    same(d, nx.read_graphml(d + "-odd.graphml"), g)
    same(d, from_igraph(igraph.Graph.Read_GraphML(d + "-odd.graphml")), g)
    same(d, nx.node_link_graph(json.load(open(d + "-odd.json"))), g)
    json.dump(nx.node_link_data(g), open(f"py-{d}-odd-nx.json", "w"))
    json.dump(nx.cytoscape_data(g), open(f"py-{d}-odd-nx.cyjs", "w"), indent=1)
    for ext, sep in ("csv", ","), ("tsv", "\t"):
        table = pd.read_csv(f"{d}-odd.{ext}", sep=sep, dtype={"source": str, "target": str})
        table = table.replace("'=1+1", "=1+1")  # guarded against spreadsheets
        same(ext, nx.from_pandas_edgelist(table, edge_attr=True, create_using=kind), g)
    same(d, nx.read_weighted_edgelist(d + "-plain.el", create_using=kind), p)

    for ext, write in ("graphml", nx.write_graphml), ("gml", nx.write_gml), ("gexf", nx.write_gexf), ("net", nx.write_pajek):
        write(g, f"py-{d}-odd-nx.{ext}")
    h = igraph.Graph.TupleList(g.edges(data="weight"), directed=g.is_directed(), weights=True)
    h.write_graphml(f"py-{d}-odd-igraph.graphml")
    h.write_gml(f"py-{d}-odd-igraph.gml")
    h.vs["id"] = h.vs["name"]
    h.write_pajek(f"py-{d}-odd-igraph.net")

g, p = build(nx.DiGraph, odd), build(nx.DiGraph, plain)
nx.write_edgelist(p, "py-directed-plain-nx.txt")
nx.write_edgelist(p, "py-directed-plain-nx.csv", delimiter=",")
nx.write_weighted_edgelist(p, "py-directed-plain-nx.edgelist.gz")
igraph.Graph.TupleList(p.edges(data="weight"), directed=True, weights=True).write_ncol("py-directed-plain-igraph.ncol")
nx.to_pandas_adjacency(g).to_csv("py-directed-odd-square.csv")
table = nx.to_pandas_edgelist(g)
table.to_csv("py-directed-odd-pandas.csv")
table.to_csv("py-directed-odd-pandas.tsv", sep="\t", index=False, header=False)
table.to_csv("py-directed-odd-pandas.txt", sep=";", decimal=",", index=False, encoding="utf-16")
table.to_csv("py-directed-odd-pandas.csv.bz2", quoting=1, index=False)
`

func TestPythonLibraries(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import igraph, networkx, pandas").Run() != nil {
		t.Skip("python3-igraph, python3-networkx or python3-pandas is not installed")
	}
	env, dir, zero := newEnv(t), t.TempDir(), algebra.IntNum(0)
	want := map[string]string{}
	for direction, flag := range map[string]input.Flag{"directed": input.No, "undirected": input.Yes} {
		for names, text := range map[string]string{
			"odd":   "007,=1+1,2.5\n=1+1,\"Lee, \"\"Al\"\"\",1\nZoë & <co>,007,4\n",
			"plain": "a,b,2.5\nb,c,1\nd,a,4\n",
		} {
			src := input.Source{Name: "g", Reader: strings.NewReader(text), Arguments: input.Arguments{Undirected: flag}}
			l, stem := Load(env, src, named, zero), direction+"-"+names
			want[stem] = edges(env, l)
			g := listing.Graph{Matrix: Writable(env, l.Matrix, zero), RowNames: l.Listing.RowNames, ColNames: l.Listing.ColNames}
			for _, ext := range []string{".graphml", ".json", ".csv", ".tsv", ".el"} {
				if _, err := Save(nil, filepath.Join(dir, stem+ext), g); err != nil {
					t.Fatal(err)
				}
				if got := edges(env, Load(env, input.Source{Name: filepath.Join(dir, stem+ext)}, named, zero)); got != want[stem] {
					t.Errorf("our own %s%s is %s", stem, ext, got)
				}
			}
		}
	}
	cmd := exec.Command(python, "-c", interchange)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	theirs, _ := filepath.Glob(filepath.Join(dir, "py-*"))
	if len(theirs) != 27 {
		t.Errorf("Python wrote %d files", len(theirs))
	}
	for _, path := range theirs {
		parts := strings.Split(filepath.Base(path), "-")
		var l Loaded
		if err := fault.Catch(func() { l = Load(env, input.Source{Name: path}, named, zero) }); err != nil {
			t.Error(err)
		} else if got, want := edges(env, l), want[parts[1]+"-"+parts[2]]; got != want {
			t.Errorf("%s is %s, want %s", filepath.Base(path), got, want)
		}
	}
}
