// Package origin finds which values are text.
//
// Text and names are matrices of bytes like any other, so only where a value
// comes from can tell saveTable how to write it. A value stays text through
// selection, stacking and calls, and anything computed from it is numbers.
package origin

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// Mark gives each call of saveTable or savePlot the origins of its columns, as its Text. If
// topLevel is not nil, it holds those of the program's variables before and after.
func Mark(p *ir.Program, topLevel map[string]ir.Origin) {
	t := &tracer{summaries: make(map[call]*summary), columns: make(map[*ir.Expr][]ir.Origin)}
	saves := false
	for _, f := range p.Funcs {
		for x := range ir.Exprs(f.Body) {
			saves = saves || takesColumns(x)
		}
	}
	if !saves && topLevel == nil {
		return
	}
	before := maps.Clone(topLevel)
	// Origins only widen, so loops and recursion settle.
	for t.changed = true; t.changed; t.round++ {
		t.changed = false
		for _, f := range p.Exports {
			t.run(f, slices.Repeat([]ir.Origin{ir.OfEither}, len(f.Params)))
		}
		if p.Main == nil {
			continue
		}
		top := &frame{tracer: t, summary: new(summary), vars: make(map[*ir.Var]ir.Origin), earlier: before}
		top.block(p.Main.Body, true)
		for v, o := range top.vars {
			if v.TopLevel && topLevel != nil {
				topLevel[v.Name] = o
			}
		}
	}
	for x, origins := range t.columns {
		x.Text = strings.Trim(fmt.Sprint(origins), "[]")
	}
}

func takesColumns(x *ir.Expr) bool { return x.Op.Builtin != nil && x.Op.Builtin.AnyNames }

type tracer struct {
	summaries map[call]*summary
	columns   map[*ir.Expr][]ir.Origin
	round     int
	changed   bool
}

// A call is a function, and the origins of its arguments.
type call struct {
	f    *ir.Func
	args string
}

// A summary is what a call returns, and what it may write into its arguments.
type summary struct {
	results, written []ir.Origin
	round            int // in which it was last worked out
}

func (t *tracer) run(f *ir.Func, args []ir.Origin) *summary {
	key := call{f, fmt.Sprintf("%d", args)}
	s := t.summaries[key]
	if s == nil {
		s = &summary{results: make([]ir.Origin, len(f.Results())), written: make([]ir.Origin, len(args)), round: -1}
		t.summaries[key] = s
	}
	if s.round < t.round {
		s.round = t.round
		fr := &frame{tracer: t, summary: s, params: f.Params, vars: make(map[*ir.Var]ir.Origin)}
		for k, p := range f.Params {
			fr.vars[p] = args[k]
		}
		fr.block(f.Body, true)
	}
	return s
}

// widen adds to each of origins.
func (t *tracer) widen(origins []ir.Origin, more ...ir.Origin) {
	for k := range min(len(origins), len(more)) {
		t.changed = t.changed || origins[k]|more[k] != origins[k]
		origins[k] |= more[k]
	}
}

// A frame is one run of a function.
type frame struct {
	*tracer
	*summary
	params  []*ir.Var
	vars    map[*ir.Var]ir.Origin
	earlier map[string]ir.Origin // of top-level variables, from before this program
	widened int                  // how often a variable has
}

func (fr *frame) get(v *ir.Var) ir.Origin {
	if o, assigned := fr.vars[v]; assigned || !v.TopLevel {
		return o
	}
	return fr.earlier[v.Name]
}

func (fr *frame) add(v *ir.Var, o ir.Origin) {
	if old := fr.get(v); old|o != old {
		fr.vars[v] = old | o
		fr.widened++
	}
}

// block follows statements. Only an assignment that is certain to run forgets what its variable held.
func (fr *frame) block(block []*ir.Stmt, certain bool) {
	for _, s := range block {
		var values []ir.Origin
		if s.X != nil {
			values = fr.values(s.X)
		}
		for k, v := range s.Defines() {
			if fr.add(v, values[k]); certain {
				fr.vars[v] = values[k]
			}
		}
		// An argument that its function writes into is checked apart from the call.
		if certain && s.Kind == ir.Do && declaresText(s.X) && s.X.Args[0].Op == ir.Ref {
			fr.vars[s.X.Args[0].Var] = ir.OfText
		}
		if s.Kind == ir.Return {
			fr.widen(fr.results, values...)
		}
		for before := -1; before < fr.widened; {
			before = fr.widened
			fr.block(s.Body, false)
			if fr.block(s.Else, false); s.Kind != ir.Loop {
				break
			}
		}
	}
}

// values returns the origin of each result of x.
func (fr *frame) values(x *ir.Expr) []ir.Origin {
	args := make([]ir.Origin, len(x.Args))
	for k, arg := range x.Args {
		args[k] = fr.values(arg)[0]
	}
	switch {
	case x.Op == ir.Tuple:
		return args
	case x.Op == ir.Call:
		callee := fr.run(x.Func, args)
		for k, arg := range x.Args {
			fr.write(arg, callee.written[k])
		}
		return callee.results
	case x.Op.Stores:
		fr.write(x.Args[0], args[1])
	case takesColumns(x):
		if fr.columns[x] == nil {
			fr.columns[x] = make([]ir.Origin, len(x.Names))
		}
		fr.widen(fr.columns[x], args[len(args)-len(x.Names):]...)
	}
	origins := []ir.Origin{fr.first(x, args)}
	for k := range x.Later {
		if origins = append(origins, ir.OfNumbers); x.Op.Builtin.Later[k].IsText {
			origins[k+1] = ir.OfText
		}
	}
	return origins
}

// write notes that part of x, if that is a variable, may be replaced.
func (fr *frame) write(x *ir.Expr, o ir.Origin) {
	if x.Op != ir.Ref {
		return
	}
	if fr.add(x.Var, o); slices.Contains(fr.params, x.Var) {
		fr.widen(fr.written[slices.Index(fr.params, x.Var):], o)
	}
}

func (fr *frame) first(x *ir.Expr, args []ir.Origin) ir.Origin {
	switch {
	case x.Op == ir.Ref:
		return fr.get(x.Var)
	case x.Op == ir.Text, declaresText(x), x.Op.Builtin != nil && x.Op.Builtin.GivesText:
		return ir.OfText
	case x.Op == ir.Const, x.Op == ir.Zero, x.Op == ir.Table && len(x.Numbers) == 0:
		return ir.OfPadding
	case x.Op == ir.Select, x.Op == ir.Transpose, x.Op == ir.Copy, x.Op == ir.Scalar, x.Op == ir.Builtin("reshape"):
		return args[0]
	case x.Op == ir.Concat, x.Op == ir.Builtin("where"):
		return args[len(args)-2] | args[len(args)-1]
	}
	return ir.OfNumbers
}

func declaresText(x *ir.Expr) bool {
	return x.Op == ir.Check(builtin.TextType) || x.Op == ir.Check(builtin.NamesType)
}
