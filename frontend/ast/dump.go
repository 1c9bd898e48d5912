package ast

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// Dump writes the tree of f, one node to a line and children indented. What the
// checker has resolved follows a node in braces. Positions and comments are
// left out, so two layouts of one program give the same dump.
func Dump(w io.Writer, f *File) {
	d := dumper{w: bufio.NewWriter(w)}
	for _, s := range f.Stmts {
		d.node("", s)
	}
	d.w.Flush()
}

type dumper struct {
	w     *bufio.Writer
	depth int
}

// line writes text, and then whatever children writes one level further in.
func (d *dumper) line(text string, children func()) {
	// Beyond this, indentation helps nobody and makes a long chain's dump huge.
	const deepest = 40
	d.w.WriteString(strings.Repeat("  ", min(d.depth, deepest)))
	if d.depth > deepest {
		fmt.Fprintf(d.w, "(%d) ", d.depth)
	}
	d.w.WriteString(text + "\n")
	if children != nil {
		d.depth++
		children()
		d.depth--
	}
}

func (d *dumper) node(role string, n Node) {
	if n != nil {
		d.line(role+label(n), func() { d.children(n) })
	}
}

func (d *dumper) children(n Node) {
	switch n := n.(type) {
	case *Semiring:
		d.node("plus: ", n.Plus)
		d.node("times: ", n.Times)
		d.node("zero: ", n.Zero)
		d.node("one: ", n.One)
	case *If:
		d.node("cond: ", n.Cond)
		d.node("then: ", n.Then)
		d.node("else: ", n.Else)
	case *For:
		d.node("init: ", n.Init)
		d.node("cond: ", n.Cond)
		d.node("post: ", n.Post)
		d.node("body: ", n.Body)
	case *Func:
		for _, p := range n.Params {
			d.node("default "+p.Name+": ", n.Defaults[p])
		}
		d.node("", n.Body)
	case *Unpack:
		d.line("Targets", func() { d.list(n.Targets) })
		d.line("Values", func() { d.list(n.Values) })
	case *Call:
		for k, arg := range n.Args {
			role := ""
			if name := n.NameOf(k); name != nil {
				role = name.Name + " => "
			}
			d.node(role, arg)
		}
	case *Matrix:
		for _, row := range n.Rows {
			d.line("Row", func() { d.list(row) })
		}
	case *Graph:
		for _, e := range n.Edges {
			d.line(edgeLabel(e), nil)
		}
	default:
		Inspect(n, func(child Node) bool {
			if child != n {
				d.node("", child)
			}
			return child == n
		})
	}
}

func (d *dumper) list(exprs []Expr) {
	for _, x := range exprs {
		d.node("", x)
	}
}

// label returns the type of n, and what it holds besides its children.
func label(n Node) string {
	kind := strings.TrimPrefix(fmt.Sprintf("%T", n), "*ast.")
	if detail := detail(n); detail != "" {
		return kind + " " + detail
	}
	return kind
}

func detail(n Node) string {
	switch n := n.(type) {
	case *Func:
		text := n.Name.Name + parameters(n.Params, n.Types) + results(n.Results) + note(n.DoesIO, "does I/O")
		for i, writes := range n.Writes {
			text += note(writes, "writes "+n.Params[i].Name)
		}
		return text
	case *Semiring:
		return n.Name.Name
	case *Import:
		return fmt.Sprintf("%q", n.Path.Value)
	case *UseSemiring:
		if n.Decl != nil {
			return fmt.Sprintf("%s {%s}", n.Name.Name, n.Decl.Name.From)
		}
		return n.Name.Name
	case *ForIn:
		return n.Var.Name
	case *Ident:
		return n.Name + note(n.MaybeUnset, "maybe unset")
	case *Number:
		return n.Raw
	case *Text:
		return fmt.Sprintf("%q", n.Value)
	case *Unary:
		return string(n.Op)
	case *Binary:
		return string(n.Op)
	case *Assign:
		return string(n.Op) + "="
	case *IncDec:
		return string(n.Op + n.Op)
	case *Call:
		return detail(n.Callee)
	case *FuncName:
		if n.Func != nil {
			return fmt.Sprintf("%s {%s}", n.Name, n.Func.Name.From)
		}
		return n.Name + note(n.Builtin != nil, "built-in")
	case *Lambda:
		return parameters(n.Params, nil)
	}
	return ""
}

func edgeLabel(e Edge) string {
	switch {
	case e.Head == nil:
		return "Vertex " + e.Tail.Raw
	case e.Weight == nil:
		return "Edge " + e.Tail.Raw + "->" + e.Head.Raw
	}
	return "Edge " + e.Tail.Raw + "->" + e.Head.Raw + ": " + e.Weight.Raw
}

func parameters(params []*Ident, types map[*Ident]*Type) string {
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.Name
		if t := types[p]; t != nil {
			names[i] += ": " + string(t.Name)
		}
	}
	return "(" + strings.Join(names, ", ") + ")"
}

func results(r *Results) string {
	if r == nil {
		return ""
	}
	names := make([]string, len(r.Types))
	for i, t := range r.Types {
		names[i] = string(t.Name)
	}
	return " -> (" + strings.Join(names, ", ") + ")"
}

func note(applies bool, text string) string {
	if !applies {
		return ""
	}
	return " {" + text + "}"
}
