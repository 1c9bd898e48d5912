// Package reference is the manual of the functions and semirings that every
// program can use.
//
// It has no text of its own about any function. The built-in ones come from the
// table in package builtin. The others come from the library's source, where a
// file is a group, its first comment is the group's title, and the comment
// above a def describes it. The same groups are laid out for a terminal by
// Write, and as docs/library.md by Markdown.
package reference

//go:generate go run ./gen ../../../../docs/library.md

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/frontend/library"
	"github.com/blastoff-lang/bl2go/frontend/parse"
)

// conventions is what the descriptions of the graph functions take for granted.
const conventions = "A graph is a square matrix whose entry in row i and column j is the edge from i to j, and " +
	"vertices count from 0. In a graph G, 0 means no edge. In a cost matrix C, `inf` does, so an edge can " +
	"cost 0. Unless its description says otherwise, a result is a column with a row for each vertex."

// An entry describes a function, or a semiring, whose name starts with #.
type entry struct {
	name, signature string
	doc             string // one paragraph, on one line
}

type group struct {
	title   string
	entries []entry
	graphs  bool // its functions follow the conventions
}

var groups = sync.OnceValue(func() []group {
	return slices.Concat(builtinGroups(), libraryGroups(), []group{semiringGroup()})
})

// Names returns the name of every function and, with its #, of every semiring.
func Names() (names []string) {
	for _, g := range groups() {
		for _, e := range g.entries {
			names = append(names, e.name)
		}
	}
	return names
}

func builtinGroups() (all []group) {
	for _, f := range builtin.Funcs {
		if len(all) == 0 || all[len(all)-1].title != f.Group {
			all = append(all, group{title: f.Group})
		}
		g := &all[len(all)-1]
		g.entries = append(g.entries, entry{f.Name, f.Signature(), f.Doc})
	}
	return all
}

// libraryGroups puts the groups about graphs last, so that they stand together.
func libraryGroups() []group {
	var plain, graphs []group
	for _, src := range library.Files() {
		file, err := parse.File(src)
		if err != nil {
			panic(err) // the library is embedded, so the build is broken
		}
		switch g := groupOf(file); {
		case g.graphs:
			graphs = append(graphs, g)
		case len(g.entries) > 0:
			plain = append(plain, g)
		}
	}
	return append(plain, graphs...)
}

func groupOf(file *ast.File) group {
	g := group{title: strings.TrimSpace(strings.TrimPrefix(file.Source.Line(1), "//"))}
	for _, s := range file.Stmts {
		if f, ok := s.(*ast.Func); ok && !strings.HasPrefix(f.Name.Name, "_") {
			g.entries = append(g.entries, entryOf(f))
			g.graphs = g.graphs || len(f.Params) > 0 && f.Params[0].Name == "G"
		}
	}
	return g
}

func entryOf(f *ast.Func) entry {
	return entry{f.Name.Name, signature(f), strings.Join(strings.Fields(f.Doc), " ")}
}

// signature puts a parameter in square brackets if its default only stands for
// its absence, which the function tells by `_given`.
func signature(f *ast.Func) string {
	text := format.Signature(f)
	ast.Inspect(f.Body, func(n ast.Node) bool {
		if call, ok := n.(*ast.Call); ok && call.Callee.Name == builtin.Given.Name && f.From.File.Library {
			text = regexp.MustCompile(`(, `+format.Expr(call.Args[0])+`(: \w+)?) = [^,)]*`).ReplaceAllString(text, "[$1]")
		}
		return true
	})
	return text
}

var semiringDocs = map[string]string{
	"arithmetic": "⊕ adds and ⊗ multiplies. The empty sum is 0 and the empty product 1. Every function starts in it.",
	"logical":    "⊕ is or and ⊗ is and, for reachability. Non-zero is true, and results are the integers 0 and 1.",
	"maxmin":     "⊕ is max and ⊗ is min, for widest paths. The empty sum is `-inf` and the empty product `inf`.",
	"minmax":     "⊕ is min and ⊗ is max, for paths with the lowest peak. The empty sum is `inf` and the empty product 0.",
	"maxplus":    "⊕ is max and ⊗ adds, for longest paths. The empty sum is `-inf` and the empty product 0.",
	"minplus":    "⊕ is min and ⊗ adds, for shortest paths. The empty sum is `inf` and the empty product 0.",
	"gf2":        "⊕ is xor and ⊗ is and, for parity. Operands are whole numbers, taken modulo 2.",
	"powerset":   "⊕ is union and ⊗ is intersection. A whole number is a set of 64 bits, so the empty sum is 0 and the empty product -1.",
	"_":          "The semiring that the function's caller had at the call. At top level it is `#arithmetic`.",
}

func semiringGroup() group {
	g := group{title: "Semirings"}
	for _, name := range slices.Concat(builtin.Semirings, []string{"_"}) {
		g.entries = append(g.entries, entry{"#" + name, "#" + name, semiringDocs[name]})
	}
	return g
}
