package emit

import (
	"bytes"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"slices"
)

// The width that lines are broken to fit, and how much of it a tab takes.
const lineWidth, tabWidth = 100, 4

// A wrapper breaks long lines of formatted Go. It only chooses the places, after
// commas and operators; gofmt then indents each continuation by one tab.
type wrapper struct {
	file   *token.File
	breaks []int // offsets, rising
}

// wrap returns text with its long expressions spread over lines.
func wrap(text []byte) ([]byte, error) {
	files := token.NewFileSet()
	tree, err := parser.ParseFile(files, "", text, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	w := &wrapper{file: files.File(tree.Pos())}
	ast.Inspect(tree, func(n ast.Node) bool {
		x, isExpr := n.(ast.Expr)
		if !isExpr || w.file.Line(x.Pos()) != w.file.Line(x.End()) {
			return true
		}
		// x is an outermost expression on one line. Others may share the line, as in a loop's head.
		start := w.file.Offset(w.file.LineStart(w.file.Line(x.Pos())))
		before := text[start:w.file.Offset(x.Pos())]
		indent := len(before) - len(bytes.TrimLeft(before, "\t"))
		column := len(before) + indent*(tabWidth-1)
		if last := len(w.breaks) - 1; last >= 0 && w.breaks[last] > start {
			column = (indent+1)*tabWidth + w.file.Offset(x.Pos()) - w.breaks[last]
		}
		w.place(x, indent, column, len(" {"))
		return false
	})
	if len(w.breaks) == 0 {
		return text, nil
	}
	var broken []byte
	done := 0
	for _, offset := range w.breaks {
		broken, done = append(append(broken, text[done:offset]...), '\n'), offset
	}
	return format.Source(append(broken, text[done:]...))
}

func span(from, to token.Pos) int { return int(to - from) }
func width(x ast.Node) int        { return span(x.Pos(), x.End()) }

// place lays out x, which starts at that column of a line with that many tabs and
// is followed by trailer characters. It returns the column where x ends.
func (w *wrapper) place(x ast.Expr, indent, column, trailer int) (end int) {
	if column+width(x)+trailer <= lineWidth {
		return column + width(x)
	}
	switch x := x.(type) {
	case *ast.CallExpr:
		if len(x.Args) > 0 {
			return w.list(x.Args, indent, column+span(x.Pos(), x.Args[0].Pos()), trailer+1) + 1
		}
	case *ast.CompositeLit:
		if len(x.Elts) > 0 {
			return w.list(x.Elts, indent, column+span(x.Pos(), x.Elts[0].Pos()), trailer+1) + 1
		}
	case *ast.ParenExpr:
		return w.place(x.X, indent, column+1, trailer+1) + 1
	case *ast.UnaryExpr:
		return w.place(x.X, indent, column+1, trailer)
	case *ast.BinaryExpr:
		operator := span(x.X.End(), x.Y.Pos())
		column = w.place(x.X, indent, column, operator) + operator
		if isAtom(x.Y) || column+width(x.Y)+trailer <= lineWidth {
			return column + width(x.Y)
		}
		return w.place(x.Y, indent+1, w.breakBefore(x.Y, indent+1), trailer)
	}
	return column + width(x)
}

// list lays out arguments that do not fit on their line. Atoms, such as the position
// and the semiring, fill lines, and each operand that is a formula starts one:
//
//	r.Eval(r.Masked("2:29", rt.Logical,
//		r.Product("2:17", rt.Logical, r.Transpose("2:14", G), frontier),
//		r.Not("2:31", seen)))
func (w *wrapper) list(items []ast.Expr, indent, column, trailer int) (end int) {
	// A call that only wraps another, as Eval does, stays on its line while there is room.
	if only := items[0]; len(items) == 1 && !isAtom(only) && column < lineWidth*2/3 {
		return w.place(only, indent, column, trailer)
	}
	spread := false // whether the item before took several lines
	for k, item := range items {
		after := len(",")
		if k == len(items)-1 {
			after = trailer
		}
		if k > 0 {
			column += len(", ")
		}
		fits, gains := column+width(item)+after <= lineWidth, column > (indent+2)*tabWidth
		if gains && (spread || !fits || !isAtom(item)) {
			column = w.breakBefore(item, indent+1)
		}
		breaks := len(w.breaks)
		column = w.place(item, indent+1, column, after)
		spread = len(w.breaks) > breaks
	}
	return column
}

// breakBefore starts a line with x, and returns the column where x then is.
func (w *wrapper) breakBefore(x ast.Expr, indent int) (column int) {
	w.breaks = append(w.breaks, w.file.Offset(x.Pos()))
	return indent * tabWidth
}

// isAtom reports whether x reads as one word: a name, a literal, or a short call such as rt.Int(0).
func isAtom(x ast.Expr) bool {
	const short = 20
	switch x := x.(type) {
	case *ast.Ident, *ast.SelectorExpr, *ast.BasicLit:
		return true
	case *ast.UnaryExpr:
		return isAtom(x.X)
	}
	return width(x) <= short
}

// groupImports sets the runtime's imports off from the standard library's, as goimports does.
func groupImports(text []byte, runtime string) []byte {
	const open, closed = "\nimport (\n", ")\n"
	head, rest, found := bytes.Cut(text, []byte(open))
	if !found {
		return text
	}
	list, tail, _ := bytes.Cut(rest, []byte(closed))
	var standard, ours []byte
	for line := range bytes.Lines(list) {
		if bytes.Contains(line, []byte(`"`+runtime)) {
			ours = append(ours, line...)
		} else {
			standard = append(standard, line...)
		}
	}
	if standard != nil {
		standard = append(standard, '\n')
	}
	return slices.Concat(head, []byte(open), standard, ours, []byte(closed), tail)
}
