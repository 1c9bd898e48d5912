package format

import (
	"cmp"
	"unicode/utf8"

	"github.com/blastoff-lang/bl2go/frontend/ast"
)

const (
	widestAligned = 40  // a wider entry does not widen its column
	furthestHung  = 100 // rows do not line up under a bracket beyond this column
)

// A literal is a matrix or a graph: rows between brackets, ended by `;`.
type literal struct {
	open, shut string
	rows       []ast.Span
	row        func(sep separation, i int) // writes one
}

// literal writes l in one of two layouts, by whether the author broke the line
// after its opening bracket:
//
//	A = [1, 2;      A = [
//	     3, 4];         1, 2;
//	                    3, 4;
//	                ];
func (p *printer) literal(sep separation, l literal) {
	indent, hang := p.indent, p.hang
	p.token(sep, l.open)
	tall := p.cursor.atLineBreak()
	if sep = tight; tall {
		sep = firstLine
	}
	if tall || p.column > furthestHung {
		p.setIndent(indent + step)
	} else {
		p.indent, p.hang = p.column, p.column
	}

	for i := range l.rows {
		if i > 0 {
			p.token(tight, ";")
			if sep = space; startsLine(l.rows, i) {
				sep = ownLine
			}
		}
		l.row(sep, i)
	}

	p.cursor.drop(";")
	if tall || l.shut == "}" {
		p.write(";")
	}
	if tall {
		p.closer(l.shut, indent)
	} else {
		p.token(tight, l.shut)
	}
	p.indent, p.hang = indent, hang
}

func startsLine(rows []ast.Span, i int) bool { return rows[i].From.Line > rows[i-1].To.Line }

// spans returns where n rows lie. Without a cursor to follow, as for Expr, they
// all lie nowhere, which is on one line.
func (p *printer) spans(n int, ends func(i int) (first, last ast.Node)) []ast.Span {
	rows := make([]ast.Span, n)
	if p.cursor.rest == "" {
		return rows
	}
	for i := range rows {
		first, last := ends(i)
		rows[i] = ast.Span{From: first.Extent().From, To: last.Extent().To}
	}
	return rows
}

func (p *printer) matrix(sep separation, m *ast.Matrix) {
	if len(m.Rows) == 0 || len(m.Rows[0]) == 0 {
		p.token(sep, "[")
		for range len(m.Rows) - 1 {
			p.token(tight, ";")
		}
		p.token(tight, "]")
		return
	}
	rows := p.spans(len(m.Rows), func(i int) (first, last ast.Node) {
		return m.Rows[i][0], m.Rows[i][len(m.Rows[i])-1]
	})
	widths := columnWidths(m, rows)
	p.literal(sep, literal{"[", "]", rows, func(sep separation, i int) {
		for j, entry := range m.Rows[i] {
			if j > 0 {
				p.token(tight, ",")
				sep = spaceWrap
			}
			if widths != nil {
				p.pad = max(widths[j]-width(entry), 0)
			}
			p.expr(sep, entry)
		}
	}})
}

// columnWidths returns the widths in which the entries of m are aligned to the
// right, or nil unless it has several rows and each starts a line.
func columnWidths(m *ast.Matrix, rows []ast.Span) []int {
	if len(rows) < 2 {
		return nil
	}
	for i := 1; i < len(rows); i++ {
		if !startsLine(rows, i) {
			return nil
		}
	}
	widths := make([]int, len(m.Rows[0]))
	for _, row := range m.Rows {
		for j, entry := range row {
			if w := width(entry); w <= widestAligned {
				widths[j] = max(widths[j], w)
			}
		}
	}
	return widths
}

func width(x ast.Expr) int { return utf8.RuneCountInString(Expr(x)) }

func (p *printer) graph(sep separation, g *ast.Graph) {
	if len(g.Edges) == 0 {
		p.token(sep, "{")
		p.token(tight, "}")
		return
	}
	l := literal{open: "[", shut: "]"}
	if g.Braces {
		l.open, l.shut = "{", "}"
	}
	l.rows = p.spans(len(g.Edges), func(i int) (first, last ast.Node) {
		e := g.Edges[i]
		return e.Tail, cmp.Or(e.Weight, e.Head, e.Tail)
	})
	l.row = func(sep separation, i int) {
		e := g.Edges[i]
		p.expr(sep, e.Tail)
		if e.Head != nil {
			p.token(tight, "->")
			p.expr(tight, e.Head)
		}
		if e.Weight != nil {
			p.token(tight, ":")
			p.expr(space, e.Weight)
		}
	}
	p.literal(sep, l)
}
