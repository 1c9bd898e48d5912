package reference

import (
	"os"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestPageIsCurrent(t *testing.T) {
	page, err := os.ReadFile("../../../../docs/library.md")
	if err != nil {
		t.Fatal(err)
	}
	if strings.ReplaceAll(string(page), "\r\n", "\n") != Markdown() {
		t.Error("docs/library.md is out of date; run go generate ./cmd/bl2go/internal/reference")
	}
}

func TestEverythingIsDescribed(t *testing.T) {
	listing := index()
	for _, g := range groups() {
		for _, e := range g.entries {
			if g.title == "" || !strings.HasSuffix(e.doc, ".") {
				t.Errorf("%s, in group %q, has the description %q", e.name, g.title, e.doc)
			}
			if !strings.Contains(strings.Join(strings.Fields(listing), " "), " "+e.signature+" ") {
				t.Errorf("the index lacks %s", e.signature)
			}
		}
	}
	for line := range strings.Lines(listing) {
		if utf8.RuneCountInString(line) > lineWidth+len("\n") {
			t.Errorf("too long a line: %s", line)
		}
	}
}

func TestWrite(t *testing.T) {
	for name, want := range map[string]string{
		"rows":     "rows(A)\n    The number of rows.\n",
		"load":     "load(path[, absent], name => …)\n",
		"@":        "A @ B\n    The semiring's ⊗",
		"bfs":      "0 means no edge",
		"minplus":  "#minplus\n    ⊕ is min",
		"#minplus": "#minplus\n    ⊕ is min",
		"":         "Paths\n  bfs(G, sources)",
	} {
		var b strings.Builder
		if err := Write(&b, name); err != nil || !strings.Contains(b.String(), want) {
			t.Errorf("Write(%q) gave %q, %v; want it to contain %q", name, b.String(), err, want)
		}
	}
}

func TestEveryOperatorAndKeywordIsDescribed(t *testing.T) {
	const all = `+ @ * ~ ^ - / : && || == != < <= > >= .+ .- .* ./ .^ .== .!= .< .<= .> .>= ! +% *% ^T | [] -> => #
		= += -= *= /= @= ~= ^= := ++ -- def return if else for in while break continue fn import semiring ints`
	for name := range strings.FieldsSeq(all) {
		if text, found := article(name); !found || !strings.HasSuffix(text, ".\n") {
			t.Errorf("%s is described as %q", name, text)
		}
	}
}

func TestUnknownNames(t *testing.T) {
	for name, want := range map[string]string{
		"pagerank": "pagerank; did you mean pageRank?",
		"minplsu":  "minplsu; did you mean #minplus?",
		"widest":   "widest; did you mean widestPaths?",
		"_order":   "semiring _order",
		"zzzz":     "semiring zzzz",
	} {
		var b strings.Builder
		if err := Write(&b, name); err == nil || !strings.HasSuffix(err.Error(), want) || b.Len() > 0 {
			t.Errorf("Write(%q) gave %q, %v; want only an error that ends with %q", name, b.String(), err, want)
		}
	}
}
