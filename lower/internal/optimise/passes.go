// Package optimise holds the passes over the IR.
//
// A pass is a function in a file of its own. It may assume the rules that
// ir.Verify checks, and must keep them. It may not remove an expression that
// MayFail, nor move one past input or output. Its rules look at operators and
// types, never at a function's name, so they hold however a program is spelt.
package optimise

import "github.com/blastoff-lang/bl2go/lower/ir"

// A Pass changes a program without changing what it does.
type Pass struct {
	Name      string
	Run       func(*ir.Program)
	Essential bool // it runs even when the optimiser is off
}

// Passes are run in this order, which a test checks against passOrder.
var Passes = []Pass{
	{Name: "split", Run: each(dropSetRings, splitVariables)},
	{Name: "inline", Run: each(inlineCalls, propagateTemps, simplify)},
	{Name: "infer", Run: inferTypes},
	{Name: "propagate", Run: each(simplify, propagate, simplify, removeDead)},
	{Name: "walk", Run: each(walk)},
	{Name: "scalarise", Run: scalarise},
	{Name: "clean", Run: each(propagateTemps, removeDead, selectLines)},
	{Name: "flatten", Run: each(flatten), Essential: true},
	{Name: "fuse", Run: each(fuse)},
	{Name: "hoist", Run: each(hoist, fuseChains)},
	{Name: "copy", Run: insertCopies, Essential: true},
	{Name: "reuse", Run: reuseMemory},
	{Name: "rounds", Run: markRounds},
}

// A constraint says that one pass must come before another.
type constraint struct{ first, then, because string }

var passOrder = []constraint{
	{"split", "inline", "a function that still selects a semiring is not inlined"},
	{"split", "infer", "a variable has one type, so unrelated uses of a name would widen each other"},
	{"inline", "infer", "an inlined body gets the types of its one call, not those of all calls"},
	{"infer", "propagate", "most simplifications apply only to what is known to be a number"},
	{"infer", "fuse", "numbers stay in registers, and must not be marked as fused"},
	{"propagate", "fuse", "fusion sees one expression, so temporaries must have moved into it"},
	{"propagate", "walk", "a row that has a name must have moved into its rangeFromVector"},
	{"walk", "scalarise", "an edge of a loop over edges is a literal, to be taken apart"},
	{"scalarise", "clean", "each entry goes by way of a temporary, and some are never read"},
	{"clean", "fuse", "the passes before it know a selection and a range only by their plain operators"},
	{"clean", "flatten", "cleaning would put the pieces together again"},
	{"flatten", "fuse", "an operand that is fused cannot stand alone"},
	{"fuse", "hoist", "an operand that is fused can be vastly larger if it is hoisted and made alone"},
	{"reuse", "rounds", "a statement that gives a matrix away must not overtake one that waits to read it"},
	{"propagate", "copy", "a Copy would hide the variable that it wraps"},
	{"hoist", "copy", "hoisting leaves bare variables on the right of =, which need copies"},
	{"copy", "reuse", "a move is a Copy of a dead variable, taken out again"},
	{"hoist", "reuse", "a hoisted value is read in every round, so it must not be spent in the first"},
}

// each returns the pass that takes every function, callees first, through the steps.
func each(steps ...func(*ir.Func)) func(*ir.Program) {
	return func(p *ir.Program) {
		for _, f := range p.Funcs {
			for _, step := range steps {
				step(f)
			}
		}
	}
}
