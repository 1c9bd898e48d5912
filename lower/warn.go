package lower

import (
	"fmt"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// Warnings finds what is legal in a checked program but probably not meant. A
// program that does not lower has none, since its errors come first.
//
// Each check looks at the form that shows its subject best: unused results at
// the tree, counters at the IR once it has semirings, and dense forms at the
// optimised IR, where fusion has taken away the harmless ones.
func Warnings(tree *ast.Program, library bool) source.Diagnostics {
	w := new(warner)
	w.unusedResults(tree)
	p, err := Program(tree, Options{Optimise: true, Library: library, AfterPass: func(pass string, p *ir.Program) {
		if pass == "semirings" {
			w.counters(p)
		}
	}})
	if err != nil {
		return nil
	}
	w.denseForms(p)
	return w.found.Sorted()
}

type warner struct {
	found source.Diagnostics
	seen  map[source.Pos]bool
}

// warnf keeps one warning for a place, however many copies its function has.
func (w *warner) warnf(pos source.Pos, format string, args ...any) {
	if pos.File == nil || pos.File.Library || w.seen[pos] {
		return
	}
	if w.seen == nil {
		w.seen = make(map[source.Pos]bool)
	}
	w.seen[pos] = true
	w.found = append(w.found, source.Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...), Warning: true})
}
