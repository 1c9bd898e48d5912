// Package warn finds what is legal in a program but probably not meant.
//
// Each check looks at the form that shows its subject best: unused results at
// the tree, counters and the habits of other languages at the IR once it has
// semirings, and dense forms at the optimised IR, where fusion has taken away
// the harmless ones.
package warn

import (
	"fmt"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A Warner collects the warnings of one program.
type Warner struct {
	spelling
	found source.Diagnostics
	seen  map[source.Pos]bool
}

// Tree checks the program as it was written.
func (w *Warner) Tree(tree *ast.Program) {
	w.spelling = spellingOf(tree)
	w.unusedResults(tree)
	w.lookalikes(tree)
}

// Built checks the program before any pass has changed it.
func (w *Warner) Built(p *ir.Program) {
	w.counters(p)
	w.habits(p)
}

// Optimised checks the program after the last pass.
func (w *Warner) Optimised(p *ir.Program) { w.denseForms(p) }

// Found returns the warnings in source order.
func (w *Warner) Found() source.Diagnostics { return w.found.Sorted() }

// warnf is advise where there is no one spelling to offer.
func (w *Warner) warnf(pos source.Pos, format string, args ...any) {
	w.advise(pos, source.Fix{}, format, args...)
}

// advise keeps one warning for a place, however many copies its function has.
func (w *Warner) advise(pos source.Pos, fix source.Fix, format string, args ...any) {
	if pos.File == nil || pos.File.Library || w.seen[pos] {
		return
	}
	if w.seen == nil {
		w.seen = make(map[source.Pos]bool)
	}
	w.seen[pos] = true
	w.found = append(w.found, source.Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...), Warning: true, Fix: fix})
}
