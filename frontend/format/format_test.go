package format_test

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/frontend/internal/fronttest"
)

func TestLayout(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/layout.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for pair := range slices.Chunk(archive.Files, 2) {
		t.Run(strings.TrimSuffix(pair[0].Name, ".in"), func(t *testing.T) {
			tree := fronttest.Parse(t, string(pair[0].Data))
			if got, want := string(format.File(tree)), string(pair[1].Data); got != want {
				t.Errorf("got:\n%s\nwant:\n%s", got, want)
			}
			fronttest.CheckFormat(t, tree)
		})
	}
}

func TestExprIsOneLine(t *testing.T) {
	tree := fronttest.Parse(t, "f([\n1,20; // one\n300,4;\n],\n{0->1\n}) +\n2;")
	got := format.Expr(tree.Stmts[0].(*ast.ExprStmt).X)
	if want := "f([1, 20; 300, 4], {0->1;}) + 2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
