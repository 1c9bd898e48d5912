package ir

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A Namer gives things that share a name different ones, by numbering them.
type Namer[T comparable] struct {
	names map[T]string
	taken map[string]int // the last number tried
}

// Reserve keeps names from being given out.
func (n *Namer[T]) Reserve(names ...string) {
	if n.taken == nil {
		n.names, n.taken = make(map[T]string), make(map[string]int)
	}
	for _, name := range names {
		n.taken[name] = max(1, n.taken[name])
	}
}

// Name returns the name of thing, which is wish if that was still free.
func (n *Namer[T]) Name(thing T, wish string) string {
	if name, ok := n.names[thing]; ok {
		return name
	}
	name := wish
	for n.taken[name] > 0 {
		n.taken[wish]++
		name = wish + "_" + strconv.Itoa(n.taken[wish])
	}
	n.Reserve(name)
	n.names[thing] = name
	return name
}

type printer struct {
	strings.Builder
	funcs Namer[*Func]
	vars  Namer[*Var]
}

// String returns the program as text. An operator in braces is fused into the one above it.
func (p *Program) String() string {
	w := new(printer)
	for _, s := range p.Semirings {
		fmt.Fprintf(w, "semiring %s(%s, %s, %v, %v)\n\n", s.Name, w.function(s.Plus[1]), w.function(s.Times[1]), s.Zero, s.One)
	}
	for _, f := range p.Funcs {
		w.vars = Namer[*Var]{}
		var params []string
		for _, v := range f.Params {
			params = append(params, w.variable(v)+typeSuffix(v.Type))
		}
		if f.TakesRing {
			params = append(params, "#_")
		}
		results := typeSuffix(f.Result)
		if len(f.Later) > 0 {
			results = ": " + f.Result.String()
			for _, t := range f.Later {
				results += ", " + t.String()
			}
		}
		fmt.Fprintf(w, "def %s(%s)%s\n", w.function(f), strings.Join(params, ", "), results)
		w.block(f.Body, "    ")
		w.WriteString("\n")
	}
	return strings.TrimSuffix(w.String(), "\n")
}

func typeSuffix(t Type) string {
	if t == Any {
		return ""
	}
	return ": " + t.String()
}

func (w *printer) function(f *Func) string { return w.funcs.Name(f, f.Name) }
func (w *printer) variable(v *Var) string  { return w.vars.Name(v, v.Name) }

func (w *printer) block(block []*Stmt, indent string) {
	line := func(text string) { w.WriteString(indent + text + "\n") }
	nested := func(head string, block []*Stmt) {
		line(head)
		w.block(block, indent+"    ")
	}
	for _, s := range block {
		switch s.Kind {
		case Assign, Unpack:
			var targets []string
			for _, v := range s.Defines() {
				targets = append(targets, w.variable(v)+typeSuffix(v.Type))
			}
			line(strings.Join(targets, ", ") + " = " + w.expr(s.X))
		case Do:
			line(w.expr(s.X))
		case If:
			if s.IsTest() {
				line("break unless " + w.expr(s.X))
			} else if nested("if "+w.expr(s.X), s.Body); len(s.Else) > 0 {
				nested("else", s.Else)
			}
		case Loop:
			if nested("loop", s.Body); len(s.Else) > 0 {
				nested("step", s.Else)
			}
		case Break:
			line("break")
		case Continue:
			line("continue")
		case Return:
			line("return " + w.expr(s.X))
		case SetRing:
			line(s.Ring.String())
		}
	}
}

func (r *Ring) String() string {
	if r.Dynamic() {
		return "#?"
	}
	return "#" + r.Name
}

func (n Number) String() string {
	switch {
	case !n.IsFloat:
		return strconv.FormatInt(n.Int, 10)
	case math.IsInf(n.Float, 0) || math.IsNaN(n.Float):
		return strings.TrimPrefix(strings.ToLower(fmt.Sprint(n.Float)), "+")
	}
	text := strconv.FormatFloat(n.Float, 'g', -1, 64)
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	return text
}

func (w *printer) expr(x *Expr) string {
	name := x.Op.Name
	var args []string
	for _, arg := range x.Args {
		args = append(args, w.expr(arg))
	}
	for k, name := range x.Names {
		k += len(args) - len(x.Names)
		args[k] = name + " => " + args[k]
	}
	switch x.Op {
	case All:
		return ":"
	case Tuple:
		return strings.Join(args, ", ")
	case Const:
		return x.Number.String()
	case Ref:
		return w.variable(x.Var)
	case Text:
		return strconv.Quote(x.Text)
	case Call:
		name = w.function(x.Func)
	case Table, Matrix:
		name = x.Type.Shape()
		for _, n := range x.Numbers {
			args = append(args, n.String())
		}
	}
	if x.Ring != nil && x.Ring != Arithmetic {
		name += x.Ring.String()
	}
	if x.Fused {
		return name + "{" + strings.Join(args, ", ") + "}"
	}
	return name + "(" + strings.Join(args, ", ") + ")"
}
