package parse

import (
	"strconv"
	"strings"

	"github.com/blastoff-lang/bl2go/frontend/ast"
	"github.com/blastoff-lang/bl2go/frontend/source"
)

func (p *parser) text() *ast.Text {
	t := p.next()
	return &ast.Text{Span: spanOf(t), Raw: t.Raw, Value: t.Value}
}

// number parses a number with its sign; what describes it for the message.
func (p *parser) number(what string) *ast.Number {
	if !p.atNumber() {
		p.expected(what)
	}
	t := p.next()
	if t.Kind == "-" {
		t.Raw += p.next().Raw
	}
	n := &ast.Number{Span: p.since(t.From), Raw: t.Raw, IsFloat: strings.ContainsAny(t.Raw, ".eEi")}
	var err error
	if !n.IsFloat {
		if n.Int, err = strconv.ParseInt(n.Raw, 10, 64); err != nil {
			p.errorf(n.From, "this integer does not fit in 64 bits; end it with `.0` to make it a float")
		}
		return n
	}
	if n.Float, err = strconv.ParseFloat(n.Raw, 64); err != nil {
		p.errorf(n.From, "this number is too large for a float; infinity is written `inf`")
	}
	if n.Float == 0 {
		n.Float = 0 // there is no negative zero
	}
	return n
}

// matrix parses a literal in square brackets, which is a matrix until an arrow
// shows it to be a graph.
func (p *parser) matrix() ast.Expr {
	from := p.enterList()
	var rows [][]ast.Expr
	for !p.at("]") {
		if p.atEdge() {
			return p.graph(from, false, p.loneVertices(rows))
		}
		rows = append(rows, p.row())
		if !p.accept(";") {
			break
		}
		// A final `;` ends a row of entries, but separates empty rows.
		if p.at("]") && len(rows[0]) == 0 {
			rows = append(rows, nil)
		}
	}
	gaps := p.open[len(p.open)-1].gaps
	p.leave("`,`, `;` or ")
	m := &ast.Matrix{Span: p.since(from), Rows: rows}
	p.refuseGaps(m, gaps)
	p.requireEqualRows(m)
	return m
}

func (p *parser) row() []ast.Expr {
	var row []ast.Expr
	for more := !p.at(";"); more; more = p.accept(",") {
		row = append(row, p.expr())
	}
	return row
}

func (p *parser) requireEqualRows(m *ast.Matrix) {
	for i, row := range m.Rows {
		if len(row) == len(m.Rows[0]) {
			continue
		}
		pos := m.From
		if len(row) > 0 {
			pos = start(row[0])
		}
		p.errorf(pos, "the rows of a matrix must be equally long, but row 1 has length %d and row %d has length %d",
			len(m.Rows[0]), i+1, len(row))
		return
	}
}

func (p *parser) atEdge() bool {
	if !p.atNumber() {
		return false
	}
	if p.at("-") {
		return p.peek(2).Kind == "->"
	}
	return p.peek(1).Kind == "->"
}

// loneVertices converts the rows that came before a graph's first edge.
func (p *parser) loneVertices(rows [][]ast.Expr) []ast.Edge {
	var edges []ast.Edge
	for _, row := range rows {
		var n *ast.Number
		if len(row) == 1 {
			n, _ = row[0].(*ast.Number)
		}
		if n == nil {
			p.failf(p.tok.From, "this edge makes the literal a graph, but an item before it is not a vertex number")
		}
		edges = append(edges, ast.Edge{Tail: p.vertex(n)})
	}
	return edges
}

// graph parses the rest of a graph literal, of which edges have been read.
func (p *parser) graph(from source.Pos, braces bool, edges []ast.Edge) *ast.Graph {
	for !p.at("]") && !p.at("}") {
		edges = append(edges, p.edge())
		if !p.accept(";") {
			break
		}
	}
	p.leave("`;` or ")
	return &ast.Graph{Span: p.since(from), Braces: braces, Edges: edges}
}

func (p *parser) edge() ast.Edge {
	e := ast.Edge{Tail: p.vertex(p.number("a vertex number"))}
	if p.accept("->") {
		e.Head = p.vertex(p.number("a vertex number after `->`"))
		if p.accept(":") {
			e.Weight = p.number("a number as the edge's weight")
		}
	}
	return e
}

func (p *parser) vertex(n *ast.Number) *ast.Number {
	if n.IsFloat || n.Int < 0 || n.Int > MaxVertex {
		p.errorf(n.From, "a vertex must be an integer from 0 to %d", MaxVertex)
	}
	return n
}
