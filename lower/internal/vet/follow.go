package vet

import (
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// The habits of other languages show in what a value is and where it ends up: a
// comparison in an index, a graph in a product. So a follower runs the program
// on what can be known of its values, into the program's own functions, and
// through each loop once. It keeps only what holds on every path, since a
// warning that is sometimes wrong teaches people to ignore the rest.

// A value is a stand-in for an expression, with its type, and what else is known of it.
type value struct {
	*ir.Expr
	traits
}

type traits struct {
	absent   background
	gaps     int  // how many pairs of vertices it surely leaves unjoined, or 0 if that is not counted
	byHand   bool // its entries were written out, so its background is only a likely one
	bits     bool // it is the 1s and 0s of a comparison
	infinite bool // some of its entries are infinite

	misstep  *ast.Binary // it comes from this + or *, which looks like arithmetic but is not
	miscount ast.Expr    // it is this sum of bits, which does not count them
	ring     *ir.Ring    // of either of those

	handed handover
}

// A background is what a matrix of edges holds where there is none.
type background uint8

const (
	unsure background = iota
	zeros             // a graph
	infs              // a cost matrix
)

// A handover is a call, from some semiring, of a function that selects none.
type handover struct {
	from *ir.Ring
	to   *ir.Func
}

func unknown(t ir.Type) value { return value{Expr: ir.NewRef(&ir.Var{Type: t})} }

// or returns what is known of a value that is v or w.
func (v value) or(w value) value {
	if v.Expr == nil || v == w {
		return w
	}
	either := unknown(v.Type.Join(w.Type))
	if v.traits == w.traits || w.absent != unsure && v.blank() == w.absent {
		either.traits = w.traits
	}
	return either
}

type follower struct {
	*Report
	results map[context]value
	visits  map[*ir.Func]int
	selects map[*ir.Func]bool // it has a # statement
}

// A context is all that a function's warnings depend on.
type context struct {
	f      *ir.Func
	caller *ir.Ring
	args   string
}

// maxVisits bounds the contexts of one function, which calls of calls would multiply.
const maxVisits = 16

func (w *Report) habits(p *ir.Program) {
	fo := &follower{Report: w, results: make(map[context]value), visits: make(map[*ir.Func]int), selects: make(map[*ir.Func]bool)}
	for _, f := range p.Funcs {
		for s := range ir.Stmts(f.Body) {
			fo.selects[f] = fo.selects[f] || s.Kind == ir.SetRing
		}
	}
	if p.Main != nil {
		fo.run(p.Main, ir.Arithmetic, nil)
	}
	for _, f := range p.Exports {
		fo.usedAsNumber(fo.run(f, ir.Arithmetic, nil))
	}
}

// run returns the first result of f.
func (fo *follower) run(f *ir.Func, caller *ir.Ring, args []value) value {
	key := context{f: f, caller: caller}
	for _, arg := range args {
		key.args += fmt.Sprintf("%v %v %v %v %v %p %p %p;", arg.Type, arg.absent, arg.byHand, arg.bits, arg.infinite, arg.misstep, arg.miscount, arg.handed.to)
	}
	if result, known := fo.results[key]; known {
		return result
	}
	fo.results[key] = unknown(ir.Any) // for now, should it recurse
	if fo.visits[f]++; fo.visits[f] <= maxVisits {
		fr := &frame{follower: fo, caller: caller, ring: ir.Arithmetic, values: make(map[*ir.Var]value)}
		for k, arg := range args {
			fr.values[f.Params[k]] = arg
		}
		if fr.block(f.Body); fr.result.Expr != nil {
			fo.results[key] = fr.result
		}
	}
	return fo.results[key]
}

// A frame is one run of a function.
type frame struct {
	*follower
	caller, ring *ir.Ring // nil where paths disagree
	values       map[*ir.Var]value
	before       map[*ir.Var]value // what the innermost optional block has replaced
	result       value
	loops        int // around the statement in hand
}

func (fr *frame) set(v *ir.Var, to value) {
	if _, noted := fr.before[v]; !noted && fr.before != nil {
		fr.before[v] = fr.values[v]
	}
	fr.values[v] = to
}

func (fr *frame) block(block []*ir.Stmt) {
	for _, s := range block {
		var x value
		if s.X != nil {
			x = fr.eval(s.X)
		}
		for _, v := range s.Defines() {
			fr.set(v, x)
			x = unknown(ir.Any)
		}
		switch s.Kind {
		case ir.SetRing:
			if fr.ring = s.Ring; s.Ring == ir.Caller {
				fr.ring = fr.caller
			}
		case ir.If:
			fr.optional(s.Body)
			fr.optional(s.Else)
		case ir.Loop:
			fr.loops++
			fr.optional(slices.Concat(s.Body, s.Else))
			fr.loops--
		case ir.Return:
			fr.result = fr.result.or(x)
		}
		if s.Leaves() {
			return
		}
	}
}

// optional follows a block that may not run.
func (fr *frame) optional(block []*ir.Stmt) {
	outer, ring := fr.before, fr.ring
	replaced := make(map[*ir.Var]value)
	fr.before = replaced
	fr.block(block)
	if fr.before = outer; fr.ring != ring {
		fr.ring = nil
	}
	for v, old := range replaced {
		now := fr.values[v]
		fr.values[v] = old
		fr.set(v, old.or(now))
	}
}

func (fr *frame) eval(x *ir.Expr) value {
	if x.Op == ir.Ref {
		if fr.values[x.Var].Expr == nil {
			fr.values[x.Var] = unknown(x.Var.Type)
		}
		return fr.values[x.Var]
	}
	e, args := *x, make([]value, len(x.Args))
	e.Args = make([]*ir.Expr, len(args))
	for k, arg := range x.Args {
		args[k] = fr.eval(arg)
		e.Args[k] = args[k].Expr
	}
	var v value
	switch {
	case x.Op == ir.Tuple:
		v = args[0]
	case x.Op == ir.Call && !x.Func.InLibrary():
		v = fr.call(x.Func, args)
	default:
		v = value{Expr: e.Retyped()}
		fr.checkIndices(v.Expr, args)
		fr.checkCounts(v.Expr, args)
		if !fr.checkHandover(v.Expr, args) {
			fr.checkBackgrounds(v.Expr, args)
		}
		v.traits = fr.traitsOf(v.Expr, args)
		if v.miscount != nil {
			v.Expr = unknown(ir.Type{Kind: ir.Either, Rows: 1, Cols: 1}).Expr
		}
	}
	for _, changed := range x.Changed() {
		fr.set(changed, fr.afterWriting(fr.eval(ir.NewRef(changed)), x, args))
	}
	return v
}

func (fr *frame) call(f *ir.Func, args []value) value {
	args = slices.Clone(args)
	for k := range args {
		if fr.selects[f] {
			args[k].handed = handover{}
		} else if choosesSums(fr.ring) {
			args[k].handed = handover{fr.ring, f}
		}
	}
	result := fr.run(f, fr.ring, args)
	result.handed = handover{}
	return result
}
