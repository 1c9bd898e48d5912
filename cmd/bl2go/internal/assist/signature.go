package assist

import (
	"slices"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/builtin"
	"github.com/blastoff-lang/bl2go/frontend/format"
	"github.com/blastoff-lang/bl2go/frontend/scan"
)

// A Signature describes the call that the cursor is in.
type Signature struct {
	Label, Doc string
	Params     [][2]uint32 // where each lies in Label
	Active     int         // the one that the cursor's argument is for; len(Params) if none
}

// A formal is a parameter.
type formal struct {
	name, label string
	onlyByName  bool
}

// rest is the label of the parameter that takes all further arguments.
const rest = "…"

// formalsOf returns the parameters of a function, and whether it is known.
func (d *Document) formalsOf(s symbol) (formals []formal, known bool) {
	if f := d.names().funcs[s]; f != nil {
		for _, p := range f.Params {
			formals = append(formals, formal{name: p.Name, label: labelOf(f, p)})
		}
		return formals, true
	}
	b := s.asBuiltin()
	if b == nil {
		return nil, false
	}
	for k, name := range b.Params {
		label := name
		if k >= len(b.Params)-b.Optional {
			label = "[" + name + "]"
		}
		formals = append(formals, formal{name: name, label: label})
	}
	if b.Variadic {
		formals = append(formals, formal{label: rest})
	}
	for _, name := range b.Options {
		formals = append(formals, formal{name, name + " => …", true})
	}
	if b.AnyNames {
		formals = append(formals, formal{label: "name => …", onlyByName: true})
	}
	return formals, true
}

func labelOf(f *ast.Func, p *ast.Ident) string {
	label := p.Name
	if t := f.Types[p]; t != nil && t.Name != builtin.MatrixType {
		label += ": " + string(t.Name)
	}
	if value := f.Defaults[p]; value != nil {
		label += " = " + format.Expr(value)
	}
	return label
}

// A call is one that may be unfinished, as the tokens show it.
type call struct {
	function symbol
	formals  []formal
	starts   []int // the first token of each argument, which may not be there yet
}

// callAround returns the call of a known function whose brackets directly hold token i.
func (d *Document) callAround(i int) (c call, ok bool) {
	t := d.tokens()
	callee := t.callee(i)
	if callee == none || t.kind(callee-1) == "def" {
		return call{}, false
	}
	c.function = d.names().lookup(d.file, Function, t.at(callee).Raw)
	open := callee + 1
	for k := open; k < len(t.list) && t.open[k] >= open; k++ {
		if t.open[k] == open && (k == open || t.kind(k) == ",") {
			c.starts = append(c.starts, k+1)
		}
	}
	c.formals, ok = d.formalsOf(c.function)
	return c, ok
}

// formalFor returns the index of the parameter that argument k is for, or -1.
func (c call) formalFor(t *tokens, k int) int {
	find := func(test func(formal) bool) int { return slices.IndexFunc(c.formals, test) }
	isNamed := func(start int) bool { return t.kind(start) == scan.Name && t.kind(start+1) == "=>" }
	switch start := c.starts[k]; {
	case isNamed(start):
		return find(func(f formal) bool { return f.name == t.at(start).Raw || f.name == "" && f.onlyByName })
	case slices.ContainsFunc(c.starts[:k], isNamed):
		return -1 // its name is still to come
	case k < len(c.formals) && !c.formals[k].onlyByName:
		return k
	}
	return find(func(f formal) bool { return f.label == rest })
}

// Signature describes the innermost call of a known function around the cursor, or returns nil.
func (d *Document) Signature(at Position) *Signature {
	t := d.tokens()
	for i := t.from(d.pos(at)); t.around(i) != none; i = t.around(i) {
		c, ok := d.callAround(i)
		if !ok {
			continue
		}
		s := &Signature{Label: c.function.name + "("}
		_, s.Doc = d.describe(c.function)
		for k, f := range c.formals {
			if k > 0 {
				s.Label += ", "
			}
			from := unitsIn(s.Label)
			s.Label += f.label
			s.Params = append(s.Params, [2]uint32{from, unitsIn(s.Label)})
		}
		s.Label += ")"
		started, _ := slices.BinarySearch(c.starts, i+1)
		if s.Active = c.formalFor(t, started-1); s.Active < 0 {
			s.Active = len(s.Params)
		}
		return s
	}
	return nil
}
