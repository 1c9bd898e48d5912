// Package vet finds what the grammar allows but is probably not meant.
//
// A mistake that would give a wrong number is an error. A warning says only that
// something is unused or slow, or recalls a rule of the language.
//
// Each check looks at the form that shows its subject best: unused results at
// the tree, counters and the habits of other languages at the IR once it has
// semirings, and dense forms at the optimised IR, where fusion has taken away
// the harmless ones.
package vet

import (
	"fmt"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// A Report collects the errors and warnings of one program.
type Report struct {
	spelling
	Errors, Warnings source.Diagnostics
	seen             map[finding]bool
}

// A finding is reported once, however many copies its function has.
type finding struct {
	pos     source.Pos
	warning bool
}

// Built checks a program before any pass has changed it. It finds all the errors.
func Built(tree *ast.Program, p *ir.Program) *Report {
	w := &Report{spelling: spellingOf(tree), seen: make(map[finding]bool)}
	w.lookalikes(tree)
	w.counters(p)
	w.habits(p)
	return w
}

// Optimised adds the warnings about waste, given the program after the last pass.
func (w *Report) Optimised(tree *ast.Program, p *ir.Program) {
	if w.unusedResults(tree); p.Rearranged {
		w.denseForms(p)
	}
}

func (w *Report) warnf(pos source.Pos, format string, args ...any) {
	w.advise(pos, source.Fix{}, format, args...)
}

// advise is warnf with a spelling to offer.
func (w *Report) advise(pos source.Pos, fix source.Fix, format string, args ...any) {
	w.add(&w.Warnings, finding{pos, true}, fmt.Sprintf(format, args...), fix)
}

// refuse reports an error.
func (w *Report) refuse(pos source.Pos, message string, fixes ...source.Fix) {
	w.add(&w.Errors, finding{pos, false}, message, fixes...)
}

func (w *Report) add(list *source.Diagnostics, f finding, message string, fixes ...source.Fix) {
	if f.pos.File == nil || f.pos.File.Library || w.seen[f] {
		return
	}
	if w.seen[f] = true; fixes[0].From.File == nil {
		fixes = nil
	}
	*list = append(*list, source.Diagnostic{Pos: f.pos, Message: message, Warning: f.warning, Fixes: fixes})
}
