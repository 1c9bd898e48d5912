package check

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

// damage is what syntax errors and failed imports have hidden from the checker.
// It keeps one mistake from echoing through the rest of the program.
type damage struct {
	broken    map[*source.File]bool
	mentioned map[string]bool // by a Bad statement
	partial   bool
}

func damageTo(prog *ast.Program) damage {
	d := damage{broken: map[*source.File]bool{}, mentioned: map[string]bool{}}
	for _, f := range slices.Concat(prog.Imported, prog.Files) {
		if d.partial = d.partial || f.Partial; !f.Broken {
			continue
		}
		d.broken[f.Source] = true
		ast.Inspect(&ast.Block{Stmts: f.Stmts}, func(n ast.Node) bool {
			if bad, ok := n.(*ast.Bad); ok {
				for _, id := range bad.Names {
					d.mentioned[id.Name] = true
				}
			}
			return true
		})
	}
	return d
}

// mayHide reports whether a function or a semiring of that name may be declared out of sight.
func (d damage) mayHide(name string) bool { return d.partial || d.mentioned[name] }

// isWhole reports whether the statements around n are sure to be nested as their author meant.
func (d damage) isWhole(n ast.Node) bool { return !d.broken[n.Extent().From.File] }
