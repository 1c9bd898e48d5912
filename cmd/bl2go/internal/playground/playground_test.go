package playground

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/blastoff-lang/bl2go/frontend/source"
)

func TestAnswers(t *testing.T) {
	for _, c := range []struct{ kind, source, want string }{
		{"check", "#gf2; x = 1 + y;", `"message":"unknown variable y"`},
		{"check", "#gf2; x = 1 + y;", `"label":"#gf2"`},
		{"hover", "x = 1.5;", `"title":"x: float 1x1"`},
		{"complete", "", `"label":"pageRank"`},
		{"translate", "printM(1);", `package main`},
		{"translate", "def f(a) { return a; }", `package prog`},
		{"translate", "x = ;", `"errors":"prog.bl:1:5: expected`},
		{"run", "x = 1;", `{"report":""}`},
		{"run", "x = ;", `"report":"prog.bl:1:5: expected`},
		{"run", "s = '😀'; error(s);", `"range":{"start":{"line":0,"character":10},"end":{"line":0,"character":15}}`},
		{"nonsense", "", `{"failure":`},
	} {
		got := Answer(must(json.Marshal(request{Kind: c.kind, Source: c.source})))
		if !strings.Contains(string(got), c.want) {
			t.Errorf("%s of %s: got %s, want %s", c.kind, c.source, got, c.want)
		}
	}
}

func TestDraw(t *testing.T) {
	for text, want := range map[string]string{
		"G = [0->1: 2.5; 1->2]; printM(bfs(G, 0)^T); late = [1, 2, 3];":      "G 0>1:2.5 1>2:1; G (pattern); bfs(G, 0) 0 1 2; late 1 2 3",
		"C = [0, 0; inf, 0]; d = [1 / 3; -inf];":                             "C 0>1:0; C (pattern); d 0.333 -inf",
		"G = [0->1]; names = 'ab'^T : ('c' : 0)^T;":                          "G 0>1:1; G (pattern); names ab c",
		"board = [1, 0; 0, 1];":                                              "board; board (graph) 0>0:1 1>1:1",
		"wide = [1, 2, 3; 4, 0, 6]; solid = One(2:3);":                       "wide",
		"bytes = [40, 50; 60, 70];":                                          "bytes 0>0:40 0>1:50 1>0:60 1>1:70",
		"// Draw H, coloured by u.\nG = [0->1]; H = G^T; u = [1; 2]; v = u;": "H 1>0:1; G 0>1:1; H (pattern); G (pattern); u 1 2; v 1 2",
		"// Draw nothing.\nG = [0->1];":                                      "",
		"G = I(1000000); v = range(1000000);":                                "G",
		"huge = full(2000000000:2000000000, 1);":                             "",
		"G = [0->1]; error('no');":                                           "",
	} {
		d := draw(&source.File{Name: fileName, Text: text}, nil)
		var parts []string
		for _, p := range d.Pictures {
			if (p.Graph == nil) != strings.HasPrefix(string(p.Pattern), "\x89PNG") {
				t.Errorf("%s: %s needs either a graph or a pattern", text, p.Name)
			}
			if p.Graph != nil {
				for _, e := range p.Graph.Edges {
					p.Name += " " + string(rune('0'+e.From)) + ">" + string(rune('0'+e.To)) + ":" + e.Weight
				}
			}
			parts = append(parts, p.Name)
		}
		for _, c := range append(d.Vectors, d.Names...) {
			parts = append(parts, c.Name+" "+strings.Join(c.Values, " "))
		}
		if got := strings.Join(parts, "; "); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestGraphsGetTheNamesOfTheirOwnSide(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("likes.csv", []byte("user,item\nAnn,jam\nBo,tea\nBo,jam\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"B, users, items = loadBipartite('likes.csv'); G = B^T * B - I(2);": "items",
		"B, users, items = loadBipartite('likes.csv'); G = B * B^T .> 1;":   "users",
		"B, users = loadBipartite('likes.csv'); G = B^T * B;":               "",
		"G, users, items = loadBipartite('likes.csv');":                     "",
		"A, names = loadLabelled('likes.csv'); G = triu(A, 0);":             "names",
	} {
		d := draw(&source.File{Name: fileName, Text: "// Draw G.\nv = [1; 2];" + text}, nil)
		if len(d.Pictures) == 0 || d.Pictures[0].Graph == nil || d.Pictures[0].Names != want {
			t.Errorf("%s: got %+v, want a graph named by %q", text, d.Pictures, want)
		}
	}
}
