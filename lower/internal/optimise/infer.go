package optimise

import (
	"fmt"
	"slices"

	"github.com/blastoff-lang/bl2go/lower/internal/usage"
	"github.com/blastoff-lang/bl2go/lower/ir"
)

// inferTypes finds the kind and shape of every variable and result, as the join
// of all that is assigned to it. Types start at Never and only widen, so loops
// and recursion settle on the best that holds. A function is copied for each
// way its arguments are represented, which lets numbers cross calls as numbers.
func inferTypes(p *ir.Program) {
	in := &inference{copies: make(map[signature]*instance), instances: make(map[*ir.Func]*instance), counts: make(map[*ir.Func]int)}
	root := func(f *ir.Func, t ir.Type) *ir.Func {
		args := make([]*ir.Expr, len(f.Params))
		for k, param := range f.Params {
			if args[k] = unknown(t); f.Signature != nil {
				args[k] = unknown(param.Type)
			}
		}
		return in.instanceFor(f, args).Func
	}
	if p.Main != nil {
		p.Main = root(p.Main, ir.Any)
	}
	for k, f := range p.Exports {
		p.Exports[k] = root(f, ir.Any)
	}
	for _, s := range p.Semirings {
		for k, kind := range []ir.Kind{ir.Int, ir.Float} {
			t := ir.Type{Kind: kind, Rows: 1, Cols: 1}
			s.Plus[k], s.Times[k] = root(s.Plus[k], t), root(s.Times[k], t)
		}
	}
	for in.settle(); in.giveUpOnNever(); {
		in.settle()
	}
}

// mostCopies bounds the copies of one function; further calls share a general one.
const mostCopies = 12

type signature struct {
	original *ir.Func
	args     string
}

type instance struct {
	*ir.Func
	original *ir.Func
	callers  []*instance
	queued   bool
}

type inference struct {
	copies    map[signature]*instance
	instances map[*ir.Func]*instance // by their Func
	counts    map[*ir.Func]int       // of copies, by original
	all       []*instance
	queue     []*instance
}

func (in *inference) enqueue(list ...*instance) {
	for _, f := range list {
		if !f.queued {
			f.queued, in.queue = true, append(in.queue, f)
		}
	}
}

func (in *inference) settle() {
	for ; len(in.queue) > 0; in.queue = in.queue[1:] {
		f := in.queue[0]
		f.queued = false
		in.visit(f)
	}
}

// giveUpOnNever gives a type to what is never assigned or never returns, so
// that the unreachable code that uses it has one too.
func (in *inference) giveUpOnNever() (found bool) {
	for _, f := range in.all {
		for _, result := range f.Results() {
			if result.Kind == ir.Never {
				*result, found = ir.Any, true
				in.enqueue(f.callers...)
			}
		}
	}
	for _, f := range in.all {
		for x := range ir.Exprs(f.Body) {
			if !found && x.Op == ir.Ref && x.Type.Kind == ir.Never {
				x.Var.Type = ir.Any
				in.enqueue(f)
			}
		}
	}
	return found || len(in.queue) > 0
}

// instanceFor returns the copy of f for those arguments, widened to accept them.
func (in *inference) instanceFor(f *ir.Func, args []*ir.Expr) *instance {
	if known := in.instances[f]; known != nil {
		f = known.original
	}
	// A variable that may be written to during the call must stay a matrix in it.
	shared := func(arg *ir.Expr) bool { return f.WritesAny() && arg.Op == ir.Ref && arg.Var.Boxed }
	key := signature{original: f}
	for _, arg := range args {
		key.args += fmt.Sprint(arg.Type.Kind, arg.Type.IsScalar(), shared(arg))
	}
	general := in.copies[key] == nil && in.counts[f] >= mostCopies
	if general {
		key.args = "general"
	}
	callee := in.copies[key]
	if callee == nil {
		callee = in.newInstance(f, args, general)
		in.copies[key] = callee
		for k, p := range callee.Params {
			p.Boxed = p.Boxed || general || shared(args[k])
		}
	}
	for k, p := range callee.Params {
		in.widen(&p.Type, args[k].Type, callee)
	}
	return callee
}

func (in *inference) newInstance(original *ir.Func, args []*ir.Expr, general bool) *instance {
	f := &instance{Func: original.Clone(), original: original}
	if !general && in.counts[original] < mostCopies/2 {
		divertIntegers(f.Func, original, args)
		divertFloats(f.Func, original, args)
	}
	for v, u := range usage.Of(f.Func) {
		v.Type, v.Boxed = ir.Type{}, u.Changed
	}
	for _, result := range f.Results() {
		*result = ir.Type{}
	}
	in.instances[f.Func], in.all = f, append(in.all, f)
	in.counts[original]++
	in.enqueue(f)
	return f
}

// widen joins u into t and, if that changes it, has those functions looked at again.
func (in *inference) widen(t *ir.Type, u ir.Type, affected ...*instance) {
	if joined := t.Join(u); joined != *t {
		*t = joined
		in.enqueue(affected...)
	}
}

func (in *inference) visit(f *instance) {
	for s := range ir.Stmts(f.Body) {
		for x := range s.X.All() {
			if x.Op == ir.Call && !slices.ContainsFunc(x.Args, func(a *ir.Expr) bool { return a.Type.Kind == ir.Never }) {
				callee := in.instanceFor(x.Func, x.Args)
				if x.Func = callee.Func; !slices.Contains(callee.callers, f) {
					callee.callers = append(callee.callers, f)
				}
			}
			x.Retyped()
		}
		for k, v := range s.Defines() {
			in.widen(&v.Type, s.X.Types()[k], f)
		}
		if s.Kind == ir.Return {
			for k, result := range f.Results() {
				in.widen(result, s.X.Types()[k], f.callers...)
			}
		}
		if changed := s.X.Changed(); len(changed) > 0 && mayStoreFloats(s.X) {
			in.admitFloats(f, changed)
		}
	}
}

func mayStoreFloats(x *ir.Expr) bool {
	if x.Op == ir.Call {
		return x.Func.Widens
	}
	kind := x.Args[1].Type.Kind
	if x.Op.InRing && kind != ir.Never {
		kind = ir.RingKind(x.Ring, kind)
	}
	return kind&ir.Float != 0
}

// admitFloats notes that integer matrices in those variables may turn into floats.
func (in *inference) admitFloats(f *instance, vars []*ir.Var) {
	for _, v := range vars {
		if v.Type.Kind&ir.Int != 0 && slices.Contains(f.Params, v) {
			// Any parameter may be the same matrix, and so may the caller's variables.
			vars = slices.Concat(vars, slices.DeleteFunc(slices.Clone(f.Params), func(p *ir.Var) bool { return !p.IsMatrix() }))
			if !f.Widens {
				f.Widens = true
				in.enqueue(f.callers...)
			}
			break
		}
	}
	for _, v := range vars {
		if v.Type.Kind == ir.Int {
			v.Type.Kind = ir.Either
			in.enqueue(f)
		}
	}
}

// unknown returns a stand-in for any value of type t.
func unknown(t ir.Type) *ir.Expr { return ir.NewRef(&ir.Var{Type: t}) }
